"""scripts/kernel-registers: a table of each kernel's registers and stack."""

import argparse
import re
import sys
from pathlib import Path

from lobeflow.common.checkout import EXECUTABLE
from lobeflow.common.command_line import exit_status
from lobeflow.kernels.nvidia import find_compiler, output_of, usage_of_kernels


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kernel-registers",
        description="Build a run's kernels with NVIDIA's OpenCL compiler, and report their "
        "registers and stack. It needs no card, and fetches the compiler if no driver is here.",
    )
    add = parser.add_argument
    add("config", metavar="CONFIG")
    add("keys", metavar="section.key=value", nargs="*")
    add("--architecture", default="sm_90", help="of the card (default: sm_90, an H100's)")
    add("--lobeflow", type=Path, default=EXECUTABLE, help="(default: build/lobeflow)")
    add(
        "--compiler",
        type=Path,
        metavar="DIR",
        help="has the compiler, or gets it (default: beside lobeflow)",
    )
    return parser


def report(options: argparse.Namespace) -> None:
    listing = output_of(options.lobeflow, "kernels", options.config, *options.keys)
    _, *parts = re.split(r"^// program (\w+)\n// at most (\d+) registers$", listing, flags=re.M)
    compiler = find_compiler(options.compiler or options.lobeflow.parent / "nvidia")
    print(f"{'program':13}{'kernel':24}{'registers':>10}{'stack, bytes':>14}")
    for program, most, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        kernels = usage_of_kernels(compiler, text, options.architecture, int(most))
        for kernel, usage in sorted(kernels.items()):
            print(f"{program:13}{kernel:24}{usage.registers:10}{usage.stack_bytes:14}", flush=True)


if __name__ == "__main__":
    sys.exit(exit_status(make_parser(), report))
