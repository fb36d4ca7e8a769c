"""The lobeflow-report command."""

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.figure import Figure

from lobeflow.errors import RunError
from lobeflow.figures import (
    conservation,
    density,
    light_curve,
    marshak,
    radiating_shock,
    tube,
    tuning_map,
)
from lobeflow.run import Run
from lobeflow.tuning import TRIALS_FILE, Tuning

FAILED, BAD_INPUT = 1, 2

# These problems vary only with height, so a picture of one plane would be blank.
ALONG_Z = {
    "sod": ("density", tube.draw),
    "marshak": ("wave", marshak.draw),
    "radiating_shock": ("shock", radiating_shock.draw),
}


def figures_for(run: Run) -> dict[str, Callable[[Run], Figure]]:
    """Those that suit the problem, and whose data the run has written so far."""
    figures: dict[str, Callable[[Run], Figure]] = {}
    if run.snapshots:
        name, draw = ALONG_Z.get(run.parameters["problem.name"], ("density", density.draw))
        figures[name] = draw
    if run.has_history:
        figures["conservation"] = conservation.draw
        if "luminosity" in run.history.names:
            figures["light_curve"] = light_curve.draw
    return figures


def draw_figures(folder: Path) -> Iterator[tuple[str, Figure]]:
    """Of the folder's tuning sweep, of its run, or of both."""
    if (folder / TRIALS_FILE).is_file():
        yield "tuning", tuning_map.draw(Tuning(folder))
        if not (folder / "parameters.ini").is_file():
            return
    run = Run(folder)
    figures = figures_for(run)
    if not figures:
        raise RunError(f"{run.folder} has no snapshot and no history yet")
    for name, draw in figures.items():
        yield name, draw(run)


def write_report(folder: Path) -> Iterator[Path]:
    """Writes each figure into report/ inside the folder, and yields its path."""
    for name, figure in draw_figures(folder):
        path = folder / "report" / f"{name}.png"
        path.parent.mkdir(exist_ok=True)
        figure.savefig(path, dpi=130)
        yield path


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="lobeflow-report",
        description="Draw the state, conservation errors and light curve of runs, finished or in "
        "progress, and the map of a tuning sweep, as PNG files in RUN_DIR/report/.",
    )
    parser.add_argument("runs", metavar="RUN_DIR", nargs="+", help="a run's output.dir")

    status = 0
    for folder in parser.parse_args().runs:
        try:
            for path in write_report(Path(folder)):
                print(path)
        except RunError as error:
            print(f"{parser.prog}: {error}", file=sys.stderr)
            status = BAD_INPUT
        except OSError as error:
            print(f"{parser.prog}: cannot report on {folder}: {error}", file=sys.stderr)
            status = status or FAILED
    return status


if __name__ == "__main__":
    sys.exit(main())
