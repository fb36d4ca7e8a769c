"""Grids and initial states that several topics use."""

import numpy as np

from lobeflow import Grid

GAMMA = 5 / 3

# So wide that a direction with nothing happening in it does not shorten the time step.
FAR = 1000.0


def tube(nz):
    return Grid(nr=4, nphi=8, nz=nz, r_max=FAR, z_min=-0.5, z_max=0.5)


def disc(nr, nphi):
    return Grid(nr=nr, nphi=nphi, nz=4, r_max=1.0, z_min=0.0, z_max=FAR)


def binary_grid(nphi, nz):
    """The binary's domain, with one spacing in R, phi and z as in the paper."""
    spacing, nr = 2 * np.pi / nphi, nphi * 5 // 8
    return Grid(nr, nphi, nz, nr * spacing, 0.0, nz * spacing, equatorial_symmetry=True)


def distance(grid, x, y=0.0, z=0.0):
    return np.sqrt((grid.x - x) ** 2 + (grid.y - y) ** 2 + (grid.z - z) ** 2)


def column(grid, x, y, width):
    """A Gaussian of height 1 that is the same at every z."""
    return np.exp(-((grid.x - x) ** 2 + (grid.y - y) ** 2) / width**2)


def wind(grid, vx, vy):
    cos, sin = np.cos(grid.phi), np.sin(grid.phi)
    return {"velocity_r": vx * cos + vy * sin, "velocity_theta": vy * cos - vx * sin}


def rough(grid, rng, decades=1.0, speed=1.0):
    """Density, temperature and velocity that are unrelated from one cell to the next."""
    density = 10.0 ** rng.uniform(-decades, 0.0, grid.shape)
    fields = {"density": density, "pressure": density * rng.uniform(0.2, 1.0, grid.shape)}
    for direction in ("r", "theta", "z"):
        fields[f"velocity_{direction}"] = rng.uniform(-speed, speed, grid.shape)
    return fields


def stirred(grid, seed):
    """Stellar matter, from a hot, thin plasma to a degenerate one."""
    rng = np.random.default_rng(seed)
    fields = rough(grid, rng, decades=3, speed=1e8)
    del fields["pressure"]
    fields["density"] *= 1e6
    fields["temperature"] = 10 ** rng.uniform(7, 9, grid.shape)
    shares = rng.dirichlet([0.2] * 3, grid.shape)
    return fields | {
        f"fraction_{name}": shares[..., s] for s, name in enumerate(("he4", "c12", "o16"))
    }
