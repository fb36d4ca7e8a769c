"""The diagnostics of a binary, on states whose answers are known."""

import dataclasses

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from lobeflow import Grid
from support.checks import assert_books_close, largest, show
from support.driver import grid_keys
from support.light import ENERGY, ONE_WORKER
from support.restarts import assert_same_end, resume
from support.stars import LaneEmden, eggleton
from support.states import binary_grid, distance, wind

GRID = Grid(nr=72, nphi=192, nz=28, r_max=1.44, z_min=0.0, z_max=0.56, equatorial_symmetry=True)
FIRST_ROW = {"gravity.enabled": True, "time.max_steps": 0, "radiation.c": 10.0}
SPHERE = LaneEmden(1.5)
RADII = np.linspace(0, 1, 1001)
SURFACE = np.interp(-0.01, -SPHERE.density(RADII), RADII)  # where it has 1% of its peak density


@dataclasses.dataclass
class Pair:
    """Spheres of total mass 1, a distance 1 apart, turning rigidly at Kepler's rate of 1."""

    q: float
    angle: float = 0.0
    grid: Grid = GRID

    def __post_init__(self):
        self.mass = {"donor": self.q / (1 + self.q), "accretor": 1 / (1 + self.q)}
        along = np.exp(1j * self.angle)
        self.place = {
            "donor": self.mass["accretor"] * along,
            "accretor": -self.mass["donor"] * along,
        }
        self.radius = {"donor": 0.8 * eggleton(self.q), "accretor": 0.6 * eggleton(1 / self.q)}

    def density(self, star):
        place, radius = self.place[star], self.radius[star]
        shape = SPHERE.density(distance(self.grid, place.real, place.imag) / radius)
        return shape * self.mass[star] / self.grid.integrate(shape)

    def fields(self, grid_omega=1.0):
        donor = self.density("donor")
        density = donor + self.density("accretor")
        return {
            "density": density,
            "pressure": 1e-6 * density,
            "velocity_theta": (1 - grid_omega) * self.grid.r,
            "donor_fraction": donor > 0,
        }

    def lagrange_points(self):
        """Of L1 and L2: the distance from the centre towards the donor, and the potential."""
        donor, accretor = self.mass["accretor"], -self.mass["donor"]

        def depth(x):
            return (
                self.mass["donor"] / abs(x - donor)
                + self.mass["accretor"] / abs(x - accretor)
                + x**2 / 2
            )

        spans = ((accretor, donor), (donor, 3.0))
        found = [minimize_scalar(depth, bounds=span, method="bounded") for span in spans]
        return [(point.x, -point.fun) for point in found]


def first_row(lobeflow, grid, fields, keys):
    history = lobeflow.evolve(grid, fields, FIRST_ROW | keys).history
    row = {name: history[name][0] for name in history.names}
    assert np.all(np.isfinite(list(row.values())))
    return row


WHOLE = dataclasses.replace(GRID, nz=56, z_min=-GRID.z_max, equatorial_symmetry=False)
SHORT = dataclasses.replace(GRID, nr=52, r_max=1.04)  # L2 lies beyond it


