"""lobeflow-study on real runs: its plan, its failures, and stopping and going on."""

import csv
import dataclasses
import os
import random
import re
import signal
import subprocess

import numpy as np
import pytest

from lobeflow import Run
from lobeflow.common.checkout import CONFIGS
from lobeflow.study import cost, grids, plan, program, runner, state
from lobeflow.study.command import main
from lobeflow.study.files import locked
from lobeflow.study.keys import RESOLUTION, parse
from lobeflow.study.results import refining
from lobeflow.study.sharing import Seats, seats_for
from support.checks import assert_same_bits
from support.slurm import wait_for
from support.studies import command, record_of, run_study

SOD = CONFIGS / "sod.ini"
SHORT = ("grid.nz=16", "time.end=0.05", "--no-trial")
LONG = ("grid.nr=16", "grid.nphi=32", "grid.nz=64", "--no-trial")


@pytest.fixture
def study(lobeflow, monkeypatch, capsys):
    """Returns the exit status, and all that was printed."""

    def call(*words):
        monkeypatch.setattr("sys.argv", command(lobeflow, *words, "--out", call.out))
        status = main()
        return status, "".join(capsys.readouterr())

    call.out = lobeflow.folder / "my study"
    return call


def folders(out):
    return [out / row["folder"] for row in record_of(out)["runs"]]


def files_under(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_a_refused_run_and_a_failed_one_do_not_stop_the_rest(study):
    status, said = study(SOD, "time.min_dt=1,0,-1", *SHORT)
    assert status == 1
    assert said.index("cost:") < said.index("started")
    with (study.out / "study.csv").open() as file:
        rows = {row["time.min_dt"]: row for row in csv.DictReader(file)}
    assert [row["status"] for row in rows.values()] == ["failed", "done", "failed"]
    assert "time.min_dt" in rows["1"]["message"]
    assert "time.min_dt" in rows["-1"]["message"]
    assert Run(study.out / rows["0"]["folder"]).snapshot(-1).time == 0.05
    assert "converged" not in record_of(study.out)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["gas.gamma"], "expected section.key=a,b,c"),
        (["gas.gamma=1.4,,1.5"], "empty value"),
        (["gas.gamma=1.4,1.4"], "a value twice"),
        (["gas.gamma=1.4", "GAS.gamma=1.5"], "given twice"),
        (["donor.mass=0.3,0.4Msun"], "as in 0.3Msun"),
        (['donor.composition="he4'], "not a list"),
        (["output.dir=x"], "--out"),
        (["grid.cells_per_radius=auto,5"], "takes numbers"),
        (["--lobeflow", "absent"], "absent is not an executable"),
        (["--slurm", "--launcher", "srun"], "cannot be given with --slurm"),
        (["gas.gama=1.4"], "gamma"),
        pytest.param(["gas.gamma=1.5,3/2"], "the same run", marks=pytest.mark.full),
        pytest.param(["time.end=none"], "no end", marks=pytest.mark.full),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(study, words, cause):
    status, said = study(SOD, *words)
    assert status == 2
    assert cause in said
    assert not study.out.exists()


def test_values_may_hold_commas_units_and_fractions():
    words = [
        'donor.composition=he4, "c12:0.5, o16:0.5"',
        "donor.shell_mass=0,1e-2 Msun",
        "a.b=5/3,2",
    ]
    assert list(parse(words).values()) == [
        ["he4", "c12:0.5, o16:0.5"],
        ["0", "1e-2 Msun"],
        ["5/3", "2"],
    ]


