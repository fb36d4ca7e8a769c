"""Binaries under the balanced scheme, and what their histories say."""

import dataclasses

import numpy as np
from scipy.integrate import cumulative_trapezoid

from support.checks import assert_books_close, largest
from support.driver import grid_keys
from support.states import binary_grid

TINY, COARSE, MEDIUM, FINE = ((48, 10), (64, 13), (96, 19), (128, 25))
DWARF_LENGTH = 4.32e9 / binary_grid(*COARSE).r_max

# Each is a shipped config, and what is changed in it.
PAIRS = {
    "lobe-filling": ("q07b", {}),
    "detached": ("q07b", {"binary.donor_fill": 0.9}),
    "n = 1": ("q07b", {"binary.index": 1, "gas.gamma": 2, "binary.accretor_density": 0.6}),
    "n = 2": ("q07b", {"binary.index": 2, "binary.accretor_density": 2.2}),
    "white dwarfs": ("white_dwarfs", {}),
    "radiating": ("q07a", {"binary.donor_fill": 0.95}),
}
OVERFLOWING = {"binary.donor_fill": 1.035}


def run_pair(lobeflow, name, size, keys, ranks=1):
    config, own = PAIRS[name]
    grid = binary_grid(*size)
    if config == "white_dwarfs":
        lengths = {side: DWARF_LENGTH * getattr(grid, side) for side in ("r_max", "z_max")}
        grid = dataclasses.replace(grid, **lengths)
    common = {"gas.scheme": "balanced", "time.cfl": 0.9, "output.snapshot_every": "none"}
    return lobeflow.run(config, grid_keys(grid) | common | own | keys, ranks)


def bare_binary(lobeflow):
    """A config that leaves every key to the test."""
    path = lobeflow.folder / "pair.ini"
    path.write_text("[problem]\nname = binary\n")
    return path


def orbits(run):
    return run.history["time"] / (run.period or run.scf["period"])


def wander(run, column):
    return largest(run.history[column] / run.history[column][0] - 1)


def change_between(run, values, first, last):
    return np.diff(np.interp([first, last], orbits(run), values))[0]


def mass_passed(run, first, last):
    passed = cumulative_trapezoid(run.history["l1_flux"], run.history["time"], initial=0)
    return change_between(run, passed, first, last)


def mean_rate(run, first, last):
    """Donor masses an orbit."""
    return mass_passed(run, first, last) / (last - first) / run.scf["donor"]["mass"]


def spin_per_mass(run, star, first, last):
    spin = change_between(run, run.history[f"{star}_spin"], first, last)
    return spin / mass_passed(run, first, last)


def assert_books_close_each_orbit(run):
    assert_books_close(run, 1e-12 * max(orbits(run)[-1], 0.1))


def stream_degrees(run, near, far):
    """The direction of the stream's centre of mass flux, between two planes this far past L1."""
    grid, last = run.grid, run.snapshot(-1)
    x, y = grid.x + 0 * grid.z, grid.y + 0 * grid.z
    effective = last["gravitational_potential"] - (last.omega * grid.r) ** 2 / 2
    inner = grid.r.ravel() < 1
    along, height = grid.r.ravel()[inner], effective[inner, 0, 0]
    around = np.abs(along - along[height.argmax()]) < 2.5 * along[1]
    curve = np.polyfit(along[around], height[around], 2)
    l1 = -curve[1] / (2 * curve[0])

    cos, sin = np.cos(grid.phi), np.sin(grid.phi)
    flux = last["density"] * (last["velocity_theta"] * sin - last["velocity_r"] * cos)

    def centre(beyond):
        slab = np.exp(-(((x - (l1 - beyond)) / along[1]) ** 2)) * (np.abs(y) < 0.5)
        weight = np.maximum(flux, 0) * slab
        return complex(-grid.integrate(weight * x), grid.integrate(weight * y)) / grid.integrate(
            weight
        )

    return np.angle(centre(far) - centre(near), deg=True)
