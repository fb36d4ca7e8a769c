"""tasks.trace, and the lobeflow-trace command."""

import csv
import itertools
import re
import subprocess

import pytest

from lobeflow.trace.events import read_trace
from support.checks import assert_same_bits
from support.driver import REPO

KEYS = {"grid.nr": 12, "grid.nphi": 32, "grid.nz": 12, "tasks.tile_r": 6, "tasks.tile_z": 6}
KEYS |= {"gravity.enabled": True, "time.max_steps": 4, "tasks.cpus": 1}
TRACED = {**KEYS, "tasks.trace": True}
STAGES = 4  # of rk43, which comes with gravity
NANOSECONDS = 5e-9


@pytest.fixture(scope="module")
def whole(module_lobeflow):
    """Two ranks, in a run that ends before the window does."""
    return module_lobeflow.run("sod", TRACED, ranks=2)


@pytest.fixture(scope="module")
def window(module_lobeflow):
    keys = {"tasks.trace_skip": 1, "tasks.trace_steps": 2, "tasks.cpus": 2}
    return module_lobeflow.run("sod", TRACED | keys)


def analyse(*arguments):
    command = [REPO / "scripts" / "lobeflow-trace", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_only_the_window_is_recorded(window):
    tasks = read_trace(window.folder).tasks
    assert {task.step for task in tasks} == {2, 3}
    updates = [(task.step, task.tile) for task in tasks if task.kind == "update"]
    assert sorted(updates) == sorted(STAGES * list(itertools.product((2, 3), range(4))))


def test_every_task_and_transfer_is_recorded(whole):
    trace = read_trace(whole.folder)
    assert [task.id for task in trace.tasks] == list(range(len(trace.tasks)))
    with (whole.folder / "ranks.csv").open() as file:
        for rank, row in enumerate(csv.DictReader(file)):
            assert sum(task.rank == rank for task in trace.tasks) == int(row["tasks"])
            assert sum(t.receiver == rank for t in trace.transfers) == int(row["receives"]) > 0


@pytest.mark.parametrize("run", ["whole", "window"])
def test_the_times_obey_the_graph_on_one_clock(run, request):
    trace = read_trace(request.getfixturevalue(run).folder)
    assert trace.waits
    for task in trace.tasks:
        for earlier in [*task.after, *trace.waits.get(task.id, ())]:
            assert trace.tasks[earlier].end <= task.start + NANOSECONDS
    for worker in trace.workers:
        own = sorted((t.start, t.end) for t in trace.tasks if (t.rank, t.worker) == worker)
        assert all(a[1] <= b[0] + NANOSECONDS for a, b in itertools.pairwise(own))


def test_a_gravity_solve_follows_the_transform_of_every_tile(whole):
    tasks = read_trace(whole.folder).tasks
    solve = next(task for task in tasks if task.kind == "gravity_solve")
    sources = [tasks[i] for i, size in solve.after.items() if size > 0]
    (pack,) = (task for task in sources if task.kind == "gravity_pack")
    assert (pack.rank, solve.after[pack.id]) == (1 - solve.rank, 2 * 6 * 6 * 16 * 8)
    sources += [tasks[i] for i, size in pack.after.items() if size > 0]
    assert sorted(task.tile for task in sources if task.kind == "gravity_fft") == [0, 1, 2, 3]


def test_the_graphviz_file_is_the_first_steps_flow_of_data(whole):
    first = [task for task in read_trace(whole.folder).tasks if task.step == 1]
    text = (whole.folder / "graph.dot").read_text()
    assert len(re.findall(r"label=", text)) == len(first)
    drawn = {(int(a), int(b)) for a, b in re.findall(r"t(\d+) -> t(\d+)", text)}
    assert drawn == {(i, task.id) for task in first for i, size in task.after.items() if size}


def test_tracing_changes_no_result_and_an_overwritten_run_loses_its_trace(lobeflow, whole):
    plain = lobeflow.run("sod", TRACED)
    keys = {**KEYS, "output.dir": plain.folder, "output.overwrite": True}
    assert lobeflow.attempt("run", "sod", keys).returncode == 0
    assert_same_bits(plain, whole)
    process = analyse(plain.folder)
    assert (process.returncode, "tasks.trace=true" in process.stderr) == (2, True)


def test_a_window_that_never_opens_is_explained(lobeflow):
    process = lobeflow.attempt("run", "sod", TRACED | {"tasks.trace_skip": 4})
    assert (process.returncode, "there is no trace" in process.stderr) == (0, True)


def test_runs_are_compared_side_by_side(whole, window):
    process = analyse(whole.folder, window.folder, "--nodes", "2,8", "--workers", "4")
    assert process.returncode == 0, process.stderr
    assert re.search(r"ranks +2 +1\n", process.stdout)
    assert re.search(r"transfer time hidden +[\d.]+% +-\n", process.stdout)
    assert re.search(r"ESTIMATE.*a node: 4.*2 nodes.*8 nodes +too few tiles", process.stdout, re.S)
    assert (whole.folder / "report" / "gantt.png").read_bytes().startswith(b"\x89PNG")
