"""Pairs that are driven into contact run away and merge."""

import numpy as np
import pytest

from lobeflow.experiments.measures import orbits_apart, unbound_share
from support.checks import assert_gas_is_sound, show
from support.orbits import COARSE, OVERFLOWING, assert_books_close_each_orbit, run_pair

pytestmark = pytest.mark.full

DRIVEN = OVERFLOWING | {"binary.driving_rate": 0.03, "binary.driving_orbits": 2, "time.orbits": 3.5}
HEAVY_DONOR = {"binary.mass_ratio": 1.3, "binary.accretor_density": 1.3, "grid.nz": 14}


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("lobe-filling", {}),
        ("lobe-filling", HEAVY_DONOR | {"grid.z_max": 1.3744}),
        ("white dwarfs", {}),
        ("radiating", {}),
    ],
    ids=["q = 0.7", "q = 1.3", "white dwarfs", "radiating"],
)
def test_the_pair_merges(lobeflow, name, keys):
    run = run_pair(lobeflow, name, COARSE, DRIVEN | keys)
    assert run.history["separation"][-1] == 0
    assert show("merges after", orbits_apart(run)) > 1
    assert show("retries a step", run.summary["retries"] / run.summary["steps"]) < 0.01
    assert_gas_is_sound(run.snapshot(-1))
    assert_books_close_each_orbit(run)


def test_the_debris_of_a_disrupted_donor_stays_bound_and_in_place(lobeflow):
    """On the stretched grid. Gas is unbound only from the tip of the tail."""
    keys = {"grid.cells_per_radius": 6, "binary.donor_fill": 1.15, "time.orbits": 6}
    run = lobeflow.run("q07_merger", keys)
    history = run.history
    assert history["separation"][history["time"] > 4.5 * run.period].max() == 0
    assert show("unbound", unbound_share(run).max()) < 3e-3
    drift = np.hypot(history["com_x"], history["com_y"]).max() / history["separation"][0]
    assert show("the centre's drift", drift) < 0.1
    assert_books_close_each_orbit(run)
