"""Writes study.json, study.csv, the figures and the page."""

from pathlib import Path

from lobeflow.study import results
from lobeflow.study.files import write_json, write_whole
from lobeflow.study.plan import Plan


def publish(plan: Plan, out: Path) -> results.Record:
    record = results.gather(plan, out)
    write_json(out / "study.json", record)
    write_whole(out / "study.csv", results.as_csv(record).encode(errors="replace"))
    return record
