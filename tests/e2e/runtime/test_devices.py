"""The OpenCL kernels against the processor's loops. PoCL makes a processor act as a device."""

import configparser
import re
from pathlib import Path

import pytest

from lobeflow import Run
from lobeflow.outputs.tuning import Tuning
from support.checks import assert_books_close, assert_same_bits, largest, show
from support.devices import (
    CG,
    GAS,
    GRAVITY,
    NPHI,
    ON_DEVICE,
    RADIATION,
    assert_same_flow,
    gaps_between,
    on_pocl,
    rough_case,
    show_two_devices,
)
from support.driver import Driver

# To compare gravity: the balanced scheme magnifies its last bits in the floor's cold cells.
SMOOTH = {"gas.scheme": "central"}


@pytest.fixture(scope="module", autouse=True)
def _device(module_lobeflow):
    yield from on_pocl(module_lobeflow)


@pytest.fixture(scope="module")
def random_case(module_lobeflow):
    """In uneven tiles."""
    config, keys = rough_case(module_lobeflow, 9, NPHI, 7)
    keys |= {"time.max_steps": 2, "tasks.tile_r": 5, "tasks.tile_z": 4}
    return config, keys, module_lobeflow.run(config, keys | {"tasks.cpus": 1})


@pytest.mark.parametrize(
    "kind", [*GAS, "gravity_fft", "gravity_solve", "budget", "reconstruct", "flux", *RADIATION]
)
def test_each_kernel_agrees_with_its_twin(lobeflow, random_case, kind):
    config, keys, reference = random_case
    placing = {"tasks.on_device": kind, "tasks.fuse": kind not in ("reconstruct", "flux")}
    run = lobeflow.run(config, keys | ON_DEVICE | placing)
    assert list(run.summary["device_tasks"]) == [kind]
    assert_same_flow(run, reference, 1e-12)


def test_so_does_the_inverse_transform(lobeflow, random_case):
    """It rounds each cell's potential otherwise than FFTW. The Eddington ratio, which is for
    snapshots alone, divides by the potential's gradient where that nearly vanishes."""
    config, keys, reference = random_case
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": "gravity_inverse_fft"})
    assert list(run.summary["device_tasks"]) == ["gravity_inverse_fft"]
    gaps = gaps_between(run, reference)
    assert show("Eddington ratio", gaps.pop("eddington_ratio")) <= 1e-11
    assert show("any other field", max(gaps.values())) <= 1e-14
    assert_books_close(run)


@pytest.mark.parametrize("nphi", [8, 74, pytest.param(600, marks=pytest.mark.full)])
def test_transforms_of_any_even_length(lobeflow, nphi):
    """The shortest ring, one with a large prime factor, and one longer than a work group."""
    config, keys = rough_case(lobeflow, 4, nphi, 4)
    keys |= SMOOTH | {"radiation.enabled": False, "time.max_steps": 1, "tasks.cpus": 1}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": ",".join(GRAVITY)})
    assert set(run.summary["device_tasks"]) == set(GRAVITY)
    assert_same_flow(run, lobeflow.run(config, keys), 1e-13)


@pytest.mark.parametrize("kind", ["reconstruct_flux", "update", "close"])
def test_so_do_the_central_schemes(lobeflow, random_case, kind):
    config, keys, _ = random_case
    keys = keys | {"gas.scheme": "central"}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": kind})
    assert_same_flow(run, lobeflow.run(config, keys | {"tasks.cpus": 1}), 1e-12)


@pytest.mark.each_scheme(slow="central")
@pytest.mark.parametrize("energy", ["estar", pytest.param("polytropic", marks=pytest.mark.full)])
def test_white_dwarf_matter_and_forcing_on_the_device(lobeflow, random_case, energy):
    config, keys, _ = random_case
    keys = keys | {
        "gas.eos": "white_dwarf",
        "gas.energy_scheme": energy,
        "radiation.enabled": False,
    }
    keys |= {"gas.degenerate_pressure": 0.1, "gas.degenerate_density": 1}
    keys |= {"gravity.com_correction": 2, "relaxation.duration": 1}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": "all"})
    assert_same_flow(run, lobeflow.run(config, keys | {"tasks.cpus": 1}), 1e-10)


