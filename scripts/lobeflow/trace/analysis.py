"""What a schedule spent its time on."""

from collections.abc import Iterable

import numpy as np

from lobeflow.trace.events import Task, Trace


def seconds_by_kind(tasks: Iterable[Task]) -> dict[str, float]:
    """The largest first."""
    seconds: dict[str, float] = {}
    for task in tasks:
        seconds[task.kind] = seconds.get(task.kind, 0.0) + task.seconds
    return dict(sorted(seconds.items(), key=lambda item: -item[1]))


def idle_shares(trace: Trace) -> dict[tuple[int, int], float]:
    """For each (rank, worker), the share of the trace in which it ran no task."""
    busy = dict.fromkeys(trace.workers, 0.0)
    for task in trace.tasks:
        busy[task.rank, task.worker] += task.seconds
    span = trace.seconds
    return {worker: 1.0 - seconds / span for worker, seconds in busy.items()}


def critical_path(trace: Trace) -> list[Task]:
    """The longest chain of tasks that had to run in turn, for data or for the submitter's waits."""
    by_id = {task.id: task for task in trace.tasks}
    length: dict[int, float] = {}
    previous: dict[int, int | None] = {}
    awaited: list[int] = []
    for task in trace.tasks:
        if trace.waits.get(task.id):
            awaited = [max([*awaited, *trace.waits[task.id]], key=length.__getitem__)]
        longest = max([*task.after, *awaited], key=length.__getitem__, default=None)
        previous[task.id] = longest
        length[task.id] = task.seconds + (0.0 if longest is None else length[longest])

    path = []
    link: int | None = max(length, key=length.__getitem__)
    while link is not None:
        path.append(by_id[link])
        link = previous[link]
    return path[::-1]


def in_flight(trace: Trace, rank: int) -> list[tuple[float, float]]:
    """The separate periods in which anything was on its way to the rank."""
    periods: list[tuple[float, float]] = []
    for start, end in sorted((t.start, t.end) for t in trace.transfers if t.receiver == rank):
        if periods and start <= periods[-1][1]:
            periods[-1] = (periods[-1][0], max(end, periods[-1][1]))
        elif end > start:
            periods.append((start, end))
    return periods


def hidden_share(trace: Trace) -> float | None:
    """How busy a rank's workers were while blocks were on their way to it. None if none were."""
    hidden = total = 0.0
    for rank in range(trace.ranks):
        periods = np.array(in_flight(trace, rank))
        if len(periods) == 0:
            continue
        # The time in flight so far rises during each period, and is level between them.
        ends = np.cumsum(periods[:, 1] - periods[:, 0])
        so_far = np.column_stack([np.append(0.0, ends[:-1]), ends])
        spans = [(task.start, task.end) for task in trace.tasks if task.rank == rank]
        overlaps = np.diff(np.interp(spans, periods.ravel(), so_far.ravel()))
        hidden += float(overlaps.sum()) / sum(r == rank for r, _ in trace.workers)
        total += float(ends[-1])
    return hidden / total if total > 0 else None
