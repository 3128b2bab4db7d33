"""The syntax of a UTDF file: sections, rows and cells, and changing cells while all else stays as it was."""

import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from maxband.errors import Location, Problem, refusal
from maxband.files.sheets.delimited import SheetRow, split_rows

SECTIONS = ("Network", "Nodes", "Links", "Lanes", "Timeplans", "Phases")
HOW_TO_SAVE = "have Synchro write the model as one combined UTDF file (CSV), with every section"
LARGEST_NUMBER = 1e9

_HEADING = re.compile(r"\s*\[\s*([A-Za-z][\w ]*?)\s*\]\s*")
_HEADER = re.compile(r'\b(?:RECORDNAME|INTID)[ "]*([,;\t|])', re.IGNORECASE)
_NUMBER = re.compile(r"\*?\s*([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_FRACTION = re.compile(r"[0-9]+([.,])[0-9]{1,2}")


def key_of(name: str) -> str:
    """Names of rows and columns match whatever their case and spacing."""
    return "".join(name.split()).upper()


@dataclass
class SheetSection:
    name: str
    line: int
    columns: dict[str, int] = field(default_factory=dict)
    """The index of each column, by its `key_of`."""
    rows: list[SheetRow] = field(default_factory=list)


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[str]
    """With their line ends."""
    delimiter: str
    decimal_mark: str
    sections: Mapping[str, SheetSection]

    def number(self, text: str) -> float:
        """A cell's value, without the star of an override. Raises `ValueError` with the reason."""
        if text.isascii() and text.isdigit() and len(text) < 10:
            return float(text)
        match = _NUMBER.fullmatch(text)
        if not match:
            raise ValueError("is not a number")
        if self.decimal_mark not in match[1] and _GROUPED.fullmatch(match[1]):
            raise ValueError("could be thousands or decimals")
        value = float(match[1].replace(",", "."))
        if abs(value) > LARGEST_NUMBER:
            raise ValueError("is too large to be true")
        return value

    def lack(self, section: str, fault: str) -> Problem:
        line = self.sections[section].line if section in self.sections else 1
        return Problem(Location(self.name, line), f"{fault}; {HOW_TO_SAVE}")

    def with_cells(self, changes: Mapping[tuple[int, int], str]) -> str:
        """The file's text with new content in some cells, each named by its line and column index."""
        lines, mark = list(self.lines), re.escape(self.delimiter)
        cell = re.compile(f'(?:^|(?<={mark}))(?: *"(?:[^"]|"")*")?[^{mark}\r\n]*')
        for (line, column), text in changes.items():
            body = lines[line - 1].rstrip("\r\n")
            lacking = self.delimiter * (column + 1 - len(cell.findall(body)))
            lines[line - 1] = body + lacking + lines[line - 1][len(body) :]
            found = list(cell.finditer(lines[line - 1]))
            old = found[column]
            quoted = self.delimiter in text or ('"' in old[0] and '"' in found[0][0])
            new = old[0].replace(old[0].strip(), f'"{text}"' if quoted else text, 1)
            lines[line - 1] = lines[line - 1][: old.start()] + new + lines[line - 1][old.end() :]
        return "".join(lines)


def read_sheet(text: str, name: str) -> Sheet:
    """Raises `InputError` if the text is not UTDF."""
    lines = io.StringIO(text, newline="").readlines()
    header = _HEADER.search(text)
    delimiter = header[1] if header else ","
    sections: dict[str, SheetSection] = {}
    known = {key_of(section): section for section in SECTIONS}
    section = None
    for row in _rows(lines, delimiter) if header else ():
        first = row.cells[0] or next(cell for cell in row.cells if cell)
        if "[" in first and (heading := _HEADING.fullmatch(first)):
            section = SheetSection(known.get(key_of(heading[1]), heading[1]), row.line)
            if sections.setdefault(section.name, section) is not section and section.name in SECTIONS:
                message = f"[{section.name}] is here and on line {sections[section.name].line}; keep one"
                raise refusal(Location(name, row.line), message)
        elif section is not None and section.columns:
            section.rows.append(row)
        elif section is not None and {"RECORDNAME", "INTID"} & set(map(key_of, row.cells)):
            section.columns = _columns(row, name)
    if not sections.keys() & set(SECTIONS):
        message = f"this is not a UTDF file: it has no section such as [Links] with its header; {HOW_TO_SAVE}"
        raise refusal(Location(name), message)
    return Sheet(name, lines, delimiter, _decimal_mark(sections, delimiter), sections)


def _rows(lines: list[str], delimiter: str) -> Iterator[SheetRow]:
    mark = re.escape(delimiter)
    return split_rows(lines, delimiter, re.compile(rf"[\w ]+{mark}[0-9]+{mark}|[0-9]+{mark}[0-4]\b|\["))


def _columns(header: SheetRow, name: str) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, key in enumerate(map(key_of, header.cells)):
        if key and columns.setdefault(key, index) != index:
            raise refusal(Location(name, header.line), f"two columns are headed {key}; keep one")
    return columns


def _decimal_mark(sections: Mapping[str, SheetSection], delimiter: str) -> str:
    rows = (row for name in ("Network", "Phases") if name in sections for row in sections[name].rows[:500])
    marks = Counter(m[1] for row in rows for cell in row.cells if (m := _FRACTION.fullmatch(cell.strip())))
    return marks.most_common(1)[0][0] if marks else "," if delimiter == ";" else "."
