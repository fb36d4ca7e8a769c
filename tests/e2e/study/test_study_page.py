"""A study's page and its map, of made-up pairs."""

import pytest

from lobeflow.study import charts, page, results
from lobeflow.study.keys import RESOLUTION
from lobeflow.study.publish import publish
from support.studies import made_up_study

MARKUP = "<img src=x onerror=alert(1)>$\\frac$"
SURVEY = {
    "donor.mass": ["0.2Msun", "0.4Msun", "0.6Msun"],
    "accretor.mass": ["0.7Msun", "1Msun"],
    RESOLUTION: ["4", "6", "8"],
}
SCREENS = {"laptop": (1366, 650), "phone": (390, 844)}


def pair_of(keys):
    """Heavy donors merge, but one only on the finer grids; and one pair fails on every grid."""
    donor, accretor = (float(keys[k].removesuffix("Msun")) for k in list(SURVEY)[:2])
    cells = float(keys[RESOLUTION])
    if (donor, accretor) == (0.2, 1):
        return None
    merges = donor / accretor > 0.59 or (donor / accretor > 0.5 and cells > 4)
    merger = 3 * accretor / donor + 0.8 / cells if merges else None
    return {
        "rate": 1e-3 * donor * (1 + cells**-2),
        "merger": merger,
        "unbound": 1e-3 * (cells % 3 + 1),
    }


def test_the_map_has_each_pairs_finest_outcome_in_its_place(tmp_path):
    record = results.gather(made_up_study(tmp_path, SURVEY, pair_of), tmp_path)
    (panel,) = charts.outcomes(record).axes
    assert (panel.get_xlabel(), panel.get_ylabel()) == ("donor.mass", "accretor.mass")
    assert {text.get_position(): text.get_text() for text in panel.texts} == {
        (0, 0): "transferring",
        (1, 0): "merged\n5.35 orbits",
        (2, 0): "merged\n3.6 orbits",
        (0, 1): "failed",
        (1, 1): "transferring",
        (2, 1): "merged\n5.1 orbits",
    }
    assert [cell.get_xy() for cell in panel.patches if cell.get_hatch()] == [(0.5, -0.5)]


def test_a_plot_draws_an_order_only_where_the_runs_show_one(tmp_path):
    entry = results.gather(made_up_study(tmp_path, SURVEY, pair_of), tmp_path)["converged"][0]
    for name, verdict, fits in [
        ("transfer_rate", "converging at order 2.0", 1),
        ("unbound_mass", "not converging", 0),
    ]:
        (panel,) = charts.convergence(entry, name).axes
        assert panel.get_title().endswith(verdict)
        assert sum(line.get_linestyle() == "--" for line in panel.lines) == fits


def test_a_pair_whose_runs_all_failed_is_not_said_to_have_no_transfer(tmp_path):
    record = results.gather(made_up_study(tmp_path, SURVEY, pair_of), tmp_path)
    page.build("survey", record, 6 * [{}], None).write(tmp_path / "index.html")
    row = "<td>0.2Msun</td><td>1Msun</td><td>no run has ended</td><td></td>"
    assert row in (tmp_path / "index.html").read_text()


def test_a_value_stays_text_in_the_page_and_in_its_folder(tmp_path):
    choices = {"donor.profile": [MARKUP, "../../b"], "binary.eccentricity": ["0", "0.1"]}
    plan = made_up_study(tmp_path, choices, lambda keys: {})
    publish(plan, tmp_path)
    text = (tmp_path / "index.html").read_text()
    assert "&lt;img src=x" in text
    assert text.count("<img") == 1
    assert len(list(tmp_path.glob("runs/*/history.csv"))) == 4


@pytest.mark.full
@pytest.mark.parametrize("screen", SCREENS)
def test_the_page_fits_a_laptop_and_a_phone(tmp_path, browser, screen):
    publish(made_up_study(tmp_path, SURVEY, pair_of), tmp_path)
    width, height = SCREENS[screen]
    metrics = {"width": width, "height": height, "mobile": screen == "phone"}
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride", metrics | {"deviceScaleFactor": 1}
    )
    browser.get((tmp_path / "index.html").as_uri())
    table = browser.find_element("css selector", "#results table")
    assert table.rect["y"] < height / 2
    assert "±" in table.text
    assert "the stars would not settle" in browser.find_element("id", "failures").text
    assert browser.execute_script("return document.body.offsetHeight") < 3000

    for line in browser.find_elements("css selector", "#convergence summary"):
        line.click()
    pictures = browser.find_elements("tag name", "img")
    assert len(pictures) == len(list(tmp_path.glob("figures/*.png"))) > 20
    assert all(300 < picture.rect["width"] <= width for picture in pictures)
    assert browser.execute_script("return [...document.images].every(i => i.naturalWidth > 100)")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    assert browser.get_log("browser") == []
