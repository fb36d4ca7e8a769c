"""Stellar matter in motion. The equation of state itself is tested against outside codes."""

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_books_close, largest, show
from support.driver import boundaries
from support.restarts import assert_same_end, resume
from support.states import stirred

STELLAR = {"gas.eos": "stellar", "tasks.cpus": 1}
LENGTH = 1e8


def tube(nz):
    return Grid(4, 8, nz, 1e3 * LENGTH, -LENGTH / 2, LENGTH / 2)


def profile(snapshot, name):
    return snapshot[name][0, :, 0]


def rest_state(lobeflow, fields):
    """The pressure and the energy per mass, at this density, temperature and composition."""
    run = lobeflow.evolve(tube(4), fields, STELLAR | {"time.max_steps": 1})
    return run.snapshot(0)["pressure"].mean(), run.history["energy"][0] / run.history["mass"][0]


@pytest.mark.each_scheme(slow="central")
@pytest.mark.parametrize("speed", [8e7, 3e8])
def test_a_shock_in_warm_degenerate_gas_meets_the_jump_conditions(lobeflow, speed):
    """The gas runs into a wall, and stops."""
    ahead = {"density": 1e6, "temperature": 3e7, "fraction_c12": 0.5, "fraction_o16": 0.5}
    keys = STELLAR | boundaries("reflect", "reflect", "fixed") | {"time.end": 0.3}
    run = lobeflow.evolve(tube(64), ahead | {"velocity_z": -speed}, keys)
    last = run.snapshot(-1)
    behind = {name: profile(last, name)[10:24].mean() for name in ahead}
    (p0, e0), (p1, e1) = rest_state(lobeflow, ahead), rest_state(lobeflow, behind)
    squeeze = 1 / ahead["density"] - 1 / behind["density"]
    assert show("momentum", (p1 - p0) * squeeze / speed**2) == pytest.approx(1, abs=2e-3)
    assert show("energy", e1 / (e0 + (p0 + p1) / 2 * squeeze)) == pytest.approx(1, abs=3e-3)
    show("heating", behind["temperature"] / ahead["temperature"])
    assert_books_close(run)


@pytest.mark.each_scheme
@pytest.mark.parametrize(
    ("density", "temperature", "light"), [(1e6, 1e8, "he4"), (1e3, 1e8, "he4"), (1.0, 1e6, "h1")]
)
def test_a_moving_jump_in_composition_leaves_the_pressure_flat(
    lobeflow, density, temperature, light
):
    grid = tube(48)
    carbon = {"density": density, "temperature": temperature, "fraction_c12": 1.0}
    pressure = rest_state(lobeflow, carbon)[0]
    densities = density * np.geomspace(0.2, 1.1, 48).reshape(1, -1, 1)
    other = {"density": densities, "temperature": temperature, f"fraction_{light}": 1.0}
    tried = lobeflow.evolve(grid, other, STELLAR | {"time.max_steps": 1}).snapshot(0)
    thinner = np.interp(pressure, profile(tried, "pressure"), densities.ravel())
    slab, speed = np.abs(grid.z) < LENGTH / 4, np.sqrt(pressure / density)
    fields = {
        "density": np.where(slab, thinner, density),
        "pressure": pressure,
        "velocity_z": speed,
    }
    fields |= {f"fraction_{light}": slab, "fraction_c12": ~slab}
    keys = STELLAR | boundaries("reflect", "periodic") | {"time.end": 0.5 * LENGTH / speed}
    run = lobeflow.evolve(grid, fields, keys)
    last = run.snapshot(-1)
    assert show("ripple", largest(last["pressure"] / pressure - 1)) <= 1e-3
    assert profile(last, f"fraction_{light}")[0] > 0.99


GRID = Grid(9, 16, 8, LENGTH, -0.4 * LENGTH, 0.5 * LENGTH)
LIGHT = {"radiation.enabled": True, "radiation.opacity": "stellar"}


@pytest.mark.each_scheme(slow="central")
@pytest.mark.parametrize("more", [{}, LIGHT], ids=["dark", "radiating"])
def test_rough_gas_keeps_its_books_and_its_bits(lobeflow, more):
    keys = STELLAR | more | {"gravity.enabled": True, "time.max_steps": 12, "time.growth": 5}
    config = lobeflow.config_for(GRID, stirred(GRID, 3))
    run = lobeflow.run(config, keys)
    assert "he4, c12, o16" in run.parameters["gas.species"]
    assert_books_close(run, 1e-12)
    assert run.summary["retries"] == 0

    split = {"tasks.tile_r": 4, "tasks.tile_z": 4, "tasks.fuse": False}
    half = lobeflow.run(config, keys | split | {"time.max_steps": 6}, ranks=2)
    resume(lobeflow, half.folder, {"time.max_steps": 12})
    assert_same_end(half.folder, run.folder)


def test_gas_and_radiation_settle_where_the_black_body_of_the_equation_of_state_is(lobeflow):
    gas = {"density": 100.0, "temperature": 3e8, "fraction_he4": 1.0}
    keys = STELLAR | LIGHT | boundaries("reflect", "reflect") | {"time.max_steps": 12}
    run = lobeflow.evolve(tube(4), gas | {"radiation_energy_density": 1.0}, keys)
    settled = run.snapshot(-1)["temperature"].mean()
    assert show("cooling", settled / gas["temperature"]) < 0.5
    energy = rest_state(lobeflow, gas | {"temperature": settled})[1]
    assert energy == pytest.approx(run.history["energy"][0] / run.history["mass"][0], rel=1e-4)


def test_a_snapshot_starts_the_same_gas(lobeflow):
    first = lobeflow.evolve(GRID, stirred(GRID, 4), STELLAR | {"time.max_steps": 2}).snapshot(-1)
    config = lobeflow.config_for(GRID, {})
    again = lobeflow.run(config, STELLAR | {"problem.file": first.path, "time.max_steps": 1})
    for name in ("pressure", "temperature", "fraction_he4"):
        assert again.snapshot(0)[name] == pytest.approx(first[name], rel=1e-7)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "gas.species"),
        ({"gas.species": "he4, xx9"}, "'xx9' is not a nuclide"),
        ({"gas.species": "he4, He-4"}, "he4 is named twice"),
        ({"gas.species": "he4", "gas.scalars": "he4"}, "gas.scalars too"),
        ({"gas.species": "he4", "gravity.G": 1}, "must be in cgs"),
        ({"gas.species": "he4", "gas.gamma": 1.4}, "does not apply"),
        ({"gas.species": "he4", "radiation.scattering": 0.2} | LIGHT, "has no part in"),
        ({"gas.eos": "ideal"} | LIGHT, "needs stellar matter"),
    ],
    ids=str,
)
def test_bad_keys_are_named(lobeflow, keys, words):
    config = lobeflow.config_for(tube(4), {"density": 1.0, "pressure": 1e15})
    process = lobeflow.attempt("check", config, STELLAR | keys)
    assert process.returncode == 2
    assert words in process.stderr