def test_the_chosen_nphi_is_in_proportion_unless_a_heavy_star_needs_more():
    rng = random.Random(1)
    for _ in range(500):
        each, cells = rng.uniform(10, 60), rng.uniform(4, 30)
        own, fine = (16 * -int(-each * n // 16) for n in (cells, 64))
        nphi = grids.proportional_nphi(own, fine, cells / 64)
        assert nphi % 2 == 0
        assert abs(nphi - each * cells) <= 4 + cells / 8
        assert grids.proportional_nphi(own + 48, fine, cells / 64) == own + 48


def test_seats_use_the_cores_that_they_are_given_and_no_more():
    job = plan.Job("", {}, {}, {"tasks.cpus": "auto"}, cells=10**7)
    machine = program.Machine(64, 4, ["mpiexec", "-n", "{}"])
    for cores in range(1, 65):
        seats = seats_for(job, cores, machine)
        assert cores - 3 <= seats.cores <= cores
        assert seats.workers <= 4
    assert seats_for(job, 64, machine._replace(launcher=[])) == Seats(1, 4)
    assert seats_for(dataclasses.replace(job, cells=100), 64, machine) == Seats(1, 1)


@pytest.mark.full
@pytest.mark.parametrize("config", ["q07_merger", "q04", "q07b", "two_masses", "eddington"])
def test_five_six_and_eight_cells_refine_together_and_only_nphi_is_chosen(lobeflow, config):
    executable, path = str(lobeflow.executable), CONFIGS / f"{config}.ini"
    jobs = plan.make(executable, path, {RESOLUTION: ["5", "6", "8"]}, 1).jobs
    assert refining(jobs) == (jobs, [])
    for job in jobs:
        own = program.check(executable, path, job.keys).resolved
        assert {key for key in own if own[key] != job.resolved[key]} <= {"grid.nphi"}


@pytest.mark.full
def test_the_plan_tells_of_the_nphi_that_it_chose_and_of_one_that_it_could_not(study):
    words = [CONFIGS / "two_masses.ini", f"{RESOLUTION}=5,6", "--plan", "--no-trial"]
    status, said = study(*words)
    assert status == 0
    assert re.search(r"=5 gets grid.nphi=100, where a lone run would have 112", said)
    assert "warning" not in said
    _, said = study(*words, "grid.nphi=80")
    assert "from 5 to 6 cells, cells shrink by 1.00 along phi" in said
    assert said.count(" x 80 x ") == 2
    assert not study.out.exists()


@pytest.mark.full
def test_a_real_mergers_figures_are_those_of_its_runs(study):
    words = ["binary.donor_fill=1.15", "time.orbits=2.2", f"{RESOLUTION}=4,5,6"]
    assert study(CONFIGS / "q13.ini", *words)[0] == 0
    (entry,) = record_of(study.out)["converged"]
    assert (entry["outcomes"], entry["used"]) == (3 * ["merged"], 3 * [True])
    start, end = entry["windows"]["early"]
    for grid, run in enumerate(map(Run, folders(study.out))):
        merger = run.summary["outcome_time"] / run.period
        assert entry["merger_time"]["values"][grid] == pytest.approx(merger)
        assert abs(entry["merger_time"]["value"] - merger) <= entry["merger_time"]["error"] < 0.5
        donor = run.history["donor_mass"] / run.scf_number("donor", "mass")
        before, after = np.interp([start, end], run.history["time"] / run.period, donor)
        lost = (before - after) / (end - start)
        assert entry["transfer_rate"]["values"][grid] == pytest.approx(lost, rel=0.05)


@pytest.mark.full
def test_the_same_command_adds_values_and_lengthens_runs_but_mixes_nothing(study, lobeflow):
    keys = ["grid.nz=16", "output.snapshot_every=0.05", "--no-trial"]
    assert study(SOD, "gas.gamma=1.4", "time.end=0.05", *keys)[0] == 0
    (first,) = folders(study.out)
    before = files_under(first)
    status, said = study(SOD, "gas.gamma=1.4,1.5", "time.end=0.05", *keys)
    assert (status, said.count("started")) == (0, 1)
    assert files_under(first) == before

    assert study(SOD, "gas.gamma=1.4,1.5", "time.end=0.1", *keys)[0] == 0
    assert "resum" in (first / "log.txt").read_text()
    alone = lobeflow.run("sod", {"grid.nz": 16, "output.snapshot_every": 0.05, "time.end": 0.1})
    assert_same_bits(Run(first), alone)

    before = files_under(study.out)
    for words, cause in [
        (["time.end=0.1", "time.cfl=0.3"], "time.cfl was 0.4, and is now 0.3"),
        (["time.end=0.05"], "time.end was 0.1, and is now 0.05"),
    ]:
        status, said = study(SOD, "gas.gamma=1.4,1.5", *words, *keys)
        assert (status, cause in said) == (2, True)
    assert files_under(study.out) == before


@pytest.mark.full
def test_anothers_page_and_a_folder_in_use_are_left_alone(lobeflow):
    out = lobeflow.folder / "out"
    out.mkdir()
    with locked(out):
        assert "in use" in run_study(lobeflow, SOD, *SHORT).stderr
    (out / "index.html").write_text("mine")
    assert run_study(lobeflow, SOD, *SHORT).returncode == 2
    assert (out / "index.html").read_text() == "mine"


@pytest.mark.full
@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 75), (signal.SIGKILL, -9)])
def test_a_stopped_study_goes_on_to_the_same_bits(lobeflow, stop, status):
    words = [SOD, "gas.gamma=1.4,1.5,1.6", *LONG, "--cores", 2]
    out = lobeflow.folder / "out"
    with subprocess.Popen(command(lobeflow, *words, "--out", out), start_new_session=True) as first:
        wait_for(lambda: len(list(out.glob("runs/*/checkpoint_*.h5"))) >= 2, "two runs at once")
        os.killpg(first.pid, stop)
    assert first.returncode == status
    assert len(list(out.glob("runs/*"))) == 2
    assert run_study(lobeflow, *words, "--draw-only").returncode == 75

    again = run_study(lobeflow, *words)
    assert again.returncode == 0, again.stderr
    assert "resum" in (folders(out)[0] / "log.txt").read_text()
    alone = lobeflow.run("sod", {"grid.nr": 16, "grid.nphi": 32, "grid.nz": 64})
    assert_same_bits(Run(folders(out)[0]), alone)


