"""A study as an array, under Slurm's own daemons."""

import re

import pytest

from lobeflow import Run
from lobeflow.common.checkout import CONFIGS
from support.builds import succeed
from support.checks import assert_same_bits
from support.driver import Driver
from support.slurm import cluster, wait_for
from support.studies import record_of, run_study

pytestmark = pytest.mark.full

KEYS = {"grid.nr": 16, "grid.nphi": 32, "grid.nz": 64, "time.end": 10, "time.max_steps": 600}


def test_an_array_survives_a_failure_and_a_requeue_and_writes_the_page(executable, tmp_path):
    lobeflow = Driver(executable, tmp_path / "100% mine")
    lobeflow.folder.mkdir()
    words = [CONFIGS / "sod.ini", "time.min_dt=0,1", *(f"{k}={v}" for k, v in KEYS.items())]
    out, options = lobeflow.folder / "out", ["--slurm", "--cores", 1]
    written = run_study(lobeflow, *words, *options)
    assert written.returncode == 0, written.stderr
    assert not list(out.glob("runs/*/parameters.ini"))

    with cluster() as slurm:
        # This cluster's node declares no memory.
        said = succeed("sbatch", "--mem=0", out / "array.sbatch", env=slurm.environment)
        array = re.search(r"job (\d+)", said)[1]
        good, bad = f"{array}_0", f"{array}_1"
        wait_for(lambda: list(out.glob("runs/*-0/checkpoint_*.h5")), "the run to start")
        slurm.ask("scancel", "--batch", "--signal=USR1", good)
        assert slurm.wait_for_state(bad, "FAILED", "COMPLETED")["ExitCode"] == "1:0"
        last = slurm.wait_for_state(good, "COMPLETED", "FAILED")
        assert (last["ExitCode"], last["Restarts"]) == ("0:0", "1")

    assert (out / "slurm" / f"{good}.out").read_text().count("started") == 2
    runs = record_of(out)["runs"]
    assert [run["status"] for run in runs] == ["done", "failed"]
    assert "Runs: 1 done, 1 failed" in (out / "index.html").read_text()
    resumed = Run(out / runs[0]["folder"])
    assert resumed.summary["first_step"] > 0
    assert_same_bits(resumed, lobeflow.run("sod", KEYS))

    assert run_study(lobeflow, *words, *options).returncode == 0
    assert "--array=0-0\n" in (out / "array.sbatch").read_text()
