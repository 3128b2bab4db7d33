"""An artery or a controller as a small PDF. It is cut from the finished HTML, so it is always of the same plan."""

import difflib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import escape

from maxband.errors import MaxbandError
from maxband.report.drawing.labels import plain_name
from maxband.report.pdf.engine import Pdf
from maxband.report.pdf.pieces import REPORT_ENDS, PiecedPage, pieced
from maxband.report.pdf.typesetters import typesetters

_LISTED = re.compile(r"<!-- extract (\{.*?\}) -->")
_SAFETY = re.compile(r"<!-- safety (\[.*?\]) -->")
NOTICE_PLACE = "<!-- extract's notice -->"
MOST_OFFERED = 6


@dataclass(frozen=True)
class Extract:
    tag: str
    """Such as `artery-3`."""
    title: str
    names: list[str]
    """What it may be asked for by."""

    @property
    def is_artery(self) -> bool:
        return self.tag.startswith("artery")

    @property
    def file_name(self) -> str:
        words = re.sub(r"\W+", "-", self.title.casefold())[:50].strip("-")
        return f"{self.tag}-{words}".rstrip("-") + ".pdf"


def extracts_in(html: str) -> list[Extract]:
    return [Extract(**json.loads(listed)) for listed in _LISTED.findall(html)]


def extracts_named(name: str, extracts: list[Extract]) -> list[Extract]:
    """All that have the name; one with a remark in brackets may be asked for without it."""
    wanted = _folded(name)
    exact = [e for e in extracts if wanted in map(_folded, (e.tag, *e.names))]
    streets = [e for e in extracts if e.is_artery and wanted == _folded(plain_name(e.title))]
    return streets or exact


def why_unknown(name: str, extracts: list[Extract]) -> str:
    names = {_folded(own): own for extract in extracts for own in extract.names}
    near = [own for own in names if _folded(name) in own]
    near += difflib.get_close_matches(_folded(name), names, MOST_OFFERED)
    offered = "; ".join(f'"{names[own]}"' for own in [*dict.fromkeys(near or names)][:MOST_OFFERED])
    advice = f" {'The nearest are' if near else 'Names are such as'} {offered}." if offered else ""
    return f'no artery or controller is called "{name}".{advice}'


def typeset_extracts(html: str, extracts: Sequence[Extract], threads: int | None) -> list[Pdf]:
    page = pieced(html.partition(REPORT_ENDS)[0])
    if extracts and page.nested:
        raise MaxbandError("no extract can be cut, since a template puts the report's sections inside an element")
    with typesetters(threads) as typeset:
        return list(typeset([under_notice(extract, page.about(extract.tag), html) for extract in extracts]))


def under_notice(extract: Extract, page: PiecedPage, html: str) -> str:
    """The extract's own `page`, under a notice with its findings of safety, which the whole `html` lists."""
    notice = (
        f'<p class="notice"><b>Extract: {escape(extract.title)}.</b> It holds only with the rest of the plan. '
        "Read the warnings in the whole report before entering these settings.</p>"
    )
    text = page.html.replace(NOTICE_PLACE, notice + _safety_notice(html, extract))
    return text.replace(' class="new-page"', "")


def _safety_notice(html: str, extract: Extract) -> str:
    items = "".join(
        f'<li><b class="bad">Safety. {escape(title)}.</b> {escape(text)}</li>'
        for listed in _SAFETY.findall(html)
        for tags, title, text in json.loads(listed)
        if not tags or extract.tag in tags
    )
    return f'<div class="notice alert"><ul>{items}</ul></div>' if items else ""


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
