"""scripts/bundle: a folder that runs with nothing installed, and its check of a card."""

import re
import subprocess
import tarfile

import pytest

from lobeflow import Run
from lobeflow.common.checkout import overrides
from support.builds import succeed
from support.checks import assert_same_bits
from support.devices import require_opencl
from support.driver import REPO
from support.states import binary_grid

OF_THE_MACHINE = re.compile(r"/lib(c|m|resolv|gcc_s|selinux|pcre2-8)\.so")


@pytest.fixture(scope="module")
def bundle(module_lobeflow):
    if "libopen-pal" not in succeed("ldd", module_lobeflow.executable):
        pytest.skip("not built on Open MPI")
    archive = module_lobeflow.folder / "packed.tar.gz"
    succeed(REPO / "scripts" / "bundle", "--lobeflow", module_lobeflow.executable, archive)
    assert archive.stat().st_size <= 40e6
    with tarfile.open(archive) as packed:
        packed.extractall(module_lobeflow.folder)
    return (module_lobeflow.folder / "packed").rename(module_lobeflow.folder / "moved here")


def test_it_runs_on_its_own_libraries(lobeflow, bundle):
    keys = {"time.max_steps": 3, "tasks.devices": "none", "tasks.cpus": 1}
    words = [bundle / "lobeflow", "run", bundle / "configs" / "sod.ini", *overrides(keys)]
    watched = ["strace", "-f", "-z", "-e", "trace=openat", "-o", "opened"]
    no_drivers = f"OCL_ICD_VENDORS={bundle / 'configs'}"  # those are always the machine's own
    succeed(*watched, "env", "-i", no_drivers, *words, "output.dir=out", cwd=lobeflow.folder)
    opened = re.findall(r'"(/[^"]*\.so[.\d]*)"', (lobeflow.folder / "opened").read_text())
    outside = {path for path in opened if not path.startswith(str(bundle))}
    assert len(opened) > 40
    assert not [path for path in outside if not OF_THE_MACHINE.search(path)]
    assert_same_bits(Run(lobeflow.folder / "out"), lobeflow.run("sod", keys))

    launcher = [bundle / "mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
    succeed("env", "-i", *launcher, *words, "output.dir=two", cwd=lobeflow.folder)
    assert Run(lobeflow.folder / "two").summary["ranks"] == 2


def test_it_says_why_a_card_cannot_be_opened(lobeflow, bundle, monkeypatch):
    require_opencl(lobeflow)
    (lobeflow.folder / "lost.icd").write_text("libno-such-driver.so\n")
    monkeypatch.setenv("OCL_ICD_VENDORS", str(lobeflow.folder))
    process = subprocess.run(
        [bundle / "check-card"], cwd=lobeflow.folder, capture_output=True, check=False
    )
    assert process.returncode == 1
    report = (lobeflow.folder / "card.txt").read_text()
    assert "No card can be opened" in report
    assert "libno-such-driver.so cannot be loaded" in report


@pytest.mark.full
def test_one_file_holds_the_whole_check(lobeflow, bundle, monkeypatch):
    require_opencl(lobeflow)
    monkeypatch.setenv("POCL_WORK_GROUP_METHOD", "loops")
    monkeypatch.setenv("POCL_WORK_GROUP_SPECIALIZATION", "0")
    grid = binary_grid(48, 10)
    keys = {f"grid.{name}": getattr(grid, name) for name in ("nr", "nphi", "nz")}
    keys |= {"time.max_steps": 3}
    succeed(bundle / "check-card", "report", *overrides(keys), cwd=lobeflow.folder)
    report = (lobeflow.folder / "report").read_text()
    assert [path.name for path in lobeflow.folder.iterdir()] == ["report"]
    assert "driver:" in report
    assert report.count("checks agree with the cores") == 3
    assert report.count('"cell_steps_per_second"') == 2


@pytest.mark.parametrize("words", [[], ["out.zip"], ["--lobeflow", "absent", "out.tar.gz"]])
def test_bad_arguments_are_refused(lobeflow, words):
    process = subprocess.run(
        [REPO / "scripts" / "bundle", *words], cwd=lobeflow.folder, capture_output=True, check=False
    )
    assert process.returncode == 2
    assert process.stderr.startswith(b"bundle: ")
    assert not list(lobeflow.folder.iterdir())
