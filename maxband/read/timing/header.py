"""The vocabularies of timing sheets, and their headers of one row or two."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import pairwise, zip_longest

from maxband.errors import refusal
from maxband.files.compass import approach_named
from maxband.files.numbers import parse_quantity, unit_named
from maxband.files.sheets import Cell, Row
from maxband.files.spelling import ADVICE, TURNS, means_nothing, squashed
from maxband.read.timing.headings import is_remark, movement_served, path_of, way_out_of
from maxband.read.timing.labels import label_of, role_of
from maxband.read.timing.titles import body_end
from maxband.scenario.schema import BY_PHASE_KEYS
from maxband.tables.questions import about_column, unanswered
from maxband.tables.table import Table, Vocabulary
from maxband.wording import shown


def _known_headings(texts: Sequence[str]) -> int:
    """Bare numbers head phases only beside other headings."""
    known = [text for text in texts if text and (path_of(text) or role_of(text) in ("phase", "plan"))]
    return 0 if all(parse_quantity(text) for text in known) else len(known)


def _heads_one_signal(texts: Sequence[str]) -> int:
    """A row of phases, or of what is given for each phase or plan."""
    filled = [text for text in texts if text and not means_nothing(text)]
    roles, figures = set(map(role_of, filled)) - {""}, [text for text in filled if parse_quantity(text)]
    phases = {text for text in filled if path_of(text)[:1] == ("splits",)}
    if len(set(figures)) < len(figures) or not phases.issuperset(figures):
        return 0
    is_bare_run = not texts[0] and "2" in figures and figures == sorted(figures, key=lambda own: own.zfill(2))
    if len(phases) > 1 and (roles or not figures or is_bare_run):
        return len(phases)
    labels = [text for text in filled if not role_of(text) and label_of(text, lenient=True)]
    if figures or all(map(movement_served, labels)) or (texts[0] and roles <= {"movement"}):
        return 0
    return len(labels) if len(labels) > 1 or "phase" in roles else 0


def _extent(rows: Sequence[Row], key: int, *, alone: bool = False) -> list[int]:
    pairs = ([first, first + 1] for first in (key - 1, key) if 0 <= first < len(rows) - 1)
    return next((pair for pair in pairs if _joined(rows[pair[0]], rows[pair[1]], alone=alone)), [key])


SIGNALS = Vocabulary(_known_headings, "name, distance (ft), NB green (s), Ø2, Ø2 yellow, offset, plan", _extent)
ONE_SIGNAL = Vocabulary(
    _heads_one_signal,
    "Ø2, Ø2 NBT, phase, plan, plan 3, split, yellow, red, walk, offset",
    partial(_extent, alone=True),
    repeats=True,
    body_end=body_end,
)


def headings_of(table: Table) -> Row:
    """One for each column."""
    if table.is_guess and not table.file.layout.columns:
        message = "the table has no header; give it a row of signal keys, such as `name,distance,green`"
        if table.vocabulary is ONE_SIGNAL:
            message = "no phases are found; head their columns `Ø1`, `Ø2` and so on, or a column of them `Phase`"
        for index in range(table.width):
            table.means(index, "")
        raise unanswered(
            table, [about_column(table, i, message)._replace(at=table.at) for i in range(table.width)]
        )
    headings, *lower = table.header
    if not lower and table.titles and table.file.layout.header is None:
        _refuse_lost_meaning(table, table.titles[-1], table.named(headings))
    for row in lower:
        headings = _joined(headings, row) or [
            cell._replace(text=_both(a, b)) for a, b, cell in _parts(headings, row)
        ]
    return table.named(_without_copies(headings))


def _refuse_lost_meaning(table: Table, title: Row, headings: Row) -> None:
    """`Max Green` over the phases is no mere title: without it they would be read as splits."""
    phases = [
        i for i, cell in enumerate(headings) if path_of(cell.text)[:1] == ("splits",) and not table.stated(i)
    ]
    for index, (above, cell) in enumerate(zip(title, headings, strict=False)):
        if above.is_copy or index not in phases or not index:
            continue
        word, key = squashed(above.text.partition("(")[0]), (path_of(above.text) or ("",))[0]
        if word == "green" or word in ADVICE or key in BY_PHASE_KEYS or movement_served(above.text):
            way_out = way_out_of(above.text if word in ADVICE else "Ø2")
            message = f"`{shown(above.text)}` over `{shown(cell.text)}` is not understood; {way_out}"
            raise unanswered(table, [about_column(table, i, message)._replace(at=above.at) for i in phases])


def _without_copies(headings: Row) -> Row:
    """A merged heading is that of its first column."""
    before = ["", *(cell.text for cell in headings)]
    return [
        c._replace(text="") if c.is_copy and c.text == text else c
        for c, text in zip(headings, before, strict=False)
    ]


def _joined(upper: Row, lower: Row, *, alone: bool = False) -> Row | None:
    """`Green (s)` over `NB` and `SB`, or headings over units. None unless the two rows are one header."""
    parts = _parts(upper, lower)
    spans = Counter(above for above, _, _ in parts)
    names_below = any(path_of(own) == ("name",) or role_of(own) == "phase" for _, own, _ in parts)
    headings = []
    for above, own, cell in parts:
        text = _both(above, own)
        # A 4 under `yellow` is a value, unless `yellow` stands over several columns.
        is_figure = parse_quantity(own) and spans[above] < 2 and not (names_below and movement_served(above))
        is_value = own and (path_of(above) == ("name",) != path_of(own) or is_figure)
        is_known = is_remark(text) or path_of(text) or role_of(text) or (alone and label_of(text, lenient=True))
        if is_value or (text and not is_known):
            return None
        headings.append(cell._replace(text=text))
    if not any(above and own and not is_remark(above) and not role_of(above) for above, own, _ in parts):
        return None
    for (before, _, _), (above, own, cell) in pairwise(parts):
        if own and not above and approach_named(before) and path_of(f"{before} {own}"):
            message = f"`{shown(own)}` could be for `{shown(before)}` alone or for both directions"
            raise refusal(cell.at, f"{message}; write the direction above it, or move it to the upper row")
    return headings


def _both(above: str, own: str) -> str:
    unit = own.strip("()[]")
    return f"{above} ({unit})" if above and unit_named(unit) else f"{above} {own}".strip()


def _parts(upper: Row, lower: Row) -> list[tuple[str, str, Cell]]:
    """Each column's two texts. In CSV a merged heading leaves blanks, and reaches over what needs it."""
    parts, above, repeats = [], "", Counter(cell.text for cell in lower)
    for top, bottom in zip_longest(upper, lower):
        given, own = (cell.text if cell else "" for cell in (top, bottom))
        own = "" if means_nothing(own) or (own and own == given and bottom.is_copy) else own
        stands_alone = path_of(own) and repeats[own] == 1 and not parse_quantity(own) and own.lower() not in TURNS
        above = given or (above if own and not stands_alone and not is_remark(own) else "")
        is_copy = all(cell.is_copy for cell in (top, bottom) if cell and cell.text)
        parts.append((above, own, (bottom or top)._replace(is_copy=is_copy)))
    return parts
