"""A track from the content of a file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, tzinfo
from itertools import accumulate, pairwise
from math import remainder
from pathlib import PurePath
from statistics import median

from maxband.errors import Location, refusal
from maxband.files.numbers import in_ascii
from maxband.files.sheets import is_workbook
from maxband.files.text import decode
from maxband.files.track_times import Stamp, stamp_of
from maxband.read.tracks.gpx import gpx_fixes
from maxband.read.tracks.nmea import SENTENCE, nmea_fixes
from maxband.read.tracks.table import table_fixes
from maxband.read.tracks.written import WrittenFix
from maxband.runs.track import Fix, Track
from maxband.tables.table import TableFile
from maxband.wording import shown

_DEGREES = re.compile(
    r"([nsew]?) ?([+-]?)(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?|[.,]\d+) ?"
    r"(?:[°º] ?(?:([0-5]?\d(?:[.,]\d+)?) ?['′’] ?(?:([0-5]?\d(?:[.,]\d+)?) ?(?:[\"″”]|'')?)?)?)? ?([nsew]?)"
)
_MISSING = ("", "-", "na", "n/a", "nan", "null", "none")


def read_track(file: TableFile, zone: tzinfo | None = None) -> Track:
    """`zone` is that of times which name none, by themselves or in their heading. GPX's are otherwise UTC."""
    data, name = file.data, file.name
    if not data.strip():
        raise refusal(Location(name), "the file is empty; export the track again")
    if re.match(rb"[ -~]{20,}[\r\n]", data) and not is_workbook(data):
        # Some loggers pad their cells with zero bytes.
        file = replace(file, data=(data := data.replace(b"\0", b"")))
    # A receiver may put bytes that are no text between its sentences.
    raw = data.decode("latin-1")
    text = (
        ""
        if is_workbook(data)
        else raw
        if SENTENCE.search(raw) and "<" not in raw[:9]
        else decode(data, name).text
    )
    if text.lstrip().startswith("<"):
        written, zone = gpx_fixes(text, name), zone or UTC
    elif SENTENCE.search(text):
        written = nmea_fixes(text, file)
    else:
        written, in_utc = table_fixes(file)
        zone = UTC if in_utc else zone
    placed = (fix for fix in written if in_ascii(fix.lat) not in _MISSING and in_ascii(fix.lon) not in _MISSING)
    points = [(fix, (_degrees(fix, "latitude"), _degrees(fix, "longitude"))) for fix in placed if fix.time]
    # A receiver that has no fix may write zeros.
    points = [(fix, point) for fix, point in points if any(point)]
    if not points:
        raise refusal(Location(name), "there is no point with a time and a position; export the recorded track")
    fixes = [fix for fix, _ in points]
    zero, times = _times(fixes, zone, file.layout.date_order)
    logs: dict[str, list[Fix]] = {}
    for (fix, point), seconds in zip(points, times, strict=True):
        logs.setdefault(fix.log, []).append(Fix(seconds, point))
    return Track(PurePath(name).name, zero, tuple(map(tuple, logs.values())))


def _degrees(fix: WrittenFix, what: str) -> float:
    text, sides, most = (fix.lat, "ns", 90) if what == "latitude" else (fix.lon, "ew", 180)
    match = _DEGREES.fullmatch(in_ascii(text))
    if match and (side := match[1] + match[6]) in ("", *sides):
        degrees = sum(float(part.replace(",", ".")) / 60**n for n, part in enumerate(match.groups("0")[2:5]))
        if degrees <= most:
            return -degrees if match[2] == "-" or side == sides[1] else degrees
    # The value is not repeated, since it may be of somebody's home.
    raise refusal(fix.at, f"the {what} is not in decimal degrees from -{most} to {most}; mend it or the headings")


def _times(fixes: Sequence[WrittenFix], zone: tzinfo | None, order: str) -> tuple[datetime | None, list[float]]:
    """The first fix's moment, and the seconds from it to each."""
    stamps = [_stamp(fix, order) for fix in fixes]
    for fix, stamp in zip(fixes, stamps, strict=True):
        if _form(stamp, zone) != _form(stamps[0], zone):
            message = f"the time `{shown(fix.time)}` is not written as the first is, `{shown(fixes[0].time)}`"
            raise refusal(fix.at, f"{message}; write them all alike")
    numbers = [stamp for stamp in stamps if isinstance(stamp, float)]
    if numbers:
        steps = [abs(b - a) for a, b in pairwise(numbers) if a != b]
        if steps and median(steps) < 0.005:
            raise refusal(fixes[0].at, "the times are not seconds; write them as in `2026-03-17 07:15:02`")
        return None, [number - numbers[0] for number in numbers]
    moments = [own.replace(tzinfo=own.tzinfo or zone) for own in stamps if isinstance(own, datetime)]
    if len(moments) == len(stamps):
        even = [moment.astimezone(UTC) if moment.tzinfo else moment for moment in moments]
        return moments[0], [(moment - even[0]).total_seconds() for moment in even]
    clocks = (own for own in stamps if not isinstance(own, float))
    seconds = [3600 * own.hour + 60 * own.minute + own.second + own.microsecond / 1e6 for own in clocks]
    return None, [0.0, *accumulate(remainder(b - a, 86400) for a, b in pairwise(seconds))]


def _stamp(fix: WrittenFix, order: str) -> Stamp:
    if (stamp := stamp_of(fix.time, order)) is None:
        raise refusal(fix.at, f"`{shown(fix.time)}` is no time; write it as in `2026-03-17 07:15:02`")
    return stamp


def _form(stamp: Stamp, zone: tzinfo | None) -> str:
    if isinstance(stamp, datetime | time):
        return "zoned" if stamp.tzinfo or zone else "local"
    return "number"
