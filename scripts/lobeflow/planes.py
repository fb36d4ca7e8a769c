"""Planes through a snapshot, as cells to colour and as nodes to contour."""

from abc import ABC, abstractmethod
from functools import lru_cache

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray

from lobeflow.arrays import Array
from lobeflow.grid import Grid
from lobeflow.snapshot import Snapshot

# A position in the equatorial plane is x + iy.
Points = NDArray[np.complex128]
Extent = tuple[float, float, float, float]
Indices = NDArray[np.intp]
Colours = NDArray[np.uint8]  # RGBA along the last axis

PIXELS = 640


def equatorial_layer(grid: Grid) -> int:
    return int(np.argmin(np.abs(grid.z)))


def cell_centres(grid: Grid) -> Points:
    """Of one layer, with the shape (nr, nphi)."""
    return np.asarray((grid.x + 1j * grid.y)[:, 0, :])


def interpolate(grid: Grid, field: Array, points: Points) -> Array:
    """Bilinear in R and phi, which are the field's first and last axes. The points come first."""
    rings = np.abs(points) * grid.nr / grid.r_max - 0.5
    sectors = np.angle(points) * grid.nphi / (2 * np.pi) - 0.5
    total = np.zeros(points.shape + field.shape[1:-1])
    for ring in (np.floor(rings), np.floor(rings) + 1):
        for sector in (np.floor(sectors), np.floor(sectors) + 1):
            weight = (1 - np.abs(rings - ring)) * (1 - np.abs(sectors - sector))
            # Ring -1 is ring 0, across the axis.
            k = (sector + np.where(ring < 0, grid.nphi // 2, 0)).astype(int) % grid.nphi
            corner = field[np.clip(ring, 0, grid.nr - 1).astype(int), ..., k]
            total += corner * weight.reshape(weight.shape + (1,) * (field.ndim - 2))
    return total


@lru_cache(maxsize=4)
def _cells_under_pixels(grid: Grid, extent: Extent) -> Indices:
    """Indices into a flattened plane; one past its end for pixels off the grid."""
    left, right, bottom, top = extent
    steps = (np.arange(PIXELS) + 0.5) / PIXELS
    x, y = np.meshgrid(left + (right - left) * steps, bottom + (top - bottom) * steps)
    ring = (np.hypot(x, y) * grid.nr / grid.r_max).astype(np.intp)
    sector = np.floor(np.arctan2(y, x) * grid.nphi / (2 * np.pi)).astype(np.intp) % grid.nphi
    return np.asarray(np.minimum(ring * grid.nphi + sector, grid.nr * grid.nphi))


class Plane(ABC):
    """Each node is drawn at (`across`, `up`), and lies over one of `points`."""

    labels: tuple[str, str]
    snapshot: Snapshot
    extent: Extent
    across: Array
    up: Array
    points: Points

    @abstractmethod
    def nodes(self, name: str) -> Array: ...

    @abstractmethod
    def cells(self, name: str) -> Array: ...

    @abstractmethod
    def image(self, colours: Colours) -> Colours:
        """The cells' colours as pixels over the extent, the bottom row first."""

    def contour(self, values: Array, level: float) -> Array:
        """Rows of (across, up) along a contour of values at the nodes. NaN parts its pieces."""
        tracer = contour_generator(self.across, self.up, values, line_type="Separate")
        gap = np.full((1, 2), np.nan)
        return np.vstack([gap, *(part for line in tracer.lines(level) for part in (line, gap))])


class Equator(Plane):
    """The layer nearest z = 0."""

    labels = ("x", "y")

    def __init__(self, grid: Grid, snapshot: Snapshot, extent: Extent | None = None) -> None:
        self.grid, self.snapshot = grid, snapshot
        self.extent = extent or (-grid.r_max, grid.r_max, -grid.r_max, grid.r_max)
        self.across, self.up = _close_rings(grid.x[:, 0, :]), _close_rings(grid.y[:, 0, :])
        self.points = np.asarray(self.across + 1j * self.up)
        self._read: dict[str, Array] = {}

    def cells(self, name: str) -> Array:
        if name not in self._read:
            self._read[name] = self.snapshot.plane(name, equatorial_layer(self.grid))
        return self._read[name]

    def nodes(self, name: str) -> Array:
        return _close_rings(self.cells(name))

    def image(self, colours: Colours) -> Colours:
        palette = np.vstack([colours.reshape(-1, 4), np.zeros((1, 4), np.uint8)])
        return palette.take(_cells_under_pixels(self.grid, self.extent), axis=0)


def _close_rings(plane: Array) -> Array:
    """Adds a node on the axis and repeats the first sector, so that contours have no breaks."""
    with_axis = np.vstack([np.full_like(plane[:1], plane[0].mean()), plane])
    return np.hstack([with_axis, with_axis[:, :1]])


class Meridian(Plane):
    """The vertical plane through `origin` along `direction`. Distance is from the origin."""

    labels = ("distance along the slice", "z")

    def __init__(self, grid: Grid, snapshot: Snapshot, origin: complex, direction: complex) -> None:
        self.grid, self.snapshot = grid, snapshot
        self.extent = (-grid.r_max, grid.r_max, grid.z_min, grid.z_max)
        distance = grid.r_max * ((np.arange(2 * grid.nr) + 0.5) / grid.nr - 1)
        self._line = origin + distance * direction / abs(direction)
        self.across, self.up = np.meshgrid(distance, grid.z.ravel())
        self.points = np.broadcast_to(self._line, self.up.shape)

    def nodes(self, name: str) -> Array:
        # This plane crosses every row of the file, so reading less would save nothing.
        values = interpolate(self.grid, self.snapshot[name], self._line).T
        return np.where(np.abs(self.points) <= self.grid.r_max, values, np.nan)

    def cells(self, name: str) -> Array:
        return self.nodes(name)

    def image(self, colours: Colours) -> Colours:
        return colours
