"""A section's rows by node and name, read as numbers. What cannot be read counts as blank, and is a flaw."""

from collections.abc import Iterable
from typing import NamedTuple

from maxband.errors import InputError, Location
from maxband.files.sheets.delimited import SheetRow
from maxband.files.utdf import Sheet, key_of


class Flaw(NamedTuple):
    node: int | None
    row: str
    text: str


class Records:
    """Only the rows called `wanted` are looked at, so a flaw in any other does no harm."""

    def __init__(self, sheet: Sheet, section: str, wanted: Iterable[str]) -> None:
        self.sheet, self.section, self.columns = sheet, section, sheet.sections[section].columns
        self.flaws: dict[Flaw, None] = {}
        self.nodes: dict[int, dict[str, list[SheetRow]]] = {}
        """A row may stand several times, if they agree. One that cannot be trusted stands as an empty list."""
        names, rows = {key_of(name): name for name in wanted}, sheet.sections[section].rows
        width = max(self.columns.values(), default=0) + 1
        strays = []
        for i, row in enumerate(rows):
            name = names.get(key_of(self._cell(row, "RECORDNAME")))
            if name is None:
                continue
            if (node := self._owner(row)) is None:
                strays.append((row, name, map(self._owner, rows[max(i - 1, 0) : i + 2])))
                continue
            copies = self.nodes.setdefault(node, {}).setdefault(name, [row])
            if row.broken:
                fault = "has a quotation mark that is never closed"
            elif name and "".join(row.cells[width:]).strip():
                fault = f"has more cells than [{section}] has columns"
            elif copies and _filled(copies[0]) != _filled(row):
                fault = f"differs from that on line {copies[0].line}"
            else:
                copies += [row] if copies and copies[0] is not row else []
                continue
            self._flaw(node, name, row, f"its {name or '[Nodes]'} row {fault}")
            copies.clear()
        for row, name, beside in strays:
            # A node's rows stand together, so this one belongs to a neighbour that lacks it.
            lacking: list[int | None] = [n for n in beside if n is not None and not self.rows(n, name)]
            for node in lacking or [None]:
                self._flaw(node, name, row, f"a {name or '[Nodes]'} row has no readable node number")

    def require(self, *names: str) -> None:
        for name in (name for name in names if not any(name in own for own in self.nodes.values())):
            raise InputError([self.sheet.lack(self.section, f"[{self.section}] has no {name} rows")])

    def rows(self, node: int, name: str) -> list[SheetRow]:
        return self.nodes.get(node, {}).get(name, [])

    def location(self, node: int) -> Location:
        lines = (row.line for copies in self.nodes.get(node, {}).values() for row in copies)
        return Location(self.sheet.name, next(lines, 1))

    def text(self, node: int, name: str, column: str = "DATA") -> str:
        rows = self.rows(node, name)
        return self._cell(rows[0], column) if rows else ""

    def number(
        self, node: int, name: str, column: str = "DATA", *, least: float = 0, whole: bool = False
    ) -> float | None:
        if not (text := self.text(node, name, column)):
            return None
        try:
            value = self.sheet.number(text)
        except ValueError as error:
            fault = str(error)
        else:
            if value >= least and (value.is_integer() or not whole):
                return value
            fault = f"is below {least:g}" if value < least else "is not a whole number"
        subject = f"{name} {column.removeprefix('DATA')}".strip()
        self._flaw(node, name, self.rows(node, name)[0], f"{subject}, {text[:40]!r}, {fault}")
        return None

    def whole(self, node: int, name: str, column: str = "DATA", *, least: int = 0) -> int | None:
        value = self.number(node, name, column, least=least, whole=True)
        return None if value is None else int(value)

    def _owner(self, row: SheetRow) -> int | None:
        try:
            value = self.sheet.number(self._cell(row, "INTID")) if "INTID" in self.columns else 0.0
        except ValueError:
            return None
        return int(value) if value >= 0 and value.is_integer() else None

    def _cell(self, row: SheetRow, column: str) -> str:
        index = self.columns.get(column, len(row.cells))
        return row.cells[index].strip() if index < len(row.cells) else ""

    def _flaw(self, node: int | None, name: str, row: SheetRow, fault: str) -> None:
        self.flaws[Flaw(node, name, f"on line {row.line}, {fault}")] = None


def _filled(row: SheetRow) -> dict[int, str]:
    return {index: cell.strip() for index, cell in enumerate(row.cells) if cell.strip()}