def test_conjugate_gradient_gravity_on_the_device(lobeflow, random_case):
    config, keys, _ = random_case
    keys = keys | {"gravity.solver": "cg", "gravity.tolerance": 1e-12, "radiation.enabled": False}
    keys |= SMOOTH
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": "all"})
    assert set(CG) <= set(run.summary["device_tasks"])
    expected = lobeflow.run(config, keys | {"tasks.cpus": 1}).snapshot(-1)
    for name in ("gravitational_potential", "density"):
        assert largest(run.snapshot(-1)[name] - expected[name]) <= 1e-10 * largest(expected[name])


def test_the_first_step_size_from_a_device(lobeflow, random_case):
    """The survey runs before the first step, so it is not among the steps' device_tasks."""
    config, keys, reference = random_case
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": "survey"})
    for column in ("dt", "mass", "angular_momentum", "energy", "max_density"):
        assert run.history[column] == pytest.approx(reference.history[column], rel=1e-13)


def test_a_step_that_fails_on_the_device_is_explained_as_on_cores(lobeflow, random_case):
    """A fault is all that makes the cores read each ring's record."""
    config, keys, _ = random_case
    keys = keys | {"radiation.enabled": False, "time.cfl": 1.5, "time.growth": 1e3}
    keys |= {"gas.scheme": "central", "tasks.cpus": 1}
    run, reference = lobeflow.run(config, keys | ON_DEVICE), lobeflow.run(config, keys)
    assert run.summary["retries"] == reference.summary["retries"] > 0


@pytest.mark.parametrize("specialised", ["0", pytest.param("1", marks=pytest.mark.full)])
def test_rings_shorter_than_a_work_group(lobeflow, monkeypatch, specialised):
    monkeypatch.setenv("POCL_WORK_GROUP_SPECIALIZATION", specialised)
    keys = {"time.max_steps": 10, "grid.nz": 24}
    run = lobeflow.run("sod", keys | ON_DEVICE | {"tasks.on_device": "all"})
    expected = lobeflow.run("sod", keys | {"tasks.cpus": 1}).snapshot(-1)
    for name in ("density", "pressure", "velocity_z"):
        assert largest(run.snapshot(-1)[name] - expected[name]) <= 1e-12


@pytest.fixture
def _two_devices(monkeypatch):
    show_two_devices(monkeypatch)


@pytest.mark.full
def test_two_devices_get_a_tile_each(lobeflow, random_case, monkeypatch):
    config, keys, _ = random_case
    keys = keys | ON_DEVICE | {"tasks.tile_z": "auto"}
    on_one = lobeflow.run(config, keys)
    show_two_devices(monkeypatch)
    run = lobeflow.run(config, keys | {"tasks.tile_r": "auto"})
    assert (run.summary["devices"], run.summary["tiles"]) == (2, 2)
    assert_same_bits(run, on_one)


@pytest.mark.usefixtures("_two_devices")
def test_a_run_keeps_to_the_card_that_it_is_given(lobeflow, random_case):
    config, keys, _ = random_case
    assert lobeflow.run(config, keys | ON_DEVICE | {"tasks.card": 2}).summary["devices"] == 1
    process = lobeflow.attempt("run", config, keys | ON_DEVICE | {"tasks.card": 3})
    assert (process.returncode, "tasks.card = 3, but" in process.stderr) == (2, True)


def device_shares(run):
    return [w["share"] for name, w in run.summary["worker_shares"].items() if "device" in name]


