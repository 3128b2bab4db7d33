"""Read an artery's signals from a CSV table, a row a signal. A location's column counts cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from maxband.errors import InputError, Location, Problem
from maxband.read.faults import nearest, refusal, shown
from maxband.read.interpret import squashed
from maxband.read.limits import (
    MAX_SIGNALS,
    MAX_TABLE_COLUMNS,
    MAX_TABLE_LINES,
    MAX_VALUE_LENGTH,
    MAX_VALUES,
    values_in,
)
from maxband.read.numbers import decimal_mark_in, parse_quantity, unit_named
from maxband.read.schema import Schema, keys_of, signal_schema
from maxband.read.tree import Entries, Node

_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50
_REMARKS = ("note", "notes", "comment", "comments", "remarks")
_NOT_MEASURES = ("name", "id", "controller", "patterns", "phases")
_UNIT_IN_HEADING = re.compile(r"(.*)[(\[]([^(\[]*)[)\]]\s*", re.DOTALL)

Row = tuple[int, list[str]]
"""A line number, and the cells of the row that starts there."""


@dataclass(frozen=True)
class Column:
    index: int
    path: tuple[str, ...]
    unit: str
    """From a heading such as `green (s)`."""


def parse_table(text: str, name: str, *, layer: int, room: int) -> tuple[list[Node], int]:
    """Each row as the mapping that YAML would give, and the number of values, at most `room`."""
    text = text.rstrip("\x1a")
    _require_modest(text, name)
    delimiter, header_line = _find_header(text, name)
    rows = _rows(text, name, delimiter, header_line)
    _, headings = next(rows)
    columns = _columns(headings, Location(name, header_line))
    body = list(islice((row for row in rows if row[1] != headings), MAX_SIGNALS + 1))
    if not body:
        raise refusal(Location(name, header_line), "the table has no rows under its header; add a row a signal")
    if len(body) > MAX_SIGNALS:
        message = f"the table is over the limit of {MAX_SIGNALS:,} signals; split the scenario"
        raise refusal(Location(name, body[-1][0]), message)
    _require_aligned(body, headings, name, delimiter)
    _require_only_signals(body, name)
    count = sum(values_in(cell) for _, cells in body for cell in cells if cell)
    if count > room:
        raise refusal(Location(name), f"the scenario is over the limit of {MAX_VALUES:,} values; split it")
    mark = _decimal_mark(body, columns)
    signals = [_signal(cells, columns, Node("", Location(name, line), layer=layer), mark) for line, cells in body]
    return signals, count


@cache
def column_paths() -> dict[str, tuple[str, ...]]:
    """Every heading, squashed, with the keys that it stands for: `green.outbound`."""

    def paths(schema: Schema, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        for key, child in keys_of(schema).items():
            yield (*path, key)
            yield from paths(child, (*path, key))

    return {squashed("".join(path)): path for path in paths(signal_schema(), ())}


def _require_modest(text: str, name: str) -> None:
    if max(text.count("\n"), text.count("\r")) > MAX_TABLE_LINES:
        raise refusal(Location(name), f"the table is over the limit of {MAX_TABLE_LINES:,} lines; delete some")
    for number, line in enumerate(io.StringIO(text, newline=""), 1):
        if max(map(line.count, _DELIMITERS)) > MAX_TABLE_COLUMNS:
            message = f"the table is over the limit of {MAX_TABLE_COLUMNS:,} columns; delete the unused ones"
            raise refusal(Location(name, number), message)


def _find_header(text: str, name: str) -> tuple[str, int]:
    """The delimiter and the line that give the most known headings, so that a title above is passed over."""
    best, found = 0, None
    for number, line in enumerate(islice(io.StringIO(text, newline=""), _HEADER_WITHIN), 1):
        for delimiter in _DELIMITERS:
            known = sum(_heading(cell.strip('" \r\n'))[0] is not None for cell in line.split(delimiter))
            if known > best:
                best, found = known, (delimiter, number)
    if found is None:
        message = "the table has no header; give it a row of signal keys, such as `name,distance,green`"
        raise refusal(Location(name), message)
    return found


def _rows(text: str, name: str, delimiter: str, first_line: int) -> Iterator[Row]:
    """The rows from `first_line` on, without empty ones and comments."""
    lines = (re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', line) for line in io.StringIO(text, newline=""))
    reader = csv.reader(
        islice(lines, first_line - 1, None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = first_line
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            filled = [cell for cell in cells if cell]
            if any(len(cell) > MAX_VALUE_LENGTH for cell in filled):
                raise csv.Error
            if line == first_line or len(filled) > 1 or (filled and not filled[0].startswith("#")):
                yield line, cells
            line = first_line + reader.line_num
    except csv.Error:
        message = f"a cell has unpaired quotes, or is over the limit of {MAX_VALUE_LENGTH:,} characters"
        raise refusal(Location(name, line), f"{message}; mend it, or save the table as CSV again") from None


def _heading(cell: str) -> tuple[tuple[str, ...] | None, str]:
    cell, unit = cell[:200], ""
    if (match := _UNIT_IN_HEADING.fullmatch(cell)) and (named := unit_named(match[2])):
        cell, unit = match[1], named
    return column_paths().get(squashed(re.sub(r"[()\[\]:]", "", cell))), unit


def _columns(headings: list[str], header: Location) -> list[Column]:
    columns: dict[tuple[str, ...], Column] = {}
    problems = []
    for index, cell in enumerate(headings):
        path, unit = _heading(cell)
        if not cell or cell.startswith("#") or squashed(cell) in _REMARKS:
            continue
        if path and path not in columns:
            columns[path] = Column(index, path, unit)
            continue
        if path:
            message = f"duplicate column `{shown(cell)}`: column {columns[path].index + 1} has it too; keep one"
        else:
            close = nearest(cell, (".".join(known) for known in column_paths().values()))
            way_out = f"did you mean `{close}`?" if close else "name it after a signal key."
            message = f"unknown column `{shown(cell)}`; {way_out} A heading that starts with # is skipped"
        problems.append(Problem(Location(header.file, header.line, index + 1), message))
    if problems:
        raise InputError(problems)
    return list(columns.values())


def _require_aligned(body: list[Row], headings: list[str], name: str, delimiter: str) -> None:
    """A stray delimiter shifts every later cell into the wrong column."""
    width = len(headings)
    all_padded = all(len(cells) > width for _, cells in body)
    for line, cells in body:
        stray = [i for i, cell in enumerate(cells) if cell and (i >= width or not headings[i])]
        if stray or (len(cells) > width and not all_padded):
            index = stray[0] if stray else width
            what = f"`{shown(cells[index])}` stands under no heading" if stray else "the row has too many cells"
            cause = "a decimal comma or a comma in a name" if delimiter == "," else f"a stray {shown(delimiter)}"
            message = f"{what}; look for {cause}, and put that cell in quotes, or give the column a heading"
            raise refusal(Location(name, line, index + 1), message)


def _require_only_signals(body: list[Row], name: str) -> None:
    line, cells = body[0]
    if all(unit_named(cell.strip("()[]-")) is not None for cell in cells):
        message = "this row holds units, not a signal; delete it, and put them in the headings, as in `green (s)`"
        raise refusal(Location(name, line), message)
    line, cells = body[-1]
    if (first := next(filter(None, cells))).casefold().rstrip(":") in ("total", "totals", "sum"):
        raise refusal(Location(name, line), f"`{first}` looks like a row of sums, not a signal; delete the row")


def _decimal_mark(body: list[Row], columns: list[Column]) -> str:
    measures = [column.index for column in columns if column.path[0] not in _NOT_MEASURES]
    texts = {cells[i] for _, cells in body for i in measures if i < len(cells)}
    marks = set(map(decimal_mark_in, texts)) - {""}
    return marks.pop() if len(marks) == 1 else ""


def _signal(cells: list[str], columns: list[Column], row: Node, decimal_mark: str) -> Node:
    filled = []
    for column in columns:
        if text := cells[column.index] if column.index < len(cells) else "":
            quantity = parse_quantity(text, decimal_mark) if column.unit else None
            if quantity and not quantity.unit:
                text = f"{text} {column.unit}"
            at = Location(row.at.file, row.at.line, column.index + 1)
            filled.append((column.path, Node(text, at, text, "", at, row.layer, decimal_mark=decimal_mark)))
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