@pytest.mark.parametrize(
    ("pair", "grid_omega"),
    [
        (Pair(0.7), 1.0),
        (Pair(0.2, 2.5), 0.0),
        (Pair(2.0, -1.0, WHOLE), 0.4),
        (Pair(1.0, 4.0, SHORT), 1.0),
    ],
    ids=["q = 0.7", "q = 0.2, still grid", "q = 2, no mirror", "q = 1, short grid"],
)
def test_two_spheres_in_orbit(lobeflow, pair, grid_omega):
    keys = {"grid.omega": grid_omega, "radiation.scattering": 5.0}
    row, grid = first_row(lobeflow, pair.grid, pair.fields(grid_omega), keys), pair.grid

    assert abs(show("lobe against Eggleton's", row["roche_radius"] / eggleton(pair.q) - 1)) <= 0.02
    for name, (_, exact) in zip(
        ("l1_potential", "l2_potential"), pair.lagrange_points(), strict=True
    ):
        assert abs(show(f"error of {name}", row[name] / exact - 1)) <= 3e-3
    for star, place in pair.place.items():
        density = pair.density(star)
        inertia = grid.integrate(
            density * ((grid.x - place.real) ** 2 + (grid.y - place.imag) ** 2)
        )
        assert row[f"{star}_mass"] == pytest.approx(pair.mass[star], rel=1e-12)
        assert abs(row[f"{star}_x"] + 1j * row[f"{star}_y"] - place) <= 1e-3
        assert row[f"{star}_max_density"] == density.max()
        assert row[f"{star}_spin"] == pytest.approx(inertia, rel=1e-3)
        assert row[f"{star}_radius"] == pytest.approx(SURFACE * pair.radius[star], rel=0.02)

    reduced_mass = pair.mass["donor"] * pair.mass["accretor"]
    assert row["separation"] == pytest.approx(1, rel=1e-3)
    assert row["orbital_frequency"] == pytest.approx(1, rel=1e-9)
    assert row["orbital_angular_momentum"] == pytest.approx(reduced_mass, rel=2e-3)
    parts = row["orbital_angular_momentum"] + row["donor_spin"] + row["accretor_spin"]
    assert parts == pytest.approx(row["angular_momentum"], rel=1e-6)
    assert np.hypot(row["com_x"], row["com_y"]) <= 1e-3
    assert row["envelope_mass"] <= 1e-15
    assert row["eddington_luminosity"] == pytest.approx(4 * np.pi * pair.mass["accretor"] * 10 / 5)


@pytest.mark.parametrize("accreted", [0.1, 0.4])
def test_a_donor_is_found_when_its_densest_gas_lies_on_the_accretor(lobeflow, accreted):
    """That gas is the outer part of the accretor, by density. It spins, and faster on one side."""
    pair = Pair(0.15, angle=0.3)
    pair.radius["accretor"] = 0.15
    fields, accretor = pair.fields(), pair.density("accretor")
    belt = (accretor > 0) & (accretor < accreted * accretor.max())
    fields["donor_fraction"] = fields["donor_fraction"] | belt
    arm = GRID.x + 1j * GRID.y - pair.place["accretor"]
    swirl = 1j * arm * (4 + 2 * np.cos(np.angle(arm))) * belt * GRID.r / (GRID.x + 1j * GRID.y)
    fields |= {"velocity_r": swirl.real, "velocity_theta": swirl.imag}
    row = first_row(lobeflow, GRID, fields, {"grid.omega": 1.0})

    assert row["orbital_frequency"] == pytest.approx(1, rel=1e-6)
    assert row["separation"] == pytest.approx(1, rel=1e-3)
    assert row["donor_mass"] == pytest.approx(pair.mass["donor"], rel=1e-12)
    assert row["l1_potential"] == pytest.approx(pair.lagrange_points()[0][1], rel=3e-3)
    assert row["donor_radius"] == pytest.approx(SURFACE * pair.radius["donor"], rel=0.02)


@pytest.mark.parametrize("q", [0.5, 0.6, 0.7])
def test_the_border_between_the_stars_passes_through_l1(lobeflow, q):
    """A faint bridge is shared out between them. A coarse border would jump as they move."""
    pair = Pair(q, angle=0.4)
    l1 = pair.lagrange_points()[0][0] * np.exp(1j * pair.angle)
    bridge = 1e-4 * (distance(GRID, l1.real, l1.imag) < 0.065)
    fields = pair.fields()
    fields["density"] = fields["density"] + bridge
    row = first_row(lobeflow, GRID, fields, {"grid.omega": 1.0})

    def donors_share(shift):
        border = l1 + shift * GRID.r_max / GRID.nr * np.exp(1j * pair.angle)
        donor, accretor = (
            distance(GRID, place.real, place.imag) / abs(place - border)
            for place in pair.place.values()
        )
        return GRID.integrate(bridge * (donor < accretor))

    share = row["donor_mass"] - pair.mass["donor"]
    assert donors_share(0.03) * (1 - 1e-6) <= share <= donors_share(-0.03) * (1 + 1e-6)


