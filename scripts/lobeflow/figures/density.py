"""The density in the equatorial plane, in the first and the last snapshot."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from lobeflow.figures.axes import decade_ticks, with_unit
from lobeflow.figures.maps import show
from lobeflow.planes import Equator, equatorial_layer
from lobeflow.run import Run
from lobeflow.units import DENSITY, LENGTH

# The floor lies some 17 decades below a star: showing it all would hide the stream.
DECADES = 10


def draw(run: Run) -> Figure:
    grid = run.grid
    layer = equatorial_layer(grid)
    snapshots = run.snapshots[:1] + run.snapshots[1:][-1:]
    planes = [snapshot.plane("density", layer) for snapshot in snapshots]

    highest, lowest = float(np.max(planes)), float(np.min(planes))
    bottom = min(max(lowest, highest * 10.0**-DECADES), highest / 1.01)
    scale = ScalarMappable(LogNorm(bottom, highest), "inferno")

    figure = Figure(figsize=(5.0 * len(planes) + 1.2, 5.4), layout="constrained")
    panels = figure.subplots(1, len(planes), sharey=True, squeeze=False)[0]
    for panel, snapshot, plane in zip(panels, snapshots, planes, strict=True):
        show(panel, Equator(grid, snapshot), plane, scale)
        orbits = f" ({snapshot.time / run.period:.2f} orbits)" if run.period else ""
        panel.set(xlabel=with_unit("x", run, LENGTH), title=f"t = {snapshot.time:.4g}{orbits}")
    panels[0].set_ylabel("y")
    extend = "min" if lowest < bottom else "neither"
    label = with_unit("density", run, DENSITY)
    bar = figure.colorbar(scale, ax=panels, label=label, extend=extend, shrink=0.9)
    if highest > 100 * bottom:
        decade_ticks(bar.ax.yaxis)
    figure.suptitle(f"Density at z = {grid.z.flat[layer]:.3g}")
    return figure
