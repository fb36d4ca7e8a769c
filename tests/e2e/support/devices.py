"""What the tests of the OpenCL kernels share."""

import numpy as np
import pytest

from lobeflow import Grid
from support.driver import boundaries
from support.states import rough

ON_DEVICE = {"tasks.devices": "opencl", "tasks.cpus": 1}


def require_opencl(lobeflow):
    if "not in this build" in lobeflow.call("info").stdout:
        pytest.skip("built without OpenCL")


def rough_case(lobeflow, nr, nphi, nz):
    """A config and keys: rough gas and light, with merged rings and three kinds of boundary."""
    grid = Grid(nr=nr, nphi=nphi, nz=nz, r_max=1.0, z_min=-0.3, z_max=0.5)
    rng = np.random.default_rng(7)
    fields = rough(grid, rng, decades=4.0)
    fields["radiation_energy_density"] = fields["pressure"] * rng.uniform(0.1, 1.0, grid.shape)
    fields["donor_fraction"] = rng.random(grid.shape)
    keys = boundaries("outflow", "reflect", "fixed") | {
        "grid.omega": 0.7,
        "gas.density_floor": 2e-4,
        "gravity.enabled": True,
        "radiation.enabled": True,
        "radiation.c": 30,
        "radiation.sigma": 5,
        "radiation.scattering": 300,
        "radiation.flux_opacity": 20,
        "radiation.absorption_opacity": 20,
        "radiation.temperature_power": -2,
    }
    return lobeflow.config_for(grid, fields), keys
