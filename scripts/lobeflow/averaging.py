"""Running means of a history, whose rows need not be evenly spaced."""

import numpy as np

from lobeflow.arrays import Array


def running_mean(time: Array, values: Array, window: float, since_previous: bool = False) -> Array:
    """The mean over `window` about each time, or NaN where that holds a gap or passes an end.

    Values vary linearly between rows, unless each is a mean `since_previous` row, as a rate is.
    """
    means = values[1:] if since_previous else 0.5 * (values[:-1] + values[1:])
    gaps = ~np.isfinite(means)
    areas = np.append(np.where(gaps, 0.0, means) * np.diff(time), 0.0)

    result = np.full(len(time), np.nan)
    start, end = time - window / 2, time + window / 2
    for row in np.flatnonzero((start >= time[0]) & (end <= time[-1]) & (end > start)):
        first = int(np.searchsorted(time, start[row], side="right")) - 1
        last = int(np.searchsorted(time, end[row], side="left"))
        if gaps[first:last].any():
            continue
        # Differences of one cumulative sum would lose a faint signal that follows a bright one.
        excess = means[first] * (start[row] - time[first])
        excess += means[last - 1] * (time[last] - end[row])
        result[row] = (areas[first:last].sum() - excess) / window
    return result
