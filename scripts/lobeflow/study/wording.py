"""A study's record in words, for the page and the terminal."""

import math

from lobeflow.common.text import number, superscript
from lobeflow.study.estimate import CONVERGING
from lobeflow.study.headline import TITLES
from lobeflow.study.results import ABSENT, Record

MOST_DIGITS = 8


def label(keys: Record) -> str:
    return ", ".join(f"{key} = {value}" for key, value in keys.items())


def unit(text: str) -> str:
    return text.replace("Msun", "M☉")


def with_error(value: float | None, error: float | None) -> str:
    """As (4.20 ± 0.31)×10⁻³. The error has two digits, and is rounded up."""
    if value is None:
        return "none"
    if error is None:
        return number(value, 3)
    if error <= abs(value) * 10.0**-MOST_DIGITS:
        return number(value, MOST_DIGITS)
    power = math.floor(math.log10(max(abs(value), error)))
    power = 0 if -2 <= power <= 2 and error < 100 else power
    decimals = 1 - math.floor(math.log10(error)) + power
    value, error = value / 10.0**power, error / 10.0**power
    error = math.ceil(round(error * 10**decimals, 6)) / 10**decimals
    text = f"{value:.{decimals}f} ± {error:.{decimals}f}"
    return f"({text})×10{superscript(power)}" if power else text


def quantity(figure: Record) -> str:
    text = with_error(figure["value"], figure["error"])
    return text if figure["value"] is None else f"{text} {unit(figure['unit'])}"


def verdict(figure: Record) -> str:
    if figure["order"] is not None:
        return f"converging at order {figure['order']:.1f}: {figure['note']}"
    status = "convergence unknown" if figure["status"] == "unknown" else figure["status"]
    low, high = figure["spread"]
    if figure["status"] == CONVERGING or low == high:
        return f"{status}: {figure['note']}"
    return f"{status}: {figure['note']}. Spread {number(low)} to {number(high)}"


def present(entry: Record) -> list[str]:
    """The figures that any of an entry's runs has."""
    return [name for name in TITLES if entry[name]["status"] != ABSENT]


def outcome(entry: Record) -> str:
    if not entry["outcomes"]:
        return "no run has ended"
    if len(set(entry["outcomes"])) <= 1:
        return str(entry["outcome"] or "")
    each = zip(entry["outcomes"], entry["cells_per_radius"], strict=True)
    return "the grids disagree: " + ", ".join(f"{word} at {cells} cells" for word, cells in each)


def summary(record: Record) -> str:
    lines = []
    for entry in record.get("converged", []):
        lines += ["", ": ".join(filter(None, [label(entry["keys"]), outcome(entry)]))]
        for name in present(entry):
            lines += [f"  {TITLES[name]}: {quantity(entry[name])}", f"      {verdict(entry[name])}"]
    return "\n".join(lines)
