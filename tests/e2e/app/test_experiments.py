"""scripts/experiments, on tiny grids and for a few steps."""

import re
import subprocess

import numpy as np
import pytest
from scipy.constants import Stefan_Boltzmann

from lobeflow.analysis.ledger import budgets
from lobeflow.common.checkout import CONFIGS
from lobeflow.experiments.catalogue import EXPERIMENTS
from lobeflow.experiments.measures import Number, han_webbink
from lobeflow.experiments.tables import ended_runs, errors
from lobeflow.outputs.parameters import Parameters
from support.driver import HANG_SECONDS, REPO

TINY = ["grid.cells_per_radius=4", "grid.growth=1.5", "output.history_every=1", "time.growth=2"]
RECIPES = {name: r for each in EXPERIMENTS.values() for name, r in each.recipes.items()}


def experiments(lobeflow, *words):
    return subprocess.run(
        [REPO / "scripts" / "experiments", "--lobeflow", lobeflow.executable, *words],
        cwd=lobeflow.folder,
        capture_output=True,
        text=True,
        timeout=HANG_SECONDS,
        check=False,
    )


@pytest.mark.parametrize("name", RECIPES)
def test_every_run_passes_check(lobeflow, name):
    finest = {key: values[-1] for key, values in RECIPES[name].varied.items()}
    process = lobeflow.attempt("check", RECIPES[name].config, RECIPES[name].keys | finest)
    assert (process.returncode, process.stderr) == (0, "")


def test_the_true_constants_are_the_papers():
    papers = Parameters(CONFIGS / "q07a.ini")
    opacities = {k: v for k, v in RECIPES["eddington_true"].keys.items() if "radiation" in k}
    assert len(opacities) == 3
    assert {key: float(value) for key, value in opacities.items()} == {
        key: papers.number(key) for key in opacities
    }


@pytest.mark.parametrize("ratio", [0.6, 6, 60])
def test_the_winds_constants_are_natures_for_a_denser_stream(ratio):
    """Thomson's opacity of helium and Stefan's constant, scaled by one factor in opposite ways."""
    shipped, keys = Parameters(CONFIGS / "wind.ini"), RECIPES[f"wind_{ratio}"].keys
    opacity, sigma = (
        float(keys.get(key, shipped[key])) for key in ("radiation.scattering", "radiation.sigma")
    )
    denser = 0.2 / opacity
    assert denser * ratio == pytest.approx(3e5)
    assert sigma == pytest.approx(denser * Stefan_Boltzmann * 1e3, rel=1e-3)


def test_han_and_webbinks_share_balances_the_energy():
    """What the accreted gas frees, less Eddington's light, lifts the rest from L1 to infinity."""
    l1, surface, ratio = -0.5, -0.8, np.array([1.5, 10.0, 1e4])
    expelled = han_webbink(ratio, (l1 - surface) / -surface)
    freed, eddington = (1 - expelled) * (l1 - surface), (l1 - surface) / ratio
    assert freed - eddington == pytest.approx(expelled * -l1)
    assert han_webbink(np.array(0.5), 0.4) == 0


def test_a_tables_errors_hold_the_limit_and_mark_what_does_not_converge():
    spacings = [1.0, 0.5, 0.25]
    columns = [
        {
            "smooth": Number(3 + h**2, ".0f"),
            "erratic": Number(x, "g"),
            "unbound": Number(x, "g", is_amount=True),
            "lost": Number(x if h < 1 else np.nan, "g"),
            "steps": str(1 / h),
        }
        for h, x in zip(spacings, (1, 3, 2), strict=True)
    ]
    assert errors(spacings, columns) == {"smooth": "0.19", "erratic": "2*", "unbound": "4*"}


@pytest.mark.parametrize(
    "name", [n if n == "q13" else pytest.param(n, marks=pytest.mark.full) for n in EXPERIMENTS]
)
def test_an_experiment_is_run_resumed_and_drawn(lobeflow, name):
    experiment, folder = EXPERIMENTS[name], lobeflow.folder / "runs"
    for steps in (12, 16):
        process = experiments(lobeflow, name, *TINY, f"time.max_steps={steps}")
        assert process.returncode == 0, process.stderr
    studies = [ended_runs(recipe, folder / out) for out, recipe in experiment.recipes.items()]
    runs = [each.run for study in studies for each in study]
    assert all(studies)
    assert [run.summary["first_step"] for run in runs] == [12] * len(runs)
    assert max(each.worst_error for run in runs for each in budgets(run).values()) < 1e-12
    if name != "fates":  # whose table has no ledger
        (row,) = re.findall(r"^  ledger's error, an orbit (.*)$", process.stdout, re.MULTILINE)
        assert [float(cell) < 1e-12 for cell in row.split() if cell != "-"] == [True] * len(runs)
    assert all(each.label in process.stdout for study in studies for each in study)
    assert {path.stem for path in folder.glob("*.png")} == set(experiment.pictures)


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["q31"], 2, "q31 is not one of"),
        (["q13", "grid.nphi=9"], 1, "even"),
        (["q13", "--draw-only"], 1, "holds no run of q13"),
        (["q13", "--lobeflow", "absent"], 1, "absent"),
    ],
)
def test_bad_input_names_its_cause(lobeflow, words, status, cause):
    process = experiments(lobeflow, *words)
    assert process.returncode == status
    assert cause in process.stderr
    assert "Traceback" not in process.stderr
