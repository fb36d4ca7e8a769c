"""Runs `lobeflow-study`, and makes up studies whose figures are known."""

import json
import subprocess

import numpy as np

from lobeflow.common.constants import SOLAR_MASS
from lobeflow.study import state
from lobeflow.study.keys import RESOLUTION, combinations
from lobeflow.study.plan import Job, Plan, folder_name
from support.driver import HANG_SECONDS, REPO

# Of a made-up pair, in its own units; and those units in cgs.
PERIOD, DONOR, MASS = 4.0, 0.25, 1.0
UNITS = {"length": 1e9, "mass": 2 * SOLAR_MASS, "time": 25.0, "temperature": 1.0}
PARAMETERS = """
[problem]
name = binary
[grid]
nr = 8
nphi = 8
nz = 8
r_max = 1
z_min = 0
z_max = 1
equatorial_symmetry = true
"""


def command(lobeflow, *words):
    executable = ["--lobeflow", lobeflow.executable]
    return [str(word) for word in (REPO / "scripts/lobeflow-study", *executable, *words)]


def run_study(lobeflow, *words, **options):
    """In the driver's folder, into `out` there. Returns the finished process."""
    return subprocess.run(
        command(lobeflow, *words, "--out", "out"),
        cwd=lobeflow.folder,
        capture_output=True,
        text=True,
        timeout=HANG_SECONDS,
        check=False,
        **options,
    )


def record_of(out):
    return json.loads((out / "study.json").read_text())


def write_pair(folder, rate=1e-3, growth=0.2, merger=None, orbits=6.0, unbound=1e-3, heat=1e8):
    """Its rate is `rate` exp(`growth` t), in donor masses and orbits."""
    t = np.linspace(0, orbits, 1201)
    apart = t < (merger or np.inf)
    columns = {
        "time": t * PERIOD,
        "mass": np.full_like(t, MASS),
        "separation": 1.0 * apart,
        "l1_flux": apart * rate * np.exp(growth * t) * DONOR / PERIOD,
        "unbound_mass": 0.25 * unbound * t / orbits,
        "mass_outflow_unbound": 0.75 * unbound * t / orbits,
        "max_temperature": heat * np.sin(np.pi * t / orbits),
        "max_density": np.ones_like(t),
    }
    table = np.column_stack(list(columns.values()))
    np.savetxt(folder / "history.csv", table, delimiter=",", header=",".join(columns), comments="")
    (folder / "parameters.ini").write_text(PARAMETERS)
    outcome = "merged" if merger else "transferring"
    records = {
        "scf": {"period": PERIOD, "donor": {"mass": DONOR}},
        "summary": {"outcome": outcome, "outcome_time": (merger or 0) * PERIOD, "warnings": []},
        "units": UNITS,
    }
    for name, record in records.items():
        (folder / f"{name}.json").write_text(json.dumps(record))


def made_up_study(out, choices, pair_of, widths_of=None):
    """`pair_of` gives the arguments of `write_pair` from a run's keys, or None for a failure."""
    jobs = []
    for keys in combinations(choices):
        cells = float(keys.get(RESOLUTION, 1))
        widths = widths_of(cells) if widths_of else 3 * [1 / cells]
        job = Job(folder_name(keys), keys, keys)
        job.widths = {name: (w, w) for name, w in zip(("R", "phi", "z"), widths, strict=True)}
        jobs.append(job)
        if (pair := pair_of(keys)) is None:
            state.write(out, job, state.FAILED, "the stars would not settle")
        else:
            state.write(out, job, state.DONE)
            write_pair(state.folder_of(out, job), **pair)
    return Plan("lobeflow", "made_up.ini", choices, jobs)
