"""Other builds of lobeflow than the one under test."""

import os
import subprocess

from support.driver import HANG_SECONDS


def succeed(*command, **options):
    """Returns what the command printed."""
    process = subprocess.run(
        [str(word) for word in command],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=HANG_SECONDS,
        check=False,
        **options,
    )
    assert process.returncode == 0, f"{process.args}\n{process.stdout}\n{process.stderr}"
    return process.stdout + process.stderr


def configure(source, folder, **settings):
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    succeed("cmake", "-S", source, "-B", folder, "-DLOBEFLOW_TESTS=OFF", *definitions)


def build(folder, *targets):
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0))
    succeed("cmake", "--build", folder, "--parallel", jobs, "--target", *targets)
