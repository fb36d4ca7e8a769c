"""Equatorial and vertical slices at several times, of one run or of several side by side."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lobeflow.analysis.planes import (
    Equator,
    Extent,
    Meridian,
    axis_along,
    cell_centres,
    from_above,
    main_cells_from_above,
    main_cells_from_side,
)
from lobeflow.analysis.timescale import moment, snapshots_near
from lobeflow.figures import axes
from lobeflow.figures.layout import Layout, Margins
from lobeflow.figures.maps import Colouring, Painter, envelope_extent
from lobeflow.outputs.run import Run
from lobeflow.outputs.snapshot import Snapshot
from lobeflow.transfer.roche import Roche, roche_geometry

WIDTH = 12.0


def draw_equatorial(
    runs: Sequence[Run], times: Sequence[float], colouring: Colouring, wide: bool = False
) -> Figure:
    """A row for each run: of its main cells, or if `wide` of its envelope.

    Times are in each run's timescale.
    """
    chosen = [snapshots_near(run, times) for run in runs]
    columns = max(map(len, chosen))
    side = max(2.9, min(5.0, WIDTH / columns))
    layout = Layout(
        (len(runs), columns),
        size=(side, side),
        inner=Margins(left=0.06, right=0.06, top=_title_height(runs), bottom=0.55),
        outer=Margins(left=0.7, right=1.2, top=0.05, bottom=0.0),
    )
    painters = []
    for row, (run, snapshots) in enumerate(zip(runs, chosen, strict=True)):
        painter = Painter(run, colouring, snapshots)
        panels = [layout.panel(row, column) for column in range(len(snapshots))]
        extent = _top_view(run, snapshots, wide)
        for panel, snapshot in zip(panels, snapshots, strict=True):
            plane = Equator(run.grid, snapshot, extent)
            if wide:
                painter.paint_envelope(panel, plane)
            else:
                painter.paint(panel, plane, roche_geometry(run, snapshot))
            painter.label(panel, plane, up=panel is panels[0])
            _set_title(panel, runs, row, snapshot)
        painter.add_colour_bar(layout.beside(row, columns - 1, (side + 0.15, 0), (0.16, side)))
        painters.append(painter)
    add_contour_legend(layout.figure, painters)
    return layout.figure


def draw_vertical(
    runs: Sequence[Run], times: Sequence[float], colouring: Colouring, wide: bool = False
) -> Figure:
    """A column for each run: through both stars of a binary, with the donor on the right."""
    chosen = [snapshots_near(run, times) for run in runs]
    pairs = list(zip(runs, chosen, strict=True))
    extents = [_side_view(run, snapshots, wide) for run, snapshots in pairs]
    shape = max((top - bottom) / (right - left) for left, right, bottom, top in extents)
    rows, width = max(map(len, chosen)), 9.5 if len(runs) == 1 else 6.5
    layout = Layout(
        (rows, len(runs)),
        size=(width, min(max(width * shape, 0.8), 3.5)),
        inner=Margins(left=0.7, right=0.15, top=_title_height(runs), bottom=0.08),
        outer=Margins(left=0.0, right=0.0, top=0.05, bottom=1.3),
    )
    painters = []
    for column, (run, snapshots) in enumerate(pairs):
        painter = Painter(run, colouring, snapshots)
        panels = [layout.panel(row, column) for row in range(len(snapshots))]
        for panel, snapshot in zip(panels, snapshots, strict=True):
            roche = roche_geometry(run, snapshot)
            plane = Meridian(run.grid, snapshot, *_cut(run, snapshot, roche), extents[column])
            if wide:
                painter.paint_envelope(panel, plane)
            else:
                painter.paint(panel, plane, roche)
            painter.label(panel, plane, across=panel is panels[-1])
            # A slab that is far taller than wide, or the reverse, would be drawn as a line.
            panel.set_aspect("equal" if 0.05 < shape < 2 else "auto")
            _set_title(panel, runs, column, snapshot)
        bar = layout.beside(rows - 1, column, (0.15 * width, -0.8), (0.7 * width, 0.16))
        painter.add_colour_bar(bar, "horizontal")
        painters.append(painter)
    add_contour_legend(layout.figure, painters)
    return layout.figure


def _top_view(run: Run, snapshots: Sequence[Snapshot], wide: bool) -> Extent:
    if wide:
        return from_above(envelope_extent(run, snapshots))
    return main_cells_from_above(run.grid, snapshots)


def _side_view(run: Run, snapshots: Sequence[Snapshot], wide: bool) -> Extent:
    if wide:
        return envelope_extent(run, snapshots)
    places = [axis_along(s, _cut(run, s, roche_geometry(run, s))[1]) for s in snapshots]
    return main_cells_from_side(run.grid, places)


def _cut(run: Run, snapshot: Snapshot, roche: Roche | None) -> tuple[complex, complex]:
    """The origin and the direction of a vertical slice."""
    if roche:
        return roche.centre, roche.donor - roche.accretor
    if not run.period:
        return 0j, 1 + 0j
    # The remnant of a merger may lie anywhere.
    densest = Equator(run.grid, snapshot).cells("density").argmax()
    return 0j, complex(cell_centres(run.grid).flat[densest]) - snapshot.barycentre


def _title_height(runs: Sequence[Run]) -> float:
    return 0.5 if len(runs) > 1 else 0.3


def _set_title(panel: Axes, runs: Sequence[Run], index: int, snapshot: Snapshot) -> None:
    when = moment(runs[index], snapshot.time)
    title = f"{axes.run_names(runs)[index]}\n{when}" if len(runs) > 1 else when
    panel.set_title(title, y=1.0, fontsize="medium", parse_math=False)


def add_contour_legend(figure: Figure, painters: Sequence[Painter]) -> None:
    lines = {name: line for painter in painters for name, line in painter.lines.items()}
    if lines:
        axes.legend_below(figure, list(lines.items()))
