"""What the tests of the OpenCL kernels share."""

import numpy as np
import pytest

from lobeflow import Grid
from support.checks import assert_books_close, largest, show
from support.driver import boundaries
from support.orbits import TINY
from support.states import rough

ON_DEVICE = {"tasks.devices": "opencl", "tasks.cpus": 1}

# PoCL takes half a minute over each new combination of nphi, scheme and fields, and keeps the
# result. With the tiny binaries' nphi, rough gas needs the same programs as they do.
NPHI = TINY[0]

GRAVITY = ["gravity_fft", "gravity_solve", "gravity_inverse_fft"]
GAS = ["halo", "reconstruct_flux", "update", "close", "fold"]
HYDRO = [*GAS, *GRAVITY]
CG = [f"gravity_{kind}" for kind in ("guess", "residual", "operator", "descend", "potential")]
BETWEEN_LEVELS = [
    f"multigrid_{kind}" for kind in ("coarsen", "restrict", "prolong", "prepare_bottom", "bottom")
]
RADIATION = [
    *(f"radiation_{kind}" for kind in ("slopes", "coefficients", "relax", "assemble")),
    *(f"radiation_{kind}" for kind in ("operator", "descend", "settle")),
    *(f"multigrid_{kind}" for kind in ("factor", "smooth", "residual")),
]


def require_opencl(lobeflow):
    if "not in this build" in lobeflow.call("info").stdout:
        pytest.skip("built without OpenCL")


def rough_case(lobeflow, nr, nphi, nz, **more):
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
    return lobeflow.config_for(grid, fields | more), keys


def on_pocl(module_lobeflow):
    """The body of a module's fixture. It shortens PoCL's compiling, which takes longest."""
    require_opencl(module_lobeflow)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("POCL_WORK_GROUP_SPECIALIZATION", "0")
        patch.setenv("POCL_WORK_GROUP_METHOD", "loops")
        patch.setenv("POCL_MAX_PTHREAD_COUNT", "1")
        patch.setenv("STARPU_HOME", str(module_lobeflow.folder))
        yield


def show_two_devices(monkeypatch):
    monkeypatch.setenv("POCL_DEVICES", "pthread pthread")
    monkeypatch.setenv("STARPU_HOSTNAME", "with-two-devices")


def gaps_between(run, reference):
    """Of each field of the last snapshot, over its peak."""
    ours, theirs = run.snapshot(-1), reference.snapshot(-1)
    assert ours.names == theirs.names
    return {n: largest(ours[n] - theirs[n]) / (largest(theirs[n]) or 1.0) for n in ours.names}


def assert_same_flow(run, reference, tolerance):
    worst = max(gaps_between(run, reference).values())
    assert show("largest difference, over the field's peak", worst) <= tolerance
    assert run.snapshot(-1).time == pytest.approx(reference.snapshot(-1).time, rel=tolerance)
    assert_books_close(run)
