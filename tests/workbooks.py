"""Workbooks made in memory."""

import io

import openpyxl
import xlwt


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(merges=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for line, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                value, style = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(line, column, value).number_format = style
        for top, bottom, left, right in merges:
            sheet.merged_cells.add(f"{'ABCD'[left]}{top + 1}:{'ABCD'[right]}{bottom + 1}")
    return saved(book)


def xls(merges=(), **sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                value, style = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(line, column, value, xlwt.easyxf(num_format_str=style))
        sheet.merged_ranges.extend(merges)
    return saved(book)
