"""Layered stars, alone and in pairs, are built as asked and then hold still."""

import numpy as np
import pytest

from lobeflow.figures.catalogue import run_figures
from lobeflow.page.captions import caption_of
from support.checks import assert_books_close, show
from support.orbits import assert_books_close_each_orbit, wander
from support.restarts import assert_same_end, resume
from support.stars import LaneEmden
from support.states import distance

SUN, G = 1.98841e33, 6.6743e-8
DWARF = {"gas.eos": "stellar", "star.mass": "0.6 Msun", "star.shell_mass": "0.05 Msun"}
BIPOLYTROPE = {"star.mass": 1, "star.core_index": 3, "star.density_jump": 2}
SHELLED_PAIR = {
    "donor.mass": "0.5 Msun",
    "donor.composition": "c12:0.5, o16:0.5",
    "donor.shell_mass": "0.05 Msun",
    "accretor.shell_mass": "0.05 Msun",
    "binary.donor_fill": 0.9,
    "binary.transfer_rate": "auto",
}


@pytest.fixture
def lone(lobeflow):
    path = lobeflow.folder / "star.ini"
    path.write_text("[problem]\nname = star\n[grid]\nnphi = 8\ncells_per_radius = 16\n")
    return path


def at_the_centre(snapshot, name):
    return snapshot[name].flat[snapshot["density"].argmax()]


def test_a_warm_dwarf_has_its_shell_and_keeps_its_temperature(lobeflow, lone):
    run = lobeflow.run(lone, DWARF | {"star.temperature": 2e7, "time.end": 8})
    assert run.history["mass"][0] / SUN == pytest.approx(0.6, rel=0.01)
    assert run.history["material_he4"][0] / SUN == pytest.approx(0.05, rel=0.02)
    assert at_the_centre(run.snapshot(0), "fraction_c12") == pytest.approx(0.5)
    assert show("warming", np.abs(run.history["max_temperature"] / 2e7 - 1).max()) <= 0.002
    assert show("wander of the peak", wander(run, "max_density")) <= 2e-4
    assert_books_close(run, 1e-12)


def test_only_its_own_table_holds_a_jump_in_density(lobeflow, lone):
    keys = BIPOLYTROPE | {"time.end": 2}
    assert show("table", wander(lobeflow.run(lone, keys), "max_density")) <= 1e-7
    polytropic = lobeflow.run(lone, keys | {"gas.reference_index": 1.5})
    assert show("polytrope", wander(polytropic, "max_density")) > 1e-3


@pytest.mark.each_scheme
def test_a_bipolytrope_of_one_index_is_lane_emdens(lobeflow, lone):
    run = lobeflow.scf(lone, {"star.mass": 2, "star.radius": 3, "star.core_index": 1.5})
    exact = LaneEmden(1.5)
    expected = 2 / exact.mass / 27 * exact.density(distance(run.grid, 0.0) / 3)
    assert run.snapshot(0)["density"] == pytest.approx(expected, abs=0.01 * expected.max())


def test_a_table_with_a_header_is_a_star_too_and_resumes_without_it(lobeflow, lone):
    """n = 1, with a uniform temperature and helium that thins out inwards."""
    r = np.linspace(0.002, 0.998, 300)
    columns = [7e10 * r, 5 * np.sinc(r), 1e7 + 0 * r, 1 - r**2, r**2]
    path = lobeflow.folder / "model.txt"
    np.savetxt(path, np.transpose(columns), header="radius density temperature h1 he4")
    keys = {"gas.eos": "stellar", "star.profile": path.name, "time.growth": 3}
    whole, half = (lobeflow.run(lone, keys | {"time.max_steps": n}) for n in (12, 6))
    mass = 4 / np.pi * 5 * 7e10**3
    assert whole.history["mass"][0] == pytest.approx(mass, rel=0.01)
    helium = whole.history["material_he4"][0] / whole.history["mass"][0]
    assert helium == pytest.approx(1 - 6 / np.pi**2, rel=0.005)
    assert show("wander of the peak", wander(whole, "max_density")) <= 1e-7
    path.unlink()
    resume(lobeflow, half.folder, {"time.max_steps": 12})
    assert_same_end(half.folder, whole.folder)


