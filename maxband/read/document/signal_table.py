"""Read an artery's signals from a table, or one signal's keys from its timing sheet."""

from typing import NamedTuple

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_SIGNALS, MAX_VALUES, values_in
from maxband.files.numbers import decimal_mark_in, parse_quantity, parse_station
from maxband.files.sheets import Cell, Row, own_texts, texts_of
from maxband.files.spelling import means_nothing, unquoted
from maxband.findings.types import Finding
from maxband.read.document.tree import Entries, Node
from maxband.read.timing.closing import doubts_of_totals, without_sums
from maxband.read.timing.columns import Column, columns_of, refuse_units, require_aligned
from maxband.read.timing.figures import Grid
from maxband.read.timing.header import ONE_SIGNAL, SIGNALS, headings_of
from maxband.read.timing.stacked import unstacked
from maxband.tables.footnotes import footnote_numbers, without_footnotes, without_mark
from maxband.tables.table import TableFile, tables_in
from maxband.wording import listed, shown

_LABELS = ("name", "id", "controller")
_NOT_MEASURES = (*_LABELS, "patterns", "phases")


class SignalRows(NamedTuple):
    signals: list[Node]
    """Each row as the mapping that YAML would give."""
    values: int
    captions: list[str]
    """The lines above and below, which are not read."""
    findings: list[Finding]
    has_plans: bool
    has_splits: bool


class Captioned(NamedTuple):
    captions: list[str]
    signals: list[Node]


class TableChoice(NamedTuple):
    named_by: Node
    sheet: Node | None
    plan: Node | None
    alone: bool = False
    """It is one signal's sheet."""


def signal_rows(file: TableFile, choice: TableChoice, room: int) -> SignalRows:
    """Of at most `room` values."""
    vocabulary = ONE_SIGNAL if choice.alone else SIGNALS
    chosen_by = choice.sheet or choice.named_by
    tables = tables_in(file, file.rows(vocabulary, choice.sheet and choice.sheet.value, chosen_by.at), vocabulary)
    if not tables:
        raise refusal(Location(file.name), "the table has no header, nor any rows; add them")
    grids, passed, numbers = [], list[Row](), set[str]()
    for table in tables:
        headings, repeated = headings_of(table), list(map(texts_of, table.written))
        body = [row for row in table.body if texts_of(row) not in repeated and not _is_comment(row)]
        numbers, body = numbers | footnote_numbers(body), without_footnotes(body)
        grids.append(
            Grid(table, headings, body if choice.alone else without_sums(body, headings), alone=choice.alone)
        )
        read = set(map(id, grids[-1].body))
        passed += [*table.titles, *(row for row in table.body if id(row) not in read)]
    file.account.pass_rows(passed)
    headings, body, has_plans = unstacked(grids, choice.plan and choice.plan.value)
    # The figures count as written in the file that chooses them.
    at, layer = (
        tables[0].at,
        min(chosen_by.layer, choice.plan.layer if choice.plan and has_plans else chosen_by.layer),
    )
    columns = columns_of(headings, tables[0], is_written=headings is grids[0].headings)
    if not body:
        raise refusal(at, "the table has no rows under its header; add a row a signal")
    if len(body) > MAX_SIGNALS:
        message = f"the table is over the limit of {MAX_SIGNALS:,} signals; split the scenario"
        raise refusal(body[MAX_SIGNALS][0].at, message)
    require_aligned(body, headings, tables[0])
    refuse_units(body[0])
    count = sum(values_in(cell.text) for row in body for cell in row if cell.text)
    if count > room:
        raise refusal(at, f"the scenario is over the limit of {MAX_VALUES:,} values; split it")
    values = [_values(row, columns, numbers) for row in body]
    mark = _decimal_mark(values)
    signals = [_signal(own, Node("", row[0].at, layer=layer), mark) for row, own in zip(body, values, strict=True)]
    doubts = [doubt for grid in grids for doubt in doubts_of_totals(grid.body, grid.headings)][:3]
    findings = [Finding("doubtful-table", "", doubt, "Check its splits.") for doubt in doubts]
    captions = [" ".join(own_texts(row))[:300] for row in passed]
    has_splits = any(column.path[0] == "splits" for column in columns)
    return SignalRows(signals, count, captions, [*findings, *_hidden_values(values)], has_plans, has_splits)


def _hidden_values(rows: list[list[tuple[Column, Cell]]]) -> list[Finding]:
    """A row may be hidden because its signal is gone, or only to save room."""
    hidden = [cell for row in rows for _, cell in row if cell.is_hidden]
    if not hidden:
        return []
    some = listed([f"“{shown(cell.text)}”" for cell in hidden[:3]])
    detail = f"Hidden cells of the sheet {hidden[0].at.sheet} are read like the others, from {some} on."
    return [Finding("doubtful-table", "", detail, "Show their rows and columns, or delete them.")]


def _is_comment(row: Row) -> bool:
    filled = [cell.text for cell in row if cell.text and not cell.is_copy]
    return not filled or (len(filled) == 1 and filled[0].startswith(("#", "```")))


def _values(row: Row, columns: list[Column], footnotes: set[str]) -> list[tuple[Column, Cell]]:
    """The cells that give something. A name is kept whole, and `NA` may be an id."""
    values = []
    for column in (column for column in columns if column.index < len(row)):
        cell, key = row[column.index].checked(), column.path[0]
        text = unquoted(cell.text if key in _LABELS else without_mark(cell.text, footnotes))
        if text and (key == "name" or not means_nothing(text) or (key in _NOT_MEASURES and text.isalpha())):
            values.append((column, cell._replace(text=text)))
    return values


def _decimal_mark(rows: list[list[tuple[Column, Cell]]]) -> str:
    typed = {
        c.text for row in rows for column, c in row if column.path[0] not in _NOT_MEASURES and not c.is_number
    }
    marks = set(map(decimal_mark_in, typed)) - {""}
    return marks.pop() if len(marks) == 1 else ""


def _signal(values: list[tuple[Column, Cell]], row: Node, decimal_mark: str) -> Node:
    filled = []
    for column, cell in values:
        text, mark = cell.text, "." if cell.is_number else decimal_mark
        station = parse_station(text) if column.unit in ("m", "ft") else None
        quantity = station.quantity if station else parse_quantity(text, mark or ".")
        if column.unit and quantity and not quantity.unit:
            text = f"{text} {column.unit}"
        filled.append((column.path, Node(text, cell.at, text, "", cell.at, row.layer, decimal_mark=mark)))
        if column.served and quantity and quantity.number:
            phase = column.path[1]
            filled.append((("phases", column.served), Node(phase, cell.at, phase, "", cell.at, row.layer)))
    return row.holding(_nested(filled))


def _nested(cells: list[tuple[tuple[str, ...], Node]]) -> Entries:
    """`green` beside `green.outbound` in one row comes out as a repeated key."""
    entries = [node._replace(key=path[0]) for path, node in cells if len(path) == 1]
    groups: dict[str, list[tuple[tuple[str, ...], Node]]] = {}
    for path, node in cells:
        if len(path) > 1:
            groups.setdefault(path[0], []).append((path[1:], node))
    entries += [group[0][1]._replace(value=_nested(group), text="", key=key) for key, group in groups.items()]
    return Entries(entries)
