"""An estimate of strong scaling: the traced tasks, replayed on an imagined cluster."""

import heapq
import itertools
import math
from collections import defaultdict
from dataclasses import dataclass

from lobeflow.trace.events import Trace


@dataclass(frozen=True)
class Cluster:
    nodes: int
    workers: int
    """On each node."""
    latency: float
    bandwidth: float
    """Bytes a second out of each node."""
    overhead: float
    """Seconds added to each task and to each message."""


def place_tasks(trace: Trace, nodes: int) -> dict[int, int]:
    """As lobeflow does: each kind of block is dealt to the nodes in runs of tiles or bands."""
    counts: dict[str, int] = defaultdict(lambda: 1)
    for task in trace.tasks:
        counts[task.writes] = max(counts[task.writes], task.tile + 1)
    return {task.id: nodes * max(task.tile, 0) // counts[task.writes] for task in trace.tasks}


class _Replay:
    """Each free worker takes its node's most urgent ready task. A wait of the submitter is a gate,
    numbered below zero, that opens one reduction after the tasks it waits for are done."""

    def __init__(self, trace: Trace, cluster: Cluster) -> None:
        self.cluster = cluster
        self.tasks = {task.id: task for task in trace.tasks}
        self.node = place_tasks(trace, cluster.nodes)
        self.followers: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.missing: dict[int, int] = {}
        self.free_workers = [cluster.workers] * cluster.nodes
        self.link_free_at = [0.0] * cluster.nodes
        self.ready: list[list[tuple[int, int]]] = [[] for _ in range(cluster.nodes)]
        self.events: list[tuple[float, bool, int]] = []

        gate: dict[int, int] = {}
        for task in trace.tasks:
            if task.id in trace.waits:
                self._add(-1 - task.id, dict.fromkeys(trace.waits[task.id], 0) | gate)
                gate = {-1 - task.id: 0}
            # Another node reads a copy, so overwriting the block need not wait for it.
            after = {
                earlier: size
                for earlier, size in task.after.items()
                if size > 0 or self.node[earlier] == self.node[task.id]
            }
            self._add(task.id, after | gate)

    def _add(self, item: int, after: dict[int, int]) -> None:
        for earlier, size in after.items():
            self.followers[earlier].append((item, size))
        self.missing[item] = len(after) + 1
        heapq.heappush(self.events, (0.0, False, item))

    def _satisfy(self, item: int, now: float) -> None:
        self.missing[item] -= 1
        if self.missing[item] > 0:
            return
        if item < 0:
            reduction = self.cluster.latency * math.ceil(math.log2(self.cluster.nodes))
            heapq.heappush(self.events, (now + reduction, True, item))
        else:
            heapq.heappush(self.ready[self.node[item]], (-self.tasks[item].priority, item))

    def _finish(self, item: int, now: float) -> None:
        if item >= 0:
            self.free_workers[self.node[item]] += 1
        for follower, size in self.followers[item]:
            arrival = now
            if size > 0 and (node := self.node[item]) != self.node[follower]:
                sending = self.cluster.overhead + size / self.cluster.bandwidth
                self.link_free_at[node] = max(now, self.link_free_at[node]) + sending
                arrival = self.link_free_at[node] + self.cluster.latency
            heapq.heappush(self.events, (arrival, False, follower))

    def _start_tasks(self, node: int, now: float) -> None:
        while self.free_workers[node] and self.ready[node]:
            _, item = heapq.heappop(self.ready[node])
            self.free_workers[node] -= 1
            end = now + self.tasks[item].seconds + self.cluster.overhead
            heapq.heappush(self.events, (end, True, item))

    def run(self) -> float:
        now = 0.0
        while self.events:
            now, stirred = self.events[0][0], set()
            while self.events and self.events[0][0] == now:
                _, is_done, item = heapq.heappop(self.events)
                (self._finish if is_done else self._satisfy)(item, now)
                stirred.add(self.node.get(item, 0))
            for node in stirred:
                self._start_tasks(node, now)
        return now


def estimate_seconds(trace: Trace, cluster: Cluster) -> float:
    """For the whole of the trace."""
    return _Replay(trace, cluster).run()


def node_counts(trace: Trace) -> list[int]:
    """1, 2, 4... for as long as every node has a tile."""
    return list(itertools.takewhile(lambda n: n <= trace.tiles, (2**i for i in itertools.count())))
