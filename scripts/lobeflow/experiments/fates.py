"""The map of fates over the two masses, beside the limits of Marsh, Nelemans & Steeghs (2004)."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lobeflow.analysis.averaging import running_mean
from lobeflow.analysis.pair import rows_apart
from lobeflow.common.constants import SOLAR_MASS
from lobeflow.common.text_table import Column
from lobeflow.experiments.measures import Number, orbits, orbits_apart, rate_unit
from lobeflow.outputs.run import Run
from lobeflow.study import headline
from lobeflow.transfer.prediction import predict, structure_of
from lobeflow.transfer.stability import Margins, margins

MARKS = {"merges": ("*", "#b2182b"), "grows": ("^", "#e08214"), "fades": ("v", "#2166ac")}
ACCRETORS, DONORS = np.linspace(0.42, 0.92, 26), np.geomspace(0.08, 0.52, 60)


def _sun(run: Run) -> float:
    """In the run's own units."""
    assert run.units
    return SOLAR_MASS / run.units.mass


def _masses(run: Run) -> tuple[float, float]:
    donor, accretor = (run.scf_number(star, "mass") / _sun(run) for star in ("donor", "accretor"))
    return round(donor, 3), round(accretor, 3)


def _radius(run: Run) -> Callable[[float], float]:
    structure = structure_of(run)
    assert structure
    radius, sun = structure.radius, _sun(run)
    return lambda suns: radius(suns * sun)


def expected(found: Margins) -> str:
    return "unstable" if found.locked > 0 else "tides decide" if found.free > 0 else "stable"


@cache
def _headline(run: Run) -> dict[str, headline.Measured]:
    """It reads every snapshot."""
    return headline.measure(run, headline.shared_windows([run]))


def _growth(run: Run) -> float:
    """In e-folds an orbit."""
    found = _headline(run).get("rate_growth")
    return found.value if found else math.nan


def fate(run: Run) -> str:
    if rows_apart(run).stop:
        return "merges"
    return "grows" if _growth(run) > 0 else "fades"


def _predicted_growth(run: Run, keeps_spin: bool) -> str:
    windows, track = headline.shared_windows([run]), predict(run, keeps_spin=keeps_spin)
    if windows is None or track is None:
        return "-"
    times = np.mean(windows, axis=1)
    early, late = np.log(track.at("rate", times * run.scf_number("period")))
    return Number((late - early) / (times[1] - times[0]), ".3f")


def measure(run: Run) -> Column:
    theory, history = margins(*_masses(run), _radius(run)), run.history
    rate = _headline(run).get("transfer_rate")
    torque = history["self_torque"][rows_apart(run)][-1] / history["angular_momentum"][0]
    return {
        "expected": expected(theory),
        "stream": "disc" if theory.miss > 0 else "impact",
        "fate": fate(run),
        "merges at": Number(orbits_apart(run), ".2f") if rows_apart(run).stop else "none",
        "rate": Number(rate.value, ".2e") if rate else "-",
        "growth": Number(_growth(run), ".3f"),
        "model's": _predicted_growth(run, keeps_spin=False),
        "if it keeps its spin": _predicted_growth(run, keeps_spin=True),
        "self-torque": Number(torque, ".4f"),
    }


def _draw_limits(panel: Axes, radius: Callable[[float], float]) -> None:
    found = np.array([[margins(d, a, radius) for a in ACCRETORS] for d in DONORS])
    locked, free, miss = np.moveaxis(found, -1, 0)
    panel.contourf(ACCRETORS, DONORS, locked, [0, np.inf], colors="#fbe3dc")
    panel.contourf(ACCRETORS, DONORS, free, [-np.inf, 0], colors="#dcebf5")
    lines = [
        ("above: unstable, whatever the tides", locked, "solid"),
        ("below: stable, even with none", free, "dashed"),
        ("below: a disc; above: direct impact", miss, "dotted"),
    ]
    for label, margin, dashes in lines:
        panel.contour(ACCRETORS, DONORS, margin, [0], colors="black", linestyles=dashes)
        panel.plot([], [], color="black", linestyle=dashes, label=label)


def _draw_pair(panel: Axes, curves: Axes, grids: list[Run]) -> None:
    """By the finest grid. The mark is hollow if a coarser one has another fate."""
    run, (donor, accretor) = grids[-1], _masses(grids[-1])
    word = fate(run)
    mark, colour = MARKS[word]
    face = colour if all(fate(each) == word for each in grids) else "white"
    panel.plot(accretor, donor, mark, color=colour, mfc=face, markersize=13)
    note = f"orbit {orbits_apart(run):.1f}" if word == "merges" else f"{_growth(run):+.3f}"
    panel.annotate(note, (accretor, donor), xytext=(8, -13), textcoords="offset points")

    rows = rows_apart(run)
    time, rate = orbits(run)[rows], run.history["l1_flux"][rows] / rate_unit(run)
    mean = running_mean(time, rate, min(1.0, time[-1] / 4))
    curves.semilogy(time, mean, color=colour)


def draw(runs: dict[str, Run]) -> Figure:
    pairs: dict[tuple[float, float], list[Run]] = {}
    for run in runs.values():
        pairs.setdefault(_masses(run), []).append(run)
    figure = Figure(figsize=(12, 5.6), layout="constrained")
    panel, curves = figure.subplots(1, 2, width_ratios=(4, 3))
    _draw_limits(panel, _radius(next(iter(runs.values()))))
    for grids in pairs.values():
        _draw_pair(panel, curves, grids)
    for word, (mark, colour) in MARKS.items():
        label = word if word == "merges" else f"the rate {word}, in e-folds an orbit"
        panel.plot([], [], mark, color=colour, markersize=10, label=label)
    panel.set(xlabel="accretor, M☉", ylabel="donor, M☉")
    curves.set(xlabel="orbits", ylabel="transfer, donor masses an orbit")
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncol=2, frameon=False)
    return figure
