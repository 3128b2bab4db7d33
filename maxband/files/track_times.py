"""Times and time zones as loggers and people write them."""

import re
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from maxband.files.dates import dates_in
from maxband.files.numbers import in_ascii

Stamp = datetime | time | float
"""A moment, a time of day whose date is missing or could be two dates, or seconds from any start."""

_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)?"
_OFFSET = r"(?:z|utc|gmt)|(?:utc|gmt)? ?([+-])(\d{1,2})(?::?([0-5]\d))?"
_STAMP = re.compile(rf"(?:(.+?)(?:t|,? |_))??{_CLOCK} ?({_OFFSET})?")


def zone_of(text: str) -> tzinfo | None:
    """`UTC`, `-07:00` or `America/Phoenix`. An abbreviation such as `EST` leaves summer time in doubt."""
    with suppress(ValueError, KeyError, OSError):
        if offset := re.fullmatch(_OFFSET, in_ascii(text)):
            span = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
            return timezone(-span if offset[1] == "-" else span)
        if "/" in text:
            return ZoneInfo(text.replace(" ", "_"))
    return None


def stamp_of(text: str, date_order: str = "") -> Stamp | None:
    """None for what is no time. A number of ten or thirteen digits is Unix time in seconds or milliseconds."""
    text = in_ascii(text)
    with suppress(ValueError):
        if re.fullmatch(r"\d{1,13}([.,]\d+)?", text):
            number = float(text.replace(",", "."))
            seconds = number / 1000 if number >= 1e12 else number
            return seconds if seconds < 1e9 else datetime.fromtimestamp(seconds, UTC) if seconds < 7e9 else None
        if match := _STAMP.fullmatch(text):
            day, hour, minute, second, fraction, half, offset = match.groups()[:7]
            hours = int(hour) % 12 + (12 if half == "p" else 0) if half else int(hour)
            micro, zone = int((fraction or "").ljust(6, "0")[:6]), zone_of(offset) if offset else None
            if offset and zone is None:
                return None
            clock = time(hours, int(minute), int(second or 0), micro, zone)
            days = dates_in(day, date_order) if day else set()
            if len(days) == 1:
                return datetime.combine(days.pop(), clock)
            return clock if days or not day else None
    return None
