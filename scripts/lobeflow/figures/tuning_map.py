"""The time of a step for each tile shape, beside the other stages of the sweep."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from lobeflow.outputs.tuning import Interval, Setting, Tuning

# Shapes slower than this, relative to the fastest, all get the same colour.
SLOW = 1.5
# An interval that reaches so far says nothing.
WIDE = 4.0
TITLES = {
    "shares": "The cores' share",
    "policies": "Fusion and schedulers",
    "final": "The leaders and the config's setting",
}


def draw(tuning: Tuning) -> Figure:
    listed = [stage for stage in TITLES if stage in tuning.stages]
    mapped = ["shapes"] if "shapes" in tuning.stages else []
    rows = [3 + len(tuning.stages[stage]) for stage in listed]
    size = (13.0 if listed and mapped else 6.5, max(4.8, 0.25 * sum(rows)))
    figure = Figure(figsize=size, layout="constrained")
    panels = figure.subplot_mosaic(
        [[*mapped, stage] for stage in listed] or [["shapes"]],
        width_ratios=[1.5, 1.0] if listed and mapped else None,
        height_ratios=rows or None,
    )
    if mapped:
        _draw_shapes(figure, panels["shapes"], tuning)
    for stage in listed:
        _draw_stage(panels[stage], tuning, stage)
    return figure


def _ratios(tuning: Tuning, stage: str) -> dict[Setting, Interval]:
    """Over the stage's first setting. Older files give no intervals."""
    medians = tuning.medians(stage)
    first = next(iter(medians.values()))
    return tuning.ratios[stage] or {s: Interval(t / first, 0, np.inf) for s, t in medians.items()}


def _draw_shapes(figure: Figure, panel: Axes, tuning: Tuning) -> None:
    found = _ratios(tuning, "shapes")
    fastest, first = min(ratio.value for ratio in found.values()), next(iter(found))
    sizes_r, sizes_z = sorted({s.tile_r for s in found}), sorted({s.tile_z for s in found})
    ratios = np.full((len(sizes_z), len(sizes_r)), np.nan)
    for setting, (value, low, high) in found.items():
        x, y = sizes_r.index(setting.tile_r), sizes_z.index(setting.tile_z)
        ratios[y, x] = value
        ink = "white" if value / fastest > (1.0 + SLOW) / 2 else "black"
        panel.text(x, y, f"{value:.2f}", ha="center", va="bottom", color=ink)
        span = f"{low:.2f} to {high:.2f}" if high < WIDE * value else "uncertain"
        if setting != first:
            panel.text(x, y - 0.04, span, ha="center", va="top", color=ink, fontsize="x-small")
        else:
            box = Rectangle((x - 0.46, y - 0.46), 0.92, 0.92, fill=False, color="red", linewidth=2)
            panel.add_patch(box)
    image = panel.imshow(
        ratios, "viridis_r", vmin=fastest, vmax=SLOW * fastest, origin="lower", aspect="auto"
    )
    figure.colorbar(image, ax=panel, extend="max", label="step time over the boxed shape's")
    panel.set_xticks(range(len(sizes_r)), sizes_r)
    panel.set_yticks(range(len(sizes_z)), sizes_z)
    panel.set(xlabel="tile_r", ylabel="tile_z", title="Tile shapes, with 95% intervals")


def _label(setting: Setting, with_share: bool) -> str:
    fusion = "fused" if setting.fuse else "unfused"
    share = f"cores {setting.core_share:.0%}, " if with_share else ""
    return f"{share}{setting.tile_r} × {setting.tile_z}, {fusion}, {setting.scheduler}"


def _draw_stage(panel: Axes, tuning: Tuning, stage: str) -> None:
    """A mark and an interval for each setting, and a dot for each round."""
    found, times = _ratios(tuning, stage), tuning.stages[stage]
    first = next(iter(found))
    settings = sorted(found, key=lambda setting: found[setting].value)
    least, most = found[settings[0]].value / SLOW**0.5, found[settings[-1]].value * SLOW**0.5
    for y, setting in enumerate(settings):
        value, low, high = found[setting]
        colour = "red" if setting == first else "tab:blue"
        rounds = [own / other for own, other in zip(times[setting], times[first], strict=False)]
        panel.plot(rounds, np.full(len(rounds), y), ".", color="grey", markersize=3)
        panel.hlines(y, max(low, least), min(high, most), colour, linewidth=4, alpha=0.4)
        panel.plot(value, y, "D", color=colour, markersize=5)
    panel.axvline(1.0, color="red", linewidth=0.5)
    labels = [_label(setting, "shares" in tuning.stages) for setting in settings]
    panel.set_yticks(range(len(settings)), labels)
    panel.set(xlim=(least, most), ylim=(len(settings) - 0.5, -0.5), title=TITLES[stage])
    panel.set_xlabel(f"step time over {1e3 * tuning.medians(stage)[first]:.3g} ms, the red one's")
