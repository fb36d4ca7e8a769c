"""How a run ended, in words, and what it burnt, as a table."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lobeflow.analysis.runaway import runaway
from lobeflow.analysis.timescale import moment
from lobeflow.burning.yields import mass_unit, yields
from lobeflow.common.errors import RunError
from lobeflow.common.text import number
from lobeflow.outputs.run import Run
from lobeflow.page.tables import Table

CRITERIA = {"sound": "the time for sound to cross the cell", "dynamical": "the dynamical time"}
CAUTION = (
    "A real detonation starts on scales under 100 m (Katz & Zingale 2019), so on larger cells "
    "this shows where one may start, and not that it does."
)


def ended(run: Run) -> bool:
    """Or was stopped. Only then does it write its summary."""
    return (run.folder / "summary.json").is_file()


@contextmanager
def reading_summary(run: Run) -> Iterator[dict[str, Any]]:
    """It is empty until the run has ended. An entry of the wrong kind is blamed on the file."""
    try:
        yield run.summary if ended(run) else {}
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise RunError(f"{run.folder / 'summary.json'} has a damaged entry: {error}") from None


def _outcome(run: Run, summary: dict[str, Any]) -> str:
    # It is 0 for a pair that stays detached, and null for a merger at an unknown time.
    time, since = summary["outcome_time"], summary["outcome"] == "transferring"
    when = f", {'from' if since else 'at'} {moment(run, time)}" if time else ""
    return f"Outcome: {summary['outcome']}{when}"


def verdict(run: Run) -> str:
    """summary.json's outcome and its time, or else how far the run has come."""
    with reading_summary(run) as summary:
        if "outcome" in summary:
            return _outcome(run, summary)
    if not run.has_history:
        return "No steps yet: this is the initial state"
    reached = moment(run, run.history["time"][-1])
    return f"Ran to {reached}" if ended(run) else f"Not ended: it has reached {reached}"


def circumstances(run: Run) -> str:
    """What the verdict leaves out: how the run came to it, and whether it is the last word."""
    if not run.has_history:
        return ""
    time, sentences = run.history["time"], []
    with reading_summary(run) as summary:
        outcome, summed_at = summary.get("outcome"), float(summary.get("time", time[-1]))
    if rush := runaway(run):
        when = "from the start" if rush.start == time[0] else f"after {moment(run, rush.start)}"
        sentences.append(f"The transfer is a runaway {when}.")
    if outcome != "merged" and "separation" in run.columns:
        merged = time[run.history["separation"] <= 0]
        if merged.size and merged[0] > time[0]:
            sentences.append(f"The stars had merged by {moment(run, merged[0])}.")
    if not ended(run):
        sentences.append("It has no summary.json: it is still going, or it failed or was killed.")
    elif time[-1] > summed_at:
        sentences.append(
            f"summary.json is of {moment(run, summed_at)}. The run has since been resumed, and "
            f"has reached {moment(run, time[-1])}."
        )
    elif (run.folder / "STOPPED").exists():
        sentences.append(f"It was stopped at {moment(run, summed_at)}, and can be resumed.")
    elif outcome:
        sentences.append(f"The run ended at {moment(run, summed_at)}.")
    elif run.period:
        sentences.append("Its summary.json records no outcome.")
    if ended(run) and run.burns and outcome != "ignited":
        sentences.append("Nothing had ignited.")
    return " ".join(sentences)


def _ignition(run: Run, spot: dict[str, Any]) -> str:
    text = (
        f"The burning time fell below {CRITERIA[spot['criterion']]} at "
        f"{moment(run, spot['time'])}, in gas of {number(spot['density'], 3)} g cm⁻³ and "
        f"{number(spot['temperature'], 3)} K"
    )
    if run.is_zone:
        return f"{text}. A zone has no size, and cannot expand."
    return f"{text}, on a cell of {number(spot['cell_size'] / 1e5, 3)} km. {CAUTION}"


def in_words(run: Run) -> str:
    """The outcome, and all that is known of any ignition. Empty if there is nothing to say."""
    if not ended(run):
        return "No outcome yet: the run has not ended." if run.burns or run.period else ""
    with reading_summary(run) as summary:
        sentences = [f"{_outcome(run, summary)}."] if "outcome" in summary else []
        if "ignition" in summary:
            sentences.append(_ignition(run, summary["ignition"]))
        elif run.burns:
            sentences.append(f"Nothing had ignited by {moment(run, summary['time'])}.")
    return " ".join(sentences)


def yields_table(run: Run) -> Table:
    if not (run.burns and run.has_history):
        return Table("Nuclides", [], [])
    nuclides = yields(run)
    columns: dict[str, list[float]] = {
        "at the start": [n.mass[0] for n in nuclides.values()],
        "made by burning": [n.made for n in nuclides.values()],
        "left the grid": [n.outflow for n in nuclides.values()],
        "at the end": [n.mass[-1] for n in nuclides.values()],
        "of which unbound": [n.unbound for n in nuclides.values() if n.unbound is not None],
    }
    if run.is_zone:
        del columns["left the grid"]
    columns = {heading: values for heading, values in columns.items() if values}
    rows = [[name, *(number(c[i]) for c in columns.values())] for i, name in enumerate(nuclides)]
    note = "What burning destroyed is negative."
    return Table("Nuclides", [mass_unit(run)[0], *columns], rows, note)
