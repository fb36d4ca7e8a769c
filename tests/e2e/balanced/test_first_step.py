"""The first step is long only where that is safe."""

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import show
from support.light import radiation
from support.states import distance

GRID = Grid(nr=40, nphi=8, nz=40, r_max=1.4, z_min=0.0, z_max=1.4, equatorial_symmetry=True)
STAR = {"grid.nr": 14, "grid.nphi": 8, "grid.nz": 14, "grid.r_max": 1.4, "grid.z_max": 1.4}
TWO_STEPS = {"time.max_steps": 2, "time.growth": 1000, "output.history_every": 1}


def test_a_star_starts_at_half_its_step(lobeflow):
    dt = lobeflow.run("polytrope", STAR | TWO_STEPS).history["dt"]
    assert dt[1] / dt[2] == pytest.approx(0.5, rel=0.01)


def test_cold_gas_falls_only_a_little_of_a_cell(lobeflow):
    """Its sound gives no sign of the fall."""
    density = 1.0 * (distance(GRID, 0.0) < 1)
    fields = {"density": density, "pressure": 1e-8 * density}
    run = lobeflow.evolve(GRID, fields, {"gravity.enabled": True, "time.max_steps": 1})
    fall = 0.5 * (4 * np.pi / 3) * run.summary["time"] ** 2
    assert show("cells", fall / (GRID.r_max / GRID.nr)) <= 0.1
    assert run.summary["retries"] == 0


def test_a_flux_limiter_still_starts_gently(lobeflow):
    keys = STAR | TWO_STEPS | {"time.max_steps": 1}
    dark = lobeflow.run("polytrope", keys).summary["time"]
    lit = lobeflow.run("polytrope", keys | radiation(c=100, scattering=30)).summary["time"]
    assert show("over the dark star's", lit / dark) <= 0.03
