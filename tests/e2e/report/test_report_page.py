"""The page and the options of lobeflow-report."""

import base64
import json
import os
import shutil
from html.parser import HTMLParser

import pytest
from PIL import Image

from lobeflow import Run
from lobeflow.figures.catalogue import comparison_figures
from lobeflow.report import main
from support.burning import run_zone
from support.light import ONE_WORKER

NAME = "_<script>alert(1) &amp; $\\frac$ 星"
MARKUP = "</td><img src=absent onerror=alert(1)>"
FRAMES = 5
# In CSS pixels: what a browser leaves of a screen of 1366 x 768, and a phone's screen.
SCREENS = {"laptop": (1366, 650), "phone": (390, 844)}


class Parsed(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def attribute(self, name):
        return [attributes[name] for _, attributes in self.elements if name in attributes]


@pytest.fixture(scope="module")
def original(module_lobeflow):
    keys = {"grid.nz": 32, "time.end": 0.2, "output.snapshot_every": 0.05, "tasks.cpus": 1}
    return module_lobeflow.run("sod", keys).folder


@pytest.fixture
def folder(original, tmp_path):
    folder = shutil.copytree(original, tmp_path / NAME)
    with (folder / "parameters.ini").open("a") as file:
        file.write(f"[note]\ntext = {MARKUP}\n")
    return folder


@pytest.fixture
def report(monkeypatch):
    def call(*arguments):
        monkeypatch.setattr("sys.argv", ["lobeflow-report", *map(str, arguments)])
        return main()

    return call


def test_the_page_needs_no_other_file_and_keeps_text_as_text(report, folder, tmp_path):
    output = tmp_path / "else" / "where"
    assert report(folder, "--output", output) == 0
    assert not (folder / "report").exists()

    page = Parsed(output / "index.html")
    assert {NAME, MARKUP} <= set(page.texts)
    assert [tag for tag, _ in page.elements].count("script") == 1
    assert page.attribute("href") == []
    sources = [source.split(";base64,") for source in page.attribute("src")]
    png, jpeg = ["data:image/png"], ["data:image/jpeg"]
    assert [kind for kind, _ in sources] == png + FRAMES * jpeg + 2 * png
    assert base64.b64decode(sources[1 + FRAMES][1]) == (output / "density.png").read_bytes()
    with Image.open(output / "animation.gif") as film:
        assert film.n_frames == FRAMES


@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_legend_has_the_folders_names_as_typed(original, tmp_path):
    names = ["_a $\\frac$", "one/same", "two/same", os.fsdecode(b"not utf-8 \xff")]
    runs = [Run(shutil.copytree(original, tmp_path / name)) for name in names]
    for chosen, labels in [((0, 3), [names[0], "not utf-8 �"]), ((1, 2), names[1:3])]:
        (legend,) = comparison_figures([runs[i] for i in chosen])["totals"]().legends
        assert [text.get_text() for text in legend.get_texts()] == labels
        assert all(text.get_window_extent().width > 0 for text in legend.get_texts())


@pytest.mark.parametrize(
    "option", [("--times", "5,x"), ("--times", "-1"), ("--times", "nan"), ("--format", "bmp")]
)
def test_a_bad_option_is_named_and_nothing_is_written(report, folder, capsys, option):
    with pytest.raises(SystemExit, match="2"):
        report(folder, *option)
    assert f"argument {option[0]}" in capsys.readouterr().err
    assert not (folder / "report").exists()


def test_the_overlay_may_not_replace_a_runs_own_page(report, folder, original, capsys):
    with pytest.raises(SystemExit, match="2"):
        report(folder, original, "--output", folder / "report")
    assert "would overwrite" in capsys.readouterr().err


def test_an_output_that_cannot_be_written_fails_with_the_cause(report, folder, capsys):
    assert report(folder, "--output", folder / "history.csv") == 1
    assert "File exists" in capsys.readouterr().err


@pytest.mark.full
def test_several_runs_as_pdf(report, folder, original, tmp_path):
    other = shutil.copytree(original, tmp_path / "other")
    assert report(folder, "--format", "pdf", other, "--output", tmp_path / "both") == 0
    for path in (folder / "report/density", other / "report/density", tmp_path / "both/profiles"):
        assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    assert not list(tmp_path.rglob("*.png"))
    assert {NAME, "other", MARKUP} <= set(Parsed(tmp_path / "both/index.html").texts)


@pytest.mark.full
def test_the_animation_plays_pauses_and_seeks_in_a_browser(report, folder, tmp_path, browser):
    assert report(folder) == 0
    browser.get((folder / "report" / "index.html").rename(tmp_path / "alone.html").as_uri())
    browser.find_element("xpath", "//summary[b='Animation']").click()

    def frames_seen():
        """Over several loops of the film."""
        return browser.execute_async_script("""
            const seen = new Set(), frames = [...document.querySelectorAll("#film img")];
            setInterval(() => frames.forEach((f, i) => f.offsetHeight && seen.add(i)), 10);
            setTimeout(() => arguments[0]([...seen].sort()), 2500);""")

    button, slider, caption = browser.find_elements("css selector", "#controls > *")
    assert frames_seen() == list(range(FRAMES))
    button.click()
    assert len(frames_seen()) == 1
    end, left = "\ue010", "\ue012"
    slider.send_keys(end, left)
    assert (frames_seen(), caption.text, button.text) == ([FRAMES - 2], "t = 0.15", "Play")
    button.click()
    assert frames_seen() == list(range(FRAMES))

    assert browser.find_element("tag name", "h1").text == NAME
    assert browser.execute_script("return [...document.images].every(i => i.naturalWidth > 100)")
    assert browser.get_log("browser") == []


def shown(browser, tag):
    """Selenium's is_displayed() does not know what a closed fold hides."""
    script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
    return browser.execute_script(script, tag)


def on_each_screen(browser, page):
    """Loads the page on each, and yields its height."""
    for name, (width, height) in SCREENS.items():
        screen = {"width": width, "height": height, "mobile": name == "phone"}
        browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride", screen | {"deviceScaleFactor": 1}
        )
        browser.get(page.as_uri())
        browser.save_screenshot(str(page.with_name(f"{name}.png")))
        yield height
        for line in browser.find_elements("css selector", ".fold > summary"):
            line.click()
        assert shown(browser, "section") == browser.find_elements("tag name", "section")
        # A phone would shrink a page that is wider than itself.
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        assert browser.get_log("browser") == []


