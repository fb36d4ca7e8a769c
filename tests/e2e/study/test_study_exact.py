"""The error bars on real runs whose exact answers are known. `-s` prints how often they hold."""

import numpy as np
import pytest
from scipy.optimize import brentq

from lobeflow.common.constants import SOLAR_MASS
from lobeflow.exact.riemann import RiemannProblem, State
from lobeflow.exact.spheres import chandrasekhar_size
from lobeflow.exact.su_olson import marshak_wave
from lobeflow.study.estimate import estimate
from support.light import ENERGY, ONE_WORKER, profile
from support.stars import LaneEmden
from support.studies import record_of, run_study

pytestmark = pytest.mark.full

G, A, B = 6.6743e-8, 6.002332e22, 1.947864e6
DWARF = """
[problem]
name = star
[star]
temperature = 1e5
[gas]
eos = stellar
coulomb = false
[time]
max_steps = 1
"""


def central_density(suns):
    """Chandrasekhar's."""
    unit = (A / G) ** 1.5 / B**2
    return B * brentq(lambda x: chandrasekhar_size(x)[0] * unit - suns * SOLAR_MASS, 0.3, 10) ** 3


def assert_bars_hold(title, cells, rows, exact):
    """`rows` has the figures on each of four grids."""
    held = []
    for values, truth in zip(np.transpose(rows), exact, strict=True):
        found = estimate([1 / n for n in cells[:3]], values[:3])
        held.append([abs(other - found.value) <= found.error for other in (values[3], truth)])
    print(f"{title}: of {len(held)} bars, the fourth grid and the answer lie in", np.sum(held, 0))
    assert np.mean(held, axis=0).min() >= 0.8


def test_a_study_of_white_dwarfs_holds_chandrasekhars_density(lobeflow):
    masses = [0.3, 0.6, 0.9, 1.1]
    (lobeflow.folder / "dwarf.ini").write_text(DWARF)
    listed = ",".join(f"{mass}Msun" for mass in masses)
    words = ["dwarf.ini", f"star.mass={listed}", "grid.cells_per_radius=8,12,16"]
    process = run_study(lobeflow, *words)
    assert process.returncode == 0, process.stderr
    assert "cost: about" in process.stdout
    for mass, entry in zip(masses, record_of(lobeflow.folder / "out")["converged"], strict=True):
        found, exact = entry["peak_density"], central_density(mass)
        print(mass, [found[key] / exact for key in ("value", "error", "extrapolated")])
        assert abs(found["value"] - exact) <= found["error"] < 0.05 * exact
        assert found["extrapolated"] == pytest.approx(exact, rel=2e-3)


def test_the_masses_of_polytropes(lobeflow):
    cells, indices = (6, 8, 12, 16), (1, 1.5, 2, 2.5, 3)

    def mass(n, index):
        keys = {"grid.cells_per_radius": n, "polytrope.index": index}
        return lobeflow.scf("polytrope", keys).scf["star"]["mass"]

    rows = [[mass(n, index) for index in indices] for n in cells]
    assert_bars_hold("polytropes", cells, rows, [LaneEmden(index).mass for index in indices])


def test_the_mass_in_each_eighth_of_sods_tube(lobeflow):
    cells = (32, 48, 64, 96)
    tube = RiemannProblem(State(0.125, 0.0, 0.1), State(1.0, 0.0, 1.0), gamma=1.4)
    last = [lobeflow.run("sod", {"grid.nz": n}).snapshot(-1)["density"][0, :, 0] for n in cells]
    # No wave has reached the two at the ends.
    rows = [density.reshape(8, -1).mean(axis=1)[1:-1] for density in last]
    exact = tube.mean_density(np.linspace(-0.5, 0.5, 9), 0.2)[1:-1]
    assert_bars_hold("Sod", cells, rows, exact)


def test_the_energy_at_five_depths_of_marshaks_wave(lobeflow):
    cells, depths, tau = (16, 24, 32, 48), np.array([0.25, 0.5, 1, 1.5, 2]), 0.1
    rows = []
    for n in cells:
        # A study refines the step with the cells, and here no Courant number does so.
        keys = {"grid.nz": n, "grid.z_max": 8, "time.end": tau, "time.max_dt": tau / (4 * n)}
        run = lobeflow.run("marshak", ONE_WORKER | keys)
        rows.append(np.interp(depths, run.grid.z.ravel(), profile(run, ENERGY)))
    assert_bars_hold("Marshak", cells, rows, marshak_wave(depths, tau, 0.1).u)