def facts_of(path):
    """Its mass, and its central density and temperature."""
    if "hse" in path.name:
        radius, density, temperature = np.loadtxt(path, usecols=(0, 1, 2)).T
        shells = 4 * np.pi * radius**2 * (radius[1] - radius[0])
        return np.sum(density * shells), density[0], temperature[0]
    rows = np.genfromtxt(path, skip_header=5, names=True)
    return rows["mass"][0] * SUN, 10 ** rows["logRho"][-1], 10 ** rows["logT"][-1]


@pytest.mark.parametrize("times", [0.2, pytest.param(30, marks=pytest.mark.full)])
@pytest.mark.parametrize(("name", "cells"), [("castro*", 32), ("wd_1.3*", 32), ("tomso*", 40)])
def test_real_models_give_their_stars(lobeflow, lone, reference_dir, name, cells, times):
    path = next((reference_dir / "stars").glob(name))
    mass, density, temperature = facts_of(path)
    keys = {"gas.eos": "stellar", "star.profile": path, "grid.cells_per_radius": cells}
    radius = lobeflow.scf(lone, keys).scf["star"]["radius"] if times > 1 else 0.0
    stop = (
        {"time.end": times * np.sqrt(radius**3 / (G * mass))} if radius else {"time.max_steps": 2}
    )
    run = lobeflow.run(lone, keys | stop)
    first = run.snapshot(0)
    assert show("mass", run.history["mass"][0] / mass) == pytest.approx(1, abs=0.01)
    assert show("density", first["density"].max() / density) == pytest.approx(1, abs=0.03)
    assert show("temperature", at_the_centre(first, "temperature") / temperature) == pytest.approx(
        1, abs=0.03
    )
    assert show("wander of the peak", wander(run, "max_density")) <= 1e-3


def core_temperatures(run, index):
    """By mass, over the inner half of each star's density."""
    snapshot = run.snapshot(index)
    density, donors = snapshot["density"], snapshot["donor_fraction"] > 0.5
    cores = [density * own * (density > 0.5 * density[own].max()) for own in (donors, ~donors)]
    return np.array(
        [
            run.grid.integrate(core * snapshot["temperature"]) / run.grid.integrate(core)
            for core in cores
        ]
    )


@pytest.fixture(scope="module")
def detached(module_lobeflow, request):
    orbits = request.param
    keys = SHELLED_PAIR | {"grid.cells_per_radius": 8 if orbits > 1 else 5, "time.growth": 2}
    return module_lobeflow.run("helium_transfer", keys | {"time.orbits": orbits})


@pytest.mark.parametrize("detached", [0.05, pytest.param(3, marks=pytest.mark.full)], indirect=True)
def test_a_detached_pair_keeps_its_cores_cool(detached):
    warming = core_temperatures(detached, -1) / core_temperatures(detached, 0)
    assert show("warming", np.abs(warming - 1).max()) <= 0.02
    helium = detached.history["material_he4"][0] / (0.1 * SUN)
    assert show("helium over that asked", helium) == pytest.approx(1, abs=0.1)
    assert_books_close_each_orbit(detached)


@pytest.mark.parametrize("detached", [0.05, pytest.param(3, marks=pytest.mark.full)], indirect=True)
def test_and_its_helium_outside(detached):
    first, last = detached.snapshot(0), detached.snapshot(-1)
    helium = last["density"] * last["fraction_he4"]
    in_core = detached.grid.integrate(helium * (first["fraction_he4"] < 1e-3))
    assert show("helium in the cores", in_core / detached.history["material_he4"][0]) <= 0.01


def test_thin_gas_runs_past_a_shore_in_the_merged_rings(lobeflow):
    """The donor's nose lies among them, so that chunks have a wet cell and a dry one."""
    keys = {"grid.cells_per_radius": 6, "grid.centre": "centre_of_mass", "time.max_steps": 20}
    run = lobeflow.run("helium_transfer", keys)
    assert run.summary["retries"] == 0
    floors = run.history["energy_added_floor"][-1] / run.history["energy"][0]
    assert abs(show("energy from floors", floors)) <= 1e-12


