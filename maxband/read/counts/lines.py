"""The timed lines of a sheet. Titles, summaries and totals are passed over."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from maxband.errors import refusal
from maxband.files.count_times import Stamp, split_date, stamp_of
from maxband.files.sheets import Cell, Row
from maxband.read.counts import words
from maxband.read.counts.header import ROWS_ABOVE, Tally, header_of, is_class_row, is_turn_row
from maxband.read.counts.words import plain_words
from maxband.scenario.counts import HOUR
from maxband.wording import shown

_ROLES = {
    "class": r"(vehicle )?(class|classification|type)|mode|vehicle",
    "site": r"int ?id|(intersection|site|location|station|node)( id| name| no)?",
    "date": r"((start|end|count) )?(date|day)",
    "end": r"to|(.* )?(end|ends|ending|ended|finish|until)( .*)?",
    "start": r"from|(.* )?(start|starts|starting|begin|begins|beginning|commencing)( .*)?",
    "time": r"hour|(.* )?(time|timestamp|datetime|interval|period)( .*)?",
}
_TIME_ROLES = ("start", "time", "end")
_PART_OF_DAY = re.compile(r"(am|pm|midday|morning|evening|off)[ -]peak( period)?", re.IGNORECASE)
_ENDING = re.compile(r"\b(intervals?|periods?|minutes?|mins?|times?) ending\b")
_SUMMARY = re.compile(r"total|\bsum\b|peak|phf|%|\bhour|\bhr\b|average|\bmean\b", re.IGNORECASE)
_LIKE_A_TIME = re.compile(r"\d|\w{0,2}:\d\d")
_SERIAL = re.compile(r"(interval|period)( no| number)?")
_NOTHING = re.compile(r"[-‐-―−.]*")
_NOT_APPLICABLE = re.compile(r"n/?a|x|\*+", re.IGNORECASE)


@dataclass(frozen=True)
class TimedLine:
    cell: Cell
    """Its time."""
    stamp: Stamp
    marks: str
    """`start` or `end` of the interval, or `time` where the heading does not say."""
    date: str
    site: str
    figures: dict[Tally, float]
    in_summary: bool
    """It is below a line that speaks of a peak, where exports repeat the peak hour's lines."""


@dataclass
class CountSheet:
    lines: list[TimedLine] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    title_date: str = ""


def count_sheet(rows: Sequence[Row]) -> CountSheet:
    """Each row of turns starts a table, since exports repeat their headings and put summaries first."""
    sheet = CountSheet()
    starts = [index for index, row in enumerate(rows) if is_turn_row(row)]
    for start, stop in pairwise([*starts, len(rows)]):
        _Table(rows[:start], rows[start], rows[start + 1 : stop]).add_to(sheet)
    return sheet


