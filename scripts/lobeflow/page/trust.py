"""What should lessen a reader's trust in a run."""

from typing import NamedTuple

import numpy as np

from lobeflow.analysis.ledger import budgets
from lobeflow.common.arrays import Array
from lobeflow.common.text import number
from lobeflow.outputs.run import Run
from lobeflow.page.outcome import ended, reading_summary

# A check is marked beyond these. docs/report.md gives the reason for each.
FEWEST_CELLS = 10
MOST_SELF_TORQUE = 0.01
MOST_LEDGER_ERROR = 1e-9
MOST_RETRIED = 0.01
MOST_LOST_BOUND = 0.01
DETONATION_SCALE = 1e4  # cm


class Check(NamedTuple):
    """`doubtful` is None where the run's files do not say."""

    name: str
    finding: str
    doubtful: bool | None


def checks(run: Run) -> list[Check]:
    """Those that apply to this kind of run."""
    kinds = (_cells, _ignition, _haste, _self_torque, _lost_bound, _ledger, _retries, _warnings)
    return [check for kind in kinds if (check := kind(run))]


def warnings_of(run: Run) -> list[str]:
    with reading_summary(run) as summary:
        return [" ".join(warning.split()) for warning in summary.get("warnings", [])]


def _percent(share: float) -> str:
    return f"{number(float(f'{100 * share:.2g}'))}%"


def _unknown(name: str, run: Run) -> Check:
    return Check(name, "not recorded" if ended(run) else "not known without summary.json", None)


def _counted_cells(run: Run, star: str) -> float:
    """In the history's first radius, which leaves out the star's skin, where they are fewest."""
    grid, first = (
        run.grid,
        {name: run.history[f"{star}_{name}"][0] for name in ("x", "y", "radius")},
    )
    radius = first["radius"]
    distance = abs(complex(first["x"], first["y"]) + run.snapshot(0).barycentre)

    def between(faces: Array, low: float, high: float) -> float:
        return float(np.ptp(np.interp([low, high], faces, np.arange(len(faces)))))

    through_axis = np.append(-grid.r_faces[:0:-1], grid.r_faces)
    along_r = between(through_axis, distance - radius, distance + radius) / 2
    along_phi = radius * grid.nphi / (2 * np.pi * distance) if distance else np.inf
    return float(min(along_r, along_phi, between(grid.z_faces, 0, radius)))


def _cells(run: Run) -> Check | None:
    name, about = "cells in a radius", ""
    built = run.is_single_star or run.parameters["problem.name"] == "binary"
    stars = [star for star in ("donor", "accretor", "star") if built and star in run.scf]
    if stars and all("cells_per_radius" in run.scf[star] for star in stars):
        cells = {star: run.scf_number(star, "cells_per_radius") for star in stars}
    elif "donor_radius" in run.columns and run.snapshots:
        # The pair came from a file, or from an older release.
        stars = [s for s in ("donor", "accretor") if run.history[f"{s}_radius"][0] > 0]
        cells, about = {star: _counted_cells(run, star) for star in stars}, "about "
    else:
        return Check(name, "not recorded", None) if built else None
    if run.has_point_mass and "accretor" in cells:
        cells["sink"] = cells.pop("accretor")
    fewest = min((count for star, count in cells.items() if star != "sink"), default=0)
    finding = ", ".join(f"{star} {about}{count:.1f}" for star, count in cells.items())
    return Check(name, finding or "no star was found", round(fewest, 1) < FEWEST_CELLS)


def _ignition(run: Run) -> Check | None:
    with reading_summary(run) as summary:
        if run.is_zone or "ignition" not in summary:
            return None
        size = float(summary["ignition"]["cell_size"])
    finding = f"on a cell of {number(size / 1e5, 3)} km; a detonation starts within 0.1 km"
    return Check("ignition", finding, size > DETONATION_SCALE)


def _haste(run: Run) -> Check | None:
    """The time of an outcome is then not nature's."""
    causes = []
    if "angular_momentum_added_driving" in run.columns:
        books = budgets(run)["angular_momentum"]
        if taken := abs(books.added["driving"][-1]):
            causes.append(f"driving took {_percent(taken)} of J")
    if (waves := run.parameters.optional_number("binary.gravitational_waves") or 0) > 1:
        causes.append(f"waves {number(waves)} times nature's")
    return Check("hastened", ", ".join(causes), True) if causes else None


def _self_torque(run: Run) -> Check | None:
    if "self_torque" not in run.columns:
        return None
    torque = float(np.abs(run.history["self_torque"]).max())
    share = torque / budgets(run)["angular_momentum"].scale
    text = _percent(share) if share >= 1e-4 else number(share, 1)
    return Check("self-torque", f"{text} of J, taken back", not share <= MOST_SELF_TORQUE)


def _lost_bound(run: Run) -> Check | None:
    """Such gas would have fallen back."""
    if "mass_outflow_unbound" not in run.columns:
        return None
    books = budgets(run)["mass"]
    assert books.unbound is not None
    share = books.outflow[-1] - books.unbound[-1]
    finding = f"{_percent(share)} of the mass, while still bound"
    return Check("left the grid", finding, True) if share > MOST_LOST_BOUND else None


def _ledger(run: Run) -> Check | None:
    if not run.has_history:
        return None
    errors = {total: budget.worst_error for total, budget in budgets(run).items()}
    # argmax takes a NaN for the largest.
    total, error = list(errors.items())[int(np.argmax(list(errors.values())))]
    if error <= MOST_LEDGER_ERROR:
        return Check("ledger", f"closes to {number(error, 1)}" if error else "closes", False)
    return Check("ledger", f"{total.replace('_', ' ')} is out by {number(error, 2)}", True)


def _retries(run: Run) -> Check | None:
    with reading_summary(run) as summary:
        if "retries" not in summary:
            return _unknown("retries", run) if run.has_history else None
        retries, steps = int(summary["retries"]), int(summary["steps"])
    finding = f"{retries or 'none'} in {steps:,} step{'s' * (steps != 1)}"
    return Check("retries", finding, retries > MOST_RETRIED * steps)


def _warnings(run: Run) -> Check:
    with reading_summary(run) as summary:
        if "warnings" not in summary:
            return _unknown("warnings", run)
    warnings = warnings_of(run)
    count = f"{len(warnings)}, of which the first: " * (len(warnings) > 1)
    return Check("warnings", count + warnings[0] if warnings else "none", bool(warnings))
