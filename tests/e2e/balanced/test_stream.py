"""A donor that overfills its lobe passes what theory says, and the orbit answers as it should."""

import numpy as np
import pytest

from lobeflow.transfer import predict
from support.checks import largest, show
from support.orbits import (
    COARSE,
    FINE,
    MEDIUM,
    OVERFLOWING,
    assert_books_close_each_orbit,
    change_between,
    mass_passed,
    mean_rate,
    orbits,
    run_pair,
    spin_per_mass,
    stream_degrees,
)

SPIN_AT_L1 = 0.39  # of corotating gas there, about the accretor
BALLISTIC_DEGREES = 19.62
SETTLED = (0.3, 0.6)  # orbits


def stream(lobeflow, size, keys):
    return run_pair(lobeflow, "lobe-filling", size, {"time.orbits": SETTLED[1]} | keys)


def efficiency(run):
    return mean_rate(run, *SETTLED) / run.scf["predicted_transfer_rate"]


@pytest.fixture(scope="module")
def run(module_lobeflow):
    return stream(module_lobeflow, COARSE, OVERFLOWING | {"output.history_every": 1})


def test_the_rate_is_steady_and_near_the_nozzles(run):
    assert 0.5 <= show("rate over the nozzle's", efficiency(run)) <= 1
    flux = run.history["l1_flux"][orbits(run) > SETTLED[0]]
    assert show("unsteadiness", np.ptp(flux) / flux.mean()) <= 0.2


def test_the_flux_is_what_the_donor_loses(run):
    lost = -change_between(run, run.history["donor_mass"], *SETTLED)
    assert lost == pytest.approx(mass_passed(run, *SETTLED), rel=0.03)


def test_the_spins_change_by_what_the_stream_carries(run):
    assert 0.2 <= show("accretor's", spin_per_mass(run, "accretor", *SETTLED)) <= SPIN_AT_L1
    assert -0.25 <= show("donor's", spin_per_mass(run, "donor", *SETTLED)) <= 0


def test_the_self_torque_is_taken_back(run):
    total = run.history["angular_momentum"][0]
    assert show("self-torque", largest(run.history["self_torque"]) / total) > 1e-6
    assert_books_close_each_orbit(run)


def test_thin_gas_costs_few_steps(run):
    alone = run.summary["time"] / (2 * run.history["dt"][1])  # the first is half of theirs
    assert show("steps over the stars' own", run.summary["steps"] / alone) <= 1.5
    assert run.summary["retries"] < 0.01 * run.summary["steps"]


@pytest.mark.full
@pytest.mark.parametrize("fill", [1.01, 1.035])
def test_the_rate_and_the_angle_hold_on_a_finer_grid(large_lobeflow, fill):
    coarse, fine = (
        stream(large_lobeflow, size, {"binary.donor_fill": fill}) for size in (COARSE, FINE)
    )
    assert 0.5 <= show("rate over the nozzle's, coarse", efficiency(coarse)) <= 1
    assert 0.5 <= show("rate over the nozzle's, fine", efficiency(fine)) <= 1
    assert mean_rate(coarse, *SETTLED) == pytest.approx(mean_rate(fine, *SETTLED), rel=0.1)
    assert show("degrees", stream_degrees(fine, 0.05, 0.25)) == pytest.approx(
        BALLISTIC_DEGREES, abs=5
    )


@pytest.mark.full
def test_the_slow_evolution_converges_on_the_orbit_averaged_model(large_lobeflow):
    runs = [stream(large_lobeflow, n, OVERFLOWING | {"time.orbits": 15}) for n in (COARSE, MEDIUM)]
    for run in runs:
        period, mass = run.scf["period"], run.scf["donor"]["mass"]
        expected = predict(run).at("rate", np.array([14.5 * period]))[0] * period / mass
        assert show("rate over the model's", mean_rate(run, 14, 15) / expected) == pytest.approx(
            1, abs=0.2
        )
        assert show("accretor's", spin_per_mass(run, "accretor", 1, 15)) <= SPIN_AT_L1
        assert show("donor's", spin_per_mass(run, "donor", 1, 15)) <= 0
        assert_books_close_each_orbit(run)
    assert mean_rate(runs[0], 14, 15) == pytest.approx(mean_rate(runs[1], 14, 15), rel=0.2)
