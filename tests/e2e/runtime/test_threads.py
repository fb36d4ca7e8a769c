"""The threads beside the workers: where they run, what they take, and which must not exist."""

import contextlib
import dataclasses
import os
import re
import sysconfig
from pathlib import Path

import numpy as np
import pytest

from lobeflow import Grid, Run
from support.checks import assert_same_bits, show
from support.driver import CONFIGS
from support.restarts import running, wait_until
from support.states import rough

pytestmark = pytest.mark.full

BUSY = {"grid.nr": 24, "grid.nphi": 128, "grid.nz": 48, "gravity.enabled": True}
BUSY |= {"time.max_steps": 3000, "output.dir": "out", "output.history_every": 1}
IDLE_DEVICE = {"tasks.devices": "opencl", "tasks.on_device": "radiation_settle"}


@dataclasses.dataclass
class Thread:
    seconds: float
    cores: set[int]


def threads_of(pid):
    """By the first word of the name that StarPU gives them."""
    return {
        (task / "comm").read_text().split()[0]: Thread(
            1e-9 * int((task / "schedstat").read_text().split()[0]),
            os.sched_getaffinity(int(task.name)),
        )
        for task in Path(f"/proc/{pid}/task").iterdir()
    }


def watch(lobeflow, keys, ranks=1):
    """One rank's threads, and the processor's time that each takes over twenty steps."""
    history = lobeflow.folder / "out" / "history.csv"

    def wait_for_rows(count):
        assert wait_until(
            process, lambda: history.exists() and history.read_text().count("\n") > count, 0.1
        )

    with running(lobeflow, "run", CONFIGS / "sod.ini", BUSY | keys, ranks) as process:
        wait_for_rows(2)
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        pid = process.pid if ranks == 1 else children.read_text().split()[0]
        before = threads_of(pid)
        wait_for_rows(history.read_text().count("\n") + 20)
        after = threads_of(pid)
    return {name: Thread(t.seconds - before[name].seconds, t.cores) for name, t in after.items()}


@contextlib.contextmanager
def on_cores(count):
    allowed = os.sched_getaffinity(0)
    siblings = "/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list"
    cores = {Path(siblings.format(thread)).read_text(): thread for thread in allowed}
    if len(cores) < count:
        pytest.skip(f"needs {count} cores")
    os.sched_setaffinity(0, list(cores.values())[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.fixture
def _device(lobeflow):
    if "not in this build" in lobeflow.call("info").stdout:
        pytest.skip("built without OpenCL")


@pytest.mark.usefixtures("_device")
def test_an_idle_device_gives_way_to_the_worker_beside_it(lobeflow):
    with on_cores(1):
        threads = watch(lobeflow, IDLE_DEVICE)
    assert show("its share", threads["OpenCL"].seconds / threads["CPU"].seconds) < 0.25


@pytest.mark.usefixtures("_device")
def test_a_device_is_kept_a_core(lobeflow):
    with on_cores(2):
        threads = watch(lobeflow, IDLE_DEVICE)
    assert len(threads["OpenCL"].cores) == len(threads["CPU"].cores) == 1
    assert threads["OpenCL"].cores != threads["CPU"].cores


def test_the_mpi_thread_gives_way_under_an_mpi_that_does_not(lobeflow, monkeypatch):
    monkeypatch.setenv("OMPI_MCA_mpi_yield_when_idle", "0")
    monkeypatch.setenv("OMPI_MCA_hwloc_base_binding_policy", "none")
    with on_cores(1):
        threads = watch(lobeflow, {}, ranks=2)
    assert show("its share", threads["MPI"].seconds / threads["CPU"].seconds) < 0.5


def test_a_blas_on_openmp_starts_no_threads(lobeflow, monkeypatch):
    folder = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/openblas-openmp"
    monkeypatch.setenv("LD_LIBRARY_PATH", folder, prepend=":")
    assert "USE_OPENMP" in lobeflow.call("info").stdout, "run scripts/install-dependencies full"
    grid = Grid(nr=6, nphi=16, nz=200, r_max=1.0, z_min=-1.0, z_max=1.0)
    config = lobeflow.config_for(grid, rough(grid, np.random.default_rng(3)))
    keys = {"gravity.enabled": True, "time.max_steps": 2, "tasks.cpus": 2}

    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    alone = lobeflow.run(config, keys)
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    monkeypatch.setenv("OMP_DISPLAY_AFFINITY", "true")  # each thread of a team then says so
    monkeypatch.setenv("OMP_AFFINITY_FORMAT", "one of a team of %N")
    process = lobeflow.attempt("run", config, keys | {"output.dir": "out"})
    assert process.returncode == 0, process.stderr
    assert not re.findall(r"team of [2-9]", process.stderr + process.stdout)
    assert_same_bits(alone, Run(lobeflow.folder / "out"))
