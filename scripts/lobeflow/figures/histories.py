"""Quantities against time, for one run or for several overlaid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from lobeflow.analysis.runaway import runaway
from lobeflow.analysis.timescale import Timescale, shared_timescales
from lobeflow.common.arrays import Array
from lobeflow.figures import axes
from lobeflow.figures.curves import Curve, Series, predicted
from lobeflow.figures.layout import Layout, Margins
from lobeflow.outputs.run import Run
from lobeflow.transfer.prediction import VARIANTS

DASHES = ("-", "--", ":")
MOST_DECADES = 14
STEADY_WITHIN = 2.0
# Ticks of values that vary by less than this share would need too many digits.
FINEST_TICKS = 3e-5
FAINT = 0.35
RUNAWAY = "runaway: every row, and no mean"
RUNAWAY_SHADE = {"color": "C3", "alpha": 0.08, "linewidth": 0}
MODEL_DASHES = dict(zip(VARIANTS, ("-.", ":"), strict=True))


@dataclass(frozen=True)
class Panel:
    """A `logarithmic` scale is used if the values span decades, or if there is a `floor`.

    Lower values are drawn on the floor, and only steady ones above it get a linear scale.
    `predicted` names an array of the orbit-averaged model.
    """

    label: str
    curves: Sequence[Curve]
    averaged: bool = True
    logarithmic: bool = False
    floor: float | None = None
    predicted: str = ""


class Trace(NamedTuple):
    """One curve of one run, by their places in the figure."""

    run: int
    curve: int
    series: Series


def averaging_window(run: Run) -> float | None:
    """One orbit. A run shorter than two would have little left, so it gets a quarter of itself."""
    time = run.history["time"]
    duration = float(time[-1] - time[0])
    if not run.period or len(time) < 10:
        return None
    return run.period if duration >= 2 * run.period else duration / 4


def _mean(run: Run, series: Series) -> Array | None:
    """Over each window that is clear of any runaway. None if there is no such window."""
    time, window, rush = run.history["time"], averaging_window(run), runaway(run)
    if not window:
        return None
    mean = series.mean(time, window)
    if rush:
        mean[rush.spoils(time, window)] = np.nan
    return mean if np.isfinite(mean).any() else None


def _traces(panel: Panel, runs: Sequence[Run]) -> list[Trace]:
    traces = [
        Trace(i, j, curve.of(run))
        for i, run in enumerate(runs)
        for j, curve in enumerate(panel.curves)
        if curve.needs in run.columns
    ]
    return [trace for trace in traces if np.isfinite(trace.series.rows()).any()]


def has_data(panels: Sequence[Panel], runs: Sequence[Run]) -> bool:
    return any(_traces(panel, runs) for panel in panels)


def draw(runs: Sequence[Run], title: str, panels: Sequence[Panel]) -> Figure:
    """Panels for which no run has data are left out."""
    filled = [(panel, traces) for panel in panels if (traces := _traces(panel, runs))]
    rows = math.ceil(len(filled) / 3)
    columns = math.ceil(len(filled) / rows)
    with_units = [run.units is not None for run in runs]
    layout = Layout(
        (rows, columns),
        size=({1: 6.5, 2: 3.8, 3: 2.9}[columns], 2.8),
        inner=Margins(left=1.15, right=0.9 if any(with_units) else 0.15, top=0.25, bottom=0.3),
        outer=Margins(left=0.05, right=0.05, top=0.35, bottom=0.75 if all(with_units) else 0.25),
    )
    figure, scales = layout.figure, shared_timescales(runs)
    ends = [run.history["time"][[0, -1]] / s.length for run, s in zip(runs, scales, strict=True)]
    with_means: set[int] = set()
    for place, (panel, traces) in enumerate(filled):
        plot = layout.panel(*divmod(place, columns))
        # Curves that end at a merger must not stretch their panel's time.
        plot.update_datalim([(end, 0) for end in np.ravel(ends)], updatey=False)
        with_means |= _draw_panel(plot, panel, traces, runs, scales)
        if place + columns >= len(filled):
            axes.label_time(plot, runs, scales)
    layout.set_title(title)

    drawn = {artist.get_gid() for plot in figure.axes for artist in (*plot.lines, *plot.patches)}
    notes = [_averaging_note(run) if i in with_means else "" for i, run in enumerate(runs)]
    entries = []
    if len(runs) > 1:
        keys = zip(axes.run_keys(runs), notes, strict=True)
        entries = [(f"{name}: {note}" if note else name, key) for (name, key), note in keys]
    elif notes[0]:
        bold, faint = Line2D([], [], color="C0"), Line2D([], [], color="C0", alpha=FAINT)
        entries = [(notes[0], bold), ("every row", faint)]
    if RUNAWAY in drawn:
        entries.append((RUNAWAY, Patch(**RUNAWAY_SHADE)))
    for label, dashes in MODEL_DASHES.items():
        if label in drawn:
            entries.append((label, Line2D([], [], color="black", linestyle=dashes, linewidth=1.1)))
    if entries:
        axes.legend_below(figure, entries)
    return figure


def _averaging_note(run: Run) -> str:
    window = averaging_window(run)
    note = f"mean over {window / run.period:.2g} orbit" if window and run.period else ""
    return f"{note}, but not in a runaway" if runaway(run) else note


def _shade_runaway(plot: Axes, run: Run, scale: Timescale) -> None:
    if rush := runaway(run):
        start, end = (time / scale.length for time in rush)
        plot.axvspan(start, end, gid=RUNAWAY, zorder=0, **RUNAWAY_SHADE)


def _draw_panel(
    plot: Axes, panel: Panel, traces: list[Trace], runs: Sequence[Run], scales: list[Timescale]
) -> set[int]:
    """Returns the places of the runs for which it drew a mean."""
    bold, faint, models, keys, with_means = [], [], [], {}, set()
    floor = panel.floor or -np.inf
    for trace in traces:
        run, values = runs[trace.run], np.maximum(trace.series.rows(), floor)
        time = run.history["time"]
        x = time / scales[trace.run].length
        colour = f"C{trace.run if len(runs) > 1 else trace.curve}"
        dashes = DASHES[trace.curve]
        if panel.averaged and (mean := _mean(run, trace.series)) is not None:
            plot.plot(x, values, color=colour, alpha=FAINT, linewidth=0.6, zorder=1)
            faint.append(values)
            with_means.add(trace.run)
            if rush := runaway(run):
                rows = np.where(rush.spoils(time, averaging_window(run) or 0), values, np.nan)
                plot.plot(x, rows, color=colour, linestyle=dashes, linewidth=1.0)
                bold.append(rows)
            values = np.maximum(mean, floor)
        plot.plot(x, values, color=colour, linestyle=dashes, marker="." if len(x) < 20 else "")
        bold.append(values)
        ink = "black" if len(runs) > 1 else colour
        keys[panel.curves[trace.curve].label] = Line2D([], [], color=ink, linestyle=dashes)
        for label, model in (predicted(run, panel.predicted) if panel.predicted else {}).items():
            models.append(np.maximum(model / trace.series.unit, floor))
            style = {"color": colour if len(runs) > 1 else "black", "linewidth": 1.1}
            plot.plot(x, models[-1], linestyle=MODEL_DASHES[label], gid=label, **style)

    if len(runs) == 1:
        _shade_runaway(plot, runs[0], scales[0])
    means = np.concatenate(bold)
    if panel.floor and not _is_steady(means, panel.floor):
        _whole_decades(plot, np.concatenate(bold + models))
    else:
        shown = np.concatenate([means, *(_within_reach(model, means) for model in models)])
        _scale(plot, shown, np.concatenate(bold + faint + models), panel.logarithmic)
    plot.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
    plot.set_ylabel(panel.label)
    plot.grid(alpha=0.3)
    if len(panel.curves) > 1:
        axes.literal_legend(plot, list(keys.items()), fontsize="small")
    if dimension := traces[0].series.dimension:
        drawn = [runs[trace.run] for trace in traces]
        axes.add_cgs(plot, "y", dimension, drawn, [trace.series.unit for trace in traces])
    return with_means


def _is_steady(means: Array, floor: float) -> bool:
    low, high = np.nanmin(means), np.nanmax(means)
    return bool(floor < low and high < STEADY_WITHIN * low)


def _within_reach(model: Array, means: Array) -> Array:
    """A model that runs away must not flatten the run's own curve."""
    low, high = np.nanmin(means), np.nanmax(means)
    return np.asarray(np.clip(model, low - 2 * (high - low), high + 2 * (high - low)))