def test_work_done_before_a_resume_does_not_quicken_the_pace(monkeypatch):
    monkeypatch.setattr(cost.time, "monotonic", lambda: 100.0)
    pace = cost.Pace(work_left=0.5)
    monkeypatch.setattr(cost.time, "monotonic", lambda: 110.0)
    assert pace.seconds_left(0.4) == pytest.approx(40)
    assert pace.seconds_left(0.5) == pace.seconds_left(0.6) == np.inf


@pytest.mark.full
@pytest.mark.parametrize("foretold", [(10, 9, 9), (None,) * 3], ids=["timed", "no trial"])
def test_the_last_run_takes_over_idle_cores_as_ranks(lobeflow, monkeypatch, capsys, foretold):
    """On a machine whose StarPU allows one worker a rank."""
    monkeypatch.setattr(runner, "WORTH_WIDENING_SECONDS", 0.0)
    monkeypatch.setattr(runner, "PLAIN_SECONDS", 1.0)
    words = ["time.max_steps=1500,1,2", "time.end=10", *LONG[:-1]]
    made = plan.make(str(lobeflow.executable), SOD, parse(words), 1)
    for job, seconds in zip(made.jobs, foretold, strict=True):
        job.seconds = seconds
    launcher = [os.environ.get("MPIEXEC") or "mpirun", "--allow-run-as-root", "--oversubscribe"]
    machine = program.Machine(2, 1, [*launcher, "-n", "{}"])
    runner.Runner(made, lobeflow.folder, made.jobs, machine).run()

    said, last = capsys.readouterr().out, made.jobs[0]
    assert re.findall(r"max_steps=1500, on (\d)", said) == ["1", "2"]
    assert re.search(r"2 of 3 ended, 1 running: \d+% of the work, about \d+ s left", said)
    assert state.read(lobeflow.folder, last).status == state.DONE
    summary = Run(state.folder_of(lobeflow.folder, last)).summary
    assert (summary["ranks"], summary["steps"], summary["first_step"] > 0) == (2, 1500, True)
