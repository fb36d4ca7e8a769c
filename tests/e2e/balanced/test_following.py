"""A grid that turns with a shrinking orbit sees what a grid of fixed speed does."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, trapezoid

from lobeflow import Grid, Run
from support.checks import largest, show
from support.orbits import TINY, assert_books_close_each_orbit, run_pair
from support.restarts import assert_same_end, resume
from support.states import distance

DRIVEN = {
    "binary.donor_fill": 0.8,
    "binary.accretor_density": 1.5,
    "binary.driving_rate": 0.04,
    "radiation.c": 10,
    "output.history_every": 2,
    "time.orbits": 0.6,
}


@pytest.fixture(scope="module")
def following(module_lobeflow):
    return run_pair(module_lobeflow, "detached", TINY, DRIVEN)


@pytest.fixture(scope="module")
def fixed(module_lobeflow):
    return run_pair(module_lobeflow, "detached", TINY, DRIVEN | {"grid.follow_orbit": False})


def apart(run):
    history = run.history
    x, y = (history[f"donor_{axis}"] - history[f"accretor_{axis}"] for axis in "xy")
    return x + 1j * y


def test_the_stars_keep_their_places_on_the_grid(following, fixed):
    slip = show("radians, on a fixed grid", largest(np.angle(apart(fixed))))
    assert show("radians, following", largest(np.angle(apart(following)))) <= slip / 3
    assert np.all(fixed.history["grid_omega"] == fixed.scf["omega"])


def test_the_angle_is_the_integral_of_omega(following):
    history = following.history
    assert show("spin-up", history["grid_omega"][-1] / history["grid_omega"][0]) > 1.03
    turned = cumulative_trapezoid(history["grid_omega"], history["time"], initial=0)
    assert history["grid_angle"] == pytest.approx(turned, rel=1e-3)
    assert following.snapshot(-1).omega == history["grid_omega"][-1]


def test_both_see_the_same_inertial_orbit_and_strain(following, fixed):
    def at_the_end(run):
        history = run.history
        strain = history["strain_plus"][-1] + 1j * history["strain_cross"][-1]
        return apart(run)[-1] * np.exp(1j * history["grid_angle"][-1]), strain

    assert following.summary["time"] == pytest.approx(0.6 * following.scf["period"], rel=1e-14)
    (orbit, strain), (other_orbit, other_strain) = at_the_end(following), at_the_end(fixed)
    assert show("orbit", abs(orbit / other_orbit - 1)) <= 3e-3
    assert show("strain", abs(strain / other_strain - 1)) <= 0.02


def test_driving_and_the_books_are_right(following, fixed):
    for run in (following, fixed):
        spin = run.history["angular_momentum"]
        assert spin[-1] / spin[0] == pytest.approx(np.exp(-0.04 * 0.6), rel=1e-6)
        assert_books_close_each_orbit(run)
    history = following.history
    expected = -trapezoid(history["angular_momentum"], history["grid_omega"])
    assert history["energy_added_frame"][-1] == pytest.approx(expected, rel=1e-3)


def test_a_resumed_run_goes_on_exactly(lobeflow):
    keys = DRIVEN | {"time.growth": 5, "scf.tolerance": 1e-5}
    whole, half = (
        run_pair(lobeflow, "detached", TINY, keys | {"time.max_steps": n}) for n in (12, 6)
    )
    resume(lobeflow, half.folder, {"time.max_steps": 12})
    assert Run(half.folder).history["grid_omega"][-1] != whole.scf["omega"]
    assert_same_end(half.folder, whole.folder)


def test_following_needs_gravity(lobeflow):
    process = lobeflow.attempt("check", "sod", {"grid.follow_orbit": True})
    assert process.returncode == 2
    assert "gravity.enabled" in process.stderr


@pytest.mark.parametrize(("arc", "is_followed"), [(0.15, True), (0.8, False)], ids=["star", "tail"])
def test_a_donor_that_is_torn_into_a_tail_is_not_followed(lobeflow, arc, is_followed):
    """Both lie well clear of the accretor, and lag behind the grid."""
    grid = Grid(24, 48, 6, 3.0, 0.0, 0.75, True)
    accretor = np.maximum(1 - (distance(grid, -0.2) / 0.5) ** 2, 0)
    along = np.angle(np.exp(1j * grid.phi)) / arc
    donor = 0.05 * np.maximum(1 - along**2 - ((grid.r - 2.2) ** 2 + grid.z**2) / 0.4**2, 0)
    fields = {"density": accretor + donor, "pressure": 0.1 * (accretor + donor) ** 2}
    fields |= {"donor_fraction": donor > 0, "velocity_theta": -0.05 * (donor > 0)}
    keys = {"gravity.enabled": True, "grid.omega": 0.1, "grid.follow_orbit": True}
    run = lobeflow.evolve(grid, fields, keys | {"time.max_steps": 3})
    assert (run.history["grid_omega"][-1] < 0.1) == is_followed
