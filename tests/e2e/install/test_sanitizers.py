"""A build with the address and undefined-behaviour sanitizers. It also has no OpenCL."""

import os
import re
from pathlib import Path

import pytest

from lobeflow import Run
from support.builds import build, configure
from support.driver import REPO, Driver, grid_keys
from support.states import binary_grid

# Tiles of unequal sizes, so that an index that suits only one of them overruns another.
BINARY = grid_keys(binary_grid(48, 10)) | {
    "tasks.tile_r": 13,
    "tasks.tile_z": 6,
    "time.max_steps": 3,
    "output.history_every": 1,
    "output.dir": "out",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """ctest names a folder that lasts, so that a second run rebuilds only what changed."""
    folder = Path(os.environ.get("LOBEFLOW_SANITIZED_BUILD") or tmp_path_factory.mktemp("build"))
    configure(
        REPO,
        folder,
        LOBEFLOW_SANITIZE="ON",
        LOBEFLOW_OPENCL="OFF",
        LOBEFLOW_NATIVE="OFF",
        LOBEFLOW_PORTABLE_ARCH="",
        CMAKE_C_FLAGS_RELEASE="-O1",
    )
    build(folder, "lobeflow", "sanitizer_faults")
    return folder


@pytest.fixture(autouse=True)
def sanitizer_options(monkeypatch):
    """MPI always leaks, so findings are read from the reports and not from the exit status."""
    monkeypatch.setenv("ASAN_OPTIONS", "exitcode=0:stack_trace_format='#%n <%m> %f %S'")
    monkeypatch.setenv("UBSAN_OPTIONS", "print_stacktrace=1")


@pytest.fixture
def sanitized(folder, tmp_path):
    return Driver(folder / "lobeflow", tmp_path)


def findings(driver, process):
    """Every error, and the leaks of blocks that the program itself allocated.

    Suppressions cannot say this: MPI unloads the plug-ins that leak, and StarPU is in the stack of
    every task.
    """
    program = re.escape(str(driver.executable.resolve()))
    # An unloaded plug-in's code may be put down to the program, but then has no function's name.
    own_leak = rf"leak of .*\n#0 .*\n#1 <{program}> \w"
    pattern = re.compile(rf"ERROR: AddressSanitizer|runtime error:|fatal error|{own_leak}")
    return [report for report in process.stderr.split("\n\n") if pattern.search(report)]


def assert_clean(driver, process):
    found = findings(driver, process)
    assert not found, "\n\n".join(found)
    assert process.returncode == 0, process.stderr


@pytest.mark.parametrize(
    ("fault", "words"),
    [("overrun", "heap-buffer-overflow"), ("overflow", "signed integer"), ("leak", "Direct leak")],
)
def test_a_deliberate_fault_is_found(folder, tmp_path, fault, words):
    faulty = Driver(folder / "sanitizer_faults", tmp_path)
    assert words in "".join(findings(faulty, faulty.call(fault)))


def test_the_executable_is_instrumented(sanitized):
    code = sanitized.executable.read_bytes()
    assert b"__asan_report_store8" in code
    assert b"__ubsan_handle_add_overflow" in code


@pytest.mark.parametrize(
    ("ranks", "keys"),
    [(1, {"tasks.cpus": 2, "tasks.trace": True}), (2, {"tasks.cpus": 1, "tasks.fuse": False})],
    ids=["two workers, traced", "two ranks, unfused"],
)
def test_a_radiating_binary_is_clean(sanitized, ranks, keys):
    assert_clean(sanitized, sanitized.attempt("run", "q07a", BINARY | keys, ranks))
    summary = Run(sanitized.folder / "out").summary
    assert summary["steps"] == 3
    assert summary["linear_iterations"] > 0


def test_a_resumed_binary_is_clean(sanitized):
    assert_clean(sanitized, sanitized.attempt("run", "q07a", BINARY | {"time.max_steps": 1}))
    assert_clean(sanitized, sanitized.call("resume", "out", "time.max_steps=2", "tasks.tile_r=8"))
    assert Run(sanitized.folder / "out").summary["steps"] == 2


def test_white_dwarfs_with_the_other_solver_and_every_force_are_clean(sanitized):
    keys = {"grid.nr": 22, "grid.nphi": 32, "grid.nz": 8, "tasks.tile_r": 9, "scf.tolerance": 1e-3}
    keys |= {"gravity.solver": "cg", "gravity.tolerance": 1e-5, "time.max_steps": 2}
    keys |= {"binary.driving_rate": 0.1, "relaxation.duration": 1e-3, "output.dir": "out"}
    assert_clean(sanitized, sanitized.attempt("run", "white_dwarfs", keys))
    assert Run(sanitized.folder / "out").summary["gravity_iterations"] > 0


@pytest.mark.parametrize(("key", "value"), [("tasks.devices", "opencl"), ("tasks.card", 1)])
def test_a_build_without_opencl_refuses_devices(sanitized, key, value):
    process = sanitized.attempt("run", "sod", {key: value})
    assert f"{key} = {value}, but this lobeflow was built without OpenCL" in process.stderr
    assert process.returncode == 2
    assert not findings(sanitized, process)
    assert not list(sanitized.folder.iterdir())
