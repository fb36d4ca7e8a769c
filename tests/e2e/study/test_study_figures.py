"""The headline figures of made-up pairs, whose histories are formulae."""

import csv
import io
import math

import pytest

from lobeflow.common.constants import YEAR
from lobeflow.study import results
from lobeflow.study.keys import RESOLUTION
from support.studies import DONOR, PERIOD, UNITS, made_up_study

CELLS = {RESOLUTION: ["8", "4", "6"]}
ORBIT = PERIOD * UNITS["time"]


def entry_of(out, pair_of, widths_of=None, choices=CELLS):
    plan = made_up_study(out, choices, lambda keys: pair_of(float(keys[RESOLUTION])), widths_of)
    (entry,) = results.gather(plan, out)["converged"]
    return entry


def test_each_figure_is_what_was_put_in_and_extrapolates_to_its_limit(tmp_path):
    def pair(cells):
        off = 1 + cells**-2
        return {"rate": 1e-3 * off, "merger": 5 * off, "unbound": 0.01 * off, "heat": 1e8 * off}

    entry = entry_of(tmp_path, pair)
    assert entry["windows"] == {"early": (1, 2), "late": (2, 3)}
    rate = 1e-3 * (math.exp(0.4) - math.exp(0.2)) / 0.2
    limits = {
        "transfer_rate": (rate, rate * 2 * DONOR * YEAR / ORBIT),
        "merger_time": (5, 5 * ORBIT),
        "unbound_mass": (0.01, 0.02),
        "peak_temperature": (1e8, None),
    }
    for name, (own, physical) in limits.items():
        found = entry[name]
        assert (found["order"], found["extrapolated"]) == pytest.approx((2, own), rel=1e-5)
        assert found["value"] == pytest.approx(own * (1 + 1 / 64), rel=1e-5)
        assert abs(found["value"] - own) < found["error"] < 0.05 * own
        assert found.get("physical", {}).get("extrapolated") == pytest.approx(physical, rel=1e-5)
    assert entry["rate_growth"]["value"] == pytest.approx(0.2)
    assert entry["rate_growth"]["physical"]["value"] == pytest.approx(0.2 / ORBIT)
    assert (entry["ignition_time"]["value"], entry["ignition_time"]["error"]) == (None, None)


def test_the_order_comes_from_the_true_spacings_and_not_from_the_key(tmp_path):
    true = {4: 1 / 4.4, 6: 1 / 6.1, 8: 1 / 8.8}
    entry = entry_of(tmp_path, lambda n: {"heat": 1e8 * (1 + true[n])}, lambda n: 3 * [true[n]])
    assert entry["peak_temperature"]["order"] == pytest.approx(1)


def test_a_grid_that_does_not_refine_around_the_axis_shows_no_order(tmp_path):
    def widths(cells):
        return [1 / cells, 1 / max(cells, 6), 1 / cells]

    entry = entry_of(tmp_path, lambda cells: {"heat": 1e8 * (1 + cells**-2)}, widths)
    found = entry["peak_temperature"]
    assert (found["order"], found["status"]) == (None, "unknown")
    assert entry["used"] == [False, True, True]
    assert "from 4 to 6 cells, cells shrink by 1.00 along phi" in entry["uneven"][0]
    assert found["error"] >= found["spread"][1] - found["spread"][0] > 0


def test_grids_that_disagree_on_the_merger_give_its_time_no_error(tmp_path):
    entry = entry_of(tmp_path, lambda cells: {"merger": 5.5 if cells > 4 else None})
    assert entry["outcomes"] == ["transferring", "merged", "merged"]
    assert (entry["merger_time"]["value"], entry["merger_time"]["error"]) == (5.5, None)
    assert "with 4 cells there is none" in entry["merger_time"]["note"]


def test_an_early_merger_keeps_the_means_out_of_its_runaway(tmp_path):
    entry = entry_of(tmp_path, lambda cells: {"merger": 2.4 + 1 / cells})
    assert entry["windows"] == {"early": (0.5, 1), "late": (1, 1.5)}
    assert entry["rate_growth"]["value"] == pytest.approx(0.2)


def test_an_unbound_mass_that_grows_fivefold_on_each_grid_is_given_room_to_go_on(tmp_path):
    found = entry_of(tmp_path, lambda cells: {"unbound": 1e-7 * 5 ** (cells / 2)})["unbound_mass"]
    assert found["status"] == "not converging"
    assert found["value"] + found["error"] > 5 * found["value"]


def test_a_detached_pair_has_no_rate_and_so_no_growth(tmp_path):
    entry = entry_of(tmp_path, lambda cells: {"rate": 1e-16 * cells})
    assert (entry["transfer_rate"]["value"], entry["transfer_rate"]["error"]) == (0, 0)
    assert entry["rate_growth"]["value"] is None


def test_a_failed_run_and_a_damaged_one_spoil_no_other(tmp_path):
    choices = {RESOLUTION: ["4", "6", "8", "12"]}
    plan = made_up_study(tmp_path, choices, lambda keys: None if keys[RESOLUTION] == "4" else {})
    (tmp_path / "runs" / plan.jobs[-1].name / "summary.json").write_text("{")
    record = results.gather(plan, tmp_path)
    assert record["converged"][0]["cells_per_radius"] == [6, 8]
    rows = list(csv.DictReader(io.StringIO(results.as_csv(record))))
    assert [row["status"] for row in rows] == ["failed", "done", "done", "failed"]
    assert "summary.json" in rows[3]["message"]
    assert float(rows[1]["peak_temperature"]) == pytest.approx(1e8)
