"""Find a table's header, of one row or two, below any titles."""

from collections import Counter
from itertools import pairwise, zip_longest

from maxband.errors import Location, refusal
from maxband.files.compass import approach_named
from maxband.files.numbers import parse_quantity, unit_named
from maxband.files.sheets import Cell, Row
from maxband.files.spelling import ADVICE, TURNS, means_nothing, squashed
from maxband.scenario.schema import BY_PHASE_KEYS
from maxband.tables.column_keys import Path, heading_of, is_remark, movement_served, way_out_of
from maxband.tables.footnotes import without_mark
from maxband.wording import shown

HEADER_WITHIN = 50
NO_HEADER = "the table has no header; give it a row of signal keys, such as `name,distance,green`"


def known_headings(texts: list[str]) -> int:
    """Bare numbers head phases only beside other headings."""
    known = [text for text in texts if text and _path(text)]
    return 0 if all(parse_quantity(text) for text in known) else len(known)


def header_of(rows: list[Row], at: Location) -> tuple[list[Row], Row, list[Row]]:
    """The rows with the most known headings, those headings, and the rows below."""
    scores = [known_headings([cell.text for cell in row if not cell.is_copy]) for row in rows[:HEADER_WITHIN]]
    if not any(scores):
        raise refusal(at, NO_HEADER)
    best = scores.index(max(scores))
    for first in (best - 1, best):
        pair = rows[first : first + 2]
        if first >= 0 and len(pair) == 2 and (headings := _joined(*pair)):
            return pair, _without_copies(headings), rows[first + 2 :]
    if best:
        _refuse_lost_meaning(rows[best - 1], rows[best])
    return [rows[best]], _without_copies(rows[best]), rows[best + 1 :]


def _refuse_lost_meaning(title: Row, headings: Row) -> None:
    """`Max Green` over the phases is no mere title: without it they would be read as splits."""
    for above, cell in list(zip(title, headings, strict=False))[1:]:
        if above.is_copy or (_path(cell.text) or ("",))[0] != "splits":
            continue
        word, key = squashed(above.text.partition("(")[0]), (_path(above.text) or ("",))[0]
        if word == "green" or word in ADVICE or key in BY_PHASE_KEYS or movement_served(above.text):
            way_out = way_out_of(above.text if word in ADVICE else "Ø2")
            raise refusal(
                above.at, f"`{shown(above.text)}` over `{shown(cell.text)}` is not understood; {way_out}"
            )


def _path(text: str) -> Path | None:
    return heading_of(without_mark(text)).path


def _without_copies(headings: Row) -> Row:
    """A merged heading is that of its first column."""
    before = ["", *(cell.text for cell in headings)]
    return [
        c._replace(text="") if c.is_copy and c.text == text else c
        for c, text in zip(headings, before, strict=False)
    ]


def _joined(upper: Row, lower: Row) -> Row | None:
    """`Green (s)` over `NB` and `SB`, or headings over units. None unless the two rows are one header."""
    parts = _parts(upper, lower)
    spans = Counter(above for above, _, _ in parts)
    names_below = any(_path(own) == ("name",) for _, own, _ in parts)
    headings = []
    for above, own, cell in parts:
        unit = own.strip("()[]")
        text = f"{above} ({unit})" if above and unit_named(unit) else f"{above} {own}".strip()
        # A 4 under `yellow` is a value, unless `yellow` stands over several columns.
        is_figure = parse_quantity(own) and spans[above] < 2 and not (names_below and movement_served(above))
        is_value = own and (_path(above) == ("name",) != _path(own) or is_figure)
        if is_value or (text and not is_remark(text) and not _path(text)):
            return None
        headings.append(cell._replace(text=text))
    if not any(above and own and not is_remark(above) for above, own, _ in parts):
        return None
    for (before, _, _), (above, own, cell) in pairwise(parts):
        if own and not above and approach_named(before) and _path(f"{before} {own}"):
            message = f"`{shown(own)}` could be for `{shown(before)}` alone or for both directions"
            raise refusal(cell.at, f"{message}; write the direction above it, or move it to the upper row")
    return headings


def _parts(upper: Row, lower: Row) -> list[tuple[str, str, Cell]]:
    """Each column's two texts. In CSV a merged heading leaves blanks, and reaches over what needs it."""
    parts, above, repeats = [], "", Counter(cell.text for cell in lower)
    for top, bottom in zip_longest(upper, lower):
        given, own = (cell.text if cell else "" for cell in (top, bottom))
        own = "" if means_nothing(own) or (own and own == given and bottom.is_copy) else own
        stands_alone = _path(own) and repeats[own] == 1 and not parse_quantity(own) and own.lower() not in TURNS
        above = given or (above if own and not stands_alone and not is_remark(own) else "")
        is_copy = all(cell.is_copy for cell in (top, bottom) if cell and cell.text)
        parts.append((above, own, (bottom or top)._replace(is_copy=is_copy)))
    return parts
