"""Donors over their Roche lobes, and the rate that is predicted for them."""

import numpy as np
import pytest
from scipy.optimize import brentq

from support.checks import assert_same_bits, show
from support.driver import grid_keys
from support.equilibrium import (
    BALANCED,
    PAIR,
    assert_at_rest_on_the_grid,
    assert_holds_its_gas,
    assert_level,
    cells_of,
    effective_potential,
)
from support.states import binary_grid, distance

FINER = BALANCED | grid_keys(binary_grid(96, 20))


def saddle(run):
    """L1's place, Phi_eff and sqrt(Phi_yy Phi_zz), by Newton's sum over the stars' cells."""
    grid, omega, density = run.grid, run.scf["omega"], run.snapshot(0)["density"]
    wet = cells_of(run, "star")
    mass = (density * grid.volume)[wet]
    x, y, z = (np.broadcast_to(along, grid.shape)[wet] for along in (grid.x, grid.y, grid.z))

    def away(at):
        return np.sqrt((x - at) ** 2 + y**2 + z**2)

    l1 = brentq(lambda at: mass @ ((at - x) / away(at) ** 3) - omega**2 * at, 0.0, 0.5)
    d = away(l1)
    phi_yy, phi_zz = (mass @ (1 / d**3 - 3 * across**2 / d**5) for across in (y, z))
    return l1, -mass @ (1 / d) - (omega * l1) ** 2 / 2, np.sqrt((phi_yy - omega**2) * phi_zz)


@pytest.mark.parametrize("fill", [1.035, 1.2])
def test_the_donor_is_level_and_on_its_own_side(lobeflow, fill):
    run = lobeflow.scf("q07b", FINER | {"binary.donor_fill": fill})
    donor, cells = run.scf["donor"], cells_of(run, "donor")
    level = assert_level(run, "donor")
    assert_holds_its_gas(run, "accretor")
    assert_at_rest_on_the_grid(run)

    l1, at_l1, _ = saddle(run)
    nearest = np.broadcast_to(run.grid.x, run.grid.shape)[cells].min()
    assert nearest == pytest.approx(l1, abs=run.grid.r_faces[1])
    assert donor["depth_above_l1"] == pytest.approx(level - at_l1, abs=1e-3)
    assert donor["fill"] == pytest.approx(fill, rel=1e-12)
    near = distance(run.grid, donor["x"]) < donor["x"] - l1
    lobe = run.grid.integrate(near & (effective_potential(run) < at_l1))
    counted = np.cbrt(run.grid.integrate(cells) / lobe)
    assert show("fill, by counting cells", counted) == pytest.approx(fill, abs=0.005)


def test_a_cell_that_goes_in_and_out_at_the_neck_does_not_stop_the_search(lobeflow):
    pair = {"binary.donor_mass": "0.5Msun", "binary.accretor_mass": "0.7Msun"}
    run = lobeflow.scf("fates", pair | {"grid.cells_per_radius": 4})
    assert run.scf["donor"]["fill"] == pytest.approx(1.08, abs=1e-5)
    assert run.scf["donor"]["mass"] / run.scf["accretor"]["mass"] == pytest.approx(5 / 7, rel=1e-12)


def test_the_prediction_is_the_closed_form_for_an_isentropic_donor(lobeflow):
    run = lobeflow.scf("q07b", FINER | {"binary.donor_fill": 1.01})
    donor, curvature = run.scf["donor"], saddle(run)[2]
    flow = 2 * np.pi / curvature * (0.3 / donor["K"]) ** 1.5 * donor["depth_above_l1"] ** 3
    expected = flow / (3 * np.sqrt(2)) * run.scf["period"] / donor["mass"]
    error = run.scf["predicted_transfer_rate"] / expected - 1
    assert abs(show("error of the rate", error)) <= 0.02


@pytest.mark.parametrize(
    ("config", "keys"),
    [
        ("q07b", PAIR),
        ("q07b", PAIR | {"gas.scheme": "central"}),
        ("q07b", PAIR | {"binary.index": 2, "binary.accretor_density": 2.2}),
        ("white_dwarfs", BALANCED | {"grid.nr": 30, "grid.nphi": 48, "grid.nz": 10}),
    ],
    ids=["balanced", "central", "n = 2", "white dwarfs"],
)
def test_a_rate_chooses_the_fill_that_gives_it(lobeflow, config, keys):
    chosen = lobeflow.scf(config, keys | {"binary.transfer_rate": 1e-4}).scf
    assert chosen["predicted_transfer_rate"] == pytest.approx(1e-4, rel=1e-4)
    given = lobeflow.scf(config, keys | {"binary.donor_fill": chosen["donor"]["fill"]}).scf
    assert given["predicted_transfer_rate"] == pytest.approx(1e-4, rel=0.01)


def test_a_run_with_a_rate_repeats_and_resumes(lobeflow):
    run = lobeflow.run("q07b", PAIR | {"binary.transfer_rate": 1e-4, "time.max_steps": 1})
    assert run.parameters["binary.donor_fill"] == "auto"
    assert_same_bits(run, lobeflow.run(run.folder / "parameters.ini"))
    process = lobeflow.call("resume", run.folder, "time.max_steps=2")
    assert process.returncode == 0, process.stderr
    process = lobeflow.call("resume", run.folder, "time.max_steps=3", "binary.transfer_rate=1e-3")
    assert "binary.transfer_rate cannot change" in process.stderr


@pytest.mark.parametrize(
    ("keys", "is_idle"),
    [
        ({}, True),
        ({"binary.driving_rate": 0.01}, False),
        ({"binary.transfer_rate": 2e-4}, False),
        ({"gas.scheme": "central"}, False),
    ],
    ids=str,
)
def test_the_start_says_whether_mass_will_pass(lobeflow, keys, is_idle):
    process = lobeflow.attempt("scf", "q07b", PAIR | keys)
    assert process.returncode == 0, process.stderr
    assert ("no mass will pass" in process.stdout) == is_idle
    assert ("binary.transfer_rate" in process.stdout) == is_idle
    assert ("0.0002 of its mass an orbit" in process.stdout) == ("binary.transfer_rate" in keys)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"binary.donor_fill": 1.21}, "out of range"),
        ({"binary.donor_fill": 1.1, "binary.transfer_rate": 1e-4}, "chooses the donor's size"),
        ({"binary.transfer_rate": 1}, "binary.transfer_rate = 1 is too high"),
        (
            {"binary.mass_ratio": 0.02, "binary.donor_fill": 1.2}
            | {"grid.nr": 60, "grid.nphi": 256, "grid.nz": 13, "grid.r_max": 3.4},
            "outer Lagrange point",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_too_large_a_donor_is_refused(lobeflow, keys, cause):
    process = lobeflow.attempt("scf", "q07b", PAIR | keys)
    assert process.returncode == 2
    assert cause in process.stderr
