"""When a pair's transfer grows too fast for a mean over an orbit to describe it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lobeflow.analysis.averaging import mean_between
from lobeflow.common.arrays import Array
from lobeflow.outputs.run import Run

# The factor from one orbit to the next. At 2, a centred mean is 2% too high; at 10, 23%.
GROWTH = 2.0
# In donor masses an orbit. Weaker flows through L1 come and go with the stars' ringing.
FAINTEST_STREAM = 1e-9
# A shorter run, in orbits, cannot tell growth from the stream's start or an eccentric orbit's beat.
LEAST_ORBITS = 1.5
# Such a run has run away if it has merged, or if its donor has lost this share of its mass.
HEAVY_LOSS = 0.05


class Flow(NamedTuple):
    """The donor's loss per time, in the rows before any merger."""

    time: Array
    rate: Array
    since_previous: bool

    def mean(self, start: Array, end: Array) -> Array:
        return mean_between(self.time, self.rate, start, end, self.since_previous)


class Runaway(NamedTuple):
    """It ends at the merger, or else in the last row."""

    start: float
    end: float

    def spoils(self, time: Array, window: float) -> Array:
        """Whether the window about each time reaches into it."""
        return np.asarray((time + window / 2 > self.start) & (time - window / 2 < self.end))


def flow(run: Run) -> Flow | None:
    """None unless the history has two rows with two stars. An older one has no l1_flux."""
    name = "l1_flux" if "l1_flux" in run.columns else "transfer_rate"
    if not (run.period and {name, "separation", "donor_mass"} <= set(run.columns)):
        return None
    apart = int(np.logical_and.accumulate(run.history["separation"] > 0).sum())
    if apart < 2:
        return None
    return Flow(run.history["time"][:apart], run.history[name][:apart], name == "transfer_rate")


@lru_cache(maxsize=16)
def runaway(run: Run) -> Runaway | None:
    """The last stretch of the pair's life, if each orbit in it passes over twice the one before.

    A merger with no such growth is a runaway of one row, so that no mean spans it.
    """
    stream, period = flow(run), run.period
    if not (stream and period):
        return None
    time, donor = stream.time, run.history["donor_mass"]
    merged = len(time) < len(donor)
    end = float(run.history["time"][len(time) if merged else -1])
    ends = time[time >= time[0] + LEAST_ORBITS * period]
    if not ends.size:
        heavy = merged or donor[-1] < (1 - HEAVY_LOSS) * donor[0]
        return Runaway(float(time[0]), end) if heavy else None

    # Each stretch is set against the same phases an orbit before, so that the beat drops out.
    earlier_starts = np.maximum(ends - 2 * period, time[0])
    earlier = stream.mean(earlier_starts, ends - period)
    later = stream.mean(earlier_starts + period, ends)
    grows = later > np.maximum(GROWTH * np.abs(earlier), FAINTEST_STREAM * donor[0] / period)
    if not grows[-1]:
        return Runaway(float(time[-1]), end) if merged else None
    # It starts in the middle of the last orbit that did not grow so.
    return Runaway(float((ends[~grows] - period / 2).max(initial=time[0])), end)