@pytest.mark.parametrize("speed", [0.5, 3.0], ids=["bound", "unbound"])
def test_a_cloud_outside_the_stars_is_envelope(lobeflow, speed):
    """It sits near L4, and moves outwards through the turning frame."""
    pair = Pair(1.0)
    fields, cloud = pair.fields(), 1e-4 * (distance(GRID, 0.0, 0.87) < 0.1)
    fields["density"] = fields["density"] + cloud
    fields["pressure"] = fields["pressure"] + 0.2 * cloud
    fields |= {"velocity_r": speed * (cloud > 0), ENERGY: 0.7 * cloud}
    keys = {"grid.omega": 1.0, "radiation.enabled": True, "radiation.scattering": 1.0}
    row = first_row(lobeflow, GRID, fields, keys)

    mass = GRID.integrate(cloud)
    potential = -0.5 / distance(GRID, 0.5) - 0.5 / distance(GRID, -0.5)
    binding = GRID.integrate(cloud * (potential + (speed**2 + GRID.r**2) / 2))
    assert row["envelope_mass"] == pytest.approx(mass, rel=1e-6)
    assert row["envelope_kinetic_energy"] == pytest.approx(mass * speed**2 / 2, rel=1e-4)
    assert row["envelope_internal_energy"] == pytest.approx(0.3 * mass, rel=1e-6)
    assert row["envelope_radiation_energy"] == pytest.approx(0.7 * mass, rel=1e-6)
    assert row["envelope_binding_energy"] == pytest.approx(binding, rel=2e-3)
    assert row["unbound_mass"] == pytest.approx(mass * (binding > 0), abs=1e-6 * mass)


@pytest.mark.parametrize("fraction", [0.0, 1.0, "half"])
def test_one_star_is_all_accretor(lobeflow, fraction):
    grid = Grid(nr=32, nphi=32, nz=16, r_max=2.4, z_min=0.0, z_max=1.2, equatorial_symmetry=True)
    density = SPHERE.density(distance(grid, 0.2))
    fields = {"density": density, "pressure": 0.4 * density ** (5 / 3)} | wind(grid, 0.1, 0.0)
    fields["donor_fraction"] = grid.x > 0.2 if fraction == "half" else fraction
    row = first_row(lobeflow, grid, fields, {})
    assert row["accretor_mass"] == pytest.approx(row["mass"], rel=1e-12)
    assert (row["donor_mass"], row["separation"], row["roche_radius"]) == (0, 0, 0)
    assert row["accretor_x"] == pytest.approx(0.2, abs=2e-3)
    assert "eddington_luminosity" not in row


def test_the_equilibrium_is_found_again(lobeflow):
    run = lobeflow.run("q07_quick", {"time.max_steps": 0, "scf.tolerance": 1e-4})
    row, scf = {name: run.history[name][0] for name in run.history.names}, run.scf
    assert (
        abs(
            show(
                "lobe over the donor that fills it",
                row["roche_radius"] / scf["donor"]["radius"] - 1,
            )
        )
        <= 5e-3
    )
    for star in ("donor", "accretor"):
        assert row[f"{star}_mass"] == pytest.approx(scf[star]["mass"], rel=1e-6)
    # The accretor's pole is on its surface.
    grid, first, x = run.grid, run.snapshot(0), scf["accretor"]["x"]
    j, k = np.argmin(np.abs(grid.r.ravel() + x)), grid.nphi // 2
    effective = (
        first["gravitational_potential"][j, :, k] - (scf["omega"] * grid.r[j, 0, 0]) ** 2 / 2
    )
    last_inside = np.flatnonzero(first["density"][j, :, k] > 1e-10)[-1]
    assert effective[last_inside] < row["accretor_potential"] < effective[last_inside + 1]


