"""The events of a trace. Times are in seconds."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lobeflow.common.errors import RunError

MICROSECOND = 1e-6


@dataclass(frozen=True)
class Task:
    id: int
    kind: str
    start: float
    end: float
    after: dict[int, int]
    """The tasks that it must follow, and the bytes that it reads from each."""
    rank: int = 0
    worker: int = 0
    step: int = 1
    tile: int = 0
    writes: str = "block"
    priority: int = 0
    blocks: int = 1
    """How many it reads or writes."""

    @property
    def seconds(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Transfer:
    receiver: int
    start: float
    end: float
    size: int


@dataclass(frozen=True)
class Shape:
    """Of the grid and its tiles."""

    nr: int
    nphi: int
    nz: int
    tiles_r: int
    tiles_z: int
    z_modes: int
    """Of gravity's direct solver."""
    cuts_r: Sequence[int] = ()
    cuts_z: Sequence[int] = ()
    """The rings at which tiles begin and end. Older traces have none, and are taken as even."""


@dataclass(frozen=True)
class Trace:
    name: str
    tasks: list[Task]
    """In order of submission, so each comes after all that it must follow."""
    workers: dict[tuple[int, int], str]
    """The name of each (rank, worker)."""
    transfers: list[Transfer]
    waits: dict[int, set[int]]
    """No task from id `key` on was submitted until the tasks in `value` were done."""
    scheduler: str = ""
    tiles: int = 1
    shape: Shape | None = None
    """Older traces have none."""
    shares: dict[tuple[int, int], float] = field(default_factory=dict)
    """Each (rank, worker)'s part of the cells' updates; likewise."""

    @property
    def steps(self) -> int:
        return len({task.step for task in self.tasks})

    @property
    def ranks(self) -> int:
        return len({rank for rank, _ in self.workers})

    @property
    def start(self) -> float:
        return min(task.start for task in self.tasks)

    @property
    def seconds(self) -> float:
        return max(task.end for task in self.tasks) - self.start


def read_trace(folder: Path) -> Trace:
    path = folder / "trace.json"
    if not path.is_file():
        raise RunError(f"there is no {path}: run with tasks.trace=true")
    try:
        trace = _parse(str(folder), json.loads(path.read_text()))
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise RunError(f"cannot read {path} as a lobeflow trace: {error!r}") from error
    if not trace.tasks:
        raise RunError(f"{path} holds no tasks")
    return trace


def _task(event: dict[str, Any]) -> Task:
    args = event["args"]
    after: dict[int, int] = {}
    for earlier, size in args["after"]:
        after[earlier] = after.get(earlier, 0) + size
    return Task(
        kind=event["name"],
        start=event["ts"] * MICROSECOND,
        end=(event["ts"] + event["dur"]) * MICROSECOND,
        after=after,
        blocks=args.get("blocks", 1 + len(after)),
        **{k: args[k] for k in ("id", "rank", "worker", "step", "tile", "writes", "priority")},
    )


def _parse(name: str, document: dict[str, Any]) -> Trace:
    about = document["otherData"]
    shape = Shape(**about["shape"]) if "shape" in about else None
    trace = Trace(name, [], {}, [], {}, about["scheduler"], about["tiles"], shape)
    trace.shares.update({(rank, worker): part for rank, worker, part in about.get("shares", [])})
    begun = {}
    for event in document["traceEvents"]:
        category, args = event.get("cat"), event.get("args", {})
        if category == "task":
            trace.tasks.append(_task(event))
        elif category == "wait":
            trace.waits.setdefault(args["before"], set()).update(i for i, _ in args["after"])
        elif category == "mpi" and event["ph"] == "b":
            begun[event["id"]] = event
        elif category == "mpi":
            first = begun.pop(event["id"])
            start, end = first["ts"] * MICROSECOND, event["ts"] * MICROSECOND
            trace.transfers.append(Transfer(event["pid"], start, end, first["args"]["bytes"]))
        elif event["name"] == "thread_name" and args["name"] != "submitter":
            trace.workers[event["pid"], event["tid"]] = args["name"]
    return trace
