"""Cuts a large report into parts, to typeset apart. The cuts follow from the page alone, never from the cores."""

import math
import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from maxband.report.pdf.pieces import Piece, PiecedPage
from maxband.resources import TEMPLATES

LARGE = 6000
"""Elements, of which a page has some 250. A report with fewer is typeset whole."""
MOST_WEIGHT = 2000
"""Elements in a part. A typesetter's memory goes with the heaviest."""

# With these, what a page shows depends on the pages before it, in ways that parts do not carry over.
_SPANS_PAGES = re.compile(
    r"counters?\(|string-set|running\(|@bottom-right|@page[^{]*:(?:left|right|nth|blank)|[{;\"\s]page\s*:"
    r"|position\s*:\s*fixed|break-\w+\s*:\s*(?:left|right|recto|verso)|(?:html|body)::?(?:before|after)",
    re.IGNORECASE,
)
_CSS = re.compile(r'<style[\s>].*?</style>|style="[^"]*"', re.DOTALL | re.IGNORECASE)
_RUNNING = (r"<h1[\s>].*?</h1>", r'<div class="stamp">.*?</div>', r"<header[\s>].*?</header>|<h2[\s>].*?</h2>")
"""What the margins of a page repeat."""


def parts_of(page: PiecedPage) -> list[str]:
    """Pages of HTML. Each but the first opens with a leaf that sets the running heads, and is thrown away."""
    if _weight(page.html) < LARGE:
        return [page.html]
    shipped = (TEMPLATES / "report.css").read_text(encoding="utf-8")
    own_css = "".join(_CSS.findall(page.html.replace(shipped, "")))
    if page.nested or _SPANS_PAGES.search(own_css):
        return [page.html]
    parts, running = [], [""] * len(_RUNNING)
    for start, end in pairwise([0, *_cuts(page.pieces), len(page.pieces)]):
        body = "".join(piece.html for piece in page.pieces[start:end])
        leaf = f'<div class="leaf">{"".join(running)}</div>' if start else ""
        parts.append(page.head + leaf + body)
        running = [[old, *re.findall(p, body, re.DOTALL)][-1] for old, p in zip(running, _RUNNING, strict=True)]
    return parts


def _cuts(pieces: Sequence[Piece]) -> list[int]:
    """The pieces that start a part: near even shares, and where the least paper is left blank."""
    before = [*accumulate((_weight(piece.html) for piece in pieces), initial=0)]
    total = before[-1]
    count = 2 * math.ceil(total / (2 * MOST_WEIGHT))
    share = total / count
    allowed = [
        i
        for i in range(1, len(pieces))
        if not pieces[i - 1].tags & {"lead", "title"} and share / 2 < before[i] < total - share / 2
    ]
    costs = {i: share * _blank_cost(pieces[i]) for i in allowed if before[i + 1] > before[i]}
    if not costs:
        return []
    return sorted({min(costs, key=lambda i: abs(before[i] - k * share) + costs[i]) for k in range(1, count)})


def _weight(html: str) -> int:
    return html.count("<") - html.count("</")


def _blank_cost(piece: Piece) -> float:
    """As a share of a part's weight."""
    opening = re.search(r"<\w[^>]*>", piece.html)
    tag = opening[0] if opening else ""
    return 0.0 if "new-page" in tag else 0.2 if tag.startswith("<h2") else 0.6
