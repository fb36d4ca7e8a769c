"""An experiment's table: a column for each run, and after each series of grids, its error."""

import itertools
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lobeflow.common.text_table import Column, text_table
from lobeflow.experiments.catalogue import Recipe
from lobeflow.experiments.measures import Number
from lobeflow.outputs.run import Run
from lobeflow.study import state
from lobeflow.study.estimate import CONVERGING, estimate, widened
from lobeflow.study.keys import RESOLUTION
from lobeflow.study.plan import PLAN_FILE, Job, Plan
from lobeflow.study.results import refining

MOST_COLUMNS = 10


class Ended(NamedTuple):
    label: str
    job: Job
    run: Run


def ended_runs(recipe: Recipe, out: Path) -> list[Ended]:
    if not (out / PLAN_FILE).exists():
        return []
    return [
        Ended(
            recipe.label.format(*(job.given[key] for key in recipe.varied)),
            job,
            Run(state.folder_of(out, job)),
        )
        for job in Plan.load(out).jobs
        if state.read(out, job).status == state.DONE
    ]


def errors(spacings: list[float], columns: list[Column]) -> Column:
    """Of the last column's figures. A star marks those that have not been shown to converge."""
    found = {}
    for name in columns[-1]:
        cells = [column.get(name) for column in columns]
        numbers = [c for c in cells if isinstance(c, Number) and math.isfinite(c.value)]
        if len(numbers) == len(columns):
            bar = estimate(spacings, [number.value for number in numbers])
            bar = widened(bar) if numbers[-1].is_amount else bar
            found[name] = f"{bar.error:.2g}{'' if bar.status == CONVERGING else '*'}"
    return found


def _spacings(jobs: list[Job], refined: str) -> dict[int, float]:
    """By their places in `jobs`, of the runs that the errors may rest on."""
    if refined != RESOLUTION:
        return {place: 1 / float(job.given[refined]) for place, job in enumerate(jobs)}
    return {jobs.index(job): job.spacing.mean for job in refining(jobs)[0]}


def _columns(
    recipe: Recipe, ended: list[Ended], measure: Callable[[Run], Column]
) -> list[tuple[str, Column]]:
    *others, refined = recipe.varied or [""]
    found: list[tuple[str, Column]] = []
    for _, group in itertools.groupby(ended, lambda each: [each.job.given[k] for k in others]):
        series = list(group)
        columns = [measure(each.run) for each in series]
        found += zip((each.label for each in series), columns, strict=True)
        spacings = _spacings([each.job for each in series], refined) if refined else {}
        if len(spacings) > 1:
            found.append(("error", errors(list(spacings.values()), [columns[p] for p in spacings])))
    return found


def table(
    title: str, studies: list[tuple[Recipe, list[Ended]]], measure: Callable[[Run], Column]
) -> str:
    found = [each for recipe, ended in studies for each in _columns(recipe, ended, measure)]
    if len(found) <= MOST_COLUMNS:
        return text_table(title, [label for label, _ in found], [column for _, column in found])
    labels = [
        f"{before}: error" if label == "error" else label
        for (before, _), (label, _) in itertools.pairwise([("", {}), *found])
    ]
    names = list(found[0][1])
    turned = [
        {label: column.get(name, "") for label, (_, column) in zip(labels, found, strict=True)}
        for name in names
    ]
    return text_table(title, names, turned)