@pytest.mark.usefixtures("_two_devices")
@pytest.mark.parametrize(("visible", "each"), [("0", 1), ("$OMPI_COMM_WORLD_RANK$PMI_RANK", 2)])
def test_ranks_share_only_the_devices_that_they_both_see(lobeflow, visible, each):
    """As under --gpus-per-task. A rank's tiles are every other one here, and still go to both."""
    script = lobeflow.folder / "as_a_task"
    script.write_text(
        f'#!/bin/sh\nCUDA_VISIBLE_DEVICES={visible} exec {lobeflow.executable} "$@"\n'
    )
    script.chmod(0o755)
    config, keys = rough_case(lobeflow, 6, NPHI, 12)
    keys |= {"time.max_steps": 1, "tasks.tile_r": 3, "tasks.tile_z": 6, "tasks.on_device": "update"}
    run = Driver(script, lobeflow.folder).run(config, keys | ON_DEVICE, ranks=2)
    assert device_shares(run) == pytest.approx([0.5 / each] * 2 * each)


@pytest.mark.parametrize("tile_r", ["auto", 10])
def test_the_cores_are_tried_beside_a_device(lobeflow, tile_r):
    config, keys = rough_case(lobeflow, 30, NPHI, 7)
    keys |= {"time.max_steps": 16, "tasks.cpus": 1, "tasks.tile_r": tile_r}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.rebalance_seconds": 1e-3})
    assert run.summary["deals"] >= 1
    assert 0 < device_shares(run)[0] < 1
    assert_same_flow(run, lobeflow.run(config, keys), 1e-9)


@pytest.mark.parametrize("ranks", [1, pytest.param(2, marks=pytest.mark.full)])
def test_the_cores_keep_the_share_that_they_are_given(lobeflow, ranks):
    config, keys = rough_case(lobeflow, 30, NPHI, 7)
    keys |= {"time.max_steps": 8, "tasks.cpus": 1}
    shared = ON_DEVICE | {"tasks.core_share": 0.4, "tasks.rebalance_seconds": 1e-3}
    run = lobeflow.run(config, keys | shared, ranks)
    assert run.summary["deals"] == 0
    assert sum(device_shares(run)) == pytest.approx(0.6, abs=0.5 / 30)
    assert_same_flow(run, lobeflow.run(config, keys), 1e-9)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"tasks.on_device": "all"}, "on_device = auto"), ({"grid.nr": 5}, "6 rings")],
)
def test_a_share_that_cannot_be_kept_is_refused(lobeflow, keys, cause):
    process = lobeflow.attempt("check", "sod", ON_DEVICE | {"tasks.core_share": 0.4} | keys)
    assert (process.returncode, cause in process.stderr) == (2, True)


@pytest.mark.full
def test_the_cores_share_is_tuned_and_the_advice_runs(lobeflow):
    config, keys = rough_case(lobeflow, 20, NPHI, 5)
    keys |= ON_DEVICE | {"radiation.enabled": False, "time.max_steps": 1}
    brief = {"tune.repeats": 3, "tune.steps": 1, "tune.schedulers": "lws", "output.dir": "sweep"}
    process = lobeflow.attempt("tune", config, keys | brief)
    assert process.returncode == 0, process.stderr
    tuning = Tuning(lobeflow.folder / "sweep")
    assert {0, 0.2, 0.5, 0.8, 1} <= {setting.core_share for setting in tuning.stages["shares"]}
    ratios = tuning.ratios["final"]
    best = min((s for s in ratios if s.is_config or ratios[s].high < 1), key=ratios.get)
    advice = configparser.ConfigParser()
    advice.read(lobeflow.folder / "sweep" / "tune.ini")
    run = lobeflow.run(config, keys | {f"tasks.{k}": v for k, v in advice["tasks"].items()})
    assert 1 - sum(device_shares(run)) == pytest.approx(best.core_share, abs=1 / 20)


