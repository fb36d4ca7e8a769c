"""The density in the equatorial plane, in the first and the last snapshot."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from lobeflow.run import Run

# The floor lies some 17 decades below a star: showing it all would hide the stream.
DECADES = 10


def draw(run: Run) -> Figure:
    grid = run.grid
    layer = int(np.argmin(np.abs(grid.z)))
    snapshots = run.snapshots[:1] + run.snapshots[1:][-1:]
    planes = [snapshot.plane("density", layer) for snapshot in snapshots]

    highest, lowest = float(np.max(planes)), float(np.min(planes))
    bottom = min(max(lowest, highest * 10.0**-DECADES), highest / 1.01)
    norm = LogNorm(bottom, highest)

    # Cells are drawn with straight sides, so split long arcs to keep the rings round.
    pieces = -(-256 // grid.nphi)
    phi = np.linspace(0.0, 2.0 * np.pi, pieces * grid.nphi + 1)
    x, y = np.outer(grid.r_faces, np.cos(phi)), np.outer(grid.r_faces, np.sin(phi))

    figure = Figure(figsize=(5.0 * len(planes) + 1.2, 5.4), layout="constrained")
    panels = figure.subplots(1, len(planes), sharey=True, squeeze=False)[0]
    for panel, snapshot, plane in zip(panels, snapshots, planes, strict=True):
        mesh = panel.pcolormesh(x, y, np.repeat(plane, pieces, axis=1), norm=norm, cmap="inferno")
        orbits = f" ({snapshot.time / run.period:.2f} orbits)" if run.period else ""
        panel.set(aspect="equal", xlabel="x", title=f"t = {snapshot.time:.4g}{orbits}")
    panels[0].set_ylabel("y")
    extend = "min" if lowest < bottom else "neither"
    figure.colorbar(mesh, ax=panels, label="density", extend=extend, shrink=0.9)
    figure.suptitle(f"Density at z = {grid.z.flat[layer]:.3g}")
    return figure
