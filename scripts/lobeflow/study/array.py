"""A Slurm array with a task for each run: the script, and what each task does."""

import math
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

from lobeflow.common.command_line import FAILED
from lobeflow.common.errors import RunError
from lobeflow.study import program, publish, state
from lobeflow.study.files import locked, write_whole
from lobeflow.study.plan import Job, Plan
from lobeflow.study.runner import STOPPED_EARLY, Runner
from lobeflow.study.sharing import seats_for

SCRIPT = "array.sbatch"
WARNING_MINUTES, LONGEST_MINUTES = 10, 24 * 60
# A merger shortens the step, and a node may be slower than the machine of the trial.
TIME_MARGIN, MEMORY_MARGIN = 3.0, 1.5
MOST_REQUEUES = 100

TEMPLATE = """\
#!/usr/bin/env bash
# Written by lobeflow-study. Each task has one node, and requeues itself if its time runs out.
#SBATCH --job-name=lobeflow-study
#SBATCH --array={indices}
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task={cores}
#SBATCH --mem={megabytes}M
#SBATCH --time={minutes}
#SBATCH --signal=B:USR1@{warning}
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output="{logs}/%A_%a.out"
set -euo pipefail

# A config's relative paths start here.
cd {directory}
export PYTHONPATH={package} PYTHONSAFEPATH=1 PYTHONDONTWRITEBYTECODE=1
runs=(
{names}
)
exec {python} -m lobeflow.study.array {out} "${{runs[SLURM_ARRAY_TASK_ID]}}"
"""


def write_script(plan: Plan, out: Path, jobs: list[Job], machine: program.Machine) -> Path:
    out = out.absolute()
    seats = [seats_for(job, machine.cores, machine) for job in jobs]
    longest = max(
        math.inf if job.seconds is None else job.seconds / each.cores
        for job, each in zip(jobs, seats, strict=True)
    )
    minutes = min(TIME_MARGIN * longest / 60 + 2 * WARNING_MINUTES, LONGEST_MINUTES)
    text = TEMPLATE.format(
        indices=f"0-{len(jobs) - 1}",
        cores=max(each.cores for each in seats),
        megabytes=math.ceil(MEMORY_MARGIN * max(job.bytes for job in jobs) / 1e6),
        minutes=math.ceil(minutes),
        warning=60 * WARNING_MINUTES,
        logs=str(out / "slurm").replace("%", "%%"),
        directory=shlex.quote(str(Path.cwd())),
        package=shlex.quote(str(Path(__file__).resolve().parents[2])),
        names="\n".join(f"    {shlex.quote(job.name)}" for job in jobs),
        python=shlex.quote(sys.executable),
        out=shlex.quote(str(out)),
    )
    (out / "slurm").mkdir(exist_ok=True)
    for job in jobs:
        # Or the first task to end would take an earlier failure for the end of the study.
        state.write(out, job, state.WAITING)
    write_whole(out / SCRIPT, os.fsencode(text))
    return out / SCRIPT


def run_task(out: Path, name: str) -> int:
    plan = Plan.load(out)
    jobs = [job for job in plan.jobs if job.name == name]
    if not jobs:
        raise RunError(f"the study in {out} no longer has the run {name}")
    machine = program.machine(plan.executable)
    cores = min(machine.cores, int(os.environ.get("SLURM_CPUS_PER_TASK", machine.cores)))
    runner = Runner(plan, out, jobs, machine._replace(cores=cores))
    with locked(out, shared=True):
        runner.run()
        status = state.read(out, jobs[0]).status
        is_out_of_time = status == state.STOPPED and runner.signal == signal.SIGUSR1
        if is_out_of_time and int(os.environ.get("SLURM_RESTART_COUNT", 0)) < MOST_REQUEUES:
            task = f"{os.environ['SLURM_ARRAY_JOB_ID']}_{os.environ['SLURM_ARRAY_TASK_ID']}"
            return subprocess.run(["scontrol", "requeue", task], check=False).returncode
        if not any(state.read(out, job).status in state.UNDER_WAY for job in plan.jobs):
            publish.publish(plan, out)
    return {state.DONE: 0, state.STOPPED: STOPPED_EARLY}.get(status, FAILED)


if __name__ == "__main__":
    try:
        sys.exit(run_task(Path(sys.argv[1]), sys.argv[2]))
    except (RunError, OSError) as error:
        sys.exit(f"lobeflow-study: {error}")
