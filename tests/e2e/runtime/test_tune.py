"""`lobeflow tune`. Which setting wins depends on the machine, and is not tested."""

import csv
import subprocess

import numpy as np
import pytest
from scipy import stats

from lobeflow.figures import tuning_map
from lobeflow.outputs.tuning import Tuning
from support.driver import CONFIGS, REPO

BRIEF = {"tune.repeats": 2, "tune.steps": 1, "tune.schedulers": "eager", "tasks.cpus": 1}
BRIEF |= {"tune.seconds": 1e6}
STAR = {"grid.nr": 11, "grid.nphi": 16, "grid.nz": 8, "grid.r_max": 1.3, "time.max_steps": 1}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def tuned(module_lobeflow):
    """The folder of a run, its contents before it was tuned in, and the tuner's output."""
    folder = module_lobeflow.run("polytrope", STAR).folder
    before = contents(folder)
    keys = {**STAR, **BRIEF, "output.dir": folder, "output.overwrite": True}
    process = module_lobeflow.attempt("tune", "polytrope", keys)
    assert process.returncode == 0, process.stderr
    return folder, before, process.stdout


def test_a_runs_folder_gains_two_files_and_loses_nothing(tuned):
    folder, before, _ = tuned
    after = contents(folder)
    assert after.keys() - before.keys() == {"tune.csv", "tune.ini"}
    assert before.items() <= after.items()


def test_shapes_fusion_and_schedulers_are_swept_on_stars_built_once(tuned):
    folder, _, printed = tuned
    stages = Tuning(folder).stages
    assert {(s.tile_r, s.tile_z) for s in stages["shapes"]} == {(11, 8), (11, 4), (6, 8), (6, 4)}
    assert {(s.fuse, s.scheduler) for s in stages["policies"]} == {
        (fuse, scheduler) for fuse in (True, False) for scheduler in ("lws", "eager")
    }
    assert sum(setting.is_config for setting in stages["final"]) == 1
    assert printed.count("virial error") == 1


def test_the_advice_is_the_configs_unless_that_was_beaten_and_can_be_pasted(tuned, lobeflow):
    folder, _, printed = tuned
    advice = (folder / "tune.ini").read_text()
    assert printed.endswith(advice)
    config = lobeflow.folder / "pasted.ini"
    config.write_text((CONFIGS / "polytrope.ini").read_text() + advice)
    run = lobeflow.run(config, STAR | {"tasks.cpus": 1})
    ratios = Tuning(folder).ratios["final"]
    shown = [s for s in ratios if s.is_config or ratios[s].high < 1]
    best = min(shown, key=lambda setting: ratios[setting].value)
    assert (best.tile_r, best.tile_z, best.scheduler, best.fuse) == (
        *(run.summary[k] for k in ("tile_r", "tile_z", "scheduler")),
        run.parameters.flag("tasks.fuse"),
    )


def test_every_setting_has_students_intervals(tuned):
    tuning = Tuning(tuned[0])
    for stage, trials in tuning.stages.items():
        first, *others = trials
        for setting in others:
            for found, logarithms, risk in [
                (tuning.seconds, np.log(trials[setting]), 0.05),
                (
                    tuning.ratios,
                    np.log(trials[setting]) - np.log(trials[first]),
                    0.05 / len(others),
                ),
            ]:
                value, low, _ = found[stage][setting]
                margin = stats.t.isf(risk / 2, 1) * stats.sem(logarithms)
                assert value == pytest.approx(np.exp(logarithms.mean()), rel=1e-4)
                assert low == pytest.approx(value * np.exp(-margin), rel=1e-2)


def test_an_older_releases_trials_are_still_drawn(tuned, tmp_path):
    lines = (tuned[0] / "tune.csv").read_text().splitlines()
    (tmp_path / "tune.csv").write_text("".join(",".join(x.split(",")[:11]) + "\n" for x in lines))
    tuning = Tuning(tmp_path)
    assert tuning.stages == Tuning(tuned[0]).stages
    titles = [panel.get_title() for panel in tuning_map.draw(tuning).axes]
    assert tuning_map.TITLES["final"] in titles


def test_earlier_results_and_unknown_schedulers_are_refused(tuned, lobeflow):
    for keys, named in [
        ({"output.dir": tuned[0]}, "tune.csv"),
        ({"tune.schedulers": "lws,eagre"}, "eagre"),
    ]:
        process = lobeflow.attempt("tune", "sod", keys)
        assert (process.returncode, named in process.stderr) == (2, True)
    assert not list(lobeflow.folder.iterdir())


def test_two_ranks_tune_and_the_report_draws_the_map(lobeflow):
    keys = {**STAR, **BRIEF, "tune.repeats": 1, "output.dir": "sweep"}
    process = lobeflow.attempt("tune", "polytrope", keys, ranks=2)
    assert process.returncode == 0, process.stderr
    folder = lobeflow.folder / "sweep"
    with (folder / "tune.csv").open() as file:
        assert {row["tiles"] for row in csv.DictReader(file)} == {"2", "4"}
    subprocess.run([REPO / "scripts" / "lobeflow-report", folder], check=True)
    assert (folder / "report" / "tuning.png").read_bytes().startswith(b"\x89PNG")
