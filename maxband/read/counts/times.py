"""Sort the rows of a count's table: those of an interval, those of totals, and the rest."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from maxband.errors import refusal
from maxband.files.count_times import Stamp, stamp_of
from maxband.files.dates import split_date
from maxband.files.sheets import Row, own_texts, texts_of
from maxband.files.sheets.cells import UNCALCULATED
from maxband.read.counts.header import LABEL_ROLES, TIME_ROLES, local_time
from maxband.read.counts.words import plain_words
from maxband.scenario.counts import HOUR
from maxband.tables.sums import is_total
from maxband.tables.table import Table
from maxband.wording import shown

_PART_OF_DAY = re.compile(r"(am|pm|midday|morning|evening|off)[ -]peak( period)?", re.IGNORECASE)
_SUMMARY = re.compile(r"total|\bsum\b|peak|phf|%|\bhour|\bhr\b|average|\bmean\b", re.IGNORECASE)
_LIKE_A_TIME = re.compile(r"\d|\w{0,2}:\d\d")
_SERIAL = re.compile(r"(interval|period)( no| number)?")
_HALVES = frozenset(a + m for a in "aApP" for m in "mM")


class TimedRow(NamedTuple):
    row: Row
    stamp: Stamp
    date: str
    sites: tuple[str, ...]
    """Its intersection's number and name, as far as the table has them."""
    in_summary: bool
    """It is below a line that speaks of a peak, where exports repeat the peak hour's lines."""


class SortedRows(NamedTuple):
    timed: list[TimedRow]
    totals: list[tuple[Row, int]]
    """Each with the number of timed rows before it."""
    others: list[Row]


@lru_cache(maxsize=16384)
def number_in(text: str) -> float | None:
    text = unicodedata.normalize("NFKC", text).strip("=\"'")
    if re.fullmatch(r"[1-9]\d{0,2}[, ']\d{3}(\.0+)?", text):
        return float(re.sub("[, ']", "", text))
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        return None
    return float(text.replace(",", ".")) if re.fullmatch(r"\d{1,9}([.,]\d+)?([eE]\+?0?\d)?", text) else None


def sorted_rows(table: Table, roles: dict[int, str]) -> SortedRows:
    """`roles` has a column of times."""
    first = {role: index for index, role in reversed(roles.items())}
    marks = next(role for role in TIME_ROLES if role in first)
    index, date_index = first[marks], first.get("date", first.get("day"))
    end_index = first.get("end") if marks != "end" else None
    site_columns = [i for i, role in roles.items() if role == "intersection"]
    label_columns = [i for i, role in roles.items() if role in LABEL_ROLES]
    # A street may be called Peak, and a class Total.
    leading = [i for i in range(index + 2) if i not in (*site_columns, *label_columns)]
    clock, day_of = cache(local_time), cache(lambda text: split_date(text)[0])
    written = {clock(texts[index]) for texts in map(texts_of, table.body) if index < len(texts)}
    fractions = any(re.fullmatch(r"0[.,]\d{3,}", text) for text in written)
    hhmm = any(re.fullmatch(r"\d{3,4}", text) for text in written)
    if _SERIAL.fullmatch(plain_words(table.heading(index))) and "1" in written and not table.stated(index):
        message = f"`{shown(table.heading(index))}` numbers the lines, and gives no times"
        raise refusal(table.place(index), f"{message}; add a column `Start`, as 07:15")

    def with_half(text: str, half: str) -> str:
        return f"{text.zfill(4) if hhmm and text.isdigit() else text} {half * text[-1:].isdigit()}".strip()

    @cache
    def stamp_in(start: str, end: str, half: str) -> Stamp | None:
        stamp = stamp_of(start := with_half(start, half), fractions=fractions)
        if stamp and stamp.end is None and (end := with_half(end, half)):
            last = stamp_of(end, fractions=fractions)
            return stamp_of(f"{start}-{end}") or (last and stamp._replace(end=last.time))
        return stamp

    found = SortedRows([], [], [])
    date, sites, in_summary = "", ("",) * len(site_columns), False
    run: list[Stamp] = []
    untimed: Row | None = None
    for row in table.body:
        texts = texts_of(row) + [""] * (table.width + 1 - len(row))
        text = clock(texts[index])
        if "minute" in first and text.isdigit() and len(text) < 3:
            text = f"{text}:{texts[first['minute']]:0>2}"
        if summary := [texts[i] for i in (leading if text else range(index + 2)) if _is_summary(texts[i])]:
            in_summary |= "peak" in " ".join(summary).lower()
            if is_total(" ".join(own for own in own_texts(row)[: index + 2] if number_in(own) is None)):
                found.totals.append((row, len(found.timed)))
            else:
                found.others.append(row)
            run = []
            continue
        for column in (i for i in roles if i < table.width and texts[i].startswith(("#", UNCALCULATED))):
            row[column].checked()
        dated, end = ("" if i is None else texts[i] for i in (date_index, end_index))
        date = day_of(texts[index]) or day_of(dated) or dated or date
        halves = _HALVES.intersection(texts)
        stamp = stamp_in(text, clock(end), min(halves) if len(halves) == 1 else "")
        stamp = stamp or (_carried(run[-1], text, any(texts[i] for i in label_columns)) if run else None)
        if stamp and untimed:
            message = "the line has figures but no time; give it one, or write `Total` beside a subtotal"
            raise refusal(untimed[0].at, message)
        if stamp:
            run.append(stamp)
            named = tuple(texts[i] for i in site_columns)
            sites = named if any(named) else sites
            found.timed.append(TimedRow(row, stamp, date, sites, in_summary))
            continue
        has_figures = sum(number_in(own) is not None for own in texts) > 1
        if has_figures and _LIKE_A_TIME.match(text):
            raise refusal(row[index].at, f"`{shown(texts[index])}` is no time; write it as 07:15 or 7:15 AM")
        if has_figures and run and not any(texts[: index + 1]):
            found.totals.append((row, len(found.timed)))
        else:
            found.others.append(row)
        if has_figures:
            # Below a single line it is no subtotal, but a quarter of an hour that would be lost.
            untimed = untimed or (row if not text and len(run) == 1 and run[0].end is None else None)
            run = []
    return found


@lru_cache(maxsize=16384)
def _is_summary(text: str) -> bool:
    return bool(_SUMMARY.search(text)) and not _PART_OF_DAY.fullmatch(text)


def _carried(above: Stamp, text: str, is_labelled: bool) -> Stamp | None:
    """A line may leave the hour to the line above, as in `:15`, and a further class may leave the whole time."""
    if re.fullmatch(r":[0-5]\d", text) and above.end is None:
        return above._replace(time=above.time - above.time % HOUR + int(text[1:]))
    return above if is_labelled and not text else None
