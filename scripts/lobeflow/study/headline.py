"""The headline figures, measured alike in runs that differ only in resolution."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lobeflow.analysis.averaging import mean_between
from lobeflow.analysis.pair import rows_apart, unbound_share
from lobeflow.common.constants import SOLAR_MASS, YEAR
from lobeflow.outputs import units
from lobeflow.outputs.run import Run
from lobeflow.transfer.prediction import LEAST_RATE

TITLES = {
    "transfer_rate": "rate of transfer",
    "rate_growth": "growth of the rate",
    "merger_time": "time to merge",
    "ignition_time": "time to ignite",
    "unbound_mass": "unbound mass",
    "peak_temperature": "peak temperature",
    "peak_density": "peak density at the end",
}
# A mean misleads in the runaway, which takes up the rest of the time to a merger.
BEFORE_RUNAWAY = 2 / 3
DENSE_GAS = 1e-4  # of the peak density, as for the history's max_temperature
SLIVER = 1e-9


class Measured(NamedTuple):
    value: float
    unit: str
    physical: float | None = None
    physical_unit: str = ""


class Windows(NamedTuple):
    """In first orbits from the start. The rate is a mean over one, and grows to the other."""

    early: tuple[float, float]
    late: tuple[float, float]


def _is_pair(run: Run) -> bool:
    return "l1_flux" in run.columns and "separation" in run.columns and run.period is not None


def _merger_time(run: Run) -> float | None:
    """An ignition takes the merger's place in the summary."""
    if run.summary.get("outcome") == "merged" and run.summary["outcome_time"] is not None:
        return float(run.summary["outcome_time"])
    row = rows_apart(run).stop
    return float(run.history["time"][row]) if row else None


def _steady_span(run: Run) -> tuple[float, float]:
    """From the end of any relaxation, in orbits."""
    assert run.period
    start = run.parameters.optional_number("relaxation.duration") or 0.0
    end = _merger_time(run)
    if end is None and run.parameters.get("burning.stop_at", "none") != "none":
        end = run.summary.get("ignition", {}).get("time")
    if end is None:
        return start / run.period, float(run.history["time"][-1]) / run.period
    return start / run.period, (start + BEFORE_RUNAWAY * (end - start)) / run.period


def shared_windows(runs: Sequence[Run]) -> Windows | None:
    spans = [_steady_span(run) for run in runs if _is_pair(run)]
    if not spans:
        return None
    start = max(span[0] for span in spans)
    length = min(span[1] for span in spans) - start
    # Rounded down, so that one more grid seldom moves them.
    if length >= 1:
        step = 1.0 if length + SLIVER >= 3 else 0.25
        length = step * math.floor(length / step + SLIVER)
    if not length > 0:
        return None
    width, end = min(1.0, length / 3), start + length
    return Windows((start + width, start + 2 * width), (end - width, end))


def _scaled(value: float, unit: str, size: float | None, physical_unit: str) -> Measured:
    return Measured(value, unit, None if size is None else value * size, physical_unit)


def _of_pair(run: Run, windows: Windows | None) -> dict[str, Measured]:
    assert run.period
    history, time = run.history, run.history["time"] / run.period
    is_built = run.parameters["problem.name"] == "binary"
    donor = run.scf_number("donor", "mass") if is_built else float(history["donor_mass"][0])
    orbit = run.units.time * run.period if run.units else None
    suns = run.units.mass / SOLAR_MASS if run.units else None
    found = {}
    if windows and donor > 0:
        starts, ends = np.minimum(np.array(windows).T, time[-1])
        early, late = mean_between(time, history["l1_flux"] * run.period / donor, starts, ends)
        size = suns * donor * YEAR / orbit if suns and orbit else None
        # Less than that is round-off and the floor's gas.
        rate = float(early) if abs(early) > LEAST_RATE else 0.0
        found["transfer_rate"] = _scaled(rate, "donor masses an orbit", size, "Msun/yr")
        if min(early, late) > LEAST_RATE:
            growth = math.log(late / early) / (windows.late[0] - windows.early[0])
            found["rate_growth"] = _scaled(growth, "e-folds an orbit", orbit and 1 / orbit, "1/s")
    if (merger := _merger_time(run)) is not None:
        found["merger_time"] = _scaled(merger / run.period, "orbits", orbit, "s")
    if "ignition" in run.summary:
        ignition = run.summary["ignition"]["time"] / run.period
        found["ignition_time"] = _scaled(ignition, "orbits", orbit, "s")
    if "mass_outflow_unbound" in run.columns:
        size = suns and suns * float(history["mass"][0])
        found["unbound_mass"] = _scaled(float(unbound_share(run)[-1]), "of the gas", size, "Msun")
    return found


def _in_cgs(run: Run, value: float, dimension: units.Dimension) -> Measured:
    size = run.cgs(dimension)
    return Measured(float(value * (size or 1.0)), dimension.symbol if size else "code units")


def _peak_temperature(run: Run) -> float:
    if "max_temperature" in run.columns:
        return float(run.history["max_temperature"].max())
    peaks = []
    for snapshot in run.snapshots:
        density = snapshot["density"]
        peaks.append(snapshot["temperature"][density > DENSE_GAS * density.max()].max())
    return float(max(peaks, default=math.nan))


def measure(run: Run, windows: Windows | None) -> dict[str, Measured]:
    """What the run does not have is left out, as the time to merge of a pair that did not."""
    found = _of_pair(run, windows) if _is_pair(run) else {}
    if "ignition" in run.summary and "ignition_time" not in found:
        found["ignition_time"] = _in_cgs(run, run.summary["ignition"]["time"], units.TIME)
    found["peak_temperature"] = _in_cgs(run, _peak_temperature(run), units.TEMPERATURE)
    found["peak_density"] = _in_cgs(run, run.history["max_density"][-1], units.DENSITY)
    return {name: each for name, each in found.items() if math.isfinite(each.value)}
