"""The orbit-averaged model of mass transfer, against exact limits."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from lobeflow.transfer.lobe import saddle
from lobeflow.transfer.model import MERGING_FILL, Driving
from lobeflow.transfer.stars import polytrope, white_dwarf
from lobeflow.transfer.stream import impact_angular_momentum
from support.checks import show
from support.stars import eggleton
from support.transfer import MODEL, PAIR, PERIOD

SUN, G, A, B = 1.98841e33, 6.6743e-8, 6.002332e22, 1.947864e6
WHITE_DWARF = white_dwarf(A, B, G)


def total_angular_momentum(track):
    reduced = (
        track.donor_mass * track.accretor_mass / np.sqrt(track.donor_mass + track.accretor_mass)
    )
    return reduced * np.sqrt(track.separation) + track.donor_spin + track.accretor_spin


@pytest.mark.parametrize("n", [1.0, 1.5, 2.0])
def test_the_rate_is_the_most_that_the_streamlines_through_l1_can_carry(n):
    K, pair = 0.3, PAIR._replace(fill=1 + 1e-6)
    omega, radius, tide = 2 * np.pi / PERIOD, pair.lobe_radius, saddle(pair.q).tide
    depth = 1e-6 * (pair.donor_mass / radius - 2 / 3 * (omega * radius) ** 2)

    def greatest_flux(head):
        def flux(share):
            return (share * head / ((n + 1) * K)) ** n * np.sqrt(2 * (1 - share) * head)

        return flux(minimize_scalar(lambda share: -flux(share), bounds=(0, 1), method="bounded").x)

    def ring(s):
        return 2 * np.pi * s * greatest_flux(depth * (1 - s**2))

    semi_axes = np.sqrt(2 * depth / (omega**2 * np.array([tide - 1, tide])))
    expected = semi_axes.prod() * quad(ring, 0, 1, epsabs=0, epsrel=1e-6)[0]
    ideal = replace(MODEL, structure=polytrope(n, K), efficiency=1.0)
    assert ideal.rate(pair) / expected == pytest.approx(1, rel=1e-4)
    assert ideal.fill_for(pair, expected) - 1 == pytest.approx(1e-6, rel=1e-4)


def test_white_dwarfs_have_chandrasekhars_radii():
    # A light one is an n = 3/2 polytrope, with R M^(1/3) = K / (0.42422 G).
    light = 1e-3 * SUN
    radius = WHITE_DWARF.K / (0.42422 * G * light ** (1 / 3))
    assert WHITE_DWARF.radius(light) == pytest.approx(radius, rel=2e-3)
    # From his table, for 1/y0^2 at the centre.
    length = np.sqrt(2 * A / (np.pi * G)) / B
    for centre, eta, omega in [
        (0.5, 3.5330, 0.7070),
        (0.1, 4.0690, 1.5186),
        (0.02, 4.9857, 1.8652),
    ]:
        radius = WHITE_DWARF.radius(4 * np.pi * length**3 * B * omega)
        assert radius == pytest.approx(length * eta * np.sqrt(centre), rel=2e-3)


@pytest.mark.parametrize("gyration", [MODEL.gyration, math.inf])
def test_mass_and_angular_momentum_are_conserved(gyration):
    track = replace(MODEL, gyration=gyration).evolve(PAIR, 0, 60 * PERIOD)
    assert track.donor_mass[-1] < 0.97 * PAIR.donor_mass
    assert np.ptp(track.donor_mass + track.accretor_mass) < 1e-15
    assert np.ptp(total_angular_momentum(track)) < 1e-13
    # Peeling a rigid rotator leaves it a spin that goes as M^(1 / gyration).
    peeled = (track.donor_mass / PAIR.donor_mass) ** (1 / gyration)
    assert track.donor_spin == pytest.approx(PAIR.donor_spin * peeled, rel=1e-8)
    radius = track.fill * track.separation * eggleton(track.donor_mass / track.accretor_mass)
    assert radius**3 * track.donor_mass == pytest.approx(radius[0] ** 3 * PAIR.donor_mass)


@pytest.mark.parametrize(("q", "grows"), [(0.62, False), (0.65, True)])
def test_without_torques_the_transfer_is_unstable_above_the_known_mass_ratio(monkeypatch, q, grows):
    """0.634, for n = 3/2 and Eggleton's lobe."""
    monkeypatch.setattr("lobeflow.transfer.model.impact_angular_momentum", lambda *_: 0.0)
    pair = PAIR._replace(donor_mass=q * PAIR.accretor_mass, donor_spin=0.0)
    track = MODEL.evolve(pair, 0, 3 * PERIOD)
    assert (track.rate[-1] > track.rate[0]) == grows
    constant = track.separation * (track.donor_mass * track.accretor_mass) ** 2
    assert constant == pytest.approx(constant[0], rel=1e-12)


