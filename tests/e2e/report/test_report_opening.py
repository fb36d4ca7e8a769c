"""The page's first screen, and runaways, on histories whose every number is known."""

import json
import shutil

import numpy as np
import pytest

from lobeflow import Run, RunError
from lobeflow.analysis.runaway import runaway
from lobeflow.figures import charts, histories, portrait
from lobeflow.figures.catalogue import run_figures
from lobeflow.page import contents, outcome, trust
from lobeflow.page.headline import headlines
from support.driver import REPO
from support.states import disc

SUN, YEAR = 1.98841e33, 3.15576e7
# The code units, in cgs. None is 1.
UNITS = {"length": 1e9, "mass": 0.1 * SUN, "time": 20.0, "temperature": 1e7}
DONOR, ACCRETOR, PERIOD, J = 3.0, 6.0, 5.0, 40.0
# One donor mass an orbit, in solar masses a year.
UNIT_RATE = 0.3 * YEAR / 100
SUMMARY = {"outcome": "transferring", "outcome_time": 1.0, "warnings": [], "retries": 0}


@pytest.fixture
def pair(tmp_path_factory):
    def write(rate, orbits=6.0, merger=np.inf, summary=SUMMARY, cells=12, **changes):
        """`rate` is in donor masses an orbit. It and `changes` are functions of the orbits."""
        folder, x = tmp_path_factory.mktemp("pair"), orbits * np.linspace(0, 1, 601) ** 1.1
        apart, flux = x < merger, rate(x) * np.ones_like(x)
        lost = DONOR * np.append(0, np.cumsum((flux[1:] + flux[:-1]) / 2 * np.diff(x)))
        columns = {
            "step": np.arange(len(x)),
            "time": x * PERIOD,
            "l1_flux": flux * DONOR / PERIOD * apart,
            "donor_mass": (DONOR - lost) * apart,
            "accretor_mass": ACCRETOR + np.where(apart, lost, DONOR),
            "separation": 4.0 * apart,
            "self_torque": 0,
            "mass_outflow_unbound": 0,
        }
        for total, size in {"mass": DONOR + ACCRETOR, "angular_momentum": J, "energy": -7}.items():
            columns |= {total: size, f"{total}_outflow": 0}
        columns |= {name: of(x) for name, of in changes.items()}
        table = np.column_stack([np.broadcast_to(column, x.shape) for column in columns.values()])
        header = ",".join(columns)
        np.savetxt(folder / "history.csv", table, delimiter=",", header=header, comments="")
        grid = "".join(f"{key} = 4\n" for key in ("nr", "nphi", "nz", "r_max", "z_max"))
        grid += "z_min = 0\nequatorial_symmetry = true\n"
        (folder / "parameters.ini").write_text(f"[problem]\nname = binary\n[grid]\n{grid}")
        stars = {"donor": {"cells_per_radius": cells}, "accretor": {"cells_per_radius": 20}}
        files = {"scf": {"period": PERIOD} | stars, "units": UNITS}
        if summary is not None:
            files["summary"] = {"steps": 1000, "time": orbits * PERIOD} | summary
        for name, record in files.items():
            (folder / f"{name}.json").write_text(json.dumps(record))
        return Run(folder)

    return write


def steady(_):
    return 1e-4


def findings(run):
    return {check.name: check.finding for check in trust.checks(run)}


def doubts(run):
    return {check.name: check.finding for check in trust.checks(run) if check.doubtful}


@pytest.mark.parametrize("seed", range(8))
def test_a_runaway_is_found_by_its_growth_whatever_the_orbits_beat(pair, seed):
    random = np.random.default_rng(seed)
    phase, sharpness, onset = random.uniform(0, 1), random.uniform(0, 6), random.uniform(2, 3)

    def growing(factor, start=0.0):
        def rate(x):
            beat = np.exp(sharpness * (np.cos(2 * np.pi * (x - phase)) - 1))
            return 1e-6 * beat * factor ** np.maximum(x - start, 0)

        return rate

    orbits = random.uniform(1.6, 6)
    assert runaway(pair(growing(random.uniform(0.3, 1.9)), orbits)) is None
    assert runaway(pair(growing(random.uniform(2.1, 5)), orbits)) == pytest.approx(
        (0, orbits * PERIOD)
    )
    late = runaway(pair(growing(8, onset), merger=5.5))
    assert onset - 0.5 < late.start / PERIOD < onset + 0.9
    assert late.end / PERIOD == pytest.approx(5.5, abs=0.012)


