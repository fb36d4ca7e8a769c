"""Gas under gas.thin_density takes a first-order flux, and denser gas does not notice."""

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_books_close, assert_same_bits, largest, order, show
from support.driver import boundaries
from support.orbits import OVERFLOWING, TINY, mass_passed, run_pair

PERIODIC = boundaries("reflect", "periodic")


def carried_wave(lobeflow, nz, thin_density):
    """The largest error of a wave of density, once it has gone round the grid."""
    grid = Grid(4, 8, nz, r_max=10.0, z_min=0.0, z_max=1.0)
    density = 1 + 0.01 * np.sin(2 * np.pi * grid.z)
    keys = PERIODIC | {"time.end": 1, "time.growth": 2, "gas.thin_density": thin_density}
    keys |= {"time.max_dt": 0.2 / nz}
    run = lobeflow.evolve(grid, {"density": density, "pressure": 0.1, "velocity_z": 1.0}, keys)
    assert_books_close(run)
    return largest(run.snapshot(-1)["density"] - density)


@pytest.mark.each_scheme
def test_thin_gas_converges_at_first_order(lobeflow):
    errors = [carried_wave(lobeflow, nz, 2) for nz in (96, 192)]
    assert 0.8 <= order("thin", errors) <= 1.1
    assert carried_wave(lobeflow, 96, 0.5) < 0.1 * errors[0]


@pytest.mark.each_scheme
def test_no_bit_depends_on_how_patches_of_it_are_tiled(lobeflow):
    grid, random = Grid(9, 44, 8, r_max=1.0, z_min=0.0, z_max=1.0), np.random.default_rng(3)
    density = np.where(random.random(grid.shape) < 0.02, 1.0, 1e-3)
    config = lobeflow.config_for(grid, {"density": density, "pressure": density})
    keys = {"time.max_steps": 6, "time.growth": 3, "gas.thin_density": 0.01, "gas.tracer": True}
    whole = lobeflow.run(config, keys)
    cut = lobeflow.run(config, keys | {"tasks.tile_r": 3, "tasks.tile_z": 4, "tasks.fuse": False})
    assert_same_bits(whole, cut)
    assert_books_close(whole)


def test_a_stream_does_not_notice(lobeflow):
    keys = OVERFLOWING | {"time.orbits": 0.3, "time.growth": 2}
    usual, without = (
        run_pair(lobeflow, "lobe-filling", TINY, keys | {"gas.thin_density": thin})
        for thin in ("auto", 0)
    )
    peak = usual.history["max_density"][0]
    assert usual.parameters.number("gas.thin_density") == pytest.approx(1e-9 * peak, rel=0.5)
    change = mass_passed(usual, 0, 0.3) / mass_passed(without, 0, 0.3) - 1
    assert 0 < show("change of the mass passed", abs(change)) <= 0.01


def test_light_on_it_does_not_set_the_step(lobeflow):
    keys = OVERFLOWING | {"time.orbits": 0.15, "time.growth": 2}
    dark, lit = (run_pair(lobeflow, name, TINY, keys) for name in ("lobe-filling", "radiating"))
    assert show("steps with light", lit.summary["steps"] / dark.summary["steps"]) <= 1.2
    assert_books_close(lit, 1e-12)
