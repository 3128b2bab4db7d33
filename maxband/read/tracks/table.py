"""The fixes of a table with a time, a latitude and a longitude on each line."""

import re
from collections.abc import Sequence

from maxband.errors import Location, refusal
from maxband.files.numbers import in_ascii
from maxband.files.sheets import Row
from maxband.read.tracks.written import WrittenFix
from maxband.wording import shown

_HEADINGS = {
    "lat": ("lat", "latitude"),
    "lon": ("lon", "long", "lng", "longitude"),
    "north": ("ns",),
    "east": ("ew",),
    "time": ("timestamp", "datetime", "time", "unixtime", "epoch", "t", "seconds", "elapsedtime", ""),
    "date": ("date",),
    "log": ("vehicle", "vehicleid", "trip", "tripid", "run", "runid", "track", "trackid"),
}
_UTC = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[+-] ?\d)")
_ASIDES = re.compile(r"\(.*?\)|\[.*?\]|(?<![a-z])(gps|position|local|deg|degrees|s|ms)(?![a-z/])(?<!/s)|utc|gmt")


def table_fixes(rows: Sequence[Row], name: str) -> tuple[list[WrittenFix], bool]:
    """With whether the time's heading says that it is UTC."""
    found = ((i, _columns(row)) for i, row in enumerate(rows[:100]))
    index, columns = next(((i, own) for i, own in found if "lat" in own and "lon" in own), (0, {}))
    if not columns.keys() & {"time", "date"}:
        at = rows[index][0].at if rows else Location(name)
        raise refusal(at, "a track needs columns headed `time`, `lat` and `lon`; add the headings, or give GPX")
    head, fixes = rows[index], []
    for row in rows[index + 1 :]:
        if row[0].text.startswith("#") or [cell.text for cell in row] == [cell.text for cell in head]:
            continue
        if any(cell.text for cell in row[len(head) :]):
            raise refusal(row[-1].at, "the line has more cells than there are headings; check its commas")
        own = {key: row[i].checked().text if i < len(row) else "" for key, i in columns.items()}
        day, time = own.get("date", ""), own.get("time", "")
        # A number, or a time with its own date, stands without the column of dates.
        if not time or re.match(r"\d{1,2}:", time):
            time = f"{day} {time}".strip()
        lat, lon = (own[key] and own[key] + own.get(side, "") for key, side in (("lat", "north"), ("lon", "east")))
        fixes.append(WrittenFix(row[0].at, own.get("log", ""), time, lat, lon))
    return fixes, bool(_UTC.search(in_ascii(head[columns.get("time", columns.get("date", 0))].text)))


def _columns(row: Row) -> dict[str, int]:
    """Of several for the time or the date, one in UTC is taken, since its zone is known."""
    headings = {i: in_ascii(cell.text) for i, cell in enumerate(row) if cell.text}
    words = {i: re.sub("[^a-z0-9]", "", _ASIDES.sub("", text)) for i, text in headings.items()}
    columns = {}
    for key, names in _HEADINGS.items():
        ranked = sorted(
            (not _UTC.search(headings[i]), names.index(word), i)
            for i, word in words.items()
            if word in names and (word or _UTC.search(headings[i]))
        )
        if len(ranked) > 1 and key in ("lat", "lon"):
            second = row[ranked[1][2]]
            raise refusal(second.at, f"`{shown(second.text)}` is a second column for `{key}`; remove one")
        if ranked:
            columns[key] = ranked[0][2]
    return columns
