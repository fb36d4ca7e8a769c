"""Which figures suit a run or a set of runs, and what each shows."""

from collections.abc import Callable, Sequence
from functools import partial

from matplotlib.figure import Figure

from lobeflow.analysis.timescale import even_times, later_snapshots, timescale
from lobeflow.figures import (
    along_z,
    burning_times,
    charts,
    close_up,
    conservation,
    density,
    histories,
    ignition_plane,
    light_curve,
    lisa,
    maps,
    marshak,
    observed,
    radiating_shock,
    remnant,
    slices,
    star_profile,
    tube,
    yields,
    zone,
)
from lobeflow.outputs.run import Run

Drawings = dict[str, Callable[[], Figure]]

FAINTEST_FRACTION = 0.01

# These problems vary only with height, so a picture of one plane would be blank.
ALONG_Z = {
    "sod": ("density", tube.draw),
    "marshak": ("wave", marshak.draw),
    "radiating_shock": ("shock", radiating_shock.draw),
}

BINARY_CHARTS = {
    "totals": charts.TOTALS_ON_GRID,
    "stars": charts.STARS,
    "transfer": charts.TRANSFER,
    "envelope": charts.ENVELOPE,
    "envelope_energy": charts.ENVELOPE_ENERGY,
    "luminosity": charts.LUMINOSITY,
    "strain": charts.STRAIN,
    "observed": observed.CHART,
}


def run_figures(run: Run, times: Sequence[float] = ()) -> Drawings:
    """Those that suit the problem, and whose data the run has written so far.

    `times`, in the run's timescale, are those of the slices and of the profiles along z.
    """
    figures = _burning_figures(run)
    if run.snapshots and run.parameters["problem.name"] in ALONG_Z:
        name, draw = ALONG_Z[run.parameters["problem.name"]]
        if run.is_stellar:  # it has no exact solution
            figures["profiles"] = partial(along_z.draw, [run])
        else:
            figures[name] = partial(draw, run, times)
    elif run.snapshots and not run.is_zone:
        figures["density"] = partial(density.draw, run)
    if run.has_history:
        figures["conservation"] = partial(conservation.draw, run)
    if "luminosity" in run.columns:
        figures["light_curve"] = partial(light_curve.draw, run)
    if run.period and run.snapshots:
        figures["roche"] = partial(close_up.draw_roche, run)
    figures |= _snapshot_figures([run], times)
    if run.period and run.snapshots and maps.EDDINGTON in run.snapshot(-1).names:
        snapshot = later_snapshots(run, times)[-1]
        figures["close_up"] = partial(close_up.draw_thin_gas, run, snapshot)
    if remnant.shows(run):
        figures["remnant"] = partial(remnant.draw, run)
    if "zone" in figures:
        return figures
    return figures | _history_figures([run], _charts([run])) | _lisa_figure([run])


def comparison_figures(runs: Sequence[Run], times: Sequence[float] = ()) -> Drawings:
    """Runs of different problems share only their totals and ledgers."""
    chosen = {"conservation": charts.errors(runs), "totals": charts.TOTALS_ON_GRID}
    chosen |= _charts(runs)
    if any("luminosity" in run.columns for run in runs):
        chosen["luminosity"] = charts.LUMINOSITY
    figures = _history_figures([run for run in runs if run.has_history], chosen)
    if all(run.snapshots and run.parameters["problem.name"] in ALONG_Z for run in runs):
        figures["profiles"] = partial(along_z.draw, runs)
    figures |= _snapshot_figures([run for run in runs if run.snapshots], times)
    return figures | _lisa_figure(runs) | _burning_times_figure(runs)


def _burning_figures(run: Run) -> Drawings:
    if not (run.burns and run.has_history):
        return {}
    figures: Drawings = {"zone": partial(zone.draw, run)} if run.is_zone else {}
    figures["ignition"] = partial(ignition_plane.draw, run)
    if not run.is_zone:
        figures["yields"] = partial(yields.draw, run)
    return figures | _burning_times_figure([run])


def _burning_times_figure(runs: Sequence[Run]) -> Drawings:
    burnt = list(filter(burning_times.shows, runs))
    return {"burning_times": partial(burning_times.draw, burnt)} if burnt else {}


def _lisa_figure(runs: Sequence[Run]) -> Drawings:
    return {"lisa": partial(lisa.draw, runs)} if any(map(lisa.shows, runs)) else {}


def _charts(runs: Sequence[Run]) -> dict[str, charts.Chart]:
    common = {"hottest": charts.HOTTEST, "losses": charts.LOSSES}
    if all(run.period for run in runs):
        return BINARY_CHARTS | common
    if all(run.is_single_star or "com_x" in run.columns for run in runs):
        return {"polytrope": charts.POLYTROPE} | common
    return common


def _history_figures(runs: Sequence[Run], chosen: dict[str, charts.Chart]) -> Drawings:
    return {
        name: partial(histories.draw, runs, *chart)
        for name, chart in chosen.items()
        if histories.has_data(chart.panels, runs)
    }


def _snapshot_figures(runs: Sequence[Run], times: Sequence[float]) -> Drawings:
    if any(not run.snapshots or run.parameters["problem.name"] in ALONG_Z for run in runs):
        return {}
    if any(run.is_zone for run in runs) or len({timescale(run).name for run in runs}) != 1:
        return {}
    times = times or even_times(runs)
    equatorial = partial(slices.draw_equatorial, runs, times)
    vertical = partial(slices.draw_vertical, runs, times)
    figures: Drawings = {}
    if all(run.is_single_star for run in runs):
        figures["profile"] = partial(star_profile.draw, runs)
    figures["equatorial"] = partial(equatorial, maps.HIGH_DENSITY)
    figures["vertical"] = partial(vertical, maps.HIGH_DENSITY)
    if warm := list(filter(_has_temperature, runs)):
        figures["temperature"] = partial(slices.draw_equatorial, warm, times, maps.HEAT)
        figures["vertical_temperature"] = partial(slices.draw_vertical, warm, times, maps.HEAT)
    lit = any(maps.EDDINGTON in run.snapshot(-1).names for run in runs)
    if runs[0].period or lit:
        figures["equatorial_thin"] = partial(equatorial, maps.LOW_DENSITY)
    if lit:
        figures["vertical_thin"] = partial(vertical, maps.LOW_DENSITY)
    if any(run.grid.has_growing_cells for run in runs):
        figures["equatorial_wide"] = partial(equatorial, maps.ENVELOPE_DENSITY, wide=True)
        figures["vertical_wide"] = partial(vertical, maps.ENVELOPE_DENSITY, wide=True)
    if traced := [run for run in runs if maps.DONOR_FRACTION.field in run.snapshot(-1).names]:
        figures["donor_fraction"] = partial(
            slices.draw_equatorial, traced, times, maps.DONOR_FRACTION
        )
    for name in runs[0].snapshot(-1).names:
        shared = name.startswith("fraction_") and all(name in r.snapshot(-1).names for r in runs)
        if shared and not all(_is_trace_of_ash(run, name) for run in runs):
            figures[name] = partial(equatorial, maps.Colouring(name, 0.0, 1.0))
    return figures


def _has_temperature(run: Run) -> bool:
    return all(maps.HEAT.field in snapshot.names for snapshot in run.snapshots)


def _is_trace_of_ash(run: Run, field: str) -> bool:
    """A network carries all its nuclides, and most of their maps would be blank."""
    if not (run.burns and run.species_among([field])):
        return False
    return all(run.snapshot(end)[field].max() < FAINTEST_FRACTION for end in (0, -1))
