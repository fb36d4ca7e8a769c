"""What the commands share: exit statuses, --version, and the types of their options."""

import argparse
import math
import sys
from collections.abc import Callable

from lobeflow.common.errors import RunError
from lobeflow.version import __version__

FAILED, BAD_INPUT = 1, 2


def add_version(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")


def exit_status(parser: argparse.ArgumentParser, work: Callable[[argparse.Namespace], None]) -> int:
    """Of work with the command line's options. A failure that is expected gets no traceback."""
    try:
        work(parser.parse_intermixed_args())
    except (RunError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return FAILED
    return 0


def attempt(program: str, task: str, work: Callable[[], None]) -> int:
    """The exit status of work that reads runs and writes files. `task` follows "cannot"."""
    try:
        work()
    except RunError as error:
        print(f"{program}: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"{program}: cannot {task}: {error}", file=sys.stderr)
        return FAILED
    return 0


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not 1 or more")
    return int(text)


def counts(text: str) -> list[int]:
    return [count(word) for word in text.split(",")]


def duration(text: str) -> float:
    if not 0 <= float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a finite number, 0 or more")
    return float(text)


def rate(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError(f"{text} is not above 0")
    return float(text)
