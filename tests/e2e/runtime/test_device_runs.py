"""Binaries with the whole step on a device."""

import math

import pytest

from support.burning import fractions
from support.checks import assert_books_close, largest, show
from support.devices import (
    BETWEEN_LEVELS,
    HYDRO,
    ON_DEVICE,
    RADIATION,
    assert_same_flow,
    gaps_between,
    on_pocl,
)
from support.driver import grid_keys
from support.orbits import OVERFLOWING, TINY, run_pair
from support.point_mass import with_disc
from support.states import binary_grid


@pytest.fixture(scope="module", autouse=True)
def _device(module_lobeflow):
    yield from on_pocl(module_lobeflow)


@pytest.mark.parametrize(("name", "extent"), [("lobe-filling", "none"), ("radiating", 8)])
def test_a_balanced_pair_on_the_device(lobeflow, name, extent):
    keys = OVERFLOWING | {"time.max_steps": 6, "time.growth": 5, "tasks.cpus": 1}
    keys["grid.extent"] = extent
    run = run_pair(lobeflow, name, TINY, keys | ON_DEVICE | {"tasks.on_device": "all"})
    reference = run_pair(lobeflow, name, TINY, keys)
    assert run.scf == reference.scf
    assert_same_flow(run, reference, 1e-9 if name == "radiating" else 1e-10)
    of_census = ("donor_spin", "accretor_mass", "separation", "roche_radius", "envelope_mass")
    for column in ("grid_omega", "self_torque", *of_census):
        assert run.history[column] == pytest.approx(reference.history[column], rel=1e-9, abs=1e-15)


@pytest.mark.full
def test_a_point_mass_and_waves_on_the_device(lobeflow):
    keys = {"binary.gravitational_waves": 1, "radiation.c": 10, "scf.tolerance": 1e-4}
    config, keys = with_disc(lobeflow, keys, 0.05, 0.4)
    # Over five full steps, the last bit of G alone moves the sink's emptied cells by 5e-9.
    keys |= {"time.max_steps": 5, "time.growth": 5, "time.first_dt": 3e-4}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": "all"})
    reference = lobeflow.run(config, keys)
    assert_same_flow(run, reference, 1e-9)
    for column in ("mass_added_sink", "point_mass_spin", "angular_momentum_added_waves"):
        assert run.history[column][-1] == pytest.approx(reference.history[column][-1], rel=1e-8)
        assert run.history[column][-1] != 0


@pytest.mark.full
def test_a_zone_burns_to_nickel_on_the_device(lobeflow):
    keys = {
        "zone.temperature": 2e9,
        "time.first_dt": 1e-3,
        "time.growth": 10,
        "burning.energy_step": "none",
    }
    run = lobeflow.run("zone", keys | ON_DEVICE | {"tasks.on_device": "all"})
    assert "burning" in run.summary["device_tasks"]
    expected = fractions(lobeflow.run("zone", keys))[-1]
    assert expected[-1] > 0.5
    assert show("fractions", largest(fractions(run)[-1] - expected)) <= 1e-6
    assert_books_close(run, 1e-12)


@pytest.mark.full
def test_layered_stellar_matter_on_the_device(lobeflow):
    """Temperatures are found to 1e-8, and a device takes other steps to them."""
    keys = {"grid.cells_per_radius": 5, "donor.mass": "0.5 Msun", "time.max_steps": 4}
    keys |= {"time.growth": 5, "tasks.cpus": 1}
    run = lobeflow.run("helium_transfer", keys | ON_DEVICE | {"tasks.on_device": "all"})
    reference = lobeflow.run("helium_transfer", keys)
    for name in ("density", "pressure"):
        expected = reference.snapshot(-1)[name]
        assert show(name, largest(run.snapshot(-1)[name] - expected) / largest(expected)) <= 1e-7
    assert_books_close(run)


@pytest.mark.parametrize("config", ["q07a", "q07b"])
@pytest.mark.parametrize(
    ("placing", "ranks"),
    [("shared", 1), ("all", 1), pytest.param("all", 2, marks=pytest.mark.full)],
)
def test_the_binary_on_processor_and_device(lobeflow, config, placing, ranks):
    keys = grid_keys(binary_grid(48, 10)) | {
        "time.max_steps": 10,
        "time.growth": 3,
        "time.cfl": 0.9,
    }
    keys |= {"tasks.tile_r": 15, "tasks.tile_z": 5, "scf.tolerance": 1e-3}
    run = lobeflow.run(config, keys | ON_DEVICE | {"tasks.on_device": placing}, ranks)
    assert_same_flow(run, lobeflow.run(config, keys | {"tasks.cpus": 1}), 1e-10)

    summary = run.summary
    assert (summary["devices"], summary["scheduler"]) == (1, "dmdas")
    assert show("tasks on the device", sum(summary["device_tasks"].values())) > 0
    if placing == "all":
        history = ["sighting", "diagnostics"]
        radiation = RADIATION + BETWEEN_LEVELS if config == "q07a" else []
        assert set(summary["device_tasks"]) == {*HYDRO, "budget", *history, *radiation}


@pytest.mark.full
def test_the_eddington_ratio_magnifies_round_off_most(lobeflow):
    """It reads E_R where the gas has absorbed nearly all. One last bit does as much on cores."""
    keys = grid_keys(binary_grid(60, 13)) | {"grid.nr": 41, "time.max_steps": 10, "tasks.cpus": 1}
    keys |= {"grid.r_max": 3.902447124381071, "grid.z_max": 1.2373613}
    reference = lobeflow.run("q07a", keys)
    for change in (ON_DEVICE, {"gas.gas_constant": math.nextafter(0.44, 1)}):
        gaps = gaps_between(lobeflow.run("q07a", keys | change), reference)
        assert 1e-11 < show("Eddington ratio", gaps.pop("eddington_ratio")) < 1e-9
        assert show("the tracer, in the floor's gas", gaps.pop("donor_fraction")) <= 1e-10
        assert show("any other field", max(gaps.values())) <= 5e-12


@pytest.mark.parametrize(
    ("config", "fluxes"), [("q07b", "central"), ("q07b", "balanced"), ("q07a", "balanced")]
)
def test_a_step_stays_on_the_device(lobeflow, config, fluxes):
    keys = grid_keys(binary_grid(48, 10)) | ON_DEVICE | {"gas.scheme": fluxes}
    short, long = (lobeflow.run(config, keys | {"time.max_steps": n}).summary for n in (2, 4))
    moved, launches, groups = (
        (long[f"device_{count}"] - short[f"device_{count}"]) / 2
        for count in ("bytes", "launches", "work_groups")
    )
    assert long["tiles"] == 1
    assert 0 < show("bytes moved, a cell and step", moved / long["cells"]) < 8
    assert 0 < show("launches a step", launches) <= (64 if config == "q07b" else 150)
    assert groups > launches
    one_field = 8 * long["cells"]
    assert long["pinned_bytes"] > 10 * one_field


def test_no_species_is_lost_near_the_axis(lobeflow, monkeypatch):
    """With waits in a branch, PoCL's usual way of compiling lost 5e-8 of the helium."""
    monkeypatch.delenv("POCL_WORK_GROUP_METHOD")
    keys = {"gas.species": "he4,c12", "time.max_steps": 10, "tasks.cpus": 1} | OVERFLOWING
    run = run_pair(lobeflow, "lobe-filling", TINY, keys | ON_DEVICE | {"tasks.on_device": "update"})
    assert run.history["material_he4"][0] > 0
    assert_same_flow(run, run_pair(lobeflow, "lobe-filling", TINY, keys), 1e-10)
