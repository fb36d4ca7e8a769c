"""The OpenCL compiler of NVIDIA's driver, and the ptxas that follows it. Neither needs a card."""

import ctypes
import multiprocessing
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lobeflow.common.errors import RunError

LIBRARY = "libnvidia-nvvm.so.4"
DEBIAN_PACKAGE = "libnvidia-nvvm4"
PYPI_PACKAGE = "nvidia-cuda-nvcc==13.0.88"
MOST_SECONDS = 300  # the slowest program takes 30


@dataclass(frozen=True)
class Compiler:
    library: str
    ptxas: str


@dataclass(frozen=True)
class Usage:
    registers: int
    stack_bytes: int  # with whatever is spilt


def output_of(*command: str | Path, folder: Path | None = None) -> str:
    try:
        process = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    except OSError as error:
        raise RunError(f"cannot run {command[0]}: {error.strerror}") from error
    if process.returncode != 0:
        raise RunError(f"{Path(command[0]).name} failed:\n{process.stderr.strip()}")
    return process.stdout or process.stderr  # ptxas reports on the latter


def unpack_from_debian(folder: Path) -> None:
    """From the non-free part of this machine's own mirror. Nothing is installed."""
    targets = output_of("apt-get", "indextargets", "--format", "$(REPO_URI) $(CODENAME) $(LABEL)")
    mirror = re.search(r"^(\S+) (\w+) Debian$", targets, re.MULTILINE)
    if not mirror:
        raise RunError(f"this is not Debian, so put NVIDIA's {LIBRARY} into {folder}")
    (folder / "lists" / "partial").mkdir(parents=True, exist_ok=True)
    (folder / "sources.list").write_text(f"deb {mirror[1]} {mirror[2]} non-free\n")
    apart = [
        f"-oDir::Etc::SourceList={folder}/sources.list",
        f"-oDir::Etc::SourceParts={folder}/none",
        f"-oDir::State::Lists={folder}/lists",
        f"-oDir::Cache={folder}",
    ]
    output_of("apt-get", *apart, "update")
    output_of("apt-get", *apart, "download", DEBIAN_PACKAGE, folder=folder)
    output_of("dpkg", "--extract", max(folder.glob("*.deb")), folder)


def find_library(folder: Path) -> str:
    if not any(folder.glob(f"**/{LIBRARY}")):
        try:
            ctypes.CDLL(LIBRARY)
        except OSError:
            unpack_from_debian(folder)
        else:
            return LIBRARY
    return str(min(folder.glob(f"**/{LIBRARY}")))


def find_ptxas(folder: Path) -> str:
    if installed := shutil.which("ptxas"):
        return installed
    if not any(folder.glob("**/bin/ptxas")):
        output_of(sys.executable, "-m", "venv", folder / "environment")
        output_of(folder / "environment" / "bin" / "pip", "install", "--no-deps", PYPI_PACKAGE)
    return str(min(folder.glob("**/bin/ptxas")))


def find_compiler(folder: Path) -> Compiler:
    """What this machine lacks is fetched into the folder."""
    folder = folder.resolve()
    return Compiler(find_library(folder), find_ptxas(folder))


def translate(library: str, source: str, architecture: str) -> str:
    """To PTX, by the entry and the options that the driver uses. NVIDIA does not document them."""
    options = f"-cl-std=CL1.2 -w -nv-m64 -cl-nv-cstd=CL1.2 -cl-nv-arch {architecture}"
    text, log, ptx = source.encode(), ctypes.c_char_p(), ctypes.c_char_p()
    failed = ctypes.CDLL(library).NvCliCompileProgram(
        ctypes.byref(ctypes.c_char_p(text)),
        1,
        ctypes.byref(ctypes.c_size_t(len(text))),
        options.encode(),
        ctypes.byref(log),
        ctypes.byref(ptx),
    )
    if failed or not ptx.value:
        raise RunError(f"NVIDIA's compiler refuses the kernels:\n{(log.value or b'').decode()}")
    return ptx.value.decode()


def usage_of_kernels(
    compiler: Compiler, source: str, architecture: str, most_registers: int
) -> dict[str, Usage]:
    with multiprocessing.Pool(1) as apart:
        job = apart.apply_async(translate, (compiler.library, source, architecture))
        try:
            ptx = job.get(MOST_SECONDS)
        except multiprocessing.TimeoutError:
            raise RunError(f"NVIDIA's compiler has not finished in {MOST_SECONDS} s") from None
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.ptx").write_text(ptx)
        options = ["-v", f"-arch={architecture}", f"-maxrregcount={most_registers}"]
        return read_usage(output_of(compiler.ptxas, *options, "program.ptx", folder=Path(folder)))


def read_usage(log: str) -> dict[str, Usage]:
    usage = {}
    for report in log.split("Compiling entry function '")[1:]:
        registers = re.search(r"Used (\d+) registers", report)
        frames = re.findall(r"(\d+) bytes stack frame", report)
        if not registers or not frames:
            raise RunError(f"cannot read ptxas's report:\n{report}")
        name = report.partition("'")[0].removesuffix("_kernel")
        usage[name] = Usage(int(registers[1]), sum(map(int, frames)))
    return usage
