"""The trials that `lobeflow tune` wrote to tune.csv."""

import csv
import statistics
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lobeflow.common.errors import RunError

TRIALS_FILE = "tune.csv"


@dataclass(frozen=True)
class Setting:
    tile_r: int
    tile_z: int
    fuse: bool
    scheduler: str
    is_config: bool
    core_share: float = 1.0
    """The part of the rings that the cores have, beside any devices."""


class Interval(NamedTuple):
    value: float
    low: float
    high: float


def _interval(row: dict[str, str], name: str) -> Interval:
    return Interval(*(float(row[name + end]) for end in ("", "_low", "_high")))


class Tuning:
    """For each stage of the sweep, the seconds a step in every trial of every setting.

    `seconds` has each setting's typical time, and `ratios` its time over that of the stage's first
    setting. Both are empty for the files of older releases.
    """

    def __init__(self, folder: Path) -> None:
        path = folder / TRIALS_FILE
        self.stages: dict[str, dict[Setting, list[float]]] = {}
        self.seconds: dict[str, dict[Setting, Interval]] = defaultdict(dict)
        self.ratios: dict[str, dict[Setting, Interval]] = defaultdict(dict)
        try:
            for row in csv.DictReader(path.read_text().splitlines()):
                setting = Setting(
                    int(row["tile_r"]),
                    int(row["tile_z"]),
                    row["fuse"] == "true",
                    row["scheduler"],
                    row["is_config"] == "true",
                    float(row.get("core_share", 1.0)),
                )
                stage = self.stages.setdefault(row["stage"], defaultdict(list))
                stage[setting].append(float(row["seconds_per_step"]))
                if "ratio" in row:
                    self.seconds[row["stage"]][setting] = _interval(row, "typical_seconds")
                    self.ratios[row["stage"]][setting] = _interval(row, "ratio")
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise RunError(f"cannot read {path}: {error!r}") from error
        if not self.stages:
            raise RunError(f"{path} holds no trials")

    def medians(self, stage: str) -> dict[Setting, float]:
        return {setting: statistics.median(times) for setting, times in self.stages[stage].items()}
