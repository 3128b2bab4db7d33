"""The key of each column of a table with a row a signal, and the checks that its cells stand under them."""

from dataclasses import dataclass

from maxband.errors import refusal
from maxband.files.numbers import unit_named
from maxband.files.sheets import Row
from maxband.files.spelling import unquoted
from maxband.read.timing.headings import heading_of, is_remark, unknown_column
from maxband.tables.footnotes import without_mark
from maxband.tables.questions import about_cell, about_column, unanswered
from maxband.tables.table import Table
from maxband.wording import shown


@dataclass(frozen=True)
class Column:
    index: int
    path: tuple[str, ...]
    unit: str
    """From a heading such as `green (s)`."""
    served: str
    """The movement that the heading of a phase's split names."""


def columns_of(cells: Row, table: Table, *, is_written: bool) -> list[Column]:
    """`is_written`: the headings are the table's own, in their places."""
    headings = {
        index: heading_of(without_mark(unquoted(cell.text)))
        for index, cell in enumerate(cells)
        if cell.text and not is_remark(without_mark(cell.text))
    }
    # `NB Left` is a split, but beside `NB Thru` it is a count.
    counted = any(heading.path and heading.path == heading.volume_path for heading in headings.values())
    columns: dict[tuple[str, ...], Column] = {}
    questions = []
    for index, heading in headings.items():
        path = heading.volume_path if heading.volume_path and counted else heading.path
        if path and path not in columns:
            columns[path] = Column(index, path, heading.unit, heading.served)
            continue
        message = unknown_column(text := cells[index].text)
        if path:
            other = shown(cells[columns[path].index].text)
            message = f"duplicate column `{shown(text)}`: `{other}` gives `{'.'.join(path)}` too; keep one"
        is_one_cell = len(table.written) == 1 and not path
        column = cells[index].at.column - 1
        own = (
            about_cell(table, cells[index], message, column)
            if is_one_cell
            else about_column(table, column, message)
        )
        questions.append(own._replace(at=cells[index].at))
    meanings = {
        own.index: " ".join(filter(None, [".".join(own.path), own.served, own.unit])) for own in columns.values()
    }
    for index, cell in enumerate(cells if is_written else ()):
        if cell.text:
            table.means(index, meanings.get(index, "" if index in headings else "passed over"))
    if questions:
        raise unanswered(table, questions, each=True)
    return list(columns.values())


def require_aligned(body: list[Row], headings: Row, table: Table) -> None:
    """In CSV a stray delimiter shifts every later cell into the wrong column."""
    width = len(headings)
    all_padded = all(len(row) > width for row in body)
    for row in body:
        stray = [c for i, c in enumerate(row) if c.text and not c.is_copy and (i >= width or not headings[i].text)]
        if stray and stray[0].at.sheet:
            message = (
                f"`{shown(stray[0].text)}` stands under no heading; give the column one, which may be `notes`"
            )
            raise unanswered(
                table, [about_column(table, stray[0].at.column - 1, message)._replace(at=stray[0].at)]
            )
        if stray or (len(row) > width and not all_padded and not row[0].at.sheet):
            what = f"`{shown(stray[0].text)}` stands under no heading" if stray else "the row has too many cells"
            cause = "a decimal comma, or a separator in a name or number"
            message = f"{what}; look for {cause}, and put that cell in quotes, or give the column a heading"
            raise refusal((stray[0] if stray else row[width]).at, message)


def refuse_units(row: Row) -> None:
    if all(unit_named(cell.text.strip("()[]-")) is not None for cell in row):
        message = "this row holds units, not a signal; delete it, and put them in the headings, as in `green (s)`"
        raise refusal(row[0].at, message)
