"""StarPU measures a machine on first use, and keeps the result in a folder that runs share."""

import fcntl
import socket
import subprocess
import time
from pathlib import Path

import pytest

from support.driver import CONFIGS


def is_waiting_for_a_lock(process):
    waiters = [
        line.split() for line in Path("/proc/locks").read_text().splitlines() if "->" in line
    ]
    return any(str(process.pid) in words for words in waiters)


def test_a_run_waits_while_another_calibrates(executable, tmp_path, monkeypatch):
    monkeypatch.setenv("STARPU_HOME", str(tmp_path))
    folder = tmp_path / ".starpu"
    folder.mkdir()
    command = [executable, "run", CONFIGS / "sod.ini", "time.max_steps=1", "output.dir=out"]
    with (folder / f"lobeflow-{socket.gethostname()}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        process = subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL)
        while not is_waiting_for_a_lock(process):
            assert process.poll() is None, "the run did not wait"
            time.sleep(0.02)
        assert not (folder / "sampling").exists()
    assert process.wait() == 0
    assert list(folder.glob("sampling/bus/*.affinity"))


@pytest.mark.parametrize("scheduler", ["dmdas", "modular-heft", "modular-heteroprio-heft"])
def test_a_scheduler_that_weighs_tasks_starts_with_no_timings(lobeflow, monkeypatch, scheduler):
    monkeypatch.setenv("STARPU_HOME", str(lobeflow.folder))
    keys = {"time.max_steps": 3, "tasks.scheduler": scheduler}
    assert lobeflow.run("sod", keys).summary["steps"] == 3


def test_a_home_that_cannot_be_written(lobeflow, tmp_path, monkeypatch):
    monkeypatch.setenv("STARPU_HOME", str(tmp_path / "missing"))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    assert lobeflow.run("sod", {"time.max_steps": 1}).summary["steps"] == 1
    assert list(tmp_path.glob("lobeflow-starpu-*/.starpu/sampling/bus/*.affinity"))
