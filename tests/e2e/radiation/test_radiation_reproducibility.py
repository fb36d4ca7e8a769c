"""With radiation too, no bit depends on how the work is divided or scheduled."""

import functools

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_same_bits
from support.driver import boundaries
from support.light import radiation
from support.states import distance, rough

SMALL = Grid(nr=17, nphi=22, nz=13, r_max=1.0, z_min=-0.4, z_max=0.5)
# Its second multigrid level has over 32768 cells, and so is divided into tiles like the first.
LARGE = Grid(nr=66, nphi=64, nz=35, r_max=1.0, z_min=-0.25, z_max=0.25)
OPEN = boundaries("outflow", "fixed", "marshak") | {"radiation.incident_flux": 1.0}
PERIODIC = boundaries("outflow", "periodic")
CASES = {
    "open": (SMALL, OPEN | {"gravity.enabled": True, "grid.omega": 0.5, "time.max_steps": 5}),
    "periodic": (SMALL, PERIODIC | {"time.max_steps": 5}),
    "large": (LARGE, OPEN | {"time.max_steps": 2}),
    "large periodic": (LARGE, PERIODIC | {"time.max_steps": 2}),
}
COMMON = radiation(c=100, scattering=30, absorption_opacity=10, temperature_power=-1)


def tiles(r, z):
    return {"tasks.tile_r": r, "tasks.tile_z": z}


@pytest.fixture(scope="module")
def assert_unchanged_by(module_lobeflow):
    @functools.cache
    def baseline(case):
        grid, keys = CASES[case]
        fields = rough(grid, np.random.default_rng(6))
        for name in ("density", "pressure"):
            fields[name] *= np.where(distance(grid, 0.3) > 0.35, 1.0, 1e-5)
        config = module_lobeflow.config_for(grid, fields)
        return config, module_lobeflow.run(config, COMMON | keys | tiles(100, 100))

    def check(case, keys, ranks=1):
        config, whole = baseline(case)
        run = module_lobeflow.run(config, COMMON | CASES[case][1] | keys, ranks)
        assert run.summary["tiles"] > whole.summary["tiles"] == 1
        assert run.summary["linear_iterations"] == whole.summary["linear_iterations"] > 0
        assert_same_bits(run, whole)
        for name in whole.history.names:
            assert np.array_equal(run.history[name], whole.history[name]), name

    return check


@pytest.mark.parametrize("case", ["open", "periodic"])
@pytest.mark.parametrize("tile", [(1, 1), (1, 100), (100, 4), (7, 9)], ids=str)
def test_tile_shapes(assert_unchanged_by, case, tile):
    assert_unchanged_by(case, tiles(*tile))


@pytest.mark.parametrize("scheduler", ["eager", "random", "lws", "dmda"])
def test_two_workers_under_each_scheduler(assert_unchanged_by, scheduler):
    assert_unchanged_by("open", tiles(6, 5) | {"tasks.cpus": 2, "tasks.scheduler": scheduler})


@pytest.mark.parametrize(("case", "ranks"), [("open", 2), ("periodic", 3)])
def test_ranks_with_split_tasks(assert_unchanged_by, case, ranks):
    assert_unchanged_by(case, tiles(6, 5) | {"tasks.fuse": False}, ranks)


def test_tiled_coarse_levels_on_two_workers(assert_unchanged_by):
    assert_unchanged_by("large", tiles(14, 7) | {"tasks.cpus": 2})


def test_tiled_coarse_levels_on_two_ranks(assert_unchanged_by):
    assert_unchanged_by("large periodic", tiles(23, 12), ranks=2)


def test_ranks_that_each_see_few_of_the_patches(assert_unchanged_by):
    assert_unchanged_by("large", tiles(9, 5) | {"tasks.cpus": 1}, ranks=4)
