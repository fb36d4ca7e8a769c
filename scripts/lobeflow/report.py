"""The lobeflow-report command."""

import argparse
import io
import math
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from lobeflow.common.command_line import BAD_INPUT, add_version, attempt
from lobeflow.common.errors import RunError
from lobeflow.figures import portrait, tuning_map
from lobeflow.figures.animation import Animation
from lobeflow.figures.catalogue import ALONG_Z, comparison_figures, run_figures
from lobeflow.outputs.run import Run
from lobeflow.outputs.tuning import TRIALS_FILE, Tuning
from lobeflow.page import contents

__all__ = ["ALONG_Z", "draw_figures", "figures_for", "main", "write_comparison", "write_report"]

PROGRAM = "lobeflow-report"
FORMATS = ("png", "pdf")
DPI = 130
PORTRAIT_DPI = 200


def figures_for(run: Run) -> dict[str, Callable[[Run], Figure]]:
    """Those that suit the problem, and whose data the run has written so far."""

    def draw(name: str, of: Run) -> Figure:
        return run_figures(of)[name]()

    return {name: partial(draw, name) for name in run_figures(run)}


def _run_in(folder: Path) -> Run | None:
    """None for a folder that holds only a tuning sweep."""
    only_tuning = (folder / TRIALS_FILE).is_file() and not (folder / "parameters.ini").is_file()
    return None if only_tuning else Run(folder)


def draw_figures(folder: Path, times: Sequence[float] = ()) -> Iterator[tuple[str, Figure]]:
    """Of the folder's tuning sweep, of its run, or of both."""
    return _draw(folder, _run_in(folder), times)


def _draw(folder: Path, run: Run | None, times: Sequence[float]) -> Iterator[tuple[str, Figure]]:
    if (folder / TRIALS_FILE).is_file():
        yield "tuning", tuning_map.draw(Tuning(folder))
    if run is None:
        return
    if not run.snapshots and not run.has_history:
        raise RunError(f"{run.folder} has no snapshot and no history yet")
    for name, draw in run_figures(run, times).items():
        yield name, draw()


def _png(figure: Figure, dpi: int) -> bytes:
    # savefig would draw everything twice.
    content = io.BytesIO()
    figure.set_dpi(dpi)
    FigureCanvasAgg(figure).print_png(content)
    return content.getvalue()


def _save(
    figures: Iterable[tuple[str, Figure]], output: Path, suffix: str, pictures: dict[str, bytes]
) -> Iterator[Path]:
    """Yields each file's path, and keeps a PNG in `pictures` for the page."""
    for name, figure in figures:
        path, pictures[name] = output / f"{name}.{suffix}", _png(figure, DPI)
        output.mkdir(parents=True, exist_ok=True)
        if suffix == "png":
            path.write_bytes(pictures[name])
        else:
            figure.savefig(path, dpi=2 * DPI)
        yield path


def write_report(
    folder: Path, suffix: str = "png", times: Sequence[float] = (), output: Path | None = None
) -> Iterator[Path]:
    """Writes the figures, the animation and the page, and yields each path.

    They go into `output`, or else into report/ inside the folder.
    """
    run, output = _run_in(folder), output or folder / "report"
    pictures: dict[str, bytes] = {}
    yield from _save(_draw(folder, run, times), output, suffix, pictures)

    animation = Animation(run) if run and len(run.snapshots) > 1 and not run.is_zone else None
    if animation:
        animation.write_gif(output / "animation.gif")
        yield output / "animation.gif"
    if run:
        drawn = portrait.draw(run)
        first = (_png(drawn[0], PORTRAIT_DPI), drawn[1]) if drawn else None
        page = contents.of_run(run, first, pictures, animation)
    else:
        page = contents.of_sweep(folder, pictures)
    page.write(output / "index.html")
    yield output / "index.html"


def write_comparison(
    runs: Sequence[Run], output: Path, suffix: str = "png", times: Sequence[float] = ()
) -> Iterator[Path]:
    """Writes the figures and the page of the runs overlaid, and yields each path."""
    pictures: dict[str, bytes] = {}
    figures = ((name, draw()) for name, draw in comparison_figures(runs, times).items())
    output.mkdir(parents=True, exist_ok=True)
    yield from _save(figures, output, suffix, pictures)

    contents.of_overlay(runs, pictures).write(output / "index.html")
    yield output / "index.html"


def _times(text: str) -> list[float]:
    try:
        times = [float(word) for word in text.split(",")]
    except ValueError:
        times = []
    if not 0 < len(times) <= 12 or not all(0 <= time < math.inf for time in times):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a list of up to 12 times, none negative, such as 5,10,15,20"
        )
    return times


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=PROGRAM,
        description="Draw runs, finished or in progress, and tuning sweeps. Each gets figures, an "
        "animation and a self-contained page in RUN_DIR/report/. Several runs are also overlaid.",
    )
    add_version(parser)
    parser.add_argument("runs", metavar="RUN_DIR", nargs="+", type=Path, help="a run's output.dir")
    parser.add_argument("--format", choices=FORMATS, default="png", help="of the figures' files")
    parser.add_argument(
        "--output",
        metavar="DIR",
        type=Path,
        help="where the overlay of several runs goes (default: report/comparison/ in the first), "
        "or the report of a single run",
    )
    parser.add_argument(
        "--times",
        metavar="T,T,...",
        type=_times,
        default=[],
        help="of the slices and profiles: in orbits for a binary, dynamical times for a "
        "polytrope, and code units otherwise (default: four, evenly spaced)",
    )
    arguments = parser.parse_intermixed_args()
    if arguments.output and len(arguments.runs) > 1:
        for folder in arguments.runs:
            if arguments.output.resolve() == (folder / "report").resolve():
                parser.error(f"--output {arguments.output} would overwrite the report of {folder}")
    return arguments


def _print_paths(paths: Iterator[Path], task: str) -> int:
    """Does the work that `paths` stands for, and returns its exit status."""

    def work() -> None:
        for path in paths:
            print(path, flush=True)

    return attempt(PROGRAM, task, work)


def main() -> int:
    arguments = _arguments()
    # A name in a script that the font lacks is drawn as boxes, and is whole on the page.
    warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
    suffix, times = arguments.format, arguments.times
    alone = arguments.output if len(arguments.runs) == 1 else None

    statuses: list[int] = []
    drawn: list[Path] = []
    for folder in arguments.runs:
        paths = write_report(folder, suffix, times, alone)
        statuses.append(_print_paths(paths, f"report on {folder}"))
        if statuses[-1] != BAD_INPUT and (folder / "parameters.ini").is_file():
            drawn.append(folder)

    distinct = list({folder.resolve(): folder for folder in drawn}.values())
    if len(distinct) > 1:
        output = arguments.output or distinct[0] / "report" / "comparison"
        paths = write_comparison([Run(folder) for folder in distinct], output, suffix, times)
        statuses.append(_print_paths(paths, f"write the comparison to {output}"))
    return max(statuses)


if __name__ == "__main__":
    sys.exit(main())
