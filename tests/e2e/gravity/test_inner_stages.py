"""The potential of a step's later stages, extrapolated from the first two."""

import numpy as np
import pytest

from lobeflow import Grid, Run
from support.checks import assert_books_close, order, show
from support.driver import REPO
from support.orbits import wander
from support.restarts import resume
from support.states import distance

KEY = "gravity.inner_stages"
GRID = Grid(nr=10, nphi=16, nz=8, r_max=1.0, z_min=0.0, z_max=0.8, equatorial_symmetry=True)
STAR = {"grid.nr": 14, "grid.nphi": 8, "grid.nz": 14, "grid.r_max": 1.4, "grid.z_max": 1.4}
TURNING = {"gravity.enabled": True, "grid.omega": 0.5}


def clouds():
    """Smooth, lopsided and far from balance, so that the potential changes and has a torque."""
    density = 0.2 + np.exp(-((distance(GRID, 0.4) / 0.3) ** 2))
    density = density + 0.5 * np.exp(-((distance(GRID, -0.2, 0.4) / 0.3) ** 2))
    return {"density": density, "pressure": 0.3 * density, "velocity_theta": 0.5 * GRID.r**2}


@pytest.mark.parametrize("integrator", ["rk43", "rk3"])
def test_a_star_stays_still(lobeflow, integrator):
    run = lobeflow.run("polytrope", STAR | {"time.integrator": integrator, "time.end": 5})
    assert run.parameters[KEY] == "extrapolated"
    assert show("wander of the peak", wander(run, "max_density")) <= 1e-12


@pytest.mark.parametrize("integrator", ["rk43", pytest.param("rk3", marks=pytest.mark.full)])
def test_it_converges_on_the_solved_potential_and_the_books_close(lobeflow, integrator):
    """Merging reads the potential once a stage, however short, which would add a first order."""
    config, errors, solutions = lobeflow.config_for(GRID, clouds()), [], []

    def mean(difference):
        return GRID.integrate(np.abs(difference)) / GRID.integrate(clouds()["density"])

    for dt in (0.008, 0.004, 0.002):
        keys = TURNING | {"time.integrator": integrator, "grid.axis": "resolve"}
        keys |= {"time.end": 0.2, "time.max_dt": dt}
        solved, run = (lobeflow.run(config, keys | {KEY: way}) for way in ("solved", "auto"))
        assert_books_close(run)
        solutions.append(solved.snapshot(-1)["density"])
        errors.append(mean(run.snapshot(-1)["density"] - solutions[-1]))
    assert order("difference in density", errors) >= 1.85
    assert 0 < errors[0] <= show("what half the step changes", mean(solutions[1] - solutions[0]))


def test_the_books_close_with_merged_rings(lobeflow):
    run = lobeflow.evolve(GRID, clouds(), TURNING | {"time.end": 0.5})
    assert_books_close(run)


def test_an_old_checkpoint_goes_on_solving_until_it_is_told(lobeflow):
    old = REPO / "tests" / "fixtures" / "checkpoint_v4.h5"
    resume(lobeflow, old, {"output.dir": "on", "time.max_steps": 6})
    folder = lobeflow.folder / "on"
    assert [Run(folder).parameters[key] for key in ("gas.scheme", KEY)] == ["balanced", "solved"]
    resume(lobeflow, folder, {"time.max_steps": 8, KEY: "auto"})
    assert Run(folder).parameters[KEY] == "extrapolated"
    assert_books_close(Run(folder))


def test_the_central_scheme_solves_and_refuses_to_extrapolate(lobeflow):
    keys = STAR | {"gas.scheme": "central"}
    assert "inner_stages = solved" in lobeflow.attempt("check", "polytrope", keys).stdout
    process = lobeflow.attempt("check", "polytrope", keys | {KEY: "extrapolated"})
    assert process.returncode == 2
    for words in (KEY, "would not conserve angular momentum", "gas.scheme = central"):
        assert words in process.stderr