def crowded_pair(lobeflow):
    """A real pair, whose summary is then given all that a first screen may have to hold."""
    run = lobeflow.run(
        "ignite_helium", {"grid.cells_per_radius": 4, "time.max_steps": 2} | ONE_WORKER
    )
    assert run.summary["warnings"]
    spot = {"criterion": "sound", "cell_size": 9e7, "density": 2e5, "temperature": 8e8}
    ignited = {"outcome": "ignited", "outcome_time": run.summary["time"]}
    ignited |= {"ignition": spot | {"time": run.summary["time"]}}
    ignited |= {"warnings": 20 * run.summary["warnings"]}
    (run.folder / "summary.json").write_text(json.dumps(run.summary | ignited))
    return run


KINDS = {
    "pair": (crowded_pair, "Outcome: ignited, at ", "0.45 M☉"),
    "star": (lambda lobeflow: lobeflow.scf("polytrope"), "No steps yet", "dynamical time"),
    "tube": (lambda lobeflow: lobeflow.run("sod", {"grid.nz": 32}), "Ran to t = ", "peak density"),
    "zone": (lambda lobeflow: run_zone(lobeflow, 1e6, 3e8, "he4", 1), "Outcome: ignited", "g cm⁻³"),
}


@pytest.mark.full
@pytest.mark.parametrize("kind", KINDS)
def test_the_page_opens_with_one_screen_on_a_laptop_and_a_phone(report, lobeflow, browser, kind):
    make, verdict, figure = KINDS[kind]
    run = make(lobeflow)
    assert report(run.folder) == 0
    for height in on_each_screen(browser, run.folder / "report" / "index.html"):
        opening = browser.find_element("id", "opening")
        assert opening.rect["y"] + opening.rect["height"] <= height
        assert browser.find_element("id", "verdict").text.startswith(verdict)
        assert figure in browser.find_element("id", "headlines").text
        assert "warnings" in browser.find_element("id", "trust").text
        (picture,) = shown(browser, "img")
        assert picture.rect["width"] > 280
        assert shown(browser, "section") == []
        assert browser.execute_script("return document.body.offsetHeight") < height + 400


@pytest.mark.full
def test_an_overlay_opens_with_its_runs_side_by_side(report, folder, original, tmp_path, browser):
    other = shutil.copytree(original, tmp_path / "other")
    assert report(folder, other, "--output", tmp_path / "both") == 0
    for height in on_each_screen(browser, tmp_path / "both" / "index.html"):
        (table,) = shown(browser, "table")
        assert table.text.count("Ran to t = 0.2") == 2
        assert table.rect["y"] + table.rect["height"] <= height
