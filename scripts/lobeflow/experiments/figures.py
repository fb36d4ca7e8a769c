"""The experiments' figures. Each takes runs by their labels, and slices the last of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from lobeflow.analysis.averaging import running_mean
from lobeflow.analysis.pair import rows_apart, unbound_share
from lobeflow.analysis.planes import Equator, Extent
from lobeflow.analysis.timescale import snapshots_near
from lobeflow.experiments import measures
from lobeflow.experiments.measures import orbits, orbits_apart, rate_unit
from lobeflow.figures.axes import legend_below
from lobeflow.figures.maps import ALL_DENSITY, HIGH_DENSITY, Colouring, Painter, show
from lobeflow.outputs.run import Run
from lobeflow.outputs.snapshot import Snapshot
from lobeflow.transfer.prediction import variants
from lobeflow.transfer.roche import roche_geometry

Runs = dict[str, Run]
Shown = Sequence[tuple[str, Run, float]]  # each slice's label, run and orbit

WIDTH = 12.0
AROUND_MERGER = (-2.0, -0.5, 0.5, 3.0)  # orbits
MOST_SLICES = 4
THINNEST_SHOWN = 1e-7  # of the peak density


def _last(runs: Runs) -> Run:
    return list(runs.values())[-1]


def _nearest(run: Run, orbit: float) -> Snapshot:
    return snapshots_near(run, [orbit])[0]


def _frame(run: Run, across: float, up: float) -> Extent:
    """Half-widths about the centre of mass, in separations."""
    apart = run.scf_number("separation")
    return (-across * apart, across * apart, -up * apart, up * apart)


def _legend_below(figure: Figure, *panels: Axes) -> None:
    found = [panel.get_legend_handles_labels() for panel in panels]
    legend_below(
        figure, [entry for lines, labels in found for entry in zip(labels, lines, strict=True)]
    )


def _slices(figure: Any, shown: Shown, reach: float, colouring: Colouring) -> None:
    """A row of the equatorial density."""
    panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for panel, (label, run, orbit) in zip(panels, shown, strict=True):
        painter, snapshot = Painter(run, colouring), _nearest(run, orbit)
        painter.paint(panel, Equator(run.grid, snapshot, _frame(run, reach, reach)), None)
        panel.set_title(f"{label}, orbit {snapshot.time / run.scf_number('period'):.1f}")
        whole = np.arange(-int(reach), int(reach) + 1)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_ticks(whole * run.scf_number("separation"), [str(n) for n in whole])
    panels[0].set_ylabel("first separations")
    figure.colorbar(painter.scale, ax=panels, label="density", shrink=0.8)


def _histories(panels: Sequence[Axes], runs: Runs) -> None:
    """The rate and the separation while there are two stars, with the last run's models."""
    for label, run in runs.items():
        history, rows = run.history, rows_apart(run)
        time, rate = orbits(run)[rows], history["l1_flux"][rows] / rate_unit(run)
        panels[0].semilogy(time, running_mean(time, rate, min(0.5, time[-1] / 4)), label=label)
        panels[1].plot(time, history["separation"][rows] / history["separation"][0])
    run = _last(runs)
    for (label, track), dashes in zip(variants(run).items(), (":", "--"), strict=False):
        style = {"color": "black", "linestyle": dashes, "linewidth": 1}
        time = track.time / run.scf_number("period")
        panels[0].plot(time, track.rate / rate_unit(run), label=label, **style)
        panels[1].plot(time, track.separation / run.history["separation"][0], **style)
    panels[0].set(ylabel="transfer, donor masses an orbit")
    panels[1].set(ylabel="separation, over the first")
    for panel in panels:
        panel.set_xlabel("orbits")


def _slices_over_panels(
    shown: Shown, reach: float, colouring: Colouring = HIGH_DENSITY
) -> tuple[Figure, Sequence[Axes]]:
    figure = Figure(figsize=(WIDTH, 6.6), layout="constrained")
    above, below = figure.subfigures(2, 1, height_ratios=(5, 6))
    _slices(above, shown, reach, colouring)
    return figure, below.subplots(1, 3)


def _slices_over_histories(runs: Runs, shown: Shown, reach: float) -> tuple[Figure, Axes]:
    """With a third panel of history, to fill."""
    figure, panels = _slices_over_panels(shown, reach)
    _histories(panels, runs)
    _legend_below(figure, panels[0])
    return figure, panels[2]


def draw_merger(runs: Runs) -> Figure:
    label, run = list(runs.items())[-1]
    shown = [(label, run, orbits_apart(run) + later) for later in AROUND_MERGER]
    figure, panel = _slices_over_histories(runs, shown, reach=2.2)
    for run in runs.values():
        panel.semilogy(orbits(run)[1:], unbound_share(run)[1:])
    panel.set(xlabel="orbits", ylabel="unbound, over all the mass", ylim=(1e-9, 1e-1))
    return figure


