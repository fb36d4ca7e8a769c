"""Colours and contours on one plane of a snapshot."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from lobeflow.analysis.planes import Equator, Extent, Plane
from lobeflow.common.arrays import Array
from lobeflow.figures import axes
from lobeflow.figures.layout import Layout, Margins
from lobeflow.outputs.run import Run
from lobeflow.outputs.snapshot import Snapshot
from lobeflow.outputs.units import DENSITY, LENGTH, TEMPERATURE
from lobeflow.transfer.roche import POTENTIAL, Roche

EDDINGTON = "eddington_ratio"
STREAM = "ballistic stream"
EVEN_CELLS = "edge of the main cells"
# Gas thinner than this, relative to the initial peak, is the floor's and from neither star.
THINNEST = 1e-12

# The dark edge keeps a line visible on any colour.
_EDGE = [withStroke(linewidth=1.9, foreground="black", alpha=0.6)]
LINES = {
    "L1": ("white", "solid"),
    "L2": ("white", "dashed"),
    STREAM: ("deepskyblue", "dashed"),
    EVEN_CELLS: ("0.8", "dotted"),
    "Eddington": ("cyan", "solid"),
    "10 × Eddington": ("lime", "solid"),
}


class Colouring(NamedTuple):
    """A field's scale. The limits of a density are relative to the run's initial peak.

    So is `thinnest`, under which any other field is left blank. The limits of a temperature are
    relative to the highest in the snapshots that are drawn.
    """

    field: str
    lowest: float
    highest: float
    shows_eddington: bool = False
    thinnest: float = THINNEST


HIGH_DENSITY = Colouring("density", 1e-6, 1.0)
LOW_DENSITY = Colouring("density", THINNEST, 1e-6, shows_eddington=True)
ALL_DENSITY = Colouring("density", 1e-10, 1.0)
ENVELOPE_DENSITY = Colouring("density", THINNEST, 1e-4)
DONOR_FRACTION = Colouring("donor_fraction", 0.0, 1.0)
HEAT = Colouring("temperature", 1e-3, 1.0, thinnest=1e-8)


def show(panel: Axes, plane: Plane, cells: Array, scale: ScalarMappable) -> Any:
    image = plane.image(scale.to_rgba(cells, bytes=True))
    return panel.imshow(image, origin="lower", extent=plane.extent, interpolation="nearest")


def square_layout(count: int, side: float) -> Layout:
    """Panels in a row, with room for a colour bar on the right of each."""
    inner = Margins(left=0.75, right=1.25, top=0.4, bottom=0.6)
    return Layout((1, count), (side, side), inner, outer=Margins(0, 0, 0, 0))


def envelope_extent(run: Run, snapshots: Sequence[Snapshot]) -> Extent:
    """A view from the side, of the main cells and of all gas that can be told from the floor's."""
    grid, floor = run.grid, float(run.snapshot(0)["density"].min())
    thinnest = max(THINNEST * _first_peak(run), 2 * floor)
    densest = np.max([snapshot["density"].max(axis=2) for snapshot in snapshots], axis=0)
    rings, layers = np.nonzero(densest > thinnest)
    radius = min(1.2 * grid.r_faces[rings + 1].max(initial=grid.r_max), grid.r_faces[-1])
    margin = 0.1 * radius
    bottom = max(grid.z_faces[layers].min(initial=grid.z_min) - margin, grid.z_faces[0])
    top = min(grid.z_faces[layers + 1].max(initial=grid.z_max) + margin, grid.z_faces[-1])
    # The view is about the barycentre, and that radius about the axis.
    radius += max(abs(snapshot.barycentre) for snapshot in snapshots)
    return (-radius, radius, bottom, top)


def _first_peak(run: Run) -> float:
    return float(Equator(run.grid, run.snapshot(0)).cells("density").max())