def test_noise_and_a_streams_start_are_no_runaway_but_a_quick_merger_is(pair):
    assert runaway(pair(lambda x: 1e-16 * 10**x)) is None
    assert runaway(pair(lambda x: 1e-3 * np.minimum(x / 0.15, 1), orbits=0.2)) is None
    assert runaway(pair(lambda x: 1e-3 * np.minimum(x / 0.15, 1), orbits=1.6)) is None
    assert runaway(pair(steady, orbits=2, merger=0.9)).start == 0
    assert runaway(pair(lambda x: 0.3 * x, orbits=1)).start == 0
    assert runaway(pair(steady, merger=0)) is None


def test_no_mean_is_drawn_in_a_runaway_and_its_peak_is(pair):
    def rate(x):
        return 1e-4 * np.exp(0.2 * x + 0.8 * np.maximum(x - 3, 0) ** 2)

    run = pair(rate, orbits=8, merger=6, max_temperature=lambda x: np.where(x < 6, 1, 9))
    figure = histories.draw([run], *charts.TRANSFER)
    bold = np.vstack([line.get_xydata() for line in figure.axes[0].lines if not line.get_alpha()])
    orbits, drawn = bold[np.isfinite(bold[:, 1])].T
    # The mean about orbit 5 would be 70% too high, and the last half orbit would have none.
    assert drawn == pytest.approx(rate(orbits), rel=0.08)
    assert orbits.max() == pytest.approx(6, abs=0.02)
    assert histories.RUNAWAY in [text.get_text() for text in figure.legends[0].get_texts()]

    heat = histories.draw([run], *charts.HOTTEST).axes[0]
    assert {round(y, 9) for line in heat.lines for y in line.get_ydata() if y > 0} == {1, 9}

    figures = dict(headlines(run))
    assert figures["highest transfer rate"].endswith(" M☉ yr⁻¹")
    highest = float(figures["highest transfer rate"].split()[0])
    assert highest == pytest.approx(rate(orbits.max()) * UNIT_RATE, rel=5e-3)
    assert not [name for name in figures if "orbit" in name]


def test_the_headlines_are_in_physical_units(pair):
    run = pair(
        lambda x: 0.01 * (1 + np.sin(2 * np.pi * x)),
        max_temperature=lambda x: 25 - (x - 2) ** 2,
        unbound_mass=lambda _: 0.002,
        mass_outflow_unbound=lambda x: 0.003 * x / 6,
    )
    assert dict(headlines(run)) == {
        "donor": "0.3 → 0.282 M☉",
        "accretor": "0.6 → 0.618 M☉",
        "period at the start": "100 s",
        "transfer rate, last orbit": f"{0.01 * UNIT_RATE:.0f} M☉ yr⁻¹",
        "peak temperature": "2.5×10⁸ K",
        "unbound mass": "0.0005 M☉",
        "separation": "40000 km",
    }
    (run.folder / "units.json").unlink()
    unitless = dict(headlines(Run(run.folder)))
    assert unitless["transfer rate, last orbit"] == "0.01 of the donor an orbit"
    assert dict(headlines(pair(lambda _: 1e-15)))["transfer rate, last orbit"].startswith("under")


@pytest.mark.parametrize(
    ("summary", "verdict", "aside"),
    [
        ({"outcome": "detached", "outcome_time": 0}, "Outcome: detached", "ended at 6 orbits"),
        (SUMMARY, "Outcome: transferring, from 0.2 orbits, 20 s", "had merged by 4"),
        ({"outcome": "merged", "outcome_time": 20}, "Outcome: merged, at 4 orbits, 400 s", "ended"),
        ({"outcome": "merged", "outcome_time": None}, "Outcome: merged", "ended"),
        (SUMMARY | {"time": 10}, "Outcome: transferring, from 0.2 orbits, 20 s", "been resumed"),
        ({}, "Ran to 6 orbits, 600 s", "records no outcome"),
        (None, "Not ended: it has reached 6 orbits, 600 s", "still going"),
    ],
)
def test_the_verdict_is_the_summarys(pair, summary, verdict, aside):
    run = pair(steady, merger=4, summary=summary)
    assert outcome.verdict(run) == verdict
    assert aside in outcome.circumstances(run)


