"""The one picture on a page's first screen, with lettering that a phone can show."""

import numpy as np
from matplotlib.figure import Figure

from lobeflow.analysis.planes import Equator, Extent
from lobeflow.analysis.timescale import moment
from lobeflow.burning.yields import yields
from lobeflow.figures import axes
from lobeflow.figures.along_z import FIELDS
from lobeflow.figures.animation import PROFILES
from lobeflow.figures.layout import Layout, Margins
from lobeflow.figures.maps import ALL_DENSITY, HIGH_DENSITY, Painter
from lobeflow.figures.nuclide_lines import draw_masses
from lobeflow.outputs.run import Run
from lobeflow.outputs.units import LENGTH
from lobeflow.transfer.roche import roche_geometry

SIDE = 3.5
CURVES_SIZE = (5.2, 3.6)
# Around the stars, over its width.
MARGIN = 0.1
FLAT = 1e-3


def draw(run: Run) -> tuple[Figure, str] | None:
    """With its caption. None until the run has written what it needs."""
    if run.is_zone:
        return _zone(run) if run.burns and run.has_history else None
    if not run.snapshots:
        return None
    field = PROFILES.get(run.parameters["problem.name"])
    if field or _varies_only_along_z(run):
        return _profile(run, field or "density")
    return _equator(run)


def _varies_only_along_z(run: Run) -> bool:
    """As a tube from a file does."""
    density = run.snapshot(-1)["density"]
    return bool(np.ptp(density, axis=(0, 2)).max() < FLAT * np.ptp(density))


def _zone(run: Run) -> tuple[Figure, str]:
    figure = Figure(figsize=CURVES_SIZE, layout="constrained")
    draw_masses(figure.subplots(), run, yields(run))
    return figure, "The zone's composition."


def _profile(run: Run, field: str) -> tuple[Figure, str]:
    figure = Figure(figsize=CURVES_SIZE, layout="constrained")
    panel, name = figure.subplots(), field.replace("_", " ")
    for snapshot in dict.fromkeys([run.snapshot(-1), run.snapshot(0)]):
        style = {"color": "0.6", "zorder": 1} if panel.lines else {}
        profile = snapshot[field].mean(axis=(0, 2))
        panel.plot(run.grid.z.ravel(), profile, label=moment(run, snapshot.time), **style)
    panel.set(
        xlabel=axes.with_unit("z", run, LENGTH), ylabel=axes.with_unit(name, run, FIELDS[field])
    )
    panel.legend()
    return figure, f"The {name} along z."


def _equator(run: Run) -> tuple[Figure, str]:
    last, painter = run.snapshot(-1), Painter(run, ALL_DENSITY)
    plane = Equator(run.grid, last, _around_gas(Equator(run.grid, last)))
    inner = Margins(left=0.7, right=1.25, top=0.25, bottom=0.5)
    layout = Layout((1, 1), (SIDE, SIDE), inner, outer=Margins(0, 0, 0, 0))
    painter.paint(painter.square_panel(layout, 0, plane), plane, roche_geometry(run, last))
    lobes = ", with the Roche lobes" if "L1" in painter.lines else ""
    return layout.figure, f"The equator at {moment(run, last.time)}{lobes}."


def _around_gas(plane: Equator) -> Extent:
    """A square on the denser gas and any point mass, unless the main cells' is smaller."""
    density = plane.nodes("density")
    points = plane.points[density >= HIGH_DENSITY.lowest * density.max()]
    if plane.snapshot.point_mass:
        points = np.append(points, -plane.snapshot.barycentre)
    reach = (0.5 + MARGIN) * float(max(np.ptp(points.real), np.ptp(points.imag)))
    if not 0 < reach < plane.grid.r_max:
        return plane.extent
    x, y = (float(along.min() + along.max()) / 2 for along in (points.real, points.imag))
    return (x - reach, x + reach, y - reach, y + reach)
