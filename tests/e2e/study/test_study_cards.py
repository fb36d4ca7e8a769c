"""How a study shares a node's cards among its runs. PoCL's devices stand in for real ones."""

import os
import re

import pytest

from lobeflow import Run
from lobeflow.common.checkout import CONFIGS
from lobeflow.study import plan, program, runner
from lobeflow.study.sharing import Seats, keys_to_sit, seat_on_card
from support.checks import assert_same_bits
from support.devices import on_pocl, show_two_devices
from support.studies import record_of, run_study

AUTO = {"tasks.cpus": "auto", "tasks.devices": "auto", "tasks.card": "auto", "tasks.rebalance": "1"}
NODE = program.Machine(6, 4, [], cards=(80e9, 80e9), runs_a_card=1)
SHORT = (CONFIGS / "sod.ini", "gas.gamma=1.4,1.5", "grid.nz=16", "time.end=0.05", "--no-trial")


def job(cells, **keys):
    resolved = AUTO | {f"tasks.{key}": value for key, value in keys.items()}
    ends = dict.fromkeys(("time.end", "time.orbits", "time.max_steps"), "none")
    return plan.Job(str(cells), {}, {}, resolved | ends, cells=cells, bytes=400.0 * cells)


def first_seats(jobs, folder, monkeypatch):
    def start(self, job, seats):
        self._active.append(runner.Active(job, seats, None, 0, 0.0))

    monkeypatch.setattr(runner.Runner, "_start", start)
    made = runner.Runner(plan.Plan("", "", {}, jobs), folder, jobs, NODE)
    made._start_what_fits()
    return {each.job.cells: str(each.seats) for each in made._active}


def test_the_cards_take_the_largest_runs_and_the_cores_the_smallest(tmp_path, monkeypatch):
    jobs = [job(1000 * n) for n in range(10, 70, 10)]
    assert first_seats(jobs, tmp_path, monkeypatch) == {
        60000: "card 1",
        50000: "card 2",
        10000: "1 core",
        20000: "1 core",
    }


def test_the_users_choice_of_devices_is_kept(tmp_path, monkeypatch):
    for devices, expected in (("none", "core"), ("opencl", "card")):
        jobs = [job(1000 * n, devices=devices) for n in range(10, 70, 10)]
        assert all(expected in seat for seat in first_seats(jobs, tmp_path, monkeypatch).values())
    assert seat_on_card(job(1, card="2"), NODE, []).card == 1


def test_runs_share_a_card_only_if_both_fit():
    node = NODE._replace(cards=(80e9,), runs_a_card=2)
    running = [(job(6 * 10**7), Seats(1, 1, 0))]
    assert seat_on_card(job(10**7), node, running) == Seats(1, 1, 0)
    assert seat_on_card(job(6 * 10**7), node, running) is None


def test_a_run_is_told_where_it_sits_whatever_it_had_before():
    on_cores, on_card = (keys_to_sit(job(1), Seats(1, 1, c), NODE, False) for c in (None, 1))
    assert (on_cores["tasks.devices"], on_cores["tasks.card"]) == ("none", "auto")
    assert (on_card["tasks.devices"], on_card["tasks.card"]) == ("auto", "2")
    assert keys_to_sit(job(1), Seats(1, 1, 0), NODE, is_alone=True)["tasks.card"] == "auto"


@pytest.fixture
def _two_devices(lobeflow, monkeypatch):
    show_two_devices(monkeypatch)
    yield from on_pocl(lobeflow)


@pytest.mark.full
@pytest.mark.usefixtures("_two_devices")
def test_two_runs_get_a_device_each(lobeflow):
    process = run_study(lobeflow, *SHORT, "tasks.devices=opencl")
    assert process.returncode == 0, process.stderr
    assert sorted(re.findall(r"on card (\d)", process.stdout)) == ["1", "2"]
    out = lobeflow.folder / "out"
    runs = [Run(out / row["folder"]) for row in record_of(out)["runs"]]
    assert sorted(run.parameters["tasks.card"] for run in runs) == ["1", "2"]
    assert all(run.summary["devices"] == 1 and run.summary["device_launches"] for run in runs)


@pytest.mark.full
def test_a_launcher_gives_each_run_its_ranks_in_turn(lobeflow):
    launcher = f"{os.environ.get('MPIEXEC') or 'mpirun'} --allow-run-as-root --oversubscribe -n 2"
    process = run_study(lobeflow, *SHORT, "--launcher", launcher)
    assert process.returncode == 0, process.stderr
    assert re.findall(r"(?m)^(started|done)", process.stdout) == 2 * ["started", "done"]
    first = Run(lobeflow.folder / "out" / record_of(lobeflow.folder / "out")["runs"][0]["folder"])
    assert first.summary["ranks"] == 2
    assert_same_bits(first, lobeflow.run("sod", {"grid.nz": 16, "time.end": 0.05}))