def _with_spins(runs: Runs, shares: Sequence[float], reach: float) -> Figure:
    """The last run is sliced at these shares of its length."""
    label, run = list(runs.items())[-1]
    shown = [(label, run, share * orbits_apart(run)) for share in shares]
    figure, panel = _slices_over_histories(runs, shown, reach)
    for run in runs.values():
        rows, history = rows_apart(run), run.history
        panel.plot(
            orbits(run)[rows], history["accretor_spin"][rows] / history["angular_momentum"][0]
        )
    panel.set(ylabel="the accretor's spin, over J")
    return figure


def draw_transfer(runs: Runs) -> Figure:
    return _with_spins(runs, (0.1, 0.4, 0.7, 1.0), reach=1.5)


def draw_widening(runs: Runs) -> Figure:
    return _with_spins(runs, (0.25, 0.5, 0.75, 1.0), reach=2.8)


def draw_stream(runs: Runs) -> Figure:
    run = _last(runs)
    figure, snapshot = Figure(figsize=(10, 5.0), layout="constrained"), run.snapshot(-1)
    panel, painter = figure.subplots(), Painter(run, Colouring("density", THINNEST_SHOWN, 1.0))
    left, right, bottom, top = _frame(run, 1.0, 0.55)
    plane = Equator(run.grid, snapshot, (left + 0.2 * right, 1.2 * right, bottom, top))
    painter.paint(panel, plane, roche_geometry(run, snapshot))
    figure.colorbar(painter.scale, ax=panel, label="density, g/cm³", shrink=0.9)
    panel.set(xlabel="x, cm", ylabel="y, cm")
    return figure


def _light_and_losses(figure: Figure, panels: Sequence[Axes], runs: Runs) -> None:
    escaping, unbound, curves = panels
    for label, run in runs.items():
        found = measures.light_of(run)
        escaping.loglog(found.accretion, found.escaping, "o", label=label)
        unbound.loglog(found.accretion, found.unbound, "o")
        time, light = orbits(run), run.history["luminosity"] / run.history["eddington_luminosity"]
        curves.semilogy(time, running_mean(time, light, min(0.25, time[-1] / 4)))
    ratios, theory = np.geomspace(0.2, 150, 400), {"color": "black", "linewidth": 1}
    escaping.plot(ratios, np.minimum(ratios, 1), **theory)
    unbound.plot(ratios, measures.han_webbink(ratios, found.fall), label="Han & Webbink", **theory)
    across = "accretion luminosity, over Eddington's"
    escaping.set(xlabel=across, ylabel="escaping light, over Eddington's")
    unbound.set(xlabel=across, ylabel="unbound, over the mass that has passed")
    curves.set(xlabel="orbits", ylabel="escaping light, over Eddington's")
    _legend_below(figure, escaping, unbound)


def draw_eddington(runs: Runs) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.9), layout="constrained")
    _light_and_losses(figure, figure.subplots(1, 3), runs)
    return figure


def draw_wind(runs: Runs) -> Figure:
    shown = [(label, run, orbits_apart(run)) for label, run in runs.items()]
    figure, panels = _slices_over_panels(shown[-MOST_SLICES:], 1.1, ALL_DENSITY)
    _light_and_losses(figure, panels, runs)
    return figure


def draw_impact(runs: Runs) -> Figure:
    above, below = Figure(figsize=(WIDTH, 6.6), layout="constrained").subfigures(2, 1)
    maps, scale = (
        above.subplots(1, len(runs), squeeze=False)[0],
        ScalarMappable(LogNorm(1e6, 2e8), "magma"),
    )
    heat, density, rate = below.subplots(1, 3)
    for panel, (label, run) in zip(maps, runs.items(), strict=True):
        left, right, bottom, top = _frame(run, 0.6, 0.45)
        plane = Equator(run.grid, run.snapshot(-1), (left - 0.1 * right, 0.9 * right, bottom, top))
        held = plane.cells("density") > THINNEST_SHOWN * plane.cells("density").max()
        show(panel, plane, np.where(held, plane.cells("temperature"), np.nan), scale)
        panel.set(title=label, xticks=[], yticks=[])
        time, history = orbits(run), run.history
        window = min(0.1, time[-1] / 4)
        heat.plot(time, running_mean(time, history["max_temperature"], window), label=label)
        density.semilogy(time, running_mean(time, history["max_temperature_density"], window))
        rate.plot(time, running_mean(time, history["l1_flux"] / rate_unit(run), window))
    above.colorbar(scale, ax=maps, label="temperature, K", shrink=0.8)
    heat.set(xlabel="orbits", ylabel="the hottest gas, K")
    density.set(xlabel="orbits", ylabel="its density, g/cm³")
    rate.set(xlabel="orbits", ylabel="transfer, donor masses an orbit")
    heat.legend(frameon=False)
    return above.figure
