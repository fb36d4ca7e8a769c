"""A run's folder, finished or in progress."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

from lobeflow.errors import RunError
from lobeflow.history import History
from lobeflow.parameters import Parameters
from lobeflow.snapshot import Snapshot


class Run:
    """Each file is read once, when it is first needed. Make a new Run to see later output."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        if not self.folder.is_dir():
            raise RunError(f"{self.folder} is not a folder")
        if not (self.folder / "parameters.ini").is_file():
            raise RunError(f"{self.folder} is not a run's folder: it has no parameters.ini")
        self.parameters = Parameters(self.folder / "parameters.ini")
        self.grid = self.parameters.grid()

    @property
    def has_history(self) -> bool:
        """False after `lobeflow scf`, and until a run has written its first row."""
        try:
            with (self.folder / "history.csv").open("rb") as file:
                file.readline()
                return file.readline().endswith(b"\n")
        except FileNotFoundError:
            return False

    @cached_property
    def history(self) -> History:
        return History(self.folder / "history.csv")

    @cached_property
    def summary(self) -> dict[str, Any]:
        return self._json("summary.json")

    @cached_property
    def scf(self) -> dict[str, Any]:
        return self._json("scf.json")

    @cached_property
    def snapshots(self) -> list[Snapshot]:
        """In order of time. A snapshot gets its name only once it is complete."""
        paths = sorted(self.folder.glob("snapshot_*.h5"), key=lambda p: (len(p.name), p.name))
        return [Snapshot(path) for path in paths]

    def snapshot(self, index: int) -> Snapshot:
        try:
            return self.snapshots[index]
        except IndexError:
            count = len(self.snapshots)
            raise RunError(f"{self.folder} has no snapshot {index}: it has {count}") from None

    @property
    def period(self) -> float | None:
        """The orbital period, if the run is of a binary."""
        return float(self.scf["period"]) if self.parameters["problem.name"] == "binary" else None

    def _json(self, name: str) -> dict[str, Any]:
        path = self.folder / name
        try:
            return dict(json.loads(path.read_text()))
        except (OSError, ValueError) as error:
            raise RunError(f"cannot read {path}: {error}") from error
