"""The runs of a study: each one's keys, grid and folder."""

import contextlib
import dataclasses
import functools
import hashlib
import json
import math
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from lobeflow.common.errors import RunError
from lobeflow.study import grids, program
from lobeflow.study.files import write_json
from lobeflow.study.keys import (
    RESOLUTION,
    Choices,
    Keys,
    Refusal,
    as_number,
    as_words,
    but_resolution,
    combinations,
    varied,
)

PLAN_FILE = "plan.json"
MUCH_FINER = 64  # cells in radius, at which lobeflow's rounding of nphi no longer matters
SHALLOW_FILL = 1.05
LONGEST_NAME = 120
LIBRARY_BYTES = 1.5e8
# These change no result.
INCIDENTAL = ("tasks.", "tune.", "output.dir", "output.checkpoint_every", "time.wall_limit")


@dataclass
class Job:
    name: str
    keys: Keys  # those that vary
    given: Keys  # all that lobeflow is given
    resolved: Keys = field(default_factory=dict)
    own_nphi: int = 0  # what lobeflow would have chosen
    cells: int = 0
    bytes: float = 0.0
    widths: dict[str, tuple[float, float]] = field(default_factory=dict)
    refusal: str = ""
    seconds: float | None = None  # on one core, from start to end

    @property
    def label(self) -> str:
        return " ".join(as_words(self.keys)) or self.name

    @property
    def spacing(self) -> grids.Spacing:
        return grids.Spacing(self.widths)

    @property
    def shape(self) -> str:
        return " x ".join(self.resolved.get(f"grid.{n}", "?") for n in ("nr", "nphi", "nz"))

    @property
    def essentials(self) -> Keys:
        return {k: v for k, v in self.resolved.items() if not k.startswith(INCIDENTAL)}


@dataclass
class Plan:
    executable: str
    config: str
    choices: Choices
    jobs: list[Job]

    def series(self) -> list[list[Job]]:
        """The runs that differ only in resolution, from coarse to fine."""
        groups: dict[tuple[str, ...], list[Job]] = {}
        for job in self.jobs:
            groups.setdefault(tuple(but_resolution(job.keys).values()), []).append(job)
        return [
            sorted(jobs, key=lambda job: float(job.keys.get(RESOLUTION, 0)))
            for jobs in groups.values()
        ]

    def save(self, out: Path) -> None:
        write_json(out / PLAN_FILE, dataclasses.asdict(self))

    @classmethod
    def load(cls, out: Path) -> "Plan":
        try:
            record = json.loads((out / PLAN_FILE).read_text())
            return cls(**record | {"jobs": [Job(**job) for job in record["jobs"]]})
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise RunError(f"cannot read {out / PLAN_FILE}: {error}") from None


def folder_name(keys: Keys) -> str:
    exact = "_".join(f"{key}-{value}" for key, value in keys.items())
    name = re.sub(r"[^A-Za-z0-9_.+-]", "_", exact)[:LONGEST_NAME]
    if name != exact:
        name += "_" + hashlib.sha256(exact.encode(errors="replace")).hexdigest()[:6]
    return name or "run"


Check = Callable[[Keys], program.Checked]


def _in_shallow_contact(given: Keys, resolved: Keys) -> Keys:
    """`check` builds a donor that overflows further, which on a fine grid takes far too long."""
    has_rate = resolved.get("binary.transfer_rate", "auto") != "auto"
    if not has_rate and (as_number(resolved.get("binary.donor_fill", "")) or 0) <= SHALLOW_FILL:
        return given
    others = {key: value for key, value in given.items() if key != "binary.transfer_rate"}
    return others | {"binary.donor_fill": "1" if has_rate else str(SHALLOW_FILL)}


def _keys_for_nphi(check: Check, given: Keys, own: program.Checked) -> Keys:
    """Those that put nphi in proportion to the other two counts, and change nothing else."""
    cells = float(given[RESOLUTION])
    finer = MUCH_FINER * math.ceil(2 * cells / MUCH_FINER)
    fine = check(_in_shallow_contact(given, own.resolved) | {RESOLUTION: str(finer)})
    nphi = str(grids.proportional_nphi(own.grid.nphi, fine.grid.nphi, cells / finer))
    wanted = own.resolved | {"grid.nphi": nphi}
    if wanted == own.resolved:
        return {}
    # A given nphi moves an automatic centre, and brings back a config's own whole grid.
    few = ["nphi", "centre"]
    for names in (few, [*few, "nr", "nz", "r_max", "z_min", "z_max", "grading"]):
        keys = {f"grid.{name}": wanted[f"grid.{name}"] for name in names}
        if check(given | keys).resolved == wanted:
            return keys
    return {}


def _job(check: Check, names: list[str], given: Keys) -> Job:
    keys = {name: given[name] for name in names}
    job = Job(folder_name(keys), keys, given)
    try:
        checked = check(given)
    except RunError as error:
        return dataclasses.replace(job, refusal=str(error))
    job.own_nphi = checked.grid.nphi
    if RESOLUTION in given:
        # Failing that, lobeflow's own grid is kept, and judged like any other.
        with contextlib.suppress(RunError):
            job.given = given | _keys_for_nphi(check, given, checked)
        checked = check(job.given)
    job.resolved, job.cells = checked.resolved, math.prod(checked.grid.shape)
    job.bytes = checked.data_bytes + LIBRARY_BYTES
    job.widths = grids.spacing_of(checked.grid, job.resolved).widths
    if all(job.resolved[f"time.{end}"] == "none" for end in ("end", "orbits", "max_steps")):
        job.refusal = "it has no end: give time.end, time.orbits or time.max_steps"
    return job


def make(executable: str, config: Path, choices: Choices, cores: int) -> Plan:
    @functools.cache
    def cached(items: tuple[tuple[str, str], ...]) -> program.Checked:
        return program.check(executable, config, dict(items))

    def plan_one(given: Keys) -> Job:
        return _job(lambda keys: cached(tuple(keys.items())), varied(choices), given)

    with ThreadPoolExecutor(cores) as pool:
        jobs = list(pool.map(plan_one, combinations(choices)))
    if all(job.refusal for job in jobs):
        raise Refusal(jobs[0].refusal)
    seen: dict[str, Job] = {}
    for job in jobs:
        twin = seen.setdefault(json.dumps(job.resolved), job)
        if twin is not job and not job.refusal:
            raise Refusal(f"{twin.label} and {job.label} are the same run")
    return Plan(executable, str(config), choices, jobs)