class Painter:
    """Draws one run's planes in one colouring."""

    def __init__(self, run: Run, colouring: Colouring, snapshots: Sequence[Snapshot] = ()) -> None:
        """A temperature's scale is fitted to those snapshots, or else to the last."""
        self.run, self.colouring = run, colouring
        self._peak = _first_peak(run)
        if colouring.field == HEAT.field:
            self.scale = self._heat_scale(snapshots or [run.snapshot(-1)])
        else:
            self.scale = self._colour_scale()
        self.lines: dict[str, Line2D] = {}

    def _shown(self, plane: Plane) -> Array:
        values, density = plane.cells(self.colouring.field), plane.cells("density")
        return np.where(density > self.colouring.thinnest * self._peak, values, np.nan)

    def _heat_scale(self, snapshots: Sequence[Snapshot]) -> ScalarMappable:
        shown = np.array([self._shown(Equator(self.run.grid, s)) for s in snapshots])
        warm = shown[shown > 0] if (shown > 0).any() else np.ones(1)
        top = self.colouring.highest * float(warm.max())
        bottom = min(max(float(warm.min()), self.colouring.lowest * top), top / 1.01)
        return ScalarMappable(LogNorm(bottom, top), "plasma")

    def _colour_scale(self) -> ScalarMappable:
        field, lowest, highest, *_ = self.colouring
        if field != "density":
            return ScalarMappable(Normalize(lowest, highest), "coolwarm")
        colours = colormaps["inferno"]
        if highest < 1:
            colours = colours.with_extremes(over="0.45")
            return ScalarMappable(LogNorm(lowest * self._peak, highest * self._peak), colours)
        # Gas with no vacuum about it would fill a sliver of the whole scale.
        ends = (Equator(self.run.grid, self.run.snapshot(i)).cells(field) for i in (0, -1))
        thinnest = min(float(plane.min()) for plane in ends)
        bottom = min(max(lowest * self._peak, thinnest), self._peak / 1.01)
        return ScalarMappable(LogNorm(bottom, highest * self._peak), colours)

    def paint(self, panel: Axes, plane: Plane, roche: Roche | None) -> list[Any]:
        """Returns the artists that it added."""
        values = plane.cells("density") if self.colouring.field == "density" else self._shown(plane)
        if self.colouring.field == HEAT.field:
            # A logarithm would leave cold gas blank.
            values = np.maximum(values, self.scale.norm.vmin)
        artists = [show(panel, plane, values, self.scale)]
        if roche:
            effective = roche.effective(plane.nodes(POTENTIAL), plane.points)
            artists += self._contour(panel, plane, effective, roche.l1, "L1")
            artists += self._contour(panel, plane, effective, roche.l2, "L2")
            if isinstance(plane, Equator) and (stream := roche.stream()) is not None:
                artists += self._line(panel, stream.real, stream.imag, STREAM)
        if self.colouring.shows_eddington and EDDINGTON in plane.snapshot.names:
            # The ratio spans many decades, so its own interpolation would hug the fainter cell.
            ratio = np.arcsinh(plane.nodes(EDDINGTON))
            artists += self._contour(panel, plane, ratio, np.arcsinh(1), "Eddington")
            artists += self._contour(panel, plane, ratio, np.arcsinh(10), "10 × Eddington")
        panel.set(xlim=plane.extent[:2], ylim=plane.extent[2:])
        return artists

    def paint_envelope(self, panel: Axes, plane: Plane) -> list[Any]:
        """So wide a view has no room for the stars' contours."""
        artists = self.paint(panel, plane, None)
        # An extent is often near a round number, whose tick would run into the next panel's.
        left, right = plane.extent[:2]
        ticks = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]).tick_values(left, right)
        panel.set_xticks(ticks[np.abs(2 * ticks - left - right) < 0.9 * (right - left)])
        if not self.run.grid.has_growing_cells:
            return artists
        return artists + self._line(panel, *plane.edge_of_even_cells(), EVEN_CELLS)

    def _contour(
        self, panel: Axes, plane: Plane, values: Array, level: float | None, name: str
    ) -> list[Any]:
        if level is None:
            return []
        across, up = plane.contour(values, level).T
        return self._line(panel, across, up, name)

    def _line(self, panel: Axes, across: Array, up: Array, name: str) -> list[Any]:
        colour, dashes = LINES[name]
        style = {"color": colour, "linestyle": dashes, "linewidth": 1.0, "path_effects": _EDGE}
        self.lines[name] = Line2D([], [], **style)
        return list(panel.plot(across, up, gid=name, **style))

    def label(self, panel: Axes, plane: Plane, across: bool = True, up: bool = True) -> None:
        panel.tick_params(labelbottom=across, labelleft=up)
        if across:
            panel.set_xlabel(axes.with_unit(plane.labels[0], self.run, LENGTH))
        if up:
            panel.set_ylabel(plane.labels[1])

    def square_panel(self, layout: Layout, column: int, plane: Plane) -> Axes:
        """A labelled panel of `square_layout`, with its colour bar."""
        panel, side = layout.panel(0, column), layout.size[0]
        self.label(panel, plane)
        self.add_colour_bar(layout.beside(0, column, (side + 0.15, 0), (0.18, side)))
        return panel

    def add_colour_bar(self, place: Axes, orientation: str = "vertical") -> None:
        bar = partial(place.figure.colorbar, self.scale, cax=place, orientation=orientation)
        field = self.colouring.field
        dimension = {"density": DENSITY, HEAT.field: TEMPERATURE}.get(field)
        if dimension is None:
            bar(label=field.replace("_", " "))
            return
        bar(label=axes.with_unit(field, self.run, dimension), extend="both")
        if self.scale.norm.vmax > 100 * self.scale.norm.vmin:
            axes.decade_ticks(place.yaxis if orientation == "vertical" else place.xaxis)
