"""Rows of an .xlsx workbook. Only stored values are read: no formula, macro or link is followed."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any, Literal

from defusedxml.ElementTree import iterparse
from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_TABLE_COLUMNS, MAX_UNPACKED_BYTES
from maxband.files.sheets.cells import (
    Cell,
    Hidden,
    Merge,
    Row,
    arranged,
    error_cell,
    opening,
    require_within_limits,
    stored_cell,
    uncalculated_cell,
)
from maxband.wording import shown

_TRUE = ("1", "true")
_Trust = Literal["calculated", "unknown", "not calculated", "stale"]


class Xlsx:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        with opening(name):
            _require_modest(data, name)
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            self._sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
            self._trust = _trust(data)
        self.titles = list(self._sheets)
        self.visible = [title for title, sheet in self._sheets.items() if sheet.sheet_state == "visible"]

    def rows(self, title: str) -> list[Row]:
        sheet, at = self._sheets[title], Location(self._name, sheet=shown(title))
        with opening(self._name):
            merges, hidden, uncalculated = _layout(sheet, at, self._trust)
            return arranged([*_cells(sheet, at), *uncalculated], merges, hidden, at)


def _require_modest(data: bytes, name: str) -> None:
    """Unpacks in small pieces, since the sizes that an archive declares may be false."""
    size = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            part.file_size = MAX_UNPACKED_BYTES * 2
            with archive.open(part) as content:
                while piece := content.read(1 << 16):
                    if (size := size + len(piece)) > MAX_UNPACKED_BYTES:
                        limit = f"the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB"
                        message = f"the workbook unpacks to more than {limit}; copy the sheet to a new workbook"
                        raise refusal(Location(name), message)


def _trust(data: bytes) -> _Trust:
    """What the workbook says of its formulas' values. A library that calculates nothing stores 0 for each."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        book = b"".join(archive.read(part) for part in parts if part.endswith("workbook.xml"))
    if re.search(rb"calcMode=.manual", book) and re.search(rb"calcOnSave=.(0|false)", book):
        return "stale"
    if re.search(rb"(fullCalcOnLoad|forceFullCalc)=.(1|true)", book):
        return "not calculated"
    return "calculated" if "xl/calcChain.xml" in parts or b'appName="Calc"' in book else "unknown"


def _cells(sheet: Any, at: Location) -> Iterator[Cell]:
    sheet.reset_dimensions()  # The size that a sheet declares may be false too.
    count = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        # Rows that are only formatted may run to the sheet's end.
        require_within_limits(at, count := count + max(len(row), line % 2))
        for cell in row:
            if cell.value is not None:
                place = Location(at.file, cell.row, cell.column, at.sheet)
                is_error = cell.data_type == "e"
                yield (
                    error_cell(cell.value, place)
                    if is_error
                    else stored_cell(cell.value, cell.number_format, place)
                )


def _layout(sheet: Any, at: Location, trust: _Trust) -> tuple[list[Merge], Hidden, list[Cell]]:
    """What openpyxl tells only when it loads a whole sheet, which one large merged range makes endless."""
    merges, hidden, formulas = list[Merge](), Hidden(set(), set()), []
    line = column = 0
    with sheet._get_source() as source:
        if not re.search(rb"[<:](f|mergeCell)\b|hidden=.[1t]|\0", source.read()):
            return merges, hidden, []
    with sheet._get_source() as source:
        for event, element in iterparse(source, events=("start", "end")):
            match event, element.tag.rpartition("}")[2]:
                case "start", "row":
                    line, column = int(element.get("r", line + 1)), 0
                    if element.get("hidden") in _TRUE:
                        hidden.lines.add(line)
                case "start", "col" if element.get("hidden") in _TRUE:
                    first, last = max(int(element.get("min")), 1), min(int(element.get("max")), MAX_TABLE_COLUMNS)
                    hidden.columns.update(range(first, last + 1))
                case "end", "c":
                    column = coordinate_to_tuple(element.get("r"))[1] if element.get("r") else column + 1
                    if element.find("{*}f") is not None:
                        value = element.findtext("{*}v") or element.findtext("{*}is//{*}t") or ""
                        is_stored = bool(value) or element.get("t") in ("str", "inlineStr")
                        formulas.append((line, column, is_stored, value in ("", "0", "0.0")))
                    element.clear()
                case "end", "mergeCell":
                    area = CellRange(element.get("ref"))
                    merges.append((range(area.min_row, area.max_row + 1), range(area.min_col, area.max_col + 1)))
    nothing_is_true = trust == "calculated" or (trust == "unknown" and not all(nil for *_, nil in formulas))
    uncalculated = [
        uncalculated_cell(Location(at.file, line, column, at.sheet))
        for line, column, is_stored, is_nil in formulas
        if trust == "stale" or not is_stored or (is_nil and not nothing_is_true)
    ]
    return merges, hidden, uncalculated
