"""Equatorial and vertical slices at several times, of one run or of several side by side."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from lobeflow.figures import axes
from lobeflow.figures.maps import Colouring, Painter
from lobeflow.planes import Equator, Meridian, cell_centres
from lobeflow.roche import Roche, roche_geometry
from lobeflow.run import Run
from lobeflow.snapshot import Snapshot
from lobeflow.timescale import moment, snapshots_near

WIDTH = 14.0


def draw_equatorial(runs: Sequence[Run], times: Sequence[float], colouring: Colouring) -> Figure:
    """A row for each run. Times are in each run's timescale."""
    chosen = [snapshots_near(run, times) for run in runs]
    columns = max(map(len, chosen))
    side = min(5.0, max(3.0, (WIDTH - 1.6) / columns))
    size = (side * columns + 1.6, (side + 0.7) * len(runs))
    figure = Figure(figsize=size, layout="constrained")
    places, painters = figure.add_gridspec(len(runs), columns), []
    for row, (run, snapshots) in enumerate(zip(runs, chosen, strict=True)):
        painter = Painter(run, colouring)
        panels = [figure.add_subplot(places[row, column]) for column in range(len(snapshots))]
        for panel, snapshot in zip(panels, snapshots, strict=True):
            plane = Equator(run.grid, snapshot)
            painter.paint(panel, plane, roche_geometry(run, snapshot))
            painter.label(panel, plane, up=panel is panels[0])
            panel.set_title(_title(runs, row, snapshot), fontsize="medium", parse_math=False)
        painter.add_colour_bar(figure, panels, shrink=0.9, pad=0.01)
        painters.append(painter)
    add_contour_legend(figure, painters)
    return figure


def draw_vertical(runs: Sequence[Run], times: Sequence[float], colouring: Colouring) -> Figure:
    """A column for each run: through both stars of a binary, with the donor on the right."""
    chosen = [snapshots_near(run, times) for run in runs]
    rows, width = max(map(len, chosen)), 10.0 if len(runs) == 1 else 7.0
    shape = max((run.grid.z_max - run.grid.z_min) / (2 * run.grid.r_max) for run in runs)
    height = min((width - 0.7) * shape, 4.0) + (0.35 if len(runs) == 1 else 0.55)
    figure = Figure(figsize=(width * len(runs), height * rows + 1.3), layout="constrained")
    places, painters = figure.add_gridspec(rows, len(runs)), []
    for column, (run, snapshots) in enumerate(zip(runs, chosen, strict=True)):
        painter = Painter(run, colouring)
        panels = [figure.add_subplot(places[row, column]) for row in range(len(snapshots))]
        for panel, snapshot in zip(panels, snapshots, strict=True):
            roche = roche_geometry(run, snapshot)
            plane = _vertical_plane(run, snapshot, roche)
            painter.paint(panel, plane, roche)
            painter.label(panel, plane, across=panel is panels[-1])
            # A slab that is far taller than wide, or the reverse, would be drawn as a line.
            panel.set_aspect("equal" if 0.05 < shape < 2 else "auto")
            panel.set_title(_title(runs, column, snapshot), fontsize="medium", parse_math=False)
        painter.add_colour_bar(figure, panels, location="bottom", shrink=0.7, aspect=40, pad=0.02)
        painters.append(painter)
    add_contour_legend(figure, painters)
    return figure


def _vertical_plane(run: Run, snapshot: Snapshot, roche: Roche | None) -> Meridian:
    if roche:
        return Meridian(run.grid, snapshot, roche.centre, roche.donor - roche.accretor)
    if not run.period:
        return Meridian(run.grid, snapshot, 0j, 1 + 0j)
    # The remnant of a merger may lie anywhere.
    densest = Equator(run.grid, snapshot).cells("density").argmax()
    return Meridian(run.grid, snapshot, 0j, complex(cell_centres(run.grid).flat[densest]))


def _title(runs: Sequence[Run], index: int, snapshot: Snapshot) -> str:
    when = moment(runs[index], snapshot.time)
    return f"{axes.run_names(runs)[index]}\n{when}" if len(runs) > 1 else when


def add_contour_legend(figure: Figure, painters: Sequence[Painter]) -> None:
    lines = {name: line for painter in painters for name, line in painter.lines.items()}
    if lines:
        axes.legend_below(figure, list(lines.items()))
