"""Choose a count's day, or the days to average."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from maxband.errors import refusal
from maxband.files.dates import DATE_ORDERS, WEEKDAYS, dates_in, order_of, split_date, weekdays_in
from maxband.files.spelling import folded
from maxband.read.counts.lines import TimedLine
from maxband.tables.questions import Query, unanswered
from maxband.wording import listed, shown

_Day = frozenset[date] | str
"""The dates that it could be, or else its words, such as `tuesday`."""


class Days(NamedTuple):
    text: str
    weekdays: frozenset[int]
    dates: tuple[str, ...]


def days_of(text: str) -> Days:
    """Raises `ValueError` with what is wrong, to follow the value."""
    if weekdays := weekdays_in(text):
        return Days(text, frozenset(weekdays), ())
    for mark in ";,":
        dates = tuple(part.strip() for part in text.split(mark))
        if all(map(dates_in, dates)):
            return Days(text, frozenset(), dates)
    raise ValueError("names no days; write them as `Tue-Thu`, `Sat`, `weekdays` or `all`, or list their dates")


def told(texts: Iterable[str]) -> str:
    names = [f"`{shown(text)}`" for text in dict.fromkeys(texts) if text]
    return listed(names if len(names) < 9 else [*names[:7], f"{len(names) - 7} more"])


def chosen_days(
    lines: Sequence[TimedLine], day: str | None, days: Days | None, order: str
) -> list[Sequence[TimedLine]]:
    """The lines of each day to read. Without a choice, all make one day."""
    written = list(dict.fromkeys(line.date for line in lines if line.date))
    order = order or order_of(written)
    known = {text: frozenset(dates_in(text, order) or dates_in(text)) or folded(text) for text in written}
    every = list(dict.fromkeys(known.values()))
    if day is not None:
        chosen = [_dated(day, known, order, lines[0])]
    elif days is None or not known:
        return [lines]
    elif days.dates:
        chosen = [_dated(own, known, order, lines[0]) for own in days.dates]
    elif not (chosen := [own for own in every if _falls_on(own, days, lines[0], alone=len(every) == 1)]):
        message = f"no line is of `{shown(days.text)}`; the count has {told(written)}"
        raise refusal(lines[0].cell.at, f"{message}. Mend `days`, or give this count its `date`")
    # Where one of its sheets or tables is dated, the others are of that day.
    if len(every) == 1:
        return [lines]
    by_day = defaultdict(list)
    for line in lines:
        by_day[known.get(line.date)].append(line)
    if undated := by_day.get(None):
        raise refusal(undated[0].cell.at, "the line has no date, in a count of several days; give it one")
    return [by_day[own] for own in dict.fromkeys(chosen)]


def weekdays_by_date(lines: Sequence[TimedLine], order: str) -> dict[str, int]:
    """For each date that leaves no doubt of its day of the week."""
    written = {line.date for line in lines if line.date}
    order, found = order or order_of(written), {}
    for text in written:
        days = {day.weekday() for day in dates_in(text, order) or dates_in(text)} or weekdays_in(text) or set()
        if len(days) == 1:
            found[text] = days.pop()
    return found


def _dated(wanted: str, known: Mapping[str, _Day], order: str, first: TimedLine) -> _Day:
    """A date that could be two is in the file's own order, if its dates start with the day or the month."""
    text = split_date(wanted)[0] or wanted
    has_order = order and any(re.match(r"\d\d?\W\d\d?\W", own) for own in known)
    dates = (dates_in(text, order) if has_order else None) or dates_in(text)
    alike = {day for own, day in known.items() if _is_spelt_alike(text, own)}
    found = alike or {day for day in known.values() if not isinstance(day, str) and day & dates}
    if len(found) == 1:
        return found.pop()
    fault = f"`{shown(wanted)}` could be two days" if found else f"no line is dated `{shown(wanted)}`"
    raise refusal(first.cell.at, f"{fault}; the count has {told(known) or 'no dates'}")


def _is_spelt_alike(one: str, other: str) -> bool:
    readings = [[dates_in(text, order) for order in DATE_ORDERS[:2]] for text in (one, other)]
    return folded(one) == folded(other) or (any(readings[0]) and readings[0] == readings[1])


def _falls_on(day: _Day, days: Days, first: TimedLine, *, alone: bool) -> bool:
    own = (weekdays_in(day) or ()) if isinstance(day, str) else [each.weekday() for each in day]
    fits = {weekday in days.weekdays for weekday in own}
    if len(days.weekdays) == len(WEEKDAYS) or len(fits) == 1 or (alone and fits):
        return fits != {False}
    if isinstance(day, str):
        raise refusal(
            first.cell.at, f"`{shown(day)}` is no date, so it has no weekday; choose one day with `date`"
        )
    both = listed([f"{WEEKDAYS[each.weekday()].title()} {each}" for each in sorted(day)], "or")
    message = f"a date of the count could be {both}; say which of day and month comes first"
    raise unanswered(first.block.table, [Query(first.cell.at, message, "date_order")])
