"""Typesets a report's parts one by one, and binds them as one PDF.

No part knows where it stands, so none has page numbers, links or bookmarks. Those are in a frame: a document of
as many pages, blank but for the numbers, which is typeset last and laid over them.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from maxband.report.pdf.engine import Pdf, typeset_with

if TYPE_CHECKING:
    from pypdf import PdfWriter

_ORIGIN = "maxband-page-origin"
_IN_THE_CORNER = "display: block; position: fixed; top: 0; left: 0; margin: 0; border: none; background: none;"
_ON_EVERY_PAGE = f'<div id="{_ORIGIN}" style="{_IN_THE_CORNER.replace(";", " !important;")}"></div>'
_PART_CSS = """<style>
@page { @bottom-right { content: none !important } }
.leaf { break-after: page; position: relative; height: 1pt; overflow: hidden }
.leaf > * { break-before: avoid !important; break-after: avoid !important }
.page::after { content: "\\a0\\a0\\a0\\a0\\a0\\a0" !important }
</style>"""
_OTHER_MARGINS = [
    *(f"{side}-{at}" for side in ("top", "bottom") for at in ("left-corner", "left", "center", "right-corner")),
    *(f"{side}-{at}" for side in ("left", "right") for at in ("top", "middle", "bottom")),
    "top-right",
]
_FRAME_CSS = f"""<style>
@page {{ {" ".join(f"@{box} {{ content: none !important }}" for box in _OTHER_MARGINS)} }}
@page {{ background: none !important; border-color: transparent !important }}
html, body {{ background: none !important; border-color: transparent !important }}
.frame + .frame {{ break-before: page }}
.frame {{ height: 1pt }}
.frame span {{ position: absolute; text-align: right; font-size: 7.6pt; white-space: nowrap }}
</style>"""


@dataclass(frozen=True)
class _Link:
    kind: str
    target: str
    rectangle: tuple[float, float, float, float]
    numbered: bool
    """Whether it shows its target's page number."""


@dataclass(frozen=True)
class _Leaf:
    """What WeasyPrint knows of one page, in CSS pixels from its top left."""

    links: list[_Link]
    anchors: dict[str, Any]
    bookmarks: list[Any]
    origin: tuple[float, float]
    """The corner of its margins."""


@dataclass(frozen=True)
class PrintedPart:
    pdf: Pdf
    leaves: list[_Leaf]


def typeset_part(html: str, first: bool) -> PrintedPart:
    leaves: list[_Leaf] = []

    def strip(document: Any) -> Any:
        pages = document.pages if first else document.pages[1:]
        for page in pages:
            links = [
                _Link(kind, target, tuple(rectangle), "page" in box.element.get("class", "").split())
                for kind, target, rectangle, box in page.links
                if kind != "attachment" and "::" not in box.element_tag
            ]
            x, y, *_ = page.anchors.pop(_ORIGIN)
            leaves.append(_Leaf(links, page.anchors, page.bookmarks, (x, y)))
            page.links, page.anchors, page.bookmarks = [], {}, []
        return document.copy(pages)

    return PrintedPart(typeset_with(html + _ON_EVERY_PAGE + _PART_CSS, strip), leaves)


def bound(head: str, parts: Sequence[PrintedPart]) -> Pdf:
    """`head` is the page's HTML up to its content."""
    if failed := next((part.pdf for part in parts if part.pdf.content is None), None):
        return failed
    frame = _frame(head, [leaf for part in parts for leaf in part.leaves])
    if frame.content is None:
        return frame
    return Pdf(
        _overlaid(frame.content, [part.pdf.content or b"" for part in parts]),
        missing_letters="".join(sorted({letter for part in parts for letter in part.pdf.missing_letters})),
        refused=tuple(dict.fromkeys(address for part in parts for address in part.pdf.refused)),
    )


def _frame(head: str, leaves: Sequence[_Leaf]) -> Pdf:
    numbers = {name: number for number, leaf in reversed(list(enumerate(leaves, 1))) for name in leaf.anchors}

    def page_number(link: _Link, x: float, y: float) -> str:
        left, top, right, bottom = link.rectangle
        left, right, top, bottom = left - x, right - x, top - y, bottom - y
        box = (
            f"left: {left:.2f}px; top: {top:.2f}px; width: {right - left:.2f}px; line-height: {bottom - top:.2f}px"
        )
        return f'<span style="{box}">{numbers.get(link.target, "")}</span>'

    def furnish(document: Any) -> Any:
        for page, leaf in zip(document.pages, leaves, strict=True):
            page.links = [(link.kind, link.target, link.rectangle, SimpleNamespace()) for link in leaf.links]
            page.anchors, page.bookmarks = leaf.anchors, leaf.bookmarks
        return document

    shown = ("".join(page_number(link, *leaf.origin) for link in leaf.links if link.numbered) for leaf in leaves)
    return typeset_with(head + _FRAME_CSS + "".join(f'<div class="frame">{s}</div>' for s in shown), furnish)


def _overlaid(frame: bytes, parts: Sequence[bytes]) -> bytes:
    """Each page of the frame becomes a form, drawn after the part's page. No content is parsed."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import NameObject

    writer = PdfWriter(clone_from=io.BytesIO(frame))
    writer.pdf_header = "%PDF-1.7"

    frames: Any = enumerate(writer.pages)
    for number, part in enumerate(parts):
        pages: Any = PdfReader(io.BytesIO(part)).pages
        resources = _own_resources(pages[0], number, writer)
        for page, (index, framed) in zip(pages, frames, strict=False):
            form = {"/Subtype": NameObject("/Form"), "/BBox": framed["/MediaBox"]}
            form["/Resources"] = framed.raw_get("/Resources")
            framed["/Contents"].update({NameObject(key): value for key, value in form.items()})
            resources["/XObject"][NameObject(f"/Frame{index}")] = framed.raw_get("/Contents")
            body = page["/Contents"].clone(writer)
            body.set_data(b"q\n" + body.get_data() + f"\nQ /Frame{index} Do".encode())
            framed[NameObject("/Contents")] = body.indirect_reference
            framed[NameObject("/Resources")] = resources.indirect_reference
        writer.reset_translation()
    content = io.BytesIO()
    writer.write(content)
    return content.getvalue()


def _own_resources(page: Any, part: int, writer: PdfWriter) -> Any:
    """Those of all a part's pages. Each part has other letters of a font, so its subset needs its own name."""
    from pypdf.generic import NameObject

    resources = page["/Resources"].clone(writer)
    tag = "".join(chr(ord("A") + part // 26**place % 26) for place in (2, 1, 0))
    for font in (reference.get_object() for reference in resources["/Font"].values()):
        for own in [font, *(reference.get_object() for reference in font.get("/DescendantFonts", ()))]:
            if "/BaseFont" in own:
                name = own[NameObject("/BaseFont")] = NameObject(f"/{tag}{own['/BaseFont'][4:]}")
                if "/FontDescriptor" in own:
                    own["/FontDescriptor"][NameObject("/FontName")] = name
    return resources
