"""What should lessen a reader's trust in a run."""

from typing import NamedTuple

import numpy as np

from lobeflow.analysis.ledger import budgets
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


def _cells(run: Run) -> Check | None:
    if not (run.is_single_star or run.parameters["problem.name"] == "binary"):
        return None
    name, stars = "cells in a radius", [s for s in ("donor", "accretor", "star") if s in run.scf]
    if not stars or any("cells_per_radius" not in run.scf[star] for star in stars):
        return Check(name, "not recorded", None)
    cells = {star: run.scf_number(star, "cells_per_radius") for star in stars}
    of_gas = dict(cells)
    if run.has_point_mass:
        cells["sink"] = cells.pop("accretor")
        del of_gas["accretor"]
    finding = ", ".join(f"{star} {count:.1f}" for star, count in cells.items())
    return Check(name, finding, round(min(of_gas.values()), 1) < FEWEST_CELLS)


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
