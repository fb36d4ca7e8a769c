"""Gathers what the runs gave into the record that study.json holds, and the rows of study.csv."""

import csv
import dataclasses
import io
from pathlib import Path
from typing import Any, NamedTuple

from lobeflow.analysis.timescale import timescale
from lobeflow.common.errors import RunError
from lobeflow.outputs.run import Run
from lobeflow.study import headline, state
from lobeflow.study.estimate import SAFETY, UNKNOWN, Estimate, estimate, widened
from lobeflow.study.grids import why_uneven
from lobeflow.study.headline import TITLES, Measured
from lobeflow.study.keys import RESOLUTION, as_number, but_resolution, varied
from lobeflow.study.plan import Job, Plan
from lobeflow.version import __version__

Record = dict[str, Any]
ABSENT = "absent"
# What a damaged file of a finished run may raise.
DAMAGE = (RunError, OSError, KeyError, TypeError, ValueError)


class Finished(NamedTuple):
    job: Job
    figures: dict[str, Measured]


def refining(jobs: list[Job]) -> tuple[list[Job], list[str]]:
    """The finest, and each coarser one that it refines through the others; and why not the rest."""
    chain, reasons = jobs[-1:], []
    for job in reversed(jobs[:-1]):
        if reason := why_uneven(job.spacing, chain[0].spacing):
            cells = f"{job.keys[RESOLUTION]} to {chain[0].keys[RESOLUTION]} cells"
            reasons.append(f"from {cells}, {reason}")
        else:
            chain.insert(0, job)
    return chain, reasons


def _estimate(jobs: list[Job], values: list[float | None]) -> Estimate:
    known = [value for value in values if value is not None]
    if not known:
        return Estimate(None, None, ABSENT, "no finished run has it")
    spread = (min(known), max(known))
    if len(known) < len(values):
        lacking = ", ".join(
            job.keys[RESOLUTION] for job, value in zip(jobs, values, strict=True) if value is None
        )
        note = f"the grids disagree: with {lacking} cells there is none"
        return Estimate(values[-1], None, UNKNOWN, note, spread)
    chain, _ = refining(jobs)
    chosen = [value for job, value in zip(jobs, known, strict=True) if job in chain]
    found = estimate([job.spacing.mean for job in chain], chosen)
    if len(chain) < min(len(jobs), 3):
        # Grids that hardly differ say nothing of the error, however many they are.
        wide = SAFETY * (spread[1] - spread[0])
        error = None if found.error is None else max(found.error, wide)
        note = "too few of the grids refine in all directions together"
        return Estimate(found.value, error, UNKNOWN, note, spread)
    return dataclasses.replace(found, spread=spread)


def _converged_figure(name: str, finished: list[Finished]) -> Record:
    jobs, each = [run.job for run in finished], [run.figures.get(name) for run in finished]
    values = [None if one is None else one.value for one in each]

    def described(values: list[float | None]) -> Record:
        found = _estimate(jobs, values)
        return dataclasses.asdict(widened(found) if name == "unbound_mass" else found)

    record = described(values) | {"values": values}
    example = next((one for one in each if one), None)
    record["unit"] = example and example.unit
    if example and example.physical is not None:
        # The orbit's length differs between grids too, so this is no multiple of the above.
        physical = [None if one is None else one.physical for one in each]
        record["physical"] = described(physical) | {"unit": example.physical_unit}
    return record


def _typed_value(text: str) -> str | float:
    """A number as a number, for a script that compares them."""
    number = as_number(text)
    if number is None:
        return text
    return int(number) if text.lstrip("+-").isdigit() else number


def _typed(keys: dict[str, str]) -> Record:
    return {key: _typed_value(text) for key, text in keys.items()}


def _row(out: Path, job: Job) -> Record:
    saved = state.read(out, job)
    counts = {n: job.resolved.get(f"grid.{n}") for n in ("nr", "nphi", "nz")}
    return {
        "keys": _typed(job.keys),
        "folder": f"runs/{job.name}",
        "status": saved.status,
        "message": saved.message,
        **{name: count and int(count) for name, count in counts.items()},
        **dict.fromkeys(["outcome", "outcome_time", *TITLES]),
        "units": {},
        "warnings": [],
    }


def _open(out: Path, job: Job, row: Record) -> Run | None:
    """A run whose files cannot be read has failed, and spoils no other."""
    if row["status"] != state.DONE:
        return None
    try:
        run = Run(state.folder_of(out, job))
        headline.measure(run, headline.shared_windows([run]))
        time, scale = run.summary.get("outcome_time"), timescale(run)
        row["outcome"], row["warnings"] = run.summary.get("outcome"), run.summary["warnings"]
        row["outcome_time"], row["units"]["outcome_time"] = time and time / scale.length, scale.name
    except DAMAGE as error:
        row |= {"status": state.FAILED, "message": f"its output cannot be read: {error}"}
        return None
    return run


def _gather_series(out: Path, series: list[Job], rows: dict[str, Record]) -> Record:
    runs = [(job, run) for job in series if (run := _open(out, job, rows[job.name]))]
    windows = headline.shared_windows([run for _, run in runs])
    finished = [Finished(job, headline.measure(run, windows)) for job, run in runs]
    for job, figures in finished:
        rows[job.name] |= {name: figure.value for name, figure in figures.items()}
        rows[job.name]["units"] |= {name: figure.unit for name, figure in figures.items()}
    if RESOLUTION not in series[0].keys:
        return {}
    jobs = [job for job, _ in runs]
    outcomes = [rows[job.name]["outcome"] for job in jobs]
    chain, reasons = refining(jobs)
    return {
        "keys": _typed(but_resolution(series[0].keys)),
        "cells_per_radius": [_typed_value(job.keys[RESOLUTION]) for job in jobs],
        "spacings": [job.spacing.mean / jobs[-1].spacing.mean for job in jobs],
        "used": [job in chain for job in jobs],
        "uneven": reasons,
        "outcome": outcomes[-1] if outcomes else None,
        "outcomes": outcomes,
        "windows": windows and windows._asdict(),
        **{name: _converged_figure(name, finished) for name in TITLES},
    }


def gather(plan: Plan, out: Path) -> Record:
    rows = {job.name: _row(out, job) for job in plan.jobs}
    converged = [_gather_series(out, series, rows) for series in plan.series()]
    names = varied(plan.choices)
    record = {
        "version": __version__,
        "config": plan.config,
        "varied": {k: list(map(_typed_value, plan.choices[k])) for k in names},
        "fixed": _typed({k: values[0] for k, values in plan.choices.items() if k not in names}),
        "runs": list(rows.values()),
    }
    return record | {"converged": converged} if RESOLUTION in names else record


def as_csv(record: Record) -> str:
    columns = [
        "status",
        "outcome",
        "outcome_time",
        *TITLES,
        "nr",
        "nphi",
        "nz",
        "folder",
        "message",
    ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*record["varied"], *columns])
    for row in record["runs"]:
        writer.writerow([*row["keys"].values(), *(row[column] for column in columns)])
    return text.getvalue()