class _Table:
    def __init__(self, before: Sequence[Row], turns: Row, body: Sequence[Row]) -> None:
        self.before, self.turns = before, turns
        self.classes = body[0] if body and is_class_row(body[0]) else None
        self.body = body[1:] if self.classes else body
        self.above = before[: -ROWS_ABOVE - 1 : -1]
        self.columns = self._roles()
        self.marks = next((role for role in _TIME_ROLES if role in self.columns), "")

    def add_to(self, sheet: CountSheet) -> None:
        if not self.marks or not (timed := list(self._timed())):
            return
        figures = (i for row, *_ in timed for i, cell in enumerate(row) if not cell.is_copy and _number(cell))
        # Figures under no heading, to the left of the times, only number the lines.
        first = min(*self.columns.values(), *(i for i, cell in enumerate(self.turns) if cell.text))
        filled = {i for i in figures if i >= first} - set(self.columns.values())
        header = header_of(self.above, self.turns, self.classes, filled)
        sheet.left_out += header.left_out
        titles = [cell.text for row in self.before[:30] for cell in row if not cell.is_copy]
        if not sheet.lines:
            sheet.title_date = _title_date(self.before)
        ending = self.marks == "time" and any(_ENDING.search(plain_words(title)) for title in titles)
        repeated = bool(sheet.lines) and any("peak" in cell.text.lower() for row in self.before for cell in row)
        for row, stamp, date, in_summary in timed:
            label = self._text(row, "class")
            if (kind := words.class_in(plain_words(label))) in (words.NOT_MOTOR, words.DERIVED):
                sheet.left_out.append(label)
                continue
            if label and not kind:
                message = f"the class `{shown(label)}` is not known to be motor vehicles; rename it, as `Trucks`"
                raise refusal(row[self.columns["class"]].at, f"{message}, or delete its rows")
            cells = {index: row[index] for index in header.tallies if index < len(row) and row[index].text}
            vehicles = {
                tally._replace(vehicle_class=kind or tally.vehicle_class): _vehicles(cells.get(i), i in filled)
                for i, tally in header.tallies.items()
            }
            # A line with no figure at all was not counted, and is a gap.
            if any(_number(cell) is not None for cell in cells.values()):
                marks, site = "end" if ending else self.marks, self._text(row, "site")
                at = row[self.columns[self.marks]]
                sheet.lines.append(TimedLine(at, stamp, marks, date, site, vehicles, in_summary or repeated))

    def _roles(self) -> dict[str, int]:
        """The columns that are not figures. Clock times outrank a heading, which may be over a serial number."""
        clocks = {
            index
            for row in self.body
            for index, cell in enumerate(row)
            if ":" in cell.text and stamp_of(split_date(cell.text)[1])
        }
        columns: dict[str, int] = {}
        for row in (self.turns, *([self.classes] if self.classes else []), *self.above[:2]):
            for index, cell in enumerate(row):
                text = plain_words(cell.text)
                role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, text)), None)
                if role in _TIME_ROLES:
                    fits = index in clocks or (not clocks and (row is self.turns or index == 0))
                else:
                    fits = row is self.turns and index not in clocks
                if role and fits and index not in columns.values():
                    columns.setdefault(role, index)
        if clocks and not columns.keys() & set(_TIME_ROLES):
            columns["time"] = min(clocks)
        return columns

    def _text(self, row: Row, role: str) -> str:
        index = self.columns.get(role, len(row))
        return row[index].checked().text if index < len(row) else ""

    def _timed(self) -> Iterator[tuple[Row, Stamp, str, bool]]:
        index, date, in_summary = self.columns[self.marks], "", False
        texts = [split_date(row[index].text)[1] for row in self.body if index < len(row)]
        fractions = any(re.fullmatch(r"0[.,]\d{3,}", text) for text in texts)
        hhmm = any(re.fullmatch(r"\d{3,4}", text) for text in texts)

        def time_in(row: Row, role: str) -> str:
            text = split_date(self._text(row, role))[1]
            halves = [cell.text for cell in row if cell.text.lower() in ("am", "pm")]
            half = halves[0] if len(halves) == 1 and text[-1:].isdigit() else ""
            return f"{text.zfill(4) if hhmm and text.isdigit() else text} {half}".strip()

        heading = self._text(self.turns, self.marks)
        if _SERIAL.fullmatch(plain_words(heading)) and "1" in texts:
            message = f"`{shown(heading)}` numbers the lines, and gives no times; add a column `Start`, as 07:15"
            raise refusal(self.turns[index].at, message)
        run: list[Stamp] = []
        untimed: Row | None = None
        for row in self.body:
            label = " ".join(cell.text for cell in row[: index + 2] if not _PART_OF_DAY.fullmatch(cell.text))
            in_summary |= "peak" in label.lower()
            if _SUMMARY.search(label):
                run = []
                continue
            written = self._text(row, "date")
            date = split_date(self._text(row, self.marks))[0] or split_date(written)[0] or written or date
            text = time_in(row, self.marks)
            stamp = stamp_of(text, fractions=fractions)
            if stamp and stamp.end is None and self.marks != "end" and (end := time_in(row, "end")):
                last = stamp_of(end, fractions=fractions)
                stamp = stamp_of(f"{text}-{end}") or (last and stamp._replace(end=last.time))
            stamp = stamp or (_carried(run[-1], text, self._text(row, "class")) if run else None)
            if stamp and untimed:
                message = "the line has figures but no time; give it one, or write `Total` beside a subtotal"
                raise refusal(untimed[0].at, message)
            if stamp:
                run.append(stamp)
                yield row, stamp, date, in_summary
            elif sum(_number(cell) is not None for cell in row) > 1:
                if _LIKE_A_TIME.match(text):
                    message = f"`{shown(row[index].text)}` is no time; write it as 07:15 or 7:15 AM"
                    raise refusal(row[index].at, message)
                # Below a single line it is no subtotal, but a quarter of an hour that would be lost.
                untimed = untimed or (row if not text and len(run) == 1 and run[0].end is None else None)
                run = []


def _carried(above: Stamp, text: str, vehicle_class: str) -> Stamp | None:
    """A line may leave the hour to the line above, as in `:15`, and a further class may leave the whole time."""
    if re.fullmatch(r":[0-5]\d", text) and above.end is None:
        return above._replace(time=above.time - above.time % HOUR + int(text[1:]))
    return above if vehicle_class and not text else None


def _title_date(rows: Sequence[Row]) -> str:
    """Only if there is just one, since titles also give the day of printing."""
    dates = {split_date(cell.text)[0] for row in rows for cell in row if not cell.is_number} - {""}
    return dates.pop() if len(dates) == 1 else ""


def _number(cell: Cell) -> float | None:
    text = unicodedata.normalize("NFKC", cell.text).strip("=\"'")
    if re.fullmatch(r"[1-9]\d{0,2}[, ']\d{3}(\.0+)?", text):
        return float(re.sub("[, ']", "", text))
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) and not cell.is_number:
        return None
    return float(text.replace(",", ".")) if re.fullmatch(r"\d{1,9}([.,]\d+)?([eE]\+?0?\d)?", text) else None


def _vehicles(cell: Cell | None, column_has_figures: bool) -> float:
    """`N/A` may stand for a movement that does not exist, but among figures it is one that was not counted."""
    if cell is None or _NOTHING.fullmatch(cell.checked().text):
        return 0.0
    if not column_has_figures and _NOT_APPLICABLE.fullmatch(cell.text):
        return 0.0
    if (number := _number(cell)) is None:
        way_out = "write the count in plain digits, or delete the line to leave a gap"
        raise refusal(cell.at, f"`{shown(cell.text)}` is no number of vehicles; {way_out}")
    return number