def test_shallow_contact_runs_away_as_the_analytic_solution():
    """With d(depth)/dt proportional to depth^3, the rate goes as (1 - t/T)^(-3/2)."""
    model, pair = replace(MODEL, efficiency=1e6), PAIR._replace(fill=1 + 1e-4)
    first = model.evolve(pair, 0, 0.01 * PERIOD)
    runaway = 1.5 * first.time[-1] / np.log(first.rate[-1] / first.rate[0])
    track = model.evolve(pair, 0, 0.75 * runaway)
    assert track.rate / track.rate[0] == pytest.approx((1 - track.time / runaway) ** -1.5, rel=0.01)


def test_driving_shrinks_a_detached_orbit_exponentially_while_it_lasts():
    driving = Driving(0.01 / PERIOD, PERIOD, 3.3 * PERIOD)
    track = replace(MODEL, driving=driving).evolve(PAIR._replace(fill=0.9), 0, 5 * PERIOD)
    left = np.exp(-0.01 * np.clip(track.time / PERIOD - 1, 0, 2.3))
    assert not track.rate.any()
    assert track.separation == pytest.approx(PAIR.separation * left**2, rel=1e-7)
    assert track.accretor_spin == pytest.approx(PAIR.accretor_spin * left, rel=1e-7)


def test_the_fate_of_the_papers_pair_hangs_on_the_donors_spin():
    kept = replace(MODEL, gyration=math.inf).evolve(PAIR, 0, 100 * PERIOD)
    carried = MODEL.evolve(PAIR, 0, 100 * PERIOD)
    growths = []
    for name, track in {"spin kept": kept, "spin carried off": carried}.items():
        early, late, last = track.at("rate", PERIOD * np.array([2, 6, 15]))
        growths.append(show(f"{name}: growth from orbit 2 to 6", late / early - 1))
        show(f"{name}: rate after 15 orbits / first", last / track.rate[0])
    assert 0 < growths[1] < growths[0]
    # A hand estimate, from the first rate of growth, is 40 orbits.
    assert show("spin kept: orbits to merge", kept.merger / PERIOD) == pytest.approx(40, rel=0.1)
    assert kept.fill[-1] == pytest.approx(MERGING_FILL)
    assert np.isnan(kept.at("rate", np.array([-1, kept.merger + 1]))).all()
    assert carried.merger is None


def test_what_the_model_cannot_do_is_refused():
    with pytest.raises(ValueError, match="index 3 has no stable radius"):
        polytrope(3, 1.0)
    with pytest.raises(ValueError, match="cannot end at 1"):
        MODEL.evolve(PAIR, 2, 1)
    with pytest.raises(ValueError, match="already merging"):
        MODEL.evolve(PAIR._replace(fill=2.0), 0, 1)


def test_an_accretor_that_keeps_half_of_the_streams_spin_levels_the_rate(monkeypatch):
    """As the central scheme's does: see docs/experiments.md."""
    pair = PAIR._replace(fill=MODEL.fill_for(PAIR, 4e-3 * PAIR.donor_mass / PERIOD))
    whole = MODEL.evolve(pair, 0.0, 12 * PERIOD)
    monkeypatch.setattr(
        "lobeflow.transfer.model.impact_angular_momentum",
        lambda q, radius: 0.16 / 0.33 * impact_angular_momentum(q, radius),
    )
    half = MODEL.evolve(pair, 0.0, 12 * PERIOD)
    assert show("growth, with all", whole.rate[-1] / whole.rate[0]) > 3
    assert show("with half", half.rate[-1] / half.rate[0]) < 1.25
    assert show("separation", half.separation[-1] / half.separation[0]) > 1.03
