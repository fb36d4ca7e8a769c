"""How far each run has come, and whether the one in its folder is the one that is asked for."""

import json
import math
import re
from pathlib import Path
from typing import NamedTuple

from lobeflow.common.errors import RunError
from lobeflow.study.files import write_json
from lobeflow.study.keys import Keys, Refusal, as_number
from lobeflow.study.plan import PLAN_FILE, Job, Plan

STATE_FILE, LOG_FILE = "state.json", "log.txt"
WAITING, RUNNING, STOPPED, FAILED, DONE = "waiting", "running", "stopped", "failed", "done"
UNDER_WAY = (WAITING, RUNNING)
ENDS = ("time.end", "time.orbits", "time.max_steps")
TAIL_BYTES = 8192


class State(NamedTuple):
    status: str
    message: str
    essentials: Keys


def folder_of(out: Path, job: Job) -> Path:
    return out / "runs" / job.name


def has_begun(folder: Path) -> bool:
    return (folder / "parameters.ini").exists()


def _saved(folder: Path) -> State | None:
    try:
        return State(**json.loads((folder / STATE_FILE).read_text()))
    except FileNotFoundError:
        return None
    except (ValueError, TypeError) as error:
        raise RunError(f"cannot read {folder / STATE_FILE}: {error}") from None


def read(out: Path, job: Job) -> State:
    if job.refusal:
        return State(FAILED, job.refusal, {})
    folder = folder_of(out, job)
    saved = _saved(folder)
    if not saved or saved.essentials != job.essentials:
        return State(WAITING, "", job.essentials)
    if saved.status == DONE and not has_begun(folder):
        return State(WAITING, "", job.essentials)
    return saved


def write(out: Path, job: Job, status: str, message: str = "") -> None:
    folder = folder_of(out, job)
    folder.mkdir(parents=True, exist_ok=True)
    write_json(folder / STATE_FILE, State(status, message, job.essentials)._asdict())


def tail(path: Path, start: int = 0) -> str:
    try:
        with path.open("rb") as file:
            file.seek(max(file.seek(0, 2) - TAIL_BYTES, start))
            return file.read().decode(errors="replace")
    except FileNotFoundError:
        return ""


def share_done(out: Path, job: Job) -> float:
    """By the last line of progress in its log."""
    lines = re.findall(
        r"(?m)^step (\d+)  time (\S+)(?:  orbit (\S+))?", tail(folder_of(out, job) / LOG_FILE)
    )
    if not lines:
        return 0.0
    step, time, orbit = (as_number(text) or 0.0 for text in lines[-1])
    ends = (as_number(job.resolved[key]) or math.inf for key in ENDS)
    return min(max(now / end for now, end in zip((time, orbit, step), ends, strict=True)), 1.0)


def _changes(before: Keys, now: Keys) -> list[str]:
    """A later end is none: the run goes on."""

    def is_later(key: str) -> bool:
        old, new = as_number(before.get(key, "")), as_number(now.get(key, ""))
        return key in ENDS and old is not None and (new is None or new > old)

    keys = [k for k in before | now if before.get(k) != now.get(k) and not is_later(k)]
    return [f"{k} was {before.get(k, 'absent')}, and is now {now.get(k, 'absent')}" for k in keys]


def match_earlier_runs(out: Path, plan: Plan) -> None:
    """Gives each job the folder that already holds its run. Refuses to mix two kinds of run."""
    if out.exists() and not out.is_dir():
        raise Refusal(f"{out} is not a folder")
    if not (out / PLAN_FILE).exists():
        for name in ("index.html", "study.json", "study.csv"):
            if (out / name).exists():
                raise Refusal(f"{out / name} is not a study's, and would be lost: change --out")
    folders = sorted(path.parent for path in out.glob("runs/*/parameters.ini"))
    earlier = {folder.name: _saved(folder) for folder in folders}
    taken = {job.name for job in plan.jobs}
    for job in (job for job in plan.jobs if not job.refusal):
        if job.name not in earlier:
            # A key that had one value may now have several, or the reverse.
            for name, saved in earlier.items():
                if saved and name not in taken and not _changes(saved.essentials, job.essentials):
                    job.name = name
                    taken.add(name)
                    break
            continue
        saved = earlier[job.name]
        changes = _changes(saved.essentials, job.essentials) if saved else ["no study began it"]
        if changes:
            raise Refusal(
                f"{folder_of(out, job)} holds another run: {'; '.join(changes[:3])}. "
                "Give another --out, or delete that folder"
            )
