"""What stands between the tables of one signal's sheet: the last rows of one, and the titles of the next."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from maxband.errors import refusal
from maxband.files.numbers import parse_quantity
from maxband.files.sheets import Cell, Row
from maxband.files.spelling import squashed
from maxband.read.timing.headings import path_of
from maxband.read.timing.labels import OF_A_CYCLE, Label, label_of, names_plan
from maxband.scenario.schema import BY_PHASE_KEYS
from maxband.tables.questions import Query, unanswered
from maxband.tables.table import Table, figures_end
from maxband.wording import shown


def body_end(rows: Sequence[Row]) -> int:
    """A row with a single figure, such as the walk of one phase, is no title."""
    end = max([figures_end(rows), *(i for i, row in enumerate(rows, 1) if _is_of_phases(row))])
    while end < len(rows) and any(cell.fault or parse_quantity(cell.text) for cell in _filled(rows[end])[1:]):
        end += 1
    return end


def titled_plan(table: Table) -> str:
    """By the nearest title that names one, or else by the sheet's name."""
    texts = [cell.text for row in table.titles[::-1] for cell in _filled(row)]
    parts = (part for text in (*texts, table.at.sheet) for part in re.split(r" [-–—] |[:,()]\s*(?!\d)", text))
    return next((own for part in parts if names_plan(own := table.file.layout.word(part).strip())), "")


def titled_key(table: Table) -> str:
    """Of figures that name none. Under `Max Green` they are no splits."""
    cells = _filled(table.titles[-1]) if table.titles else []
    if len(cells) != 1:
        return ""
    text = re.sub(r"(?i)s?( times?| table)?:?$", "", table.file.layout.word(cells[0].text), count=1)
    if squashed(text.partition("(")[0]) in ("green", "greentime", "greentimes", "effectivegreen"):
        message = f"`{shown(cells[0].text)}` may leave out yellow and all-red; add them, and call it `Split`"
        raise unanswered(table, [Query(cells[0].at, message, "words", cells[0].text)])
    label = label_of(text, lenient=True)
    if not label or not (label.key in BY_PHASE_KEYS or squashed(text).startswith("max")):
        return ""
    # Over a table with offsets, it is rather an empty row of the table above.
    has_offsets = any(path_of(cell.text)[:1] == ("current",) for cell in table.header[table.key])
    return "" if has_offsets and label.key != "force_off" else label.key


def titled_figures(table: Table) -> Iterator[tuple[Label, Cell]]:
    """A cycle or an offset, in the cell after its label."""
    for row in table.titles:
        if _is_of_phases(row) and any(cell.fault or parse_quantity(cell.text) for cell in _filled(row)[1:]):
            message = f"`{shown(_filled(row)[0].text)}` stands above the phases' headings; move it below them"
            raise refusal(row[0].at, message)
        for name, cell in pairwise(_filled(row)):
            label = label_of(name.text.rstrip(": "))
            if label and label.key in OF_A_CYCLE and (cell.fault or parse_quantity(cell.text)):
                yield label, cell


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell.text and not cell.is_copy]


def _is_of_phases(row: Row) -> bool:
    cells = _filled(row)
    label = label_of(cells[0].text) if len(cells) > 1 else None
    return bool(label and label.key in BY_PHASE_KEYS)
