"""The keys of the command line, and their combinations."""

import csv
import itertools
import re
from collections.abc import Sequence

from lobeflow.common.errors import RunError

RESOLUTION = "grid.cells_per_radius"
RESERVED = ("output.dir", "output.overwrite")
MOST_RUNS = 10_000

Choices = dict[str, list[str]]
Keys = dict[str, str]

_QUANTITY = re.compile(r"[-+]?[\d.]+(?:[ed][-+]?\d+)?\s*([^\d\s/.].*)?", re.IGNORECASE)


class Refusal(RunError):
    """Bad input, found before any run has been touched."""


def _values(key: str, text: str) -> list[str]:
    try:
        (row,) = csv.reader([text], skipinitialspace=True, strict=True)
    except csv.Error as error:
        raise Refusal(f"{key}={text} is not a list: {error}") from None
    values = [value.strip() for value in row]
    if not values or "" in values:
        raise Refusal(f"{key}={text} has an empty value")
    if len(set(values)) < len(values):
        raise Refusal(f"{key}={text} has a value twice")
    numbers = [match for value in values if (match := _QUANTITY.fullmatch(value))]
    units = [match[1] for match in numbers if match[1]]
    bare = [match[0] for match in numbers if not match[1] and as_number(match[0]) != 0]
    if units and bare:
        raise Refusal(f"{key}={text}: give each value its unit, as in {bare[0]}{units[0]}")
    return values


def parse(words: Sequence[str]) -> Choices:
    """A value that holds a comma goes in double quotes."""
    choices: Choices = {}
    for word in words:
        name, equals, text = word.partition("=")
        key = name.strip().lower()
        if not equals or "." not in key:
            raise Refusal(f"expected section.key=a,b,c, and found {word!r}")
        if key in choices:
            raise Refusal(f"{key} is given twice: list its values once, with commas")
        if key in RESERVED:
            raise Refusal(f"{key} cannot be given: each run has its own folder under --out")
        choices[key] = _values(key, text)
    for value in choices.get(RESOLUTION, []):
        if as_number(value) is None:
            raise Refusal(f"{RESOLUTION} takes numbers in a study, and not {value!r}")
    return choices


def combinations(choices: Choices) -> list[Keys]:
    every = itertools.islice(itertools.product(*choices.values()), MOST_RUNS + 1)
    found = [dict(zip(choices, values, strict=True)) for values in every]
    if len(found) > MOST_RUNS:
        raise Refusal(f"these keys have over {MOST_RUNS} combinations")
    return found


def varied(choices: Choices) -> list[str]:
    """The keys that tell runs apart. The resolution always does, so that more can be added."""
    return [key for key, values in choices.items() if len(values) > 1 or key == RESOLUTION]


def but_resolution(keys: Keys) -> Keys:
    return {key: value for key, value in keys.items() if key != RESOLUTION}


def as_words(keys: Keys) -> list[str]:
    return [f"{key}={value}" for key, value in keys.items()]


def as_number(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if abs(value) < float("inf") else None
