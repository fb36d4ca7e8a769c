"""Compiled for a real card, AMD's MI200, the kernels keep their variables in registers."""

import re
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.full

REPO = Path(__file__).resolve().parents[2]
MOST_BYTES = 256


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The text that the executable holds."""
    array = tmp_path_factory.mktemp("kernels") / "kernel_source.c"
    settings = [f"-DSOURCE_DIR={REPO / 'src'}", "-DROOT=rings/kernels.cl", f"-DOUTPUT={array}"]
    subprocess.run(["cmake", *settings, "-P", REPO / "cmake" / "EmbedKernels.cmake"], check=True)
    return bytes.fromhex("".join(re.findall(r"0x(..)", array.read_text()))).decode()


def private_bytes(source, stellar):
    """For each work item of each kernel."""
    (library,) = Path("/usr/lib").glob("*/amdgcn/bitcode")
    command = ["clang-15", "-x", "cl", "-cl-std=CL1.2", "-D__OPENCL_VERSION__=120", "-O3"]
    command += ["-target", "amdgcn-amd-amdhsa", "-mcpu=gfx90a", f"--rocm-device-lib-path={library}"]
    command += [f"-DHAS_STELLAR_GAS={int(stellar)}", "-S", "-o", "-", "-"]
    assembly = subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True, check=True)
    found = re.findall(r"\.name: +(\w+)\n +\.private_segment_fixed_size: (\d+)", assembly.stdout)
    assert len(found) == assembly.stdout.count(".amdhsa_kernel ") > 0
    sizes = {kernel: int(size) for kernel, size in found}
    print({kernel: size for kernel, size in sizes.items() if size > 0})
    return sizes


@pytest.mark.parametrize("stellar", [False, True])
def test_no_kernel_needs_much_private_memory(source, stellar):
    assert max(private_bytes(source, stellar).values()) <= MOST_BYTES


def test_without_forced_inlining_they_would(source):
    as_calls = source.replace("#ifdef __AMDGCN__", "#if 0")
    assert max(private_bytes(as_calls, stellar=False).values()) > 1000
