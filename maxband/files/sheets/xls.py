"""Rows of an .xls workbook, of Excel 97 to 2003. Only stored values are read."""

import io
import struct
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from maxband.errors import Location
from maxband.files.sheets.cells import (
    Cell,
    Hidden,
    Lines,
    Row,
    arranged,
    error_cell,
    opening,
    require_within_limits,
    stored_cell,
    uncalculated_cell,
)
from maxband.wording import shown

_FORMULA, _END, _CALCULATED_BY = 0x0006, 0x000A, 0x01C1
"""Kinds of record. Spreadsheet programs write the last; libraries that calculate nothing do not."""


class Xls:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        with opening(name):
            self._book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
            )
        self.titles: list[str] = self._book.sheet_names()
        # The public way to ask loads each sheet.
        hidden = self._book._sheet_visibility
        self.visible = [title for title, is_hidden in zip(self.titles, hidden, strict=False) if not is_hidden]

    def rows(self, title: str) -> list[Row]:
        at = Location(self._name, sheet=shown(title))
        with opening(self._name):
            sheet = self._book.sheet_by_name(title)
            self._book.unload_sheet(title)
            require_within_limits(at, sum(map(sheet.row_len, range(sheet.nrows))))
            merges = [(range(a + 1, b + 1), range(c + 1, d + 1)) for a, b, c, d in sheet.merged_cells]
            formats = (sheet.rowinfo_map, sheet.colinfo_map)
            hidden = Hidden(*({index + 1 for index, info in own.items() if info.hidden} for own in formats))
            lines: Lines = {}
            for cell in (*self._cells(sheet, at), *self._uncalculated(title, at)):
                if cell.text:
                    lines.setdefault(cell.at.line, {})[cell.at.column] = cell
            return arranged(lines, merges, hidden, at)

    def _uncalculated(self, title: str, at: Location) -> list[Cell]:
        """A library stores 0 or nothing for every formula, and xlrd does not tell those from typed cells."""
        start = self._book._sh_abs_posn[self.titles.index(title)]
        formulas = [struct.unpack_from("<HH2x8s", data) for kind, data in self._records(start) if kind == _FORMULA]
        if any(any(result) and (result[0], result[6:]) != (3, b"\xff\xff") for _, _, result in formulas):
            return []
        if any(kind == _CALCULATED_BY for kind, _ in self._records(self._book.base)):
            return []
        return [uncalculated_cell(Location(at.file, row + 1, col + 1, at.sheet)) for row, col, _ in formulas]

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        kind, stream = 0, self._book.mem
        while kind != _END and position + 4 <= len(stream):
            kind, size = struct.unpack_from("<HH", stream, position)
            yield kind, stream[position + 4 : position + 4 + size]
            position += 4 + size

    def _cells(self, sheet: Any, at: Location) -> Iterator[Cell]:
        for line, row in enumerate(sheet.get_rows(), 1):
            for column, cell in enumerate(row, 1):
                if cell.value != "":
                    yield self._cell(cell, Location(at.file, line, column, at.sheet))

    def _cell(self, cell: Any, at: Location) -> Cell:
        value, style = cell.value, self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(value, "#ERROR"), at)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 2_958_000:  # Up to the year 9999.
            value = timedelta(days=value) if value < 2 else xlrd.xldate_as_datetime(value, self._book.datemode)
        return stored_cell(value, (style and style.format_str) or "", at)
