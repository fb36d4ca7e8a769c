"""pip installs the Python package and its commands, which then work away from the checkout."""

import os
import re
import sys
import zipfile

import pytest

from support.builds import succeed
from support.driver import REPO

DRAWING = ("lobeflow-report", "lobeflow-trace")
COMMANDS = (*DRAWING, "lobeflow-export", "lobeflow-study")
LEFT_OUT = {"__pycache__", "benchmark", "checkout.py", "experiments"}
TINY_BINARY = {
    "grid.nr": 40,
    "grid.nphi": 64,
    "grid.nz": 13,
    "time.max_steps": 12,
    "output.history_every": 1,
    "tasks.trace": True,
}
# pip does not recognise Debian's h5py, so it must not look for the dependencies.
OFFLINE = ("--no-index", "--no-build-isolation", "--no-deps")


class Venv:
    def __init__(self, folder, *options):
        self.folder = folder
        succeed(sys.executable, "-m", "venv", *options, folder)

    def call(self, program, *arguments, **variables):
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | variables
        return succeed(self.folder / "bin" / program, *arguments, cwd=self.folder, env=environment)


def assert_is_the_executables_version(venv, lobeflow):
    _, version = lobeflow.call("--version").stdout.split()
    script = "import importlib.metadata as m, lobeflow as l\n"
    script += "print(m.version('lobeflow'), l.__version__, l.__file__)"
    recorded, own, path = venv.call("python", "-c", script).split(maxsplit=2)
    assert recorded == own == version
    assert path.startswith(str(venv.folder))
    for command in COMMANDS:
        assert venv.call(command, "--version").split()[-2:] == [command, version]


@pytest.fixture(scope="module")
def offline(tmp_path_factory):
    """Has the system's modules, and a wheel of the working tree that the system's pip built."""
    venv = Venv(tmp_path_factory.mktemp("offline"), "--system-site-packages")
    venv.call("pip", "wheel", *OFFLINE, REPO)
    (venv.wheel,) = venv.folder.glob("lobeflow-*-py3-none-any.whl")
    return venv


def test_the_wheel_holds_the_package_with_its_data_and_nothing_else(offline):
    scripts = REPO / "scripts"
    expected = {
        str(path.relative_to(scripts))
        for path in (scripts / "lobeflow").rglob("*")
        if path.is_file() and not LEFT_OUT & {*path.relative_to(scripts).parts}
    }
    with zipfile.ZipFile(offline.wheel) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert "lobeflow/page/player.js" in packed
    assert packed == expected


def test_the_wheel_depends_on_exactly_what_it_imports(offline):
    with zipfile.ZipFile(offline.wheel) as wheel:
        texts = {name: wheel.read(name).decode() for name in wheel.namelist()}
    code = "".join(text for name, text in texts.items() if name.endswith(".py"))
    (metadata,) = (text for name, text in texts.items() if name.endswith("/METADATA"))
    modules = set(re.findall(r"(?m)^\s*(?:from|import) (\w+)", code))
    modules -= {*sys.stdlib_module_names, "lobeflow"}
    required = set(re.findall(r"(?m)^Requires-Dist: (\w+)", metadata))
    assert required == {"pillow" if module == "PIL" else module for module in modules}


def test_the_wheel_installs_commands_that_draw(offline, lobeflow):
    offline.call("pip", "install", *OFFLINE, offline.wheel)
    assert_is_the_executables_version(offline, lobeflow)
    run = lobeflow.run("sod", {"time.max_steps": 3, "tasks.trace": True})
    for command in DRAWING:
        offline.call(command, run.folder)
    written = {path.name for path in (run.folder / "report").iterdir()}
    assert {"index.html", "density.png", "gantt.png"} <= written


@pytest.mark.full
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_newest_dependencies_draw_a_binary_without_warnings(offline, lobeflow, source):
    """Needs PyPI. The git URL gives the last commit, to the pip that the system's venv brings."""
    venv = Venv(lobeflow.folder / "my venv")
    venv.call("pip", "install", offline.wheel if source == "wheel" else f"git+{REPO.as_uri()}")
    assert_is_the_executables_version(venv, lobeflow)

    runs = [lobeflow.run(config, TINY_BINARY).folder for config in ("q07a", "q07b")]
    for command in DRAWING:
        printed = venv.call(command, *runs, PYTHONWARNINGS="always")
        assert "Warning" not in printed
    words = [REPO / "configs/polytrope.ini", "grid.cells_per_radius=6,8,12", "time.max_steps=1"]
    words += ["--lobeflow", lobeflow.executable, "--out", lobeflow.folder / "study"]
    assert "Warning" not in venv.call("lobeflow-study", *words, PYTHONWARNINGS="always")
    assert (lobeflow.folder / "study/figures/peak_density.png").exists()
    written = {path.name for path in (runs[0] / "report").iterdir()}
    assert {"index.html", "animation.gif", "transfer.png", "gantt.png", "comparison"} <= written
