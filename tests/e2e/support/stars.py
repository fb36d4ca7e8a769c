"""Polytropes with G = central density = equatorial radius = 1, by methods lobeflow does not use."""

import numpy as np
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.special import eval_legendre


class LaneEmden:
    """A sphere of index n, from the ordinary differential equation."""

    def __init__(self, n):
        def slopes(xi, y):
            return [y[1], -(max(y[0], 0.0) ** n) - 2 * y[1] / xi]

        def surface(_xi, y):
            return y[0]

        surface.terminal = True
        start = 1e-6
        solution = solve_ivp(
            slopes,
            (start, 50.0),
            [1.0, -start / 3],
            events=surface,
            dense_output=True,
            rtol=1e-10,
            atol=1e-12,
        )
        self.n, self._solution, self._xi = n, solution.sol, solution.t[-1]
        self.mass = -4 * np.pi * solution.y[1, -1] / self._xi

    def _theta(self, r):
        radii = np.linspace(0.0, 1.0, 20001)
        return np.maximum(np.interp(r, radii, self._solution(radii * self._xi)[0]), 0.0) * (r < 1)

    def density(self, r):
        return self._theta(r) ** self.n

    def potential(self, r):
        return -self.mass / np.maximum(r, 1.0) - 4 * np.pi / self._xi**2 * self._theta(r)


def rigid_rotator(n, axis_ratio, radii=801, angles=48, degree=24):
    """Hachisu's iteration in spherical coordinates, with a Legendre series for the potential."""
    r = np.linspace(1e-6, 1.0, radii)
    mu, weights = (half[angles:] for half in np.polynomial.legendre.leggauss(2 * angles))
    ell = np.arange(0, degree + 1, 2)[:, None]
    legendre = eval_legendre(ell, mu)
    lever_squared = np.outer(1 - mu**2, r**2)

    density = np.outer(np.ones(angles), 1 - r**2)
    for _ in range(300):
        moments = (legendre * weights) @ density
        inside = cumulative_trapezoid(moments * r ** (ell + 2), r, initial=0) / r ** (ell + 1)
        inward = cumulative_trapezoid((moments * r ** (1 - ell))[:, ::-1], -r[::-1], initial=0)
        series = -4 * np.pi * (inside + inward[:, ::-1] * r**ell)
        at_pole = np.interp(axis_ratio, r, series.sum(axis=0))
        at_equator = eval_legendre(ell.ravel(), 0.0) @ series[:, -1]
        omega_squared = 2 * (at_equator - at_pole)
        enthalpy = at_pole - legendre.T @ series + omega_squared * lever_squared / 2
        previous, density = density, (np.maximum(enthalpy, 0.0) / enthalpy.max()) ** n
        if np.abs(density - previous).max() < 1e-9:
            break
    else:
        raise ArithmeticError("the reference star did not converge")

    def integrate(field):
        return 4 * np.pi * weights @ cumulative_trapezoid(field * r**2, r)[:, -1]

    return {
        "Omega2": omega_squared,
        "M": integrate(density),
        "V": integrate(density > 0),
        "J": np.sqrt(omega_squared) * integrate(density * lever_squared),
        "P_max": enthalpy.max() / (n + 1),
    }


def eggleton(q):
    """The radius of the Roche lobe of a star q times its companion's mass, over the separation."""
    return 0.49 * q ** (2 / 3) / (0.6 * q ** (2 / 3) + np.log1p(q ** (1 / 3)))
