"""A set's tables as a workbook. Every text is stored as text, and the same tables give the same bytes."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from maxband.report.sets.tables import ControllerChart, Figure, day_plan_rows
from maxband.schedule.day_plans import DayPlan

_EPOCH = datetime(1980, 1, 1)
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST_TAB = 31


def set_workbook(
    title: str,
    names: Sequence[str],
    days: Sequence[DayPlan],
    charts: Sequence[ControllerChart],
    assumed: str,
    credit: str,
) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    front = _sheet(book, "Plans", [14, 14, 14, 44])
    _add(front, [title], bold=True)
    if assumed:
        _add(front, [f"{assumed.capitalize()} assumed. Do not enter these plans."], bold=True)
    for number, name in enumerate(names, 1):
        _add(front, [f"Plan {number}", name])
    for day in days:
        _add(front, [])
        _add(front, [day.title], bold=True)
        _add(front, ["From", "To", "Plan", "Name"], bold=True)
        for row in day_plan_rows(day, names):
            _add(front, row)
        if day.overloaded:
            _add(front, [f"A lane group is over capacity in {', '.join(map(str, day.overloaded))}."])
    if credit:
        _add(front, [])
        _add(front, [credit])
    for number, chart in enumerate(charts, 1):
        _controller(
            _sheet(book, f"{number} {chart.title}", [22, 30, *[20] * max(len(names), len(chart.phases))]),
            chart,
            names,
        )
    return _bytes(book)


def _controller(sheet: Worksheet, chart: ControllerChart, names: Sequence[str]) -> None:
    _add(sheet, [chart.title], bold=True)
    _add(sheet, [None, None, *(f"Plan {number}" for number in range(1, len(names) + 1))], bold=True, table=True)
    _add(sheet, [None, None, *names], table=True)
    for row in chart.rows:
        _add(sheet, [row.title, row.about, *row.figures], table=True)
    _add(sheet, [])
    _add(sheet, ["In every plan", None, *chart.phases], bold=True, table=True)
    for row in chart.settings:
        _add(sheet, [row.title, None, *row.figures], table=True)
    _add(sheet, [])
    for note in chart.notes:
        _add(sheet, [note])


def _sheet(book: Workbook, name: str, widths: Iterable[int]) -> Worksheet:
    tab = re.sub(r"[\\/?*\[\]:']", " ", _UNWRITABLE.sub(" ", name))
    # Excel counts a name in UTF-16.
    sheet: Worksheet = book.create_sheet(
        tab.encode("utf-16-le")[: 2 * _LONGEST_TAB].decode("utf-16-le", "ignore").strip()
    )
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    return sheet


def _add(sheet: Worksheet, row: Sequence[Figure], *, bold: bool = False, table: bool = False) -> None:
    sheet.append([_UNWRITABLE.sub(" ", own) or None if isinstance(own, str) else own for own in row or [None]])
    for cell in sheet[sheet.max_row][: len(row)]:
        if isinstance(cell.value, str):
            cell.data_type, cell.quotePrefix = "s", True
        cell.font = Font(bold=bold)
        cell.alignment = Alignment("right" if table and (cell.column or 0) > 2 else "left", "top", wrap_text=table)


def _bytes(book: Workbook) -> bytes:
    book.properties.creator, book.properties.created, book.properties.modified = "maxband", _EPOCH, _EPOCH
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
