"""What each kind of page holds, in what order, and what of it is folded away."""

from collections.abc import Sequence
from pathlib import Path

from lobeflow.common.text import folder_names
from lobeflow.figures.animation import Animation
from lobeflow.outputs.run import Run
from lobeflow.page import captions, outcome, tables, trust
from lobeflow.page.captions import among
from lobeflow.page.document import Page
from lobeflow.page.headline import headlines
from lobeflow.page.observed import as_observed
from lobeflow.page.tables import Table

Pictures = dict[str, bytes]


def of_run(
    run: Run, portrait: tuple[bytes, str] | None, pictures: Pictures, animation: Animation | None
) -> Page:
    page = Page(folder_names([run.folder])[0])
    units = "" if run.units else "Figures are in code units."
    page.add_opening(
        outcome.verdict(run),
        f"{outcome.circumstances(run)} {units}".strip(),
        headlines(run),
        trust.checks(run),
        portrait,
    )
    with page.fold("Warnings"):
        page.add_tables([Table("Warnings", [], [[text] for text in trust.warnings_of(run)])])
    with page.fold("Animation"):
        if animation:
            page.add_animation(animation)
    with page.fold("Snapshots"):
        page.add_figures(among(pictures, captions.MAPS))
    with page.fold("Histories"):
        page.add_figures(among(pictures, captions.HISTORIES))
        page.add_tables([tables.transfer_model(run)])
    with page.fold("Burning"):
        page.add_outcome(outcome.in_words(run))
        page.add_figures(among(pictures, captions.BURNING))
        page.add_tables([outcome.yields_table(run)])
    with page.fold("Observed"):
        page.add_tables([as_observed(run)])
        page.add_figures(among(pictures, captions.OBSERVED))
    with page.fold("Conservation"):
        page.add_tables([tables.ledger(run)])
        page.add_figures(among(pictures, captions.BOOKS))
    with page.fold("Set-up"):
        page.add_tables([tables.overview([run]), tables.initial_model(run)])
        page.add_tables([tables.code_units(run), tables.parameters(run)])
        page.add_figures(among(pictures, captions.TUNING))
    return page


def of_sweep(folder: Path, pictures: Pictures) -> Page:
    page = Page(folder_names([folder])[0])
    page.add_figures(pictures)
    return page


def of_overlay(runs: Sequence[Run], pictures: Pictures) -> Page:
    page = Page(", ".join(folder_names([run.folder for run in runs])))
    page.add_tables([side_by_side(runs)])
    for title, group in [
        ("Snapshots", captions.MAPS),
        ("Histories", captions.HISTORIES),
        ("Burning", captions.BURNING),
        ("Observed", captions.OBSERVED),
        ("Conservation", captions.BOOKS),
    ]:
        with page.fold(title):
            page.add_figures(among(pictures, group))
    with page.fold("Set-up"):
        page.add_tables([tables.overview(runs), tables.differences(runs)])
    return page


def side_by_side(runs: Sequence[Run]) -> Table:
    """The runs' first screens, a column for each."""
    figures = [{"outcome": outcome.verdict(run).removeprefix("Outcome: ")} for run in runs]
    checks: list[dict[str, str]] = [{} for _ in runs]
    for run, of_figures, of_checks in zip(runs, figures, checks, strict=True):
        of_figures |= dict(headlines(run))
        of_checks |= {c.name: "! " * bool(c.doubtful) + c.finding for c in trust.checks(run)}
        if count := len(trust.warnings_of(run)):
            of_checks["warnings"] = f"! {count}"
    rows = [
        [name, *(column.get(name, "") for column in columns)]
        for columns in (figures, checks)
        for name in dict.fromkeys(name for column in columns for name in column)
    ]
    header = ["", *folder_names([run.folder for run in runs])]
    note = "! marks what should lessen trust. Each run's own page has its warnings."
    return Table("Side by side", header, rows, note)
