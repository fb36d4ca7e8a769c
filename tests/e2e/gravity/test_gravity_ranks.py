"""How the gravity solvers divide their work among ranks, and the messages that it takes."""

import csv

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_same_bits
from support.states import rough

# Five bands, the last of them partly filled. Four ranks lie two by two on it.
GRID = Grid(nr=24, nphi=72, nz=18, r_max=1.0, z_min=-0.4, z_max=0.5)
SOLVES = 4  # in a step of rk43
KEYS = {"gravity.enabled": True, "time.max_steps": 1, "time.integrator": "rk43", "tasks.cpus": 1}
ONE_TILE = {"tasks.tile_r": GRID.nr, "tasks.tile_z": GRID.nz}


@pytest.fixture(scope="module")
def config(module_lobeflow):
    return module_lobeflow.config_for(GRID, rough(GRID, np.random.default_rng(1)))


@pytest.fixture(scope="module")
def serial(module_lobeflow, config):
    return module_lobeflow.run(config, KEYS | ONE_TILE)


def sends(run):
    with (run.folder / "ranks.csv").open() as file:
        return np.array([int(row["sends"]) for row in csv.DictReader(file)])


@pytest.mark.parametrize("tile", [(6, 9), pytest.param((3, 3), marks=pytest.mark.full)], ids=str)
@pytest.mark.parametrize(
    ("ranks", "workers", "partners", "passes"),
    [(2, 1, 1, "gravity_solve"), (4, 2, 2, "gravity_lines")],
    ids=["whole bands", "three passes"],
)
def test_a_solve_sends_two_messages_to_each_partner_whatever_the_tiles(
    lobeflow, config, serial, ranks, workers, partners, passes, tile
):
    keys = KEYS | {"tasks.cpus": workers, "tasks.tile_r": tile[0], "tasks.tile_z": tile[1]}
    run = lobeflow.run(config, keys, ranks)
    halos = sends(lobeflow.run(config, keys | {"gravity.enabled": False}, ranks))
    assert list(sends(run) - halos) == ranks * [SOLVES * 2 * partners]
    assert passes in run.summary["task_seconds"]
    assert_same_bits(run, serial)


@pytest.mark.parametrize("solver", ["direct", pytest.param("cg", marks=pytest.mark.full)])
def test_more_ranks_than_bands_with_ragged_slabs(lobeflow, config, solver):
    keys = KEYS | {"gravity.solver": solver, "time.max_steps": 0}
    run = lobeflow.run(config, keys | {"tasks.tile_r": 5, "tasks.tile_z": 6}, ranks=6)
    assert_same_bits(run, lobeflow.run(config, keys | ONE_TILE))
