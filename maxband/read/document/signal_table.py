"""Read an artery's signals from a CSV file or a workbook's sheet, a row a signal."""

import io
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from maxband.errors import InputError, Location, Problem, refusal
from maxband.files.limits import MAX_SIGNALS, MAX_TABLE_COLUMNS, MAX_VALUES, values_in
from maxband.files.numbers import decimal_mark_in, parse_quantity, parse_station, unit_named
from maxband.files.sheets import Cell, Row
from maxband.files.sheets.delimited import DELIMITERS, delimited_rows
from maxband.files.spelling import means_nothing, unquoted
from maxband.findings.types import Finding
from maxband.read.document.tree import Entries, Node
from maxband.tables.column_keys import heading_of, is_remark, way_out_of
from maxband.tables.footnotes import footnote_numbers, without_footnotes, without_mark
from maxband.tables.header_rows import HEADER_WITHIN, NO_HEADER, header_of, known_headings
from maxband.tables.stacked import unstacked
from maxband.tables.sums import without_sums
from maxband.wording import listed, shown

_LABELS = ("name", "id", "controller")
_NOT_MEASURES = (*_LABELS, "patterns", "phases")


@dataclass(frozen=True)
class Column:
    index: int
    path: tuple[str, ...]
    unit: str
    """From a heading such as `green (s)`."""
    served: str
    """The movement that the heading of a phase's split names."""


class Table(NamedTuple):
    signals: list[Node]
    """Each row as the mapping that YAML would give."""
    values: int
    captions: list[str]
    """The lines above and below, which are not read."""
    findings: list[Finding]


class Captioned(NamedTuple):
    captions: list[str]
    signals: list[Node]


def csv_rows(text: str, name: str) -> list[Row]:
    """By the delimiter that gives the most known headings. A title, valid CSV or not, becomes a comment."""
    lines = list(islice(io.StringIO(text, newline=""), HEADER_WITHIN))
    best, found = 0, None
    for number, line in enumerate(lines, 1):
        for delimiter in DELIMITERS:
            known = known_headings([cell.strip('" \r\n') for cell in line.split(delimiter)[:MAX_TABLE_COLUMNS]])
            if known > best:
                best, found = known, (delimiter, number)
    if found is None:
        raise refusal(Location(name), NO_HEADER)
    delimiter, number = found
    try:
        # The line above may be the upper half of the header.
        rows = delimited_rows(text, name, delimiter, max(number - 1, 1))
    except InputError:
        rows = []
    if not any(row[0].at.line == number for row in rows[:2]):
        rows = delimited_rows(text, name, delimiter, number)
    above = enumerate(lines[: rows[0][0].at.line - 1 if rows else 0], 1)
    titles = ((line, title.replace(delimiter, " ").strip()[:200]) for line, title in above)
    return [*([Cell(f"# {title}", Location(name, line))] for line, title in titles if title), *rows]


def parse_table(rows: list[Row], at: Location, *, layer: int, room: int) -> Table:
    """Of at most `room` values."""
    header, headings, below = header_of(rows, at)
    repeated = [[cell.text for cell in row] for row in header]
    body = [row for row in below if [cell.text for cell in row] not in repeated and not _is_comment(row)]
    numbers, body = footnote_numbers(body), without_sums(without_footnotes(body), headings)
    read = {row[0].at.line for row in (*header, *body)}
    captions = [" ".join(c.text for c in row if not c.is_copy) for row in rows if row[0].at.line not in read]
    headings, body = unstacked(headings, body)
    columns = _columns(headings)
    if not body:
        raise refusal(header[0][0].at, "the table has no rows under its header; add a row a signal")
    if len(body) > MAX_SIGNALS:
        message = f"the table is over the limit of {MAX_SIGNALS:,} signals; split the scenario"
        raise refusal(body[MAX_SIGNALS][0].at, message)
    _require_aligned(body, headings)
    _refuse_units(body[0])
    count = sum(values_in(cell.text) for row in body for cell in row if cell.text)
    if count > room:
        raise refusal(at, f"the scenario is over the limit of {MAX_VALUES:,} values; split it")
    values = [_values(row, columns, numbers) for row in body]
    mark = _decimal_mark(values)
    signals = [_signal(own, Node("", row[0].at, layer=layer), mark) for row, own in zip(body, values, strict=True)]
    return Table(signals, count, captions, _hidden_values(values))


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


def _columns(cells: Row) -> list[Column]:
    headings = {
        index: heading_of(without_mark(unquoted(cell.text)))
        for index, cell in enumerate(cells)
        if cell.text and not is_remark(without_mark(cell.text))
    }
    # `NB Left` is a split, but beside `NB Thru` it is a count.
    counted = any(heading.path and heading.path == heading.volume_path for heading in headings.values())
    columns: dict[tuple[str, ...], Column] = {}
    problems = []
    for index, heading in headings.items():
        text = cells[index].text
        path = heading.volume_path if heading.volume_path and counted else heading.path
        if path and path not in columns:
            columns[path] = Column(index, path, heading.unit, heading.served)
            continue
        if path:
            other = shown(cells[columns[path].index].text)
            message = f"duplicate column `{shown(text)}`: `{other}` gives `{'.'.join(path)}` too; keep one"
        else:
            message = f"unknown column `{shown(text)}`; {way_out_of(text)} A heading that starts with # is skipped"
        problems.append(Problem(cells[index].at, message))
    if problems:
        raise InputError(problems)
    return list(columns.values())


def _require_aligned(body: list[Row], headings: Row) -> None:
    """In CSV a stray delimiter shifts every later cell into the wrong column."""
    width = len(headings)
    all_padded = all(len(row) > width for row in body)
    for row in body:
        stray = [c for i, c in enumerate(row) if c.text and not c.is_copy and (i >= width or not headings[i].text)]
        if stray and stray[0].at.sheet:
            way_out = "give the column one, which may be `notes`"
            raise refusal(stray[0].at, f"`{shown(stray[0].text)}` stands under no heading; {way_out}")
        if stray or (len(row) > width and not all_padded and not row[0].at.sheet):
            what = f"`{shown(stray[0].text)}` stands under no heading" if stray else "the row has too many cells"
            cause = "a decimal comma, or a separator in a name or number"
            message = f"{what}; look for {cause}, and put that cell in quotes, or give the column a heading"
            raise refusal((stray[0] if stray else row[width]).at, message)


def _refuse_units(row: Row) -> None:
    if all(unit_named(cell.text.strip("()[]-")) is not None for cell in row):
        message = "this row holds units, not a signal; delete it, and put them in the headings, as in `green (s)`"
        raise refusal(row[0].at, message)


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
