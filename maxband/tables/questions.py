"""A refusal that says how far a table was understood, with a layout that is ready to complete."""

import json
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from maxband.errors import InputError, Location, Problem, column_letters
from maxband.files.dates import DATE_ORDERS
from maxband.files.sheets import Cell, own_texts
from maxband.tables.account import UNREAD
from maxband.tables.layout import IGNORE
from maxband.tables.table import Table
from maxband.wording import listed, shown

_MOST = 100


class Query(NamedTuple):
    at: Location
    message: str
    key: str
    """That of the layout which answers it."""
    item: str = ""
    """A column's letters, a word or an arm."""


def about_column(table: Table, index: int, message: str) -> Query:
    return Query(table.place(index), message, "columns", column_letters(index + 1))


def about_cell(table: Table, cell: Cell, message: str, index: int | None = None) -> Query:
    """By its words, which other files may have elsewhere. `index` is its column, for where they cannot serve."""
    text = next((own.text for row in table.written for own in row if own.at == cell.at), cell.text)
    is_twice = bool(table.written) and own_texts(table.written[table.key]).count(text) > 1
    if index is not None and (not 0 < len(text) < 200 or is_twice or table.stated(index) or text.isdigit()):
        return about_column(table, index, message)._replace(at=cell.at)
    return Query(cell.at, message, "words", text)


def unanswered(table: Table, questions: Sequence[Query], *, each: bool = False) -> InputError:
    """One problem, or one for `each` question. The last has the lines."""
    problems = sorted({Problem(own.at, own.message) for own in (questions if each else questions[:1])})
    last = Problem(problems[-1].location, problems[-1].message, tuple(_lines(table, questions)))
    return InputError([*problems[:-1], last])


def _lines(table: Table, questions: Sequence[Query]) -> Iterator[str]:
    columns = [own for own in table.file.account.in_order() if own.table == table.at][:_MOST]
    known = [f"{own.column} as {shown(own.meaning)}" for own in columns if own.meaning not in ("", UNREAD)]
    unknown = [f"{own.column} `{shown(own.heading)}`" for own in columns if own.meaning in ("", UNREAD)]
    yield f"# Columns that are understood: {'; '.join(known) or 'none'}."
    if unknown:
        yield f"# Not understood: {'; '.join(unknown).replace(' ``', '')}."
    yield "# To leave the file as it is, complete these lines in the scenario. A name with * fits many files."
    yield from table.vocabulary.remarks
    yield from ("layouts:", f"  {_quoted(PurePath(table.file.name).name)}:")
    lines = sorted({table.at.line, *(row[0].at.line for row in table.written[-1:])})
    # A header that is found may lie elsewhere in the other files.
    yield f"    {'' if table.is_guess else '# '}header: {'-'.join(map(str, lines)) if table.written else 'none'}"
    hints = {
        "arms": "the side on which each lies: north, east, south or west",
        "date_order": listed(DATE_ORDERS, "or"),
        **dict.fromkeys(("columns", "words"), f"such as {table.vocabulary.meanings}, or {IGNORE}"),
    }
    headings = {own.column: own.heading for own in columns}
    for key, hint in hints.items():
        if items := list(dict.fromkeys(own.item for own in questions if own.key == key))[:_MOST]:
            yield f"    {key}:  # {hint}"
        for item in filter(None, sorted(items) if key == "arms" else items):
            heading = f"  # {shown(headings[item])}" if key == "columns" and headings.get(item) else ""
            yield f"      {_quoted(item) if key == 'words' else item}:{heading}"


def _quoted(text: str) -> str:
    """As YAML reads it back, whatever it holds."""
    quoted = json.dumps(" ".join(text.split()), ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)
