"""What each rank of a run submitted, and what lobeflow-trace expects it to."""

import csv

import numpy as np

from lobeflow.trace.events import read_trace
from lobeflow.trace.layout import Layout
from lobeflow.trace.plan import Job, Message, plan


def rank_column(run, name):
    with (run.folder / "ranks.csv").open() as file:
        return np.array([int(row[name]) for row in csv.DictReader(file)])


def borders_within_ranks(traced, ranks):
    shape = read_trace(traced.folder).shape
    owners = np.reshape(Layout(shape, ranks, 1).tile_ranks, (shape.tiles_r, shape.tiles_z))
    within = [rows[1:][rows[1:] == rows[:-1]] for rows in (owners, owners.T)]
    return np.bincount(np.concatenate(within), minlength=ranks)


def assert_planned_as_run(traced, run, spared_tasks=0):
    """`traced` has the same tiles and steps, on any ranks. Only a traced run has every halo."""
    ranks, workers = run.summary["ranks"], run.summary["workers"]
    planned = {name: [0] * ranks for name in ("tasks", "sends", "receives", "sent_bytes")}
    for item in plan(read_trace(traced.folder), ranks, workers):
        if isinstance(item, Job):
            planned["tasks"][item.node] += 1
        elif isinstance(item, Message):
            planned["sends"][item.sender] += 1
            planned["receives"][item.receiver] += 1
            planned["sent_bytes"][item.sender] += item.size
    planned["tasks"] = list(np.subtract(planned["tasks"], spared_tasks))
    assert planned == {name: list(rank_column(run, name)) for name in planned}
