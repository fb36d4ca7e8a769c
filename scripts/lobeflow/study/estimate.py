"""A value and its error, from the same figure on several grids."""

import dataclasses
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

CONVERGING, NOT_CONVERGING, UNKNOWN = "converging", "not converging", "unknown"

# Outside these, the steps between grids are taken for chance and not for an order.
LOWEST_ORDER, HIGHEST_ORDER = 0.5, 3.0
# The scheme's own. No bar relies on more.
FORMAL_ORDER = 2.0
# By how much two triples of grids may differ and still show one order.
ORDER_AGREEMENT = 0.5
# Any three monotonic values fit some order, so the margin is wider until a fourth bears it out.
SAFETY, CONFIRMED_SAFETY = 2.0, 1.25
ROUND_OFF = 1e-12
MOST_WIDENING = 100.0


@dataclass(frozen=True)
class Estimate:
    """`value` is the finest grid's. `spread` is the lowest and the highest of all the grids."""

    value: float | None
    error: float | None
    status: str
    note: str
    spread: tuple[float, float] | None = None
    order: float | None = None
    extrapolated: float | None = None


def _order(spacings: Sequence[float], values: Sequence[float]) -> float:
    """Of three grids. It is 0 if the steps do not shrink, and NaN if the values turn back."""
    first, second = values[1] - values[0], values[2] - values[1]
    if first == 0 or second == 0 or (first > 0) != (second > 0):
        return math.nan
    coarse, fine = math.log(spacings[0] / spacings[1]), math.log(spacings[1] / spacings[2])

    def misfit(order: float) -> float:
        return math.expm1(order * coarse) / -math.expm1(-order * fine) - first / second

    low, high = 1e-3, 4 * HIGHEST_ORDER
    if misfit(low) >= 0:
        return 0.0
    return high if misfit(high) <= 0 else float(brentq(misfit, low, high))


def _remainder(spacings: Sequence[float], values: Sequence[float], order: float) -> float:
    """Richardson's: from the finest grid's value to the limit."""
    return float((values[-1] - values[-2]) / ((spacings[-2] / spacings[-1]) ** order - 1))


def _bar_from_spread(spacings: Sequence[float], values: Sequence[float], order: float) -> float:
    """That of the finest three grids, or what would remain after it at that order, if more."""
    spacings, values = spacings[-3:], values[-3:]
    remaining = 1 / (math.pow(spacings[0] / spacings[-1], order) - 1)
    return (max(values) - min(values)) * max(1.0, remaining)


def widened(found: Estimate) -> Estimate:
    """For an amount that is positive, and may grow many times over on each finer grid."""
    if found.status == CONVERGING or not (found.error and found.value and found.spread):
        return found
    least = max(found.spread[0], found.value / MOST_WIDENING)
    return dataclasses.replace(found, error=found.error * found.value / least)


def estimate(spacings: Sequence[float], values: Sequence[float]) -> Estimate:
    """The spacings fall, and only their ratios matter."""
    if len(spacings) != len(values) or not len(values) or not all(map(math.isfinite, values)):
        raise ValueError(f"each spacing needs a finite value: {spacings}, {values}")
    if not all(a > b > 0 for a, b in itertools.pairwise(spacings)):
        raise ValueError(f"the spacings must fall: {spacings}")
    value, spread = values[-1], (min(values), max(values))
    if len(values) == 1:
        return Estimate(value, None, UNKNOWN, "one grid gives no error", spread)
    rough = _bar_from_spread(spacings, values, 1.0)
    if len(values) == 2:
        return Estimate(value, SAFETY * rough, UNKNOWN, "two grids cannot show convergence", spread)
    if max(values[-3:]) - min(values[-3:]) <= ROUND_OFF * abs(value):
        return Estimate(value, rough, CONVERGING, "the grids agree to round-off", spread)

    order = _order(spacings[-3:], values[-3:])
    if math.isnan(order):
        note = "the values do not move steadily one way"
        return Estimate(value, rough, NOT_CONVERGING, note, spread)
    if order < LOWEST_ORDER:
        error = _bar_from_spread(spacings, values, LOWEST_ORDER)
        note = "the steps between grids shrink too slowly, or grow"
        return Estimate(value, error, NOT_CONVERGING, note, spread)
    if order > HIGHEST_ORDER:
        note = "the last step is smaller than any order of the scheme would make it"
        return Estimate(value, rough, UNKNOWN, note, spread)

    last_step = abs(values[-1] - values[-2])
    remainder = _remainder(spacings, values, min(order, FORMAL_ORDER))
    safety, note = SAFETY, "three grids fit this order; a fourth would test it"
    if len(values) > 3:
        if not abs(_order(spacings[-4:-1], values[-4:-1]) - order) <= ORDER_AGREEMENT:
            error = max(SAFETY * abs(remainder), rough)
            note = "the last steps shrink, but the coarser grids show no such order"
            return Estimate(value, error, UNKNOWN, note, spread)
        safety, note = CONFIRMED_SAFETY, "the four finest grids show this order"
    error = max(safety * abs(remainder), last_step)
    limit = value + _remainder(spacings, values, order)
    return Estimate(value, error, CONVERGING, note, spread, order, limit)
