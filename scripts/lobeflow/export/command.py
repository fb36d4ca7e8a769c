"""The command line. Each subcommand sets `make`, which turns a run and the options into files."""

import argparse
import math
import sys
from pathlib import Path

from lobeflow.common.command_line import add_version, attempt
from lobeflow.common.errors import RunError
from lobeflow.export import folder, mesa, trajectories
from lobeflow.export.networks import NETWORKS
from lobeflow.outputs.run import Run
from lobeflow.outputs.snapshot import Snapshot

PROGRAM = "lobeflow-export"


def _numbered(run: Run, number: int) -> Snapshot:
    """By its file's name, which still holds once others are deleted; or counted from the end."""
    if not run.snapshots:
        raise RunError(f"{run.folder} has no snapshot yet")
    if number < 0:
        return run.snapshot(number)
    name = f"snapshot_{number:05}.h5"
    for snapshot in run.snapshots:
        if snapshot.path.name == name:
            return snapshot
    raise RunError(f"{run.folder} has no {name}: its last is {run.snapshot(-1).path.name}")


def _make_mesa(run: Run, options: argparse.Namespace) -> folder.Export:
    return mesa.export(run, _numbered(run, options.snapshot))


def _make_trajectories(run: Run, options: argparse.Namespace) -> folder.Export:
    return trajectories.export(run, options.network, options.hotter_than)


def _kelvin(text: str) -> float:
    try:
        value = float(text.removesuffix("K"))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a temperature in K, such as 5e8")
    return value


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("run", metavar="RUN_DIR", type=Path, help="a run's output.dir")
    shared.add_argument(
        "--output", metavar="DIR", type=Path, help="where the files go (default: RUN_DIR/FORMAT)"
    )
    shared.add_argument(
        "--overwrite",
        action="store_true",
        help="replace even files that were edited, or that this command did not write",
    )

    parser = argparse.ArgumentParser(PROGRAM, description="Write a run for another program.")
    add_version(parser)
    formats = parser.add_subparsers(dest="format", metavar="FORMAT", required=True)

    about = "a remnant or a lone star, averaged on its equipotentials, with an inlist for MESA"
    for_mesa = formats.add_parser(
        "mesa", parents=[shared], help=about, description=f"Write {about}."
    )
    for_mesa.add_argument(
        "--snapshot",
        metavar="N",
        type=int,
        default=-1,
        help="the number in its file's name, or from the end if negative (default: the last)",
    )
    for_mesa.set_defaults(make=_make_mesa)

    about = "each tracer particle's history and first composition, for a large nuclear network"
    for_network = formats.add_parser(
        "trajectories", parents=[shared], help=about, description=f"Write {about}."
    )
    for_network.add_argument(
        "--network", choices=NETWORKS, default="winnet", help="whose format (default: winnet)"
    )
    for_network.add_argument(
        "--hotter-than",
        metavar="KELVIN",
        type=_kelvin,
        default=0.0,
        help="keep only the particles whose peak temperature passed this (default: all)",
    )
    for_network.set_defaults(make=_make_trajectories)
    return parser


def _export(options: argparse.Namespace, output: Path) -> None:
    export = options.make(Run(options.run), options)
    paths = folder.write(export, output, options.overwrite)
    for warning in export.warnings:
        print(f"{PROGRAM}: warning: {warning}", file=sys.stderr)
    print(*(path for path in paths if not export.is_numbered(path.name)), sep="\n")


def main() -> int:
    options = _parser().parse_args()
    output = options.output or options.run / options.format
    return attempt(PROGRAM, f"export to {output}", lambda: _export(options, output))


if __name__ == "__main__":
    sys.exit(main())