def test_a_run_that_outgrows_the_device_is_warned_of(lobeflow, monkeypatch):
    config, keys = rough_case(lobeflow, 30, NPHI, 12)
    keys |= ON_DEVICE | {"time.max_steps": 1, "tasks.tile_r": 5, "output.dir": "out"}
    megabytes = 4  # StarPU waits for ever if not even one task's blocks fit
    monkeypatch.setenv("STARPU_LIMIT_OPENCL_MEM", str(megabytes))
    process = lobeflow.attempt("run", config, keys)
    assert process.returncode == 0
    sizes = re.search(r"too small: it is to hold (\S+) GB of blocks and (\S+) GB", process.stderr)
    assert float(sizes[1]) > megabytes * 2**20 / 1e9
    taken = Run(lobeflow.folder / "out").summary["device_scratch_bytes"] / 1e9
    assert 0.5 * float(sizes[2]) < taken <= float(sizes[2])
    monkeypatch.delenv("STARPU_LIMIT_OPENCL_MEM")
    assert "too small" not in lobeflow.attempt("run", config, keys | {"output.dir": "fits"}).stderr


def test_a_processor_is_never_a_device_by_default(lobeflow, monkeypatch):
    if "this rank drives" in lobeflow.call("info").stdout:
        pytest.skip("this machine has a real accelerator")
    monkeypatch.setenv("STARPU_OPENCL_ON_CPUS", "1")
    summary = lobeflow.run("sod", {"time.max_steps": 1}).summary
    assert (summary["devices"], summary["device_tasks"]) == (0, {})
    assert (summary["device_launches"], summary["pinned_bytes"]) == (0, 0)


def test_a_missing_device_is_named(lobeflow, monkeypatch, tmp_path):
    (tmp_path / "drivers").mkdir()
    monkeypatch.setenv("OCL_ICD_VENDORS", str(tmp_path / "drivers"))
    monkeypatch.delenv("OCL_ICD_FILENAMES", raising=False)
    process = lobeflow.attempt("run", "sod", ON_DEVICE | {"output.dir": "out"})
    assert process.returncode == 2
    assert "no OpenCL device" in process.stderr
    assert not (tmp_path / "out").exists()
    process = lobeflow.call("devices")
    assert process.returncode == 2
    assert "no OpenCL device" in process.stderr


def test_a_card_whose_driver_is_not_listed_is_found(lobeflow, monkeypatch, tmp_path):
    """As in a container. PoCL's library stands in for NVIDIA's."""
    folder = tmp_path / "drivers"
    folder.mkdir()
    monkeypatch.delenv("OCL_ICD_VENDORS", raising=False)
    monkeypatch.setenv("OPENCL_VENDOR_PATH", str(folder))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(folder), prepend=":")
    stand_in = folder / "libnvidia-opencl.so.1"
    stand_in.symlink_to(min(Path("/usr/lib").glob("*/libm.so.6")))  # which finds no card
    assert "OpenCL:      no device" in lobeflow.call("info").stdout
    stand_in.unlink()
    pocl = min(Path("/usr/lib").glob("*/libpocl.so.2"))
    stand_in.symlink_to(pocl)
    (folder / "pocl").symlink_to(pocl.with_name("pocl"))  # where it looks for its devices
    found = lobeflow.call("info").stdout
    assert "PoCL" in found
    assert f"{stand_in.name}, which {folder} does not list" in found
    (folder / "nvidia.icd").write_text(f"{stand_in.name}\n")
    assert "does not list" not in lobeflow.call("info").stdout


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"tasks.on_device": "update"}, "needs tasks.devices"),
        (ON_DEVICE | {"tasks.on_device": "halo, gravity_pack"}, "'gravity_pack' has no kernel"),
    ],
)
def test_a_placing_that_cannot_be_met(lobeflow, keys, cause):
    process = lobeflow.attempt("check", "sod", keys)
    assert process.returncode == 2
    assert cause in process.stderr
