"""Keys for radiating runs, in units that each test picks for itself."""

import numpy as np

from support.driver import boundaries

ENERGY = "radiation_energy_density"
CLOSED = boundaries("reflect", "reflect")
ONE_WORKER = {"tasks.cpus": 1}


def radiation(c=1.0, a=1.0, **keys):
    """`a` is the radiation constant; the other names are those of [radiation]."""
    keys = {"enabled": True, "c": c, "sigma": a * c / 4, **keys}
    return ONE_WORKER | {f"radiation.{name}": value for name, value in keys.items()}


def still(end, steps):
    equal_steps = dict.fromkeys(("time.first_dt", "time.max_dt"), end / steps)
    return equal_steps | {"gas.hydrodynamics": False, "time.end": end}


def diffusion(**keys):
    """With a density of 1: no exchange with the gas, and a diffusion coefficient of 1."""
    return radiation(c=3.0, scattering=1.0, limiter="none", **keys)


def glowing(energy):
    return {"density": 1.0, "pressure": 1.0, ENERGY: energy}


def profile(run, name, index=-1):
    return run.snapshot(index)[name].mean(axis=(0, 2))


def read_table(path):
    return np.genfromtxt(path, delimiter=",", names=True)