def _whole_decades(plot: Axes, values: Array) -> None:
    decades = np.log10(values[np.isfinite(values)])
    low = math.floor(decades.min())
    high = max(math.ceil(decades.max()), low + 1)
    # The margin keeps a curve on the floor clear of the frame.
    margin = 0.03 * (high - low)
    plot.set_yscale("log")
    plot.set_ylim(10 ** (low - margin), 10 ** (high + margin))
    axes.decade_ticks(plot.yaxis)
    if high - low <= 4:
        plot.yaxis.set_minor_locator(LogLocator(subs=range(2, 10), numticks=8))
        plot.yaxis.set_minor_formatter(NullFormatter())


def _scale(plot: Axes, bold: Array, every: Array, logarithmic: bool) -> None:
    """Fits the means, and lets spikes in the rows run off the panel."""
    bold, every = bold[np.isfinite(bold)], every[np.isfinite(every)]
    positive = bold[bold > 0]
    if logarithmic and len(positive) > 0 and positive.max() > 30 * positive.min():
        plot.set_yscale("log", nonpositive="mask")
        top = 3 * positive.max()
        plot.set_ylim(max(positive.min() / 3, top * 10.0**-MOST_DECADES), top)
        axes.decade_ticks(plot.yaxis)
        return
    low, high = np.percentile(every, (5, 95))
    low, high = min(low, bold.min()), max(high, bold.max())
    needs_offset = bool(high - low < FINEST_TICKS * abs(high))
    plot.ticklabel_format(axis="y", scilimits=(-3, 4), useOffset=needs_offset)
    if np.ptp(every) > 2 * (high - low) > 0:
        plot.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
