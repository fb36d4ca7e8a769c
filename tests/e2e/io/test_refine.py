"""Starting from a snapshot on a finer or larger grid."""

import dataclasses

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_gas_is_sound, assert_same_bits, mean_magnitude, order, show
from support.driver import grid_keys
from support.light import ONE_WORKER
from support.restarts import EVERYTHING, GRID, rough_config
from support.states import binary_grid, distance

NO_STEPS = ONE_WORKER | {"time.max_steps": 0}


def start_from(snapshot, grid):
    return grid_keys(grid) | {"problem.name": "file", "problem.file": snapshot.path}


def changed(**sizes):
    return dataclasses.replace(GRID, **sizes)


@pytest.fixture(scope="module")
def coarse(module_lobeflow):
    return module_lobeflow.run(rough_config(module_lobeflow), EVERYTHING | {"time.max_steps": 2})


@pytest.mark.parametrize(
    "grid",
    [
        changed(nr=18, nphi=24, nz=16),
        changed(nr=23, nphi=26, nz=19, r_max=1.7, z_min=-0.77, z_max=1.3),
        changed(r_max=1.2),
        changed(nr=4, nphi=8, nz=5),
    ],
    ids=["twice as fine", "larger and out of step", "larger with the same shape", "coarser"],
)
def test_the_totals_are_kept_and_no_new_extreme_appears(lobeflow, coarse, grid):
    old = coarse.snapshot(-1)
    new = lobeflow.run(coarse.parameters.path, start_from(old, grid) | NO_STEPS).snapshot(0)
    assert_gas_is_sound(new)
    for name in ("density", "pressure", "radiation_energy_density"):
        assert grid.integrate(new[name]) == pytest.approx(GRID.integrate(old[name]), rel=1e-13)
        assert new[name].max() <= old[name].max() * (1 + 1e-13)
    momentum = GRID.integrate(old["density"] * old["velocity_z"])
    assert grid.integrate(new["density"] * new["velocity_z"]) == pytest.approx(momentum, abs=1e-14)


def test_a_vacuum_beside_moving_gas_gains_no_speed(lobeflow):
    random = np.random.default_rng(5)
    density = 10.0 ** random.uniform(-12, 0, GRID.shape)
    fields = {
        "density": density,
        "pressure": density,
        "velocity_z": random.uniform(1, 2, GRID.shape),
    }
    first = lobeflow.evolve(GRID, fields, NO_STEPS)
    finer = start_from(first.snapshot(0), changed(nr=18, nphi=24, nz=16))
    speed = lobeflow.run(first.parameters.path, finer).snapshot(0)["velocity_z"]
    assert 0.9 <= speed.min() < speed.max() <= 2.1


def test_no_bit_depends_on_tiles_or_ranks(lobeflow, coarse):
    keys = start_from(coarse.snapshot(-1), changed(nr=31, nphi=26, nz=19, r_max=2.5)) | NO_STEPS
    tiled = lobeflow.run(coarse.parameters.path, keys | {"tasks.tile_r": 3, "tasks.tile_z": 4}, 2)
    assert_same_bits(tiled, lobeflow.run(coarse.parameters.path, keys))


def test_a_smooth_state_is_remapped_to_second_order(lobeflow):
    def density(grid):
        return 1 + np.exp(-(distance(grid, 0.5) ** 2) / 0.06)

    errors = []
    for n in (12, 24):
        old, new = (Grid(m, 4 * m, m, r_max=1.2, z_min=-0.6, z_max=0.6) for m in (n, 2 * n))
        first = lobeflow.evolve(old, {"density": density(old), "pressure": 1.0}, NO_STEPS)
        run = lobeflow.run(first.parameters.path, start_from(first.snapshot(0), new))
        errors.append(mean_magnitude(new, run.snapshot(0)["density"] - density(new)))
    assert order("remap", errors) > 1.7


def test_a_binary_keeps_its_frame_and_goes_on_by_orbits(lobeflow):
    settled = lobeflow.run("q07_quick", grid_keys(binary_grid(64, 13)) | NO_STEPS)
    keys = start_from(settled.snapshot(-1), binary_grid(96, 20)) | {"time.orbits": 0.002}
    run = lobeflow.run("q07_quick", keys | ONE_WORKER)
    assert run.summary["omega"] == settled.scf["omega"]
    assert run.summary["time"] == pytest.approx(0.002 * settled.period)
    assert run.history["mass"][0] == pytest.approx(settled.history["mass"][-1], rel=1e-13)
    for total in ("angular_momentum", "energy"):
        change = run.history[total][0] / settled.history[total][-1] - 1
        assert abs(show(f"change of {total}", change)) < 0.03


def test_a_given_omega_wins(lobeflow, coarse):
    keys = start_from(coarse.snapshot(-1), GRID) | NO_STEPS
    assert lobeflow.run("sod", keys).summary["omega"] == 0.5
    assert lobeflow.run("sod", keys | {"grid.omega": 0}).summary["omega"] == 0


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        (changed(r_max=0.9), "grid.r_max >= 1"),
        (changed(z_min=0.0, equatorial_symmetry=True), "grid.equatorial_symmetry must be false"),
    ],
)
def test_a_grid_that_would_lose_gas_is_refused(lobeflow, coarse, grid, words):
    process = lobeflow.attempt("check", "sod", start_from(coarse.snapshot(-1), grid))
    assert process.returncode == 2
    assert words in process.stderr
