"""A binary's histories in an astronomer's units."""

from collections.abc import Callable

import numpy as np

from lobeflow.analysis.runaway import runaway
from lobeflow.common.arrays import Array
from lobeflow.figures.charts import Chart
from lobeflow.figures.curves import Curve, Series
from lobeflow.figures.histories import Panel
from lobeflow.observed.observation import Observation, why_unobservable
from lobeflow.outputs.run import Run


def _curve(
    name: str,
    label: str = "",
    given: Callable[[Observation], object] = lambda _: True,
    orbits: int = 0,
) -> Curve:
    """That array of `run.observed`, where the run has it and `given` holds.

    One that is fitted to whole `orbits` about each row is left out of a runaway.
    """

    def series(run: Run) -> Series:
        values: Array = np.full(len(run.history), np.nan)
        if not why_unobservable(run) and given(run.observed):
            values[: len(run.observed.time)] = getattr(run.observed, name)
        if orbits and run.period and (rush := runaway(run)):
            values[rush.spoils(run.history["time"], orbits * run.period)] = np.nan
        return Series(values)

    return Curve("separation", series, label)


def _has_stream(seen: Observation) -> bool:
    return seen.has_stream


def _has_distance(seen: Observation) -> bool:
    return seen.observer.distance_kpc is not None


CHART = Chart(
    "In an astronomer's units",
    [
        Panel("transfer rate (M☉ yr⁻¹)", [_curve("rate", given=_has_stream)], logarithmic=True),
        Panel(
            "luminosity (L☉)",
            [
                _curve("accretion_luminosity_solar", "accretion", _has_stream),
                _curve("luminosity_solar", "escaping light", lambda seen: seen.has_radiation),
            ],
            logarithmic=True,
        ),
        Panel("period (s)", [_curve("period", orbits=1)], averaged=False),
        Panel(
            "period's derivative (s s⁻¹)", [_curve("period_derivative", orbits=2)], averaged=False
        ),
        Panel(
            "strain at the observer",
            [_curve("h_plus", "plus", _has_distance), _curve("h_cross", "cross", _has_distance)],
            averaged=False,
        ),
    ],
)