def test_a_sound_run_is_not_doubted(pair):
    run = pair(steady)
    assert list(findings(run)) == [
        "cells in a radius",
        "self-torque",
        "ledger",
        "retries",
        "warnings",
    ]
    assert {check.doubtful for check in trust.checks(run)} == {False}


@pytest.mark.parametrize(
    ("fault", "name", "finding"),
    [
        ({"cells": 4.44}, "cells in a radius", "donor 4.4, accretor 20.0"),
        ({"self_torque": lambda x: -0.03 * J * np.sin(x)}, "self-torque", "3% of J, taken back"),
        ({"energy": lambda x: -7 + 7e-5 * (x > 3)}, "ledger", "energy is out by 1×10⁻⁵"),
        (
            {"energy_outflow": lambda x: np.where(x > 3, np.nan, 0)},
            "ledger",
            "energy is out by nan",
        ),
        ({"summary": SUMMARY | {"retries": 11}}, "retries", "11 in 1,000 steps"),
        ({"summary": SUMMARY | {"warnings": ["a:  b"]}}, "warnings", "a: b"),
        (
            {"mass": lambda x: 9 - 0.03 * x, "mass_outflow": lambda x: 0.03 * x},
            "left the grid",
            "2% of the mass, while still bound",
        ),
        (
            {
                "angular_momentum": lambda x: J * (1 - 0.01 * x),
                "angular_momentum_added_driving": lambda x: -0.01 * J * x,
            },
            "hastened",
            "driving took 6% of J",
        ),
    ],
)
def test_each_fault_is_marked_and_no_other(pair, fault, name, finding):
    assert doubts(pair(steady, **fault)) == {name: finding}


@pytest.mark.parametrize("summary", [None, {}], ids=["unfinished", "older"])
def test_what_the_files_do_not_say_is_not_passed_as_sound(pair, summary):
    unknown = {c.name for c in trust.checks(pair(steady, summary=summary)) if c.doubtful is None}
    assert unknown == {"retries", "warnings"}


@pytest.mark.parametrize(
    "damage", [{"outcome_time": "soon"}, {"retries": None}, {"warnings": [1]}, {"ignition": {}}]
)
def test_a_damaged_summary_is_named(pair, damage):
    with pytest.raises(RunError, match=r"summary\.json has a damaged entry"):
        contents.side_by_side([pair(steady, summary=SUMMARY | damage)])


def test_an_overlay_sets_the_first_screens_side_by_side(pair):
    merged = {"outcome": "merged", "outcome_time": 20}
    table = contents.side_by_side([pair(steady, cells=5), pair(steady, merger=4, summary=merged)])
    rows = {name: cells for name, *cells in table.rows}
    assert rows["outcome"] == ["transferring, from 0.2 orbits, 20 s", "merged, at 4 orbits, 400 s"]
    assert [cell[0] == "!" for cell in rows["cells in a radius"]] == [True, False]


def test_an_older_releases_output_has_a_first_screen(tmp_path):
    run = Run(shutil.copytree(REPO / "tests/fixtures/snapshot_v1", tmp_path / "old"))
    contents.of_run(run, None, {}, None).write(tmp_path / "page.html")
    assert "Not ended" in (tmp_path / "page.html").read_text()
    assert dict(headlines(run))["donor"] == "0.843"
    # Radii of 0.778 and 0.242, in cells 0.2 wide and high, on a grid that ends at z = 0.5.
    assert findings(run)["cells in a radius"] == "donor about 2.5, accretor about 1.2"
    assert portrait.draw(run)[0].axes[0].images


def test_the_map_of_temperature_shows_the_gas_and_not_the_hot_vacuum(lobeflow):
    grid = disc(20, 32)
    inside, left = grid.r < 0.7 * grid.r_max, grid.x < 0
    density = np.where(inside, 1.0, 1e-9)
    fields = {"density": density, "pressure": density * np.where(inside, 1 + 49 * left, 1e4)}
    run = lobeflow.evolve(grid, fields, {"time.max_steps": 0, "tasks.cpus": 1})
    panel, bar = run_figures(run)["temperature"]().axes
    coolest = run.snapshot(0)["temperature"].min()
    assert (bar.get_yscale(), bar.get_ylabel()) == ("log", "temperature")
    assert bar.get_ylim() == pytest.approx((coolest, 50 * coolest))
    pixels = panel.images[0].get_array()
    vacuum, hot, cool = (pixels[330, across] for across in (40, 200, 440))
    assert vacuum[3] == 0
    assert hot[:3].sum() > 2 * cool[:3].sum()
