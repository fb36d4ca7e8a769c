"""The convergence of one figure, and the map of outcomes. Both are narrow enough for a phone."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from lobeflow.common.text import number, printable
from lobeflow.study import state, wording
from lobeflow.study.estimate import CONVERGING
from lobeflow.study.headline import TITLES
from lobeflow.study.keys import RESOLUTION
from lobeflow.study.results import Record

SURE, UNSURE = "#15569c", "#b35900"
COLOURS = {
    "detached": "#dfe7ee",
    "transferring": "#8fc7ee",
    "merged": "#f2b85b",
    "ignited": "#e0745a",
    "failed": "#9a9a9a",
    "unfinished": "#ffffff",
}
TIMED = {"merged": "merger_time", "ignited": "ignition_time"}
DISAGREE = "grids disagree"
MOST_LETTERED_COLUMNS = 6


def convergence(entry: Record, name: str) -> Figure:
    found, figure = entry[name], Figure(figsize=(3.6, 2.9))
    panel = figure.add_axes((0.24, 0.17, 0.72, 0.66))
    colour = SURE if found["status"] == CONVERGING else UNSURE
    points = zip(*(entry[k] for k in ("spacings", "cells_per_radius", "used")), strict=True)
    for (spacing, cells, is_used), value in zip(points, found["values"], strict=True):
        if value is not None:
            panel.plot(spacing, value, "o", color=colour, mfc=colour if is_used else "white")
            panel.annotate(cells, (spacing, value), xytext=(5, 3), textcoords="offset points")
    if found["error"] is not None:
        low, high = found["value"] - found["error"], found["value"] + found["error"]
        panel.axhspan(low, high, color=colour, alpha=0.13, linewidth=0)
    widest = max(entry["spacings"])
    if found["order"] is not None:
        spacings, limit = np.linspace(0, widest, 60), found["extrapolated"]
        fit = limit + (found["value"] - limit) * spacings ** found["order"]
        panel.plot(spacings, fit, "--", color=colour, linewidth=1)
    status = wording.verdict(found).partition(":")[0]
    panel.set_title(f"{TITLES[name]}\n{status}", fontsize=10)
    panel.set(xlim=(0, 1.15 * widest), xlabel="spacing, over the finest grid's")
    panel.set_ylabel(found["unit"])
    panel.margins(y=0.15)
    panel.yaxis.set_major_locator(MaxNLocator(5))
    digits = _digits_between(panel.get_yticks())
    panel.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value, digits)))
    panel.tick_params(labelsize=8)
    return figure


def _digits_between(ticks: list[float]) -> int:
    return next((n for n in range(3, 9) if len({number(t, n) for t in ticks}) == len(ticks)), 9)


def map_axes(record: Record) -> list[str]:
    """Two keys beside the resolution, or else one and the resolution. Otherwise there is no map."""
    keys = [key for key, values in record["varied"].items() if len(values) > 1]
    others = [key for key in keys if key != RESOLUTION]
    axes = others if len(others) >= 2 else keys
    has_outcomes = any(row["outcome"] for row in record["runs"])
    return axes if len(axes) == 2 and has_outcomes else []


def fate(rows: list[Record]) -> tuple[str, str, bool]:
    """Of the finest run that ended: its outcome, and its time; and whether others disagree."""
    done = [row for row in rows if row["status"] == state.DONE and row["outcome"] in COLOURS]
    if not done:
        has_failed = any(row["status"] == state.FAILED for row in rows)
        return "failed" if has_failed else "unfinished", "", False
    finest = max(done, key=lambda row: float(row["keys"].get(RESOLUTION, 0)))
    name = TIMED.get(finest["outcome"], "")
    time = finest.get(name)
    when = "" if time is None else f"{number(time, 3)} {finest['units'][name]}"
    return finest["outcome"], when, len({row["outcome"] for row in done}) > 1


def outcomes(record: Record) -> Figure:
    across, up = map_axes(record)
    columns, rows = record["varied"][across], record["varied"][up]
    size = (min(max(4.4, 1.3 + len(columns)), 9.0), min(1.9 + 0.65 * len(rows), 9.0))
    figure = Figure(figsize=size, layout="constrained")
    panel, legend = figure.add_subplot(), {}
    for i, x in enumerate(columns):
        for j, y in enumerate(rows):
            here = [r for r in record["runs"] if (r["keys"][across], r["keys"][up]) == (x, y)]
            word, when, disagree = fate(here)
            cell = Rectangle((i - 0.5, j - 0.5), 1, 1, facecolor=COLOURS[word], linewidth=2)
            cell.set(edgecolor="white", hatch="//" * disagree)
            panel.add_patch(cell)
            legend[word] = Patch(facecolor=COLOURS[word], edgecolor="grey")
            if disagree:
                legend[DISAGREE] = Patch(facecolor="grey", edgecolor="white", hatch="///")
            if len(columns) <= MOST_LETTERED_COLUMNS:
                panel.text(i, j, f"{word}\n{when}".strip(), ha="center", va="center", fontsize=9)
    for axis, key, values in ((panel.xaxis, across, columns), (panel.yaxis, up, rows)):
        labels = [printable(str(value))[-24:] for value in values]
        axis.set_ticks(range(len(values)), labels, parse_math=False)
        axis.set_label_text(key)
    panel.set(xlim=(-0.5, len(columns) - 0.5), ylim=(-0.5, len(rows) - 0.5))
    panel.legend(
        legend.values(), legend, loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2, frameon=False
    )
    return figure