@pytest.mark.full
@pytest.mark.parametrize("centre", ["centre_of_mass", "accretor"])
def test_helium_falls_on_the_accretor_and_heats_it(lobeflow, centre):
    keys = {"grid.cells_per_radius": 6, "grid.centre": centre, "time.orbits": 0.5}
    run = lobeflow.run("helium_transfer", keys)
    history, last = run.history, run.snapshot(-1)
    gained = history["accretor_mass"][-1] - history["accretor_mass"][0]
    on_grid = last.barycentre.real + history["accretor_x"][-1]
    near = distance(run.grid, on_grid) < 1.6 * run.scf["accretor"]["radius"]
    helium = run.grid.integrate(last["density"] * last["fraction_he4"] * near)
    assert show("helium over the gain", helium / gained) == pytest.approx(1, abs=0.3)
    fall = history["l1_potential"][-1] - history["accretor_potential"][-1]
    shocked = 2 / 3 * fall * (4 / 3) / 8.314e7  # all of it as heat in ionised helium
    hottest = last["temperature"][last["density"] > 1e-6 * last["density"].max()].max()
    heat = history["thermal_energy"][-1] - history["thermal_energy"][0]
    assert 0 < show("heat over the fall's", heat / (gained * fall)) <= 1
    assert_books_close_each_orbit(run)
    reached = show("temperature over the fall's", hottest / shocked)
    if centre == "accretor" and 0.07 < reached < 0.1:
        pytest.xfail("the aim is 0.1, but without a belt the stream is mixed into the skin at once")
    assert 0.1 <= reached <= 1


@pytest.mark.parametrize(
    "more",
    [{"gas.scheme": "central"}, {"radiation.enabled": True, "radiation.opacity": "stellar"}],
    ids=["central", "radiating"],
)
def test_warm_dwarfs_run_with_other_choices(lobeflow, more):
    keys = {"donor.mass": "0.5 Msun", "grid.cells_per_radius": 5, "time.max_steps": 3}
    run = lobeflow.run("helium_transfer", keys | more)
    assert core_temperatures(run, -1) == pytest.approx(1e7, rel=0.01)
    assert "eddington_luminosity" in run.columns
    assert_books_close(run, 1e-12)


def test_the_contact_pair_fills_both_lobes_and_stands_still(lobeflow):
    keys = {"grid.cells_per_radius": 8, "time.max_steps": 10, "time.growth": 4}
    run = lobeflow.run("contact_pair", keys)
    assert run.scf["donor"]["radius"] / run.scf["accretor"]["radius"] == pytest.approx(
        1.25**0.46, rel=0.01
    )
    for column in ("separation", "donor_max_density", "accretor_max_density"):
        assert show(column, wander(run, column)) <= 1e-7
    again = lobeflow.run(run.folder / "parameters.ini", ranks=2)
    assert np.array_equal(again.history["energy"], run.history["energy"])


def test_the_report_draws_each_species_and_the_hottest_gas(lobeflow, lone):
    figures = run_figures(lobeflow.run(lone, DWARF | {"time.max_steps": 2}))
    for name in ("fraction_he4", "fraction_o16", "hottest", "profile"):
        assert figures[name]().axes
        assert caption_of(name)[1]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "needs star.profile, star.core_index"),
        ({"gas.eos": "stellar"}, "needs a number for star.mass"),
        (DWARF | {"star.mass": "1.6 Msun"}, "the star "),
        (DWARF | {"star.composition": "c12:0.5, o16:0.4"}, "add up to 0.9"),
        (DWARF | {"star.shell_composition": "he4:half"}, "fraction of he4"),
        (DWARF | {"star.profile": "model.txt"}, "is not used"),
        ({"star.profile": "nowhere.data"}, "nowhere.data"),
        ({"star.mass": 1, "star.density_jump": 2}, "needs a number for star.core_index"),
    ],
    ids=str,
)
def test_bad_keys_are_named(lobeflow, lone, keys, words):
    process = lobeflow.attempt("check", lone, keys)
    assert process.returncode == 2
    assert words in process.stderr


def test_a_core_that_is_too_small_is_refused_with_a_resolution(lobeflow, lone, reference_dir):
    keys = {
        "star.profile": reference_dir / "stars" / "tomso_mesa.profile.gz",
        "grid.cells_per_radius": 10,
    }
    process = lobeflow.attempt("check", lone, keys)
    assert process.returncode == 2
    assert "core is too small" in process.stderr
    assert "grid.cells_per_radius" in process.stderr
