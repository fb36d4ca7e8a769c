"""Rows and columns of panels with fixed margins. An automatic layout doubles the time to draw."""

from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure


class Margins(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


class Layout:
    """Lengths are in inches. Each panel has `inner` margins, and all of them `outer` ones."""

    def __init__(
        self, shape: tuple[int, int], size: tuple[float, float], inner: Margins, outer: Margins
    ) -> None:
        self.size, self.inner, self.outer = size, inner, outer
        self._across = inner.left + size[0] + inner.right
        self._down = inner.top + size[1] + inner.bottom
        self._width = outer.left + shape[1] * self._across + outer.right
        self._height = outer.top + shape[0] * self._down + outer.bottom
        self.figure = Figure(figsize=(self._width, self._height))

    def panel(self, row: int, column: int) -> Axes:
        return self.beside(row, column, (0, 0), self.size)

    def beside(
        self, row: int, column: int, offset: tuple[float, float], size: tuple[float, float]
    ) -> Axes:
        """Axes whose lower left corner is `offset` from that of a panel."""
        left = self.outer.left + column * self._across + self.inner.left + offset[0]
        depth = self.outer.top + (row + 1) * self._down - self.inner.bottom - offset[1]
        width, height = self._width, self._height
        return self.figure.add_axes(
            (left / width, 1 - depth / height, size[0] / width, size[1] / height)
        )

    def set_title(self, title: str) -> None:
        self.figure.suptitle(title, y=1 - 0.1 / self._height)
