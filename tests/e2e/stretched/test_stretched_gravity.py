"""The potential far from the stars, what orbits in it, and what escapes."""

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_books_close, largest, show
from support.states import distance

GRAVITY = {"gravity.enabled": True}


def ball(grid, x=0.0, z=0.0, radius=0.4):
    """Of unit mass, and n = 1."""
    density = np.sinc(np.minimum(distance(grid, x, 0.0, z) / radius, 1.0))
    density = density / grid.integrate(density)
    return {"density": density, "pressure": 2 / np.pi * (radius * density) ** 2}


@pytest.mark.parametrize(
    ("grid", "z"),
    [
        (Grid(40, 32, 13, 1.5, 0.0, 0.4875, True, extent=15.0), 0.0),
        (Grid(80, 32, 25, 1.5, 0.0, 0.4875, True, extent=15.0), 0.0),
        (Grid(24, 32, 20, 1.5, -0.55, 0.7, extent=15.0, growth=1.1), 0.1),
    ],
    ids=["coarse", "fine", "both halves"],
)
def test_the_far_potential_is_a_point_masss(lobeflow, grid, z):
    run = lobeflow.evolve(grid, ball(grid, 0.6, z), GRAVITY | {"time.max_steps": 1})
    apart = distance(grid, 0.6, 0.0, z)
    error = run.snapshot(0)["gravitational_potential"] * apart + 1
    assert show("far", largest(error[apart > 1.5])) <= 0.005


@pytest.mark.each_scheme
def test_the_books_close_with_mass_in_the_stretched_cells(lobeflow):
    grid = Grid(8, 16, 8, 0.5, -0.25, 0.25, extent=2.0, growth=1.25)
    keys = GRAVITY | {"grid.omega": 0.3, "time.max_steps": 40, "time.growth": 2}
    run = lobeflow.evolve(grid, ball(grid, 0.5, 0.1, radius=0.9), keys)
    assert_books_close(run)


@pytest.mark.each_scheme
@pytest.mark.parametrize(("speed", "unbound"), [(0.9, 0.0), (1.25, 1.0)])
def test_what_leaves_is_bound_or_not_by_its_speed(lobeflow, speed, unbound):
    """A light, cold shell is thrown from a star, at this share of the speed of escape."""
    grid = Grid(12, 8, 12, 0.6, 0.0, 0.6, True, extent=2.0, growth=1.05)
    radius = distance(grid, 0.0)
    shell = 1e-4 * ((radius > 1.3) & (radius < 1.7))
    star, outward = ball(grid), (shell > 0) * speed * np.sqrt(2 / radius) / radius
    fields = {"density": star["density"] + shell, "pressure": star["pressure"] + 1e-4 * shell}
    fields |= {"velocity_r": outward * grid.r, "velocity_z": outward * grid.z}
    fields["velocity_theta"] = (0.05 * (shell > 0) - 0.5) * grid.r
    keys = GRAVITY | {"gas.gamma": 2, "grid.omega": 0.5, "time.end": 0.6}
    history = lobeflow.evolve(grid, fields, keys).history
    assert history["mass_outflow"][-1] > 0.1 * grid.integrate(shell)
    for total in ("mass", "angular_momentum"):
        share = history[f"{total}_outflow_unbound"][-1] / history[f"{total}_outflow"][-1]
        assert show(f"unbound share of the {total}", share) == pytest.approx(unbound, abs=1e-3)


@pytest.mark.each_scheme
def test_a_lone_star_falls_toward_a_cloud_in_the_growing_cells(lobeflow):
    """As a merger's remnant must toward its tail: that pull is no self-force to take back."""
    grid, apart, time = Grid(16, 32, 12, 0.8, 0.0, 0.6, True, extent=4.0, growth=1.15), 2.0, 0.1
    star, cloud = ball(grid), 0.05 * ball(grid, apart, radius=0.6)["density"]
    fields = {"density": star["density"] + cloud, "pressure": star["pressure"] + 1e-3 * cloud}
    last = lobeflow.evolve(grid, fields, GRAVITY | {"gas.gamma": 2, "time.end": time}).snapshot(-1)
    along_x = last["velocity_r"] * np.cos(grid.phi) - last["velocity_theta"] * np.sin(grid.phi)
    momentum = grid.integrate(last["density"] * along_x * (grid.r < grid.r_max))
    newtons = 0.05 * time / apart**2
    assert show("momentum, over Newton's", momentum / newtons) == pytest.approx(1, abs=0.03)
