"""Writes study.json, study.csv, the figures and the page."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from lobeflow.common.text import folder_names
from lobeflow.study import charts, page, results, wording
from lobeflow.study.files import write_json, write_whole
from lobeflow.study.keys import but_resolution
from lobeflow.study.plan import Plan, folder_name

DOTS_PER_INCH = 140


def _save(figure: Figure, path: Path) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=DOTS_PER_INCH)
    path.parent.mkdir(exist_ok=True)
    write_whole(path, content.getvalue())
    return content.getvalue()


def publish(plan: Plan, out: Path) -> results.Record:
    record = results.gather(plan, out)
    write_json(out / "study.json", record)
    write_whole(out / "study.csv", results.as_csv(record).encode(errors="replace"))

    plots, folder = [], out / "figures"
    for entry, series in zip(record.get("converged", []), plan.series(), strict=False):
        keys = but_resolution(series[0].keys)
        suffix = f"_{folder_name(keys)}" if keys else ""
        plots.append(
            {
                name: _save(charts.convergence(entry, name), folder / f"{name}{suffix}.png")
                for name in wording.present(entry)
            }
        )
    outcomes = None
    if charts.map_axes(record):
        outcomes = _save(charts.outcomes(record), folder / "outcomes.png")
    page.build(folder_names([out])[0], record, plots, outcomes).write(out / "index.html")
    return record
