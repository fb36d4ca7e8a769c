"""Times that are given in orbits."""

import numpy as np
import pytest

from lobeflow import Run
from support.restarts import resume
from support.states import disc


def test_snapshots_and_the_end_fall_on_shares_of_a_turn(lobeflow):
    omega = 4.0
    keys = {"grid.omega": omega, "time.end": "0.2 orbits", "output.snapshot_every": "0.1 orbits"}
    folder = lobeflow.evolve(disc(4, 8), {"density": 1.0, "pressure": 1.0}, keys).folder
    resume(lobeflow, folder, {"time.end": "0.35 orbits"})
    turns = [snapshot.time * omega / (2 * np.pi) for snapshot in Run(folder).snapshots]
    assert turns == pytest.approx([0, 0.1, 0.2, 0.3, 0.35], rel=1e-12)
