"""Dates in any spelling. Whether the day or the month comes first is never guessed."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date, timedelta

DATE_ORDERS = ("day-first", "month-first", "year-first")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SPREADSHEET_EPOCH = date(1899, 12, 30)
SPREADSHEET_DAYS = range(29_221, 80_000)
"""From 1980 on, as a spreadsheet numbers them."""

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH, _DAY = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?", r"\d\d?(?:st|nd|rd|th|\.)?"
_DATE = re.compile(
    r"(?:\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
    r"(?<![\d:.])(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?/\d\d?/\d\d"
    r"|\d\d?([-.])\d\d?\4\d\d(?= \d+:)"
    rf"|(?:19|20)\d\d[01]\d[0-3]\d|\d{{4}}[ -]{_MONTH}[ -]\d\d?"
    rf"|{_DAY}(?: of)?[ /-]?{_MONTH},?[ /-]?\d{{2,4}}|{_MONTH}[ -]{_DAY},?[ -]\d{{4}})(?![\d:])[t,]?",
    re.IGNORECASE,
)
_SPREADSHEET_TIME = re.compile(r"(\d{5})[.,](\d+)")
_YEARS = range(1980, 2200)


def split_date(text: str) -> tuple[str, str]:
    """Any date, as it is written, and the rest."""
    text = " ".join(unicodedata.normalize("NFKC", text).strip("=\"'").split())
    if serial := _SPREADSHEET_TIME.fullmatch(text):
        return str(SPREADSHEET_EPOCH + timedelta(days=int(serial[1]))), f"0.{serial[2]:0<3}"
    found = _DATE.search(text)
    return (found[1], _DATE.sub("", text).strip()) if found else ("", text)


def dates_in(text: str, order: str = "") -> set[date]:
    """Every date that it could be. `order` counts only where the numbers leave a doubt."""
    text = unicodedata.normalize("NFKC", text).lower()
    numbers = re.findall(r"\d{1,9}", text, re.ASCII)
    months = [_MONTHS.index(word[:3]) + 1 for word in re.findall("[a-z]+", text) if word[:3] in _MONTHS]
    orders: Sequence[str] = [order] if order else DATE_ORDERS[:2]
    if len(numbers) == 1 and not months:
        if len(numbers[0]) == 5 and int(numbers[0]) in SPREADSHEET_DAYS:
            return {SPREADSHEET_EPOCH + timedelta(days=int(numbers[0]))}
        digits, orders = numbers[0].zfill(6), [order] if order else DATE_ORDERS
        numbers = [digits[:-4], digits[-4:-2], digits[-2:]] if len(numbers[0]) > 4 else []
    readings = []
    if len(numbers) == 2 and len(months) == 1:
        day, year = map(int, numbers[::-1] if len(numbers[0]) == 4 else numbers)
        readings = [(year, months[0], day)]
    elif len(numbers) == 3:
        a, b, c = map(int, numbers)
        by_order = dict(zip(DATE_ORDERS, ((c, b, a), (c, a, b), (a, b, c)), strict=True))
        readings = [(a, b, c)] if len(numbers[0]) == 4 else [by_order[own] for own in orders]
    found = set()
    for year, month, day in readings:
        with suppress(ValueError, OverflowError):
            found.add(date(year + 2000 if year < 100 else year, month, day))
    return {own for own in found if own.year in _YEARS}


def order_of(texts: Collection[str]) -> str:
    """The one order in which all are dates, or else in which three follow each other. Empty if in doubt."""
    dated = [text for text in texts if dates_in(text)]
    days = {order: [dates_in(text, order) for text in dated] for order in DATE_ORDERS[:2]}
    fitting = {order: {min(own).toordinal() for own in found} for order, found in days.items() if all(found)}
    running = [order for order, own in fitting.items() if any({day + 1, day + 2} <= own for day in own)]
    return next((own[0] for own in (list(fitting), running) if len(own) == 1), "")


def weekdays_in(text: str) -> set[int] | None:
    """`Tue-Thu`, `Sat, Sun`, `weekdays` or `all`, from 0 for Monday. None for anything else."""
    text = text.lower()
    for pattern, days in (
        ("week ?days?|work ?days?", "mon-fri"),
        ("weekends?", "sat-sun"),
        ("all|daily", "mon-sun"),
    ):
        text = re.sub(rf"\b({pattern})\b", days, text)
    found: set[int] = set()
    for part in re.split(r"(?:[,;+&/ ]|\band\b)+", re.sub(r" ?[-‐-―] ?| (to|through|thru) ", "-", text.strip())):
        words = [word.rstrip(".").removesuffix("s") for word in part.split("-")]
        ends = [n for word in words for n, name in enumerate(WEEKDAYS) if word[1:] and name.startswith(word)]
        if len(ends) != len(words) or len(ends) > 2:
            return None
        found |= {(ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1)}
    return found
