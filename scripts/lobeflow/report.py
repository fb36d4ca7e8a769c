"""The lobeflow-report command."""

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.figure import Figure

from lobeflow.errors import RunError
from lobeflow.figures import conservation, density, tube
from lobeflow.run import Run

FAILED, BAD_INPUT = 1, 2


def figures_for(run: Run) -> dict[str, Callable[[Run], Figure]]:
    """Those that suit the problem, and whose data the run has written so far."""
    figures: dict[str, Callable[[Run], Figure]] = {}
    if run.snapshots:
        is_tube = run.parameters["problem.name"] == "sod"
        figures["density"] = tube.draw if is_tube else density.draw
    if run.has_history:
        figures["conservation"] = conservation.draw
    return figures


def write_report(run: Run) -> Iterator[Path]:
    """Writes each figure into the run's report/ folder, and yields its path."""
    figures = figures_for(run)
    if not figures:
        raise RunError(f"{run.folder} has no snapshot and no history yet")
    folder = run.folder / "report"
    folder.mkdir(exist_ok=True)
    for name, draw in figures.items():
        path = folder / f"{name}.png"
        draw(run).savefig(path, dpi=130)
        yield path


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="lobeflow-report",
        description="Draw the density and the conservation errors of runs, finished or in "
        "progress, as PNG files in RUN_DIR/report/.",
    )
    parser.add_argument("runs", metavar="RUN_DIR", nargs="+", help="a run's output.dir")

    status = 0
    for folder in parser.parse_args().runs:
        try:
            for path in write_report(Run(folder)):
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
