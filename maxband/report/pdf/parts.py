"""Cuts a report into parts that are typeset apart. The cuts follow from the page alone, never from the cores."""

import math
import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from maxband.report.pdf.pieces import Piece, PiecedPage
from maxband.resources import TEMPLATES

LEAST_WEIGHT, MOST_WEIGHT = 600, 1600
"""Of a part, in elements. A typesetter's memory goes with the heaviest part."""
HEAD_START = 400
"""The first part is heavier by this, since it goes to the process that has its engine loaded."""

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
    before = [*accumulate((p.html.count("<") - p.html.count("</") for p in pieces), initial=-HEAD_START)]
    total = before[-1]
    count = 1 if total < 2 * LEAST_WEIGHT else 2 * math.ceil(total / (2 * MOST_WEIGHT))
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


def _blank_cost(piece: Piece) -> float:
    """As a share of a part's weight."""
    opening = re.search(r"<\w[^>]*>", piece.html)
    tag = opening[0] if opening else ""
    return 0.0 if "new-page" in tag else 0.2 if tag.startswith("<h2") else 0.6