def test_the_strain_of_a_detached_pair(lobeflow):
    keys = {"binary.donor_fill": 0.8, "binary.accretor_density": 1.5, "radiation.c": 20.0}
    run = lobeflow.run(
        "q07_quick", keys | {"time.max_steps": 12, "time.growth": 5, "scf.tolerance": 1e-4}
    )
    history, scf = run.history, run.scf
    amplitude = 4 * scf["donor"]["mass"] * scf["accretor"]["mass"] / (scf["separation"] * 20.0**4)
    exact = -amplitude * np.exp(2j * scf["omega"] * history["time"])
    error = largest((history["strain_plus"] + 1j * history["strain_cross"] - exact) / amplitude)
    assert show("strain against point masses'", error) <= 0.02


def test_the_force_of_light_in_a_star(lobeflow):
    """In equilibrium the ratio is dP_rad / dP, which the equation of state gives."""
    a, gas_constant = 60.0, 1.0
    keys = {
        "radiation.enabled": True,
        "radiation.c": 4.0,
        "radiation.sigma": a,
        "radiation.scattering": 1e9,
    }
    run = lobeflow.scf("polytrope", keys | {"grid.nr": 132, "grid.nz": 60, "grid.nphi": 8})
    first = run.snapshot(0)
    light, gas = (
        a * first["temperature"] ** 4 / 3,
        gas_constant * first["density"] * first["temperature"],
    )
    # Both pressures sum to K rho^(5/3), which gives d ln T / d ln P.
    exact = 4 * light * (0.4 * gas + light) / ((gas + 4 * light) * (gas + light))
    inside = first["density"] > 0.1
    assert exact[inside].max() > 0.3
    assert (
        show("error of the ratio", largest((first["eddington_ratio"] / exact - 1)[inside])) <= 0.01
    )


TINY = (
    grid_keys(binary_grid(32, 7))
    | ONE_WORKER
    | {"scf.tolerance": 1e-4, "gravity.com_correction": 1}
)


def test_through_a_merger(lobeflow):
    run = lobeflow.run("q07b", TINY | {"time.orbits": 2.5, "output.history_every": 3})
    history = run.history
    assert all(np.all(np.isfinite(history[name])) for name in history.names)
    assert_books_close(run, 1e-12)
    parts = history["donor_mass"] + history["accretor_mass"] + history["envelope_mass"]
    assert parts == pytest.approx(history["mass"], rel=1e-12)
    assert history["accretor_mass"].min() >= 0.95 * history["accretor_mass"][0]

    merged = history["donor_mass"] == 0
    assert np.count_nonzero(np.diff(merged)) == 1
    assert np.all(history["separation"][merged] == 0)
    assert np.all(history["roche_radius"][merged] == 0)
    transferred = np.cumsum(history["transfer_rate"][1:] * np.diff(history["time"]))
    assert transferred == pytest.approx(
        history["donor_mass"][0] - history["donor_mass"][1:], abs=1e-12
    )
    fall = np.maximum(history["l1_potential"] - history["accretor_potential"], 0)
    assert history["accretion_luminosity"] == pytest.approx(history["transfer_rate"] * fall)


@pytest.mark.parametrize("stop", [6, 7], ids=["on a row", "between rows"])
def test_the_history_is_the_same_after_resuming_on_other_ranks(lobeflow, stop):
    keys = TINY | {
        "output.history_every": 3,
        "binary.driving_rate": 0.1,
        "relaxation.duration": 0.1,
        "time.growth": 2,
    }
    whole, part = (lobeflow.run("q07b", keys | {"time.max_steps": n}) for n in (10, stop))
    resume(
        lobeflow, part.folder, {"time.max_steps": 10, "tasks.tile_r": 7, "tasks.tile_z": 3}, ranks=2
    )
    assert_same_end(part.folder, whole.folder)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"gas.tracer": False}, "gas.tracer"),
        ({"problem.name": "sod", "gravity.enabled": False}, "needs gravity"),
    ],
)
def test_diagnostics_that_cannot_be_made_are_refused(lobeflow, keys, cause):
    process = lobeflow.attempt("check", "q07b", keys | {"output.diagnostics": "binary"})
    assert process.returncode == 2
    assert cause in process.stderr
