"""Clock times and dates as counts write them. Times are minutes after midnight."""

import re
import unicodedata
from datetime import date, timedelta
from typing import NamedTuple

from maxband.scenario.counts import DAY, HOUR, Period

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    r"(?:\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?<![\d:.])(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?/\d\d?/\d\d"
    rf"|\d\d?[ -]{_MONTH}[ -]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}})(?![\d:])[t,]?",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d\d?)(?:(?:[:.h]?(\d\d))(?::00(?:\.0+)?)?)? ?(?:([ap])\.? ?(?:m\.?)?|h|hrs)?")
_SPREADSHEET_TIME = re.compile(r"(0|\d{5})[.,](\d+)")
_TO = re.compile(r" ?(?:[-‐-―−~]| to ) ?")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class Stamp(NamedTuple):
    time: int
    end: int | None = None
    """Where a range is written."""
    has_half: bool = False
    """It says AM or PM."""


def split_date(text: str) -> tuple[str, str]:
    """Any date, as it is written, and the rest. Whether day or month comes first is never guessed."""
    text = " ".join(unicodedata.normalize("NFKC", text).strip("=\"'").split())
    if (serial := _SPREADSHEET_TIME.fullmatch(text)) and serial[1] != "0":
        return str(_SPREADSHEET_EPOCH + timedelta(days=int(serial[1]))), f"0.{serial[2]:0<3}"
    found = _DATE.search(text)
    return (found[1], _DATE.sub("", text).strip()) if found else ("", text)


def stamp_of(text: str, *, fractions: bool = False) -> Stamp | None:
    """`7:15 PM`, `0715` or `7:00-7:15`. With `fractions`, 0.25 is 06:00, as a spreadsheet stores it."""
    if fractions and re.fullmatch(r"[01]|0[.,]\d+", text):
        return Stamp(round(float(text.replace(",", ".")) * DAY))
    parts = _TO.split(text.lower().replace("noon", "pm").replace("midnight", "am"))
    clocks = [found for part in parts if (found := _CLOCK.fullmatch(part))]
    if len(clocks) != len(parts) or len(parts) > 2:
        return None
    times = [_minutes(found, found[3]) for found in clocks]
    if len(times) == 2 and bool(clocks[0][3]) != bool(clocks[1][3]) and None not in times:
        # In `11:45-12:00 PM`, the time without a half is the one that makes the range short.
        bare = 1 if clocks[0][3] else 0
        known = times[1 - bare] or 0
        choices = [time for half in "ap" if (time := _minutes(clocks[bare], half)) is not None]
        times[bare] = min(choices, key=lambda time: (time - known) * (1 if bare else -1) % DAY, default=None)
    if times[0] is None or times[-1] is None:
        return None
    return Stamp(times[0], times[1] if len(times) == 2 else None, any(found[3] for found in clocks))


def _minutes(found: re.Match[str], half: str | None) -> int | None:
    hours, minutes = int(found[1]), int(found[2] or 0)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    elif half == "a":
        return None
    return hours * HOUR + minutes if minutes < HOUR and hours * HOUR + minutes <= DAY else None


def period_of(text: str) -> Period:
    """Raises `ValueError` with what is wrong, to follow the value."""
    stamp = stamp_of(split_date(text)[1])
    if stamp is None or stamp.end is None:
        raise ValueError("is no period; write its start and end, as in 07:00-09:00")
    start = stamp.time % DAY
    period = Period(start, stamp.end if stamp.end > start else stamp.end + DAY)
    if not stamp.has_half and 0 < stamp.end <= start < 13 * HOUR:
        raise ValueError("ends before it starts; use the 24-hour clock, as in 11:00-14:00")
    if period.end - period.start < HOUR:
        raise ValueError("is too short to hold a peak hour; give an hour or more")
    return period
