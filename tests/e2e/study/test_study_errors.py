"""The error bars, on seeded sequences whose limits are known. `-s` prints how often they hold."""

import numpy as np
import pytest

from lobeflow.study.estimate import CONVERGING, NOT_CONVERGING, UNKNOWN, estimate
from lobeflow.study.wording import with_error

LADDERS = [(4, 5, 6, 8), (5, 6, 8, 12), (6, 8, 12, 16), (4, 8, 16, 32)]
DRAWS = 2000


def one_power(rng, h):
    return h ** rng.uniform(0.6, 2.9)


def two_powers(rng, h):
    """Of either sign, and as large as each other on the coarsest grid."""
    return rng.normal() * h + rng.normal() * h**2


def rough_power(rng, h):
    """As when the stars lie differently on each grid."""
    return h ** rng.uniform(1, 2) * (1 + 0.1 * rng.normal(size=len(h)))


def shrinking_noise(rng, h):
    return h * rng.normal(size=len(h))


def sequences(error_of, seed=1):
    """Their limit is 1."""
    rng = np.random.default_rng(seed)
    for draw in range(DRAWS):
        cells = np.array(LADDERS[draw % len(LADDERS)])
        h = cells[0] / cells
        yield list(h), list(1 + rng.choice([-0.1, 0.1]) * error_of(rng, h))


@pytest.mark.parametrize("error_of", [one_power, two_powers, rough_power, shrinking_noise])
def test_three_grids_hold_a_fourth_and_the_limit(error_of):
    fourth, limit, excess = [], [], []
    for h, values in sequences(error_of):
        found = estimate(h[:3], values[:3])
        fourth.append(abs(values[3] - found.value) <= found.error)
        limit.append(abs(1 - found.value) <= found.error)
        excess.append(found.error / abs(1 - found.value))
    print(error_of.__name__, np.mean(fourth), np.mean(limit), f"{np.median(excess):.1f}")
    assert np.mean(fourth) >= 0.9
    assert np.mean(limit) >= 0.8
    # Any bar would hold, were it wide enough.
    assert np.median(excess) <= 8


def test_a_power_law_gives_its_order_and_its_limit_on_uneven_steps():
    rng = np.random.default_rng(2)
    for _ in range(200):
        h = np.cumprod(rng.uniform(0.5, 0.9, rng.integers(3, 6)))
        order, limit, size = rng.uniform(0.6, 2.9), rng.normal(), rng.normal()
        found = estimate(list(h), list(limit + size * h**order))
        assert found.status == CONVERGING
        assert (found.order, found.extrapolated) == pytest.approx((order, limit), abs=1e-6)
        assert abs(found.value - limit) < found.error


def test_noise_seldom_shows_an_order_and_a_fourth_grid_finds_it_out():
    shown = np.mean(
        [
            [estimate(h[:n], values[:n]).order is not None for n in (3, 4)]
            for h, values in sequences(lambda rng, h: rng.normal(size=len(h)))
        ],
        axis=0,
    )
    print("noise shows an order", shown)
    assert shown[0] < 0.15
    assert shown[1] < 0.01


@pytest.mark.parametrize(
    ("cells", "values", "status"),
    [
        ((6, 8, 12), (11.9, 11.7, 11.1), NOT_CONVERGING),
        ((6, 8, 12), (8e-4, 1.8e-3, 1.6e-3), NOT_CONVERGING),
        ((4, 8, 16), (1.0, 2.0, 3.0), NOT_CONVERGING),
        ((4, 8, 16), (1.0, 1.0, 3.0), NOT_CONVERGING),
        ((4, 8, 16), (1.0, 2.0, 2.001), UNKNOWN),
        ((2, 4, 8, 16), (1.5, 1.0, 2.0, 2.25), UNKNOWN),
        ((4, 8), (1.0, 2.0), UNKNOWN),
    ],
)
def test_no_order_is_claimed_without_cause_and_the_bar_spans_the_grids(cells, values, status):
    found = estimate([1 / n for n in cells], values)
    assert (found.status, found.order, found.extrapolated) == (status, None, None)
    assert found.spread == (min(values), max(values))
    assert found.value == values[-1]
    assert all(abs(value - found.value) <= found.error for value in values[-3:])


def test_one_grid_has_no_error_and_equal_values_have_no_order():
    assert estimate([1.0], [3.0]).error is None
    same = estimate([3.0, 2.0, 1.0], [0.0, 0.0, 0.0])
    assert (same.status, same.error, same.order) == (CONVERGING, 0.0, None)


@pytest.mark.parametrize(
    ("spacings", "values"), [([1, 2], [0, 0]), ([2, 1], [0]), ([2, 1], [0, np.nan]), ([], [])]
)
def test_what_is_no_sequence_of_grids_is_refused(spacings, values):
    with pytest.raises(ValueError, match="spacing"):
        estimate(spacings, values)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (11.123, 0.801, "11.12 ± 0.81"),
        (4.2e-3, 3.1e-4, "(4.20 ± 0.31)×10⁻³"),
        (2e-5, 3e-4, "(0.2 ± 3.0)×10⁻⁴"),
        (-0.05, 0.2, "-0.05 ± 0.20"),
        (512.0, 340.0, "(5.1 ± 3.4)×10²"),
        (0.0, 0.0, "0"),
        (1.5, None, "1.5"),
    ],
)
def test_a_printed_error_is_never_rounded_down(value, error, text):
    assert with_error(value, error) == text
