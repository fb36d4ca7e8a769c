"""Compiled for real cards, AMD's MI200 and NVIDIA's H100, the kernels keep their variables in
registers."""

import os
import re
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.full

REPO = Path(__file__).resolve().parents[2]
LOBEFLOW = os.environ.get("LOBEFLOW", REPO / "build" / "lobeflow")
MOST_BYTES = 256
RADIATING = [REPO / "configs" / "q07a.ini", "gas.scheme=balanced"]
STELLAR = [REPO / "configs" / "helium_transfer.ini"]


def output_of(*command, text=None):
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def programs(run):
    return re.split(r"^// program \w+$", output_of(LOBEFLOW, "kernels", *run), flags=re.MULTILINE)[
        1:
    ]


def private_bytes(source):
    """For each work item of each kernel."""
    (library,) = Path("/usr/lib").glob("*/amdgcn/bitcode")
    command = ["clang-15", "-x", "cl", "-cl-std=CL1.2", "-D__OPENCL_VERSION__=120", "-O3", "-w"]
    command += ["-target", "amdgcn-amd-amdhsa", "-mcpu=gfx90a", f"--rocm-device-lib-path={library}"]
    assembly = output_of(*command, "-S", "-o", "-", "-", text=source)
    found = re.findall(r"\.name: +(\w+)\n +\.private_segment_fixed_size: (\d+)", assembly)
    assert len(found) == assembly.count(".amdhsa_kernel ") > 0
    sizes = {kernel: int(size) for kernel, size in found}
    print({kernel: size for kernel, size in sizes.items() if size > 0})
    return sizes


@pytest.mark.parametrize("run", [RADIATING, STELLAR])
def test_no_kernel_needs_much_private_memory(run):
    assert max(max(private_bytes(source).values()) for source in programs(run)) <= MOST_BYTES


def test_without_forced_inlining_they_would():
    as_calls = programs(RADIATING)[0].replace("always_inline", "noinline")
    assert max(private_bytes(as_calls).values()) > 1000


def nvidias_table(*run):
    table = output_of(REPO / "scripts" / "kernel-registers", "--lobeflow", LOBEFLOW, *run)
    print(table)
    rows = [line.split() for line in table.splitlines()[1:]]
    return {kernel: int(stack) for _, kernel, _, stack in rows}


@pytest.mark.parametrize(
    "run",
    [
        RADIATING,
        [REPO / "configs" / "q07b.ini", "gas.scheme=balanced"],
        [REPO / "configs" / "q07a.ini", "gas.scheme=central"],
        pytest.param(STELLAR, marks=pytest.mark.xfail(reason="its equation of state spills")),
    ],
)
def test_nvidias_compiler_needs_little_stack(run):
    """A few spills buy a third work group. A Model or a Patterns in memory would take 700 bytes."""
    stacks = nvidias_table(*run)
    assert {"edges_and_faces_ring", "update_ring", "smooth_batches"} <= set(stacks)
    assert max(stacks.values()) <= MOST_BYTES


@pytest.mark.parametrize(
    "keys", [[], ["radiation.enabled=true", "radiation.opacity=stellar", "grid.nphi=512"]]
)
def test_it_finishes_the_largest_programs(keys):
    """It has been seen to loop for ever over `ash_ring`."""
    assert "ash_ring" in nvidias_table(REPO / "configs" / "ignite_helium.ini", *keys)
