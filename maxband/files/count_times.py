"""Clock times as counts write them, in minutes after midnight."""

import re
from typing import NamedTuple

from maxband.files.dates import split_date
from maxband.scenario.counts import DAY, HOUR, Period

_CLOCK = re.compile(r"(\d\d?)(?:[:.h]?(\d\d)(?::(?:00|(59))(?:\.\d+)?)?)? ?(?:([ap])\.? ?(?:m\.?)?|h|hrs)?")
_TO = re.compile(r" ?(?:[-‐-―−~]| to ) ?")


class Stamp(NamedTuple):
    time: int
    end: int | None = None
    """Where a range is written."""
    has_half: bool = False
    """It says AM or PM."""


def stamp_of(text: str, *, fractions: bool = False) -> Stamp | None:
    """`7:15 PM`, `0715` or `7:00-7:15`. With `fractions`, 0.25 is 06:00, as a spreadsheet stores it."""
    if fractions and re.fullmatch(r"[01]|0[.,]\d+", text):
        return Stamp(round(float(text.replace(",", ".")) * DAY))
    parts = _TO.split(text.lower().replace("noon", "pm").replace("midnight", "am"))
    clocks = [found for part in parts if (found := _CLOCK.fullmatch(part))]
    if len(clocks) != len(parts) or len(parts) > 2:
        return None
    times = [_minutes(found, found[4]) for found in clocks]
    if len(times) == 2 and bool(clocks[0][4]) != bool(clocks[1][4]) and None not in times:
        # In `11:45-12:00 PM`, the time without a half is the one that makes the range short.
        bare = 1 if clocks[0][4] else 0
        known = times[1 - bare] or 0
        choices = [time for half in "ap" if (time := _minutes(clocks[bare], half)) is not None]
        times[bare] = min(choices, key=lambda time: (time - known) * (1 if bare else -1) % DAY, default=None)
    if times[0] is None or times[-1] is None:
        return None
    return Stamp(times[0], times[1] if len(times) == 2 else None, any(found[4] for found in clocks))


def _minutes(found: re.Match[str], half: str | None) -> int | None:
    hours, minutes = int(found[1]), int(found[2] or 0)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    elif half == "a":
        return None
    # A spreadsheet's sums leave 07:30 as 07:29:59.9.
    time = hours * HOUR + minutes + bool(found[3])
    return time if minutes < HOUR and time <= DAY else None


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
