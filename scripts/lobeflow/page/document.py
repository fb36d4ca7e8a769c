"""Builds the page as a tree of elements, so that no text can become markup."""

import base64
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from lobeflow.common.text import printable
from lobeflow.figures.animation import FRAME_MILLISECONDS, Animation
from lobeflow.page.captions import caption_of
from lobeflow.page.headline import Headline
from lobeflow.page.tables import Table
from lobeflow.page.trust import Check

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
JPEG_QUALITY = 70
MARKS = {True: ("doubtful", "!"), False: ("sound", "✓"), None: ("unknown", "?")}


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = SubElement(
        parent, tag, {k.rstrip("_").replace("_", "-"): v for k, v in attributes.items()}
    )
    element.text = printable(text)
    return element


def _embed(parent: Element, tag: str, resource: str) -> None:
    SubElement(parent, tag).text = (files("lobeflow.page") / resource).read_text(encoding="utf-8")


def _data_url(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


class Page:
    """Sections appear in the order in which they are added."""

    def __init__(self, title: str) -> None:
        self._root = Element("html", lang="en")
        head = _add(self._root, "head")
        _add(head, "meta", charset="utf-8")
        _add(head, "meta", http_equiv="Content-Security-Policy", content=POLICY)
        _add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
        _add(head, "title", f"lobeflow: {title}")
        _embed(head, "style", "style.css")
        body = _add(self._root, "body")
        _add(body, "h1", title)
        self._contents, self._main = _add(body, "nav"), _add(body, "main")
        self._folded: list[str] | None = None

    @contextmanager
    def fold(self, title: str) -> Iterator[None]:
        """What is added meanwhile is hidden behind one line, which lists it. None is left empty."""
        outer, self._folded = self._main, []
        self._main = _add(outer, "details", class_="fold")
        summary = _add(self._main, "summary")
        yield
        _add(summary, "b", title)
        if self._folded != [title]:
            _add(summary, "span", " · ".join(self._folded))
        if not self._folded:
            outer.remove(self._main)
        self._main, self._folded = outer, None

    def _section(self, name: str, heading: str) -> Element:
        if self._folded is None:
            _add(self._contents, "a", heading, href=f"#{name}")
        else:
            self._folded.append(heading)
        section = _add(self._main, "section", id=name)
        _add(section, "h2", heading)
        return section

    def add_opening(
        self,
        verdict: str,
        circumstances: str,
        headlines: Iterable[Headline],
        checks: Iterable[Check],
        picture: tuple[bytes, str] | None,
    ) -> None:
        """The first screen. The picture is a PNG file and its caption."""
        opening = _add(self._main, "div", id="opening")
        words = _add(opening, "div")
        _add(words, "h2", verdict, id="verdict")
        _add(words, "p", circumstances)
        figures = _add(words, "dl", id="headlines")
        for headline in headlines:
            tile = _add(figures, "div")
            _add(tile, "dt", headline.name)
            _add(tile, "dd", headline.value)
        trust = _add(words, "dl", id="trust", aria_label="What should lessen trust")
        for check in checks:
            kind, mark = MARKS[check.doubtful]
            line = _add(trust, "div", class_=kind)
            _add(line, "dt", check.name, data_mark=mark, title=kind)
            _add(line, "dd", check.finding)
        if picture:
            frame = _add(opening, "figure")
            _add(frame, "img", src=_data_url("png", picture[0]), alt=picture[1])
            _add(frame, "figcaption", picture[1])

    def add_outcome(self, text: str) -> None:
        if text:
            _add(self._main, "p", text, class_="outcome")

    def add_tables(self, tables: Iterable[Table]) -> None:
        """Empty ones are left out."""
        for table in tables:
            if not table.rows:
                continue
            holder = self._section(table.title.lower().replace(" ", "-"), table.title)
            if table.folded and self._folded is None:
                holder = _add(holder, "details")
                _add(holder, "summary", f"{len(table.rows)} rows")
            element = _add(holder, "table")
            for tag, cells in [("th", table.header), *(("td", row) for row in table.rows)]:
                line = _add(element, "tr")
                for cell in cells:
                    _add(line, tag, cell)
            if table.note:
                _add(holder, "p", table.note)

    def add_figures(self, pictures: dict[str, bytes]) -> None:
        """PNG files, by the figure's name."""
        for name in sorted(pictures, key=caption_of):
            _, heading, caption = caption_of(name)
            section = self._section(name, heading)
            _add(section, "img", src=_data_url("png", pictures[name]), alt=heading)
            if caption:
                _add(section, "p", caption)

    def add_animation(self, animation: Animation) -> None:
        section = self._section("animation", "Animation")
        film = _add(section, "div", id="film", data_milliseconds=str(FRAME_MILLISECONDS))
        for frame, caption in zip(animation.frames, animation.captions, strict=True):
            content = io.BytesIO()
            frame.save(content, "jpeg", quality=JPEG_QUALITY)
            _add(film, "img", src=_data_url("jpeg", content.getvalue()), alt=caption, hidden="")
        del film[0].attrib["hidden"]
        controls = _add(section, "div", id="controls")
        _add(controls, "button", "Play", type="button")
        last = str(len(film) - 1)
        _add(controls, "input", type="range", min="0", max=last, value="0", aria_label="Frame")
        _add(controls, "output")
        _embed(section, "script", "player.js")

    def write(self, path: Path) -> None:
        markup = tostring(self._root, encoding="unicode", method="html")
        path.write_text(f"<!DOCTYPE html>\n{markup}\n", encoding="utf-8")
