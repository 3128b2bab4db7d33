"""The rows of a CSV file or of a workbook's sheet, as text cells with their places."""

from functools import lru_cache

from maxband.errors import InputError, Location, Problem, refusal
from maxband.files.sheets.cells import Cell, Row, Workbook, own_texts, texts_of
from maxband.files.sheets.delimited import Score, delimited_rows
from maxband.files.text import decode
from maxband.wording import shown, suggestion

__all__ = ["Cell", "ChoiceNeeded", "Row", "is_workbook", "own_texts", "sheet_names", "sheet_rows", "texts_of"]

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class ChoiceNeeded(InputError):
    """A file has several sheets or plans, and none is chosen."""


def is_workbook(data: bytes) -> bool:
    """By the content, since exports often have the wrong ending."""
    return data.startswith((_XLSX, _XLS))


def sheet_names(data: bytes, name: str) -> list[str]:
    """The sheets that are not hidden. A CSV file has none."""
    return _opened(data, name).visible if is_workbook(data) else []


def sheet_rows(
    data: bytes,
    name: str,
    sheet: str | None = None,
    *,
    chosen_at: Location | None = None,
    score: Score | None = None,
) -> list[Row]:
    """The rows that are not empty, of the file called `name`. Raises `InputError`.

    Without `sheet`, only one sheet may have more than remarks on it. A wrong choice is reported at `chosen_at`.
    """
    at = chosen_at or Location(name)
    if not is_workbook(data):
        if sheet is not None:
            raise refusal(at, f"`sheet` is `{shown(sheet)}`, but the file is no workbook; remove `sheet`")
        return delimited_rows(decode(data, name).text, name, score)
    book = _opened(data, name)
    if sheet is not None:
        alike = [title for title in book.titles if title.strip().casefold() == sheet.strip().casefold()]
        if sheet not in book.titles and len(alike) != 1:
            raise refusal(at, f"the workbook has no sheet `{shown(sheet)}`; {suggestion(sheet, book.visible)}")
        return book.rows(sheet if sheet in book.titles else alike[0])
    found: list[Row] = []
    for rows in filter(None, map(book.rows, book.visible)):
        if not found or (_is_prose(found) and not _is_prose(rows)):
            found = rows
        elif _is_prose(found) or not _is_prose(rows):
            message = f"the workbook has several sheets; name one with `sheet`: {suggestion('', book.visible)}"
            raise ChoiceNeeded([Problem(at, message)])
    return found


def _is_prose(rows: list[Row]) -> bool:
    """Remarks, a line each."""
    return all(sum(map(bool, own_texts(row))) < 2 and not any(cell.is_number for cell in row) for row in rows)


@lru_cache(maxsize=1)
def _opened(data: bytes, name: str) -> Workbook:
    if data.startswith(_XLSX):
        from maxband.files.sheets.xlsx import Xlsx

        return Xlsx(data, name)
    from maxband.files.sheets.xls import Xls

    return Xls(data, name)
