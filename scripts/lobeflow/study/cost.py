"""What the runs will cost, from a short trial of each pair's coarsest, or from their pace."""

import math
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

from lobeflow.common.errors import RunError
from lobeflow.outputs.run import Run
from lobeflow.study import program
from lobeflow.study.keys import as_number, as_words
from lobeflow.study.plan import Job, Plan

# A first step may be only a hundredth of the Courant step, and grows to it within these.
TRIAL_STEPS = 32


def duration(seconds: float) -> str:
    for unit, length in (("d", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.{1 if seconds < 10 * length else 0}f} {unit}"
    return f"{math.ceil(seconds)} s"


class Pace:
    """How fast the work that is left now shrinks. What was done before a resume tells nothing."""

    def __init__(self, work_left: float) -> None:
        self._first_work, self._began = work_left, time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def share_done(self, work_left: float) -> float:
        return 1 - work_left / self._first_work if self._first_work else 0.0

    def seconds_left(self, work_left: float) -> float:
        done = self.share_done(work_left)
        return self.seconds * (1 - done) / done if done > 0 else math.inf


def _narrowest(job: Job) -> float:
    return min(job.widths[direction][0] for direction in "Rz")


def _price(series: list[Job], trial: Run) -> None:
    """The step goes as the cells' size, and its cost as their number."""
    coarsest, steps = series[0], trial.summary["steps"]
    if steps == 0:
        for job in series:
            job.seconds = 0.0
        return
    omega = abs(trial.summary["omega"])
    period = trial.period or (2 * math.pi / omega if omega else math.inf)
    for job in series:
        end, orbits, most_steps, longest = (
            as_number(job.resolved[f"time.{key}"]) or math.inf
            for key in ("end", "orbits", "max_steps", "max_dt")
        )
        step = trial.history["dt"].max()
        if step < longest:
            step *= _narrowest(job) / _narrowest(coarsest)
        needed = min(most_steps, min(end, orbits * period) / step + TRIAL_STEPS)
        each = trial.summary["step_seconds"] / steps * job.cells / coarsest.cells
        job.seconds = float(needed * each) if math.isfinite(needed) else None


def _try(plan: Plan, series: list[Job]) -> None:
    """A trial that fails leaves the cost unknown. The run itself will say why."""
    most = as_number(series[0].resolved["time.max_steps"])
    steps = TRIAL_STEPS if most is None else min(int(most), TRIAL_STEPS)
    with tempfile.TemporaryDirectory(prefix="lobeflow-trial") as folder:
        keys = series[0].given | {"tasks.cpus": "1", "tasks.devices": "none", "output.dir": folder}
        keys |= {"tasks.on_device": "auto", "time.max_steps": str(steps)}
        try:
            program.ask(plan.executable, "run", plan.config, *as_words(keys))
            _price(series, Run(folder))
        except RunError:
            return


def estimate(plan: Plan, wanted: list[Job], cores: int) -> None:
    """Sets `seconds` of the jobs wanted, where it is not yet known."""
    unpriced = {job.name for job in wanted if job.seconds is None}
    runnable = ([job for job in series if not job.refusal] for series in plan.series())
    chosen = [series for series in runnable if any(job.name in unpriced for job in series)]
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(lambda series: _try(plan, series), chosen))


def recall(plan: Plan, earlier: Plan) -> None:
    known = [(job.essentials, job.seconds) for job in earlier.jobs]
    for job in plan.jobs:
        job.seconds = next((seconds for keys, seconds in known if keys == job.essentials), None)
