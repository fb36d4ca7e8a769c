"""What the experiments and the studies both measure of a pair's history."""

import numpy as np

from lobeflow.common.arrays import Array
from lobeflow.outputs.run import Run


def rows_apart(run: Run) -> slice:
    """Up to the merger. A clump in the debris may pass for a donor later."""
    merged = np.flatnonzero(run.history["separation"] == 0)
    return slice(int(merged[0]) if merged.size else None)


def unbound_share(run: Run) -> Array:
    """Of all the mass: on the grid, and what has left it."""
    history = run.history
    unbound = history["unbound_mass"] + history["mass_outflow_unbound"]
    return np.asarray(unbound / history["mass"][0])
