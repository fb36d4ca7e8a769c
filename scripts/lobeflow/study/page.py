"""The study's page. It needs no other file."""

import base64
from collections import Counter
from importlib.resources import files
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from lobeflow.common.text import number, printable
from lobeflow.page.document import Page
from lobeflow.page.tables import Table
from lobeflow.study import state, wording
from lobeflow.study.estimate import CONVERGING
from lobeflow.study.headline import TITLES
from lobeflow.study.results import Record

MOST_UNFOLDED = 2
ABOUT_ERRORS = (
    "Each value is the finest grid's. Its error is that of the grid alone, and not of the physics. "
    "A figure marked * has not been shown to converge: its error comes from the spread."
)
ABOUT_PLOTS = (
    "Points are labelled with their cells in radius, and are hollow if their grid was not used. "
    "The band is the value and its error. A dashed line is the order that the runs show."
)
ABOUT_MAP = "Where a pair was run on several grids, this is the outcome on the finest that ended."


def _child(parent: Element, tag: str, text: str = "", kind: str = "") -> Element:
    element = SubElement(parent, tag, {"class": kind} if kind else {})
    element.text = printable(text)
    return element


def _picture(parent: Element, png: bytes, description: str) -> None:
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    SubElement(parent, "img", src=source, alt=description)


class StudyPage(Page):
    def __init__(self, title: str) -> None:
        super().__init__(title)
        style = (files("lobeflow.study") / "study.css").read_text(encoding="utf-8")
        SubElement(self._root[0], "style").text = style

    def add_map(self, png: bytes) -> None:
        section = self._section("map", "Map of outcomes")
        _picture(section, png, "The outcome of each combination")
        _child(section, "p", ABOUT_MAP)

    def add_convergence(self, entries: list[Record], plots: list[dict[str, bytes]]) -> None:
        section = self._section("convergence", "Convergence")
        for entry, pictures in zip(entries, plots, strict=True):
            holder = section
            if entry["keys"]:
                holder = _child(section, "details")
                _child(holder, "summary", wording.label(entry["keys"]))
                if len(entries) <= MOST_UNFOLDED:
                    holder.set("open", "")
            for line in _circumstances(entry):
                _child(holder, "p", line)
            cards = _child(holder, "div", kind="cards")
            for name, png in pictures.items():
                figure, card = entry[name], _child(cards, "figure")
                _picture(card, png, f"The {TITLES[name]} against the grid's spacing")
                caption = _child(card, "figcaption")
                _child(caption, "b", wording.quantity(figure))
                if figure.get("physical", {}).get("value") is not None:
                    _child(caption, "b", wording.quantity(figure["physical"]))
                _child(caption, "span", wording.verdict(figure))
        _child(section, "p", ABOUT_PLOTS)


def _circumstances(entry: Record) -> list[str]:
    lines = [f"Outcome: {wording.outcome(entry)}."] if entry["outcome"] else []
    if windows := entry["windows"]:
        early, late = (" to ".join(number(t, 3) for t in windows[k]) for k in ("early", "late"))
        lines.append(f"The rate is the mean over orbits {early}; it grows to that over {late}.")
    lines += [f"A grid was left out: {reason}." for reason in entry["uneven"]]
    return lines if entry["outcomes"] else ["No run has ended."]


def _marked(figure: Record) -> str:
    mark = "" if figure["status"] == CONVERGING or figure["spread"] is None else " *"
    return wording.with_error(figure["value"], figure["error"]) + mark


def _heading(name: str, units: list[str | None]) -> str:
    known = dict.fromkeys(unit for unit in units if unit)
    return f"{TITLES[name]} ({' or '.join(known)})"


def _cells(entry: Record, names: list[str]) -> list[str]:
    figures = (_marked(entry[name]) if entry["outcomes"] else "" for name in names)
    return [wording.outcome(entry), *figures]


def _results(entries: list[Record]) -> Table:
    names = [name for name in TITLES if any(name in wording.present(each) for each in entries)]
    headings = [_heading(name, [each[name]["unit"] for each in entries]) for name in names]
    cells = [_cells(each, names) for each in entries]
    if len(entries) == 1:
        rows = [list(row) for row in zip(["outcome", *headings], cells[0], strict=True) if row[1]]
        return Table("Results", ["figure", "value and error"], rows, ABOUT_ERRORS)
    rows = [[*map(str, e["keys"].values()), *row] for e, row in zip(entries, cells, strict=True)]
    return Table("Results", [*entries[0]["keys"], "outcome", *headings], rows, ABOUT_ERRORS)


def _runs(record: Record) -> Table:
    runs = record["runs"]
    names = [name for name in TITLES if any(run[name] is not None for run in runs)]
    headings = [_heading(name, [run["units"].get(name) for run in runs]) for name in names]
    rows = [
        [
            *map(str, run["keys"].values()),
            run["outcome"] or run["status"],
            *("" if run[name] is None else number(run[name]) for name in names),
            " × ".join(str(run[n]) for n in ("nr", "nphi", "nz") if run[n]),
        ]
        for run in runs
    ]
    return Table("Runs", [*record["varied"], "outcome", *headings, "nr × nphi × nz"], rows)


def _remarks(record: Record) -> list[Table]:
    runs = [(wording.label(run["keys"]), run) for run in record["runs"]]
    failures = [[name, run["message"]] for name, run in runs if run["status"] == state.FAILED]
    warnings = [[name, " ".join(text.split())] for name, run in runs for text in run["warnings"]]
    return [
        Table("Failures", ["run", "cause"], failures),
        Table("Warnings", ["run", "warning"], warnings, folded=True),
    ]


def _progress(record: Record) -> str:
    counts = Counter(run["status"] for run in record["runs"])
    text = f"Runs: {', '.join(f'{count} {status}' for status, count in counts.items())}."
    fixed = f", with {wording.label(record['fixed'])}" if record["fixed"] else ""
    return f"{text} The config is {Path(record['config']).name}{fixed}."


def build(
    title: str, record: Record, plots: list[dict[str, bytes]], outcomes: bytes | None
) -> StudyPage:
    page, entries = StudyPage(title), record.get("converged")
    page.add_outcome(_progress(record))
    if entries:
        page.add_tables([_results(entries)])
    if outcomes:
        page.add_map(outcomes)
    if entries:
        page.add_convergence(entries, plots)
    page.add_tables([_runs(record), *_remarks(record)])
    return page
