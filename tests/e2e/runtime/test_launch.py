"""Ranks that are not the launcher's tasks, and the launcher that would use every core."""

import os
import re
import shlex
import shutil

import pytest

from lobeflow import Run
from support.builds import succeed
from support.driver import CONFIGS, REPO

ONE_STEP = {"time.max_steps": 1, "output.dir": "out"}
SMALL_PAIR = ["time.max_steps=1", "scf.tolerance=1e-2"]


@pytest.mark.parametrize("variable", ["SLURM_STEP_NUM_TASKS", "PMI_SIZE", "OMPI_COMM_WORLD_SIZE"])
def test_a_task_that_starts_alone_is_refused(lobeflow, monkeypatch, variable):
    monkeypatch.setenv(variable, "16")
    process = lobeflow.attempt("run", "sod", ONE_STEP)
    assert process.returncode == 2
    assert "started 16 tasks, but MPI sees 1 rank" in process.stderr
    assert not (lobeflow.folder / "out").exists()

    monkeypatch.setenv(re.search(r"set (\w+)=1", process.stderr)[1], "1")
    assert lobeflow.attempt("run", "sod", ONE_STEP).returncode == 0


def test_mpirun_outranks_the_step_that_it_runs_in(lobeflow, monkeypatch):
    monkeypatch.setenv("SLURM_STEP_NUM_TASKS", "1")
    assert lobeflow.call("info", ranks=2).returncode == 0


def test_separate_runs_that_were_joined_are_refused(lobeflow, monkeypatch):
    monkeypatch.setenv("LOBEFLOW_SEPARATE_RUNS", "1")
    process = lobeflow.call("info", ranks=2)
    assert process.returncode == 2
    assert process.stderr.count("joined 2 tasks") == 1


@pytest.fixture
def workstation(lobeflow, monkeypatch):
    """hwloc takes this in place of the real machine."""
    monkeypatch.setenv("HWLOC_SYNTHETIC", "package:1 numa:1 core:16 pu:2")
    for name in [name for name in os.environ if name.startswith(("SLURM_", "OMPI_", "PRTE_"))]:
        if name != "OMPI_MCA_pml":
            monkeypatch.delenv(name)  # the command must need none of the tests' own settings
    if int(re.search(r"at most (\d+) CPU", lobeflow.call("info").stdout)[1]) != 4:
        pytest.skip("this StarPU is not Debian's, of 4 workers")


def assert_used_every_core(folder):
    summary = Run(folder).summary
    assert (summary["ranks"], summary["workers"]) == (4, 4)


@pytest.mark.usefixtures("workstation")
def test_the_printed_commands_use_every_core(lobeflow):
    out = lobeflow.folder / "it's my $run"
    process = lobeflow.attempt("run", "sod", {"time.max_steps": 1, "output.dir": out})
    assert "12 of this rank's 16 cores are idle" in process.stderr
    again, go_on = re.findall(r"(?m)^    (.*)$", process.stderr)
    assert "are idle" not in succeed("sh", "-c", f"{go_on} time.max_steps=2", cwd=lobeflow.folder)
    assert_used_every_core(out)

    launcher = re.search(r"all cores: +(.*)", lobeflow.call("info").stdout)[1]
    assert shlex.split(again) == launcher.split() + process.args


@pytest.mark.usefixtures("workstation")
def test_no_command_is_printed_that_would_be_refused(lobeflow, monkeypatch):
    def advised(keys):
        return re.findall(
            r"every core: .* -n (\d+)", lobeflow.attempt("check", "q07b", keys).stdout
        )

    assert advised({}) == ["4"]
    assert advised({"tasks.tile_r": 100, "tasks.tile_z": 1000}) == ["2"]
    assert advised({"tasks.tile_r": 1000, "tasks.tile_z": 1000}) == []
    assert advised({"tasks.cpus": 2}) == []
    monkeypatch.setenv("SLURM_JOB_ID", "1")
    assert advised({}) == []


@pytest.fixture
def quickstart(lobeflow, monkeypatch):
    """A checkout that is built already, whose run takes one step and is not drawn."""
    top = lobeflow.folder
    for folder in ("scripts", "build", "bin"):
        (top / folder).mkdir()
    (top / "configs").symlink_to(CONFIGS)
    shutil.copy(REPO / "scripts" / "quickstart", top / "scripts")
    scripts = dict.fromkeys(
        ["scripts/install-dependencies", "scripts/lobeflow-report", "bin/cmake"], ""
    )
    scripts["build/lobeflow"] = f'exec "{lobeflow.executable}" "$@" {" ".join(SMALL_PAIR)}'
    for name, body in scripts.items():
        (top / name).write_text(f"#!/bin/sh\n{body}\n")
        (top / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{top / 'bin'}:{os.environ['PATH']}")

    def quickstart():
        succeed(top / "scripts" / "quickstart")
        return top / "runs" / "transfer_quick"

    return quickstart


@pytest.mark.usefixtures("workstation")
def test_quickstart_uses_every_core(quickstart):
    assert_used_every_core(quickstart())


def test_quickstart_needs_no_launcher_on_a_laptop(quickstart, monkeypatch):
    monkeypatch.setenv("HWLOC_SYNTHETIC", "package:1 numa:1 core:2 pu:2")
    summary = Run(quickstart()).summary
    assert (summary["ranks"], summary["workers"]) == (1, 2)
