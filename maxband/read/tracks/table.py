"""The fixes of a table with a time, a latitude and a longitude on each line."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median

from maxband.errors import refusal
from maxband.files.dates import SPREADSHEET_DAYS, SPREADSHEET_EPOCH, split_date
from maxband.files.numbers import in_ascii
from maxband.files.sheets import texts_of
from maxband.read.tracks.written import WrittenFix
from maxband.tables.questions import about_column, unanswered
from maxband.tables.sums import is_total
from maxband.tables.table import Table, TableFile, Vocabulary, tables_in
from maxband.wording import shown

_HEADINGS = {
    "lat": ("lat", "latitude", "latns", "latitudens"),
    "lon": ("lon", "long", "lng", "longitude", "lonew", "longitudeew"),
    "north or south": ("ns",),
    "east or west": ("ew",),
    "time": ("timestamp", "datetime", "time", "unixtime", "epoch", "t", "seconds", "elapsedtime", ""),
    "date": ("date",),
    "zone": ("ofst", "offset"),
    "validity": ("valid",),
    "vehicle": ("vehicle", "vehicleid", "trip", "tripid", "run", "runid", "track", "trackid"),
}
_UTC = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[+-] ?\d)")
_ASIDES = re.compile(
    r"\(.*?\)|\[.*?\]|(?<![a-z])(gps|position|local|lcl|deg|degrees|s|ms)(?![a-z/])(?<!/s)|utc|gmt"
)
_UNITS = {"ms|msec|milliseconds": 0.001, "s|secs?|seconds": 1, "mins?|minutes": 60, "h|hrs?|hours": 3600}
_NO_FIX = ("no fix", "nofix", "v", "invalid", "false")
_CLOSING = re.compile(r"(average|mean|summary|end( of \w+)?)\b|total \w", re.IGNORECASE)
_HHMMSS = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-5]\d(?:[.,]\d+)?)")


def _candidates(texts: Sequence[str]) -> dict[str, list[int]]:
    """The columns for each key, the best first. One in UTC is best, since its zone is known."""
    headings = {i: in_ascii(text[:100]) for i, text in enumerate(texts) if text}
    words = {i: re.sub("[^a-z0-9]", "", _ASIDES.sub("", text)) for i, text in headings.items()}
    found = {}
    for key, names in _HEADINGS.items():
        own = [i for i, word in words.items() if word in names and (word or _UTC.search(headings[i]))]
        own = [i for i in own if key != "zone" or "utc" in headings[i]]
        found[key] = sorted(own, key=lambda i: (not _UTC.search(headings[i]), names.index(words[i])))
    return {key: own for key, own in found.items() if own}


def _score(texts: Sequence[str]) -> int:
    keys = _candidates(texts).keys()
    return 2 + bool(keys & {"time", "date"}) if {"lat", "lon"} <= keys else 0


TRACKS = Vocabulary(_score, "time, UTC time, date, lat, lon, vehicle")


def table_fixes(file: TableFile) -> tuple[list[WrittenFix], bool]:
    """With whether the time's heading says that it is UTC."""
    if not (tables := tables_in(file, file.rows(TRACKS), TRACKS)):
        return [], False
    table, fixes = tables[0], []
    head, repeated = texts_of(table.named(table.header[table.key])), list(map(texts_of, table.written))
    columns = _columns(table, head)
    file.account.pass_rows(table.titles)
    for row in table.body:
        texts = texts_of(row)
        label = next(filter(None, texts))
        # A trip may be called Total.
        is_name = columns.get("vehicle") == texts.index(label) and any(":" in text for text in texts[1:])
        if label.startswith("#") or texts in repeated or (_is_closing(label) and not is_name):
            file.account.pass_rows([row])
            continue
        if table.written and any(texts[len(head) :]):
            raise refusal(row[-1].at, "the line has more cells than there are headings; check its commas")
        own = dict.fromkeys(_HEADINGS, "") | {
            key: row[i].checked().text for key, i in columns.items() if i < len(row)
        }
        lat, lon = (
            own["lat"] and own["lat"] + own["north or south"],
            own["lon"] and own["lon"] + own["east or west"],
        )
        if own["validity"].lower() not in _NO_FIX:
            fixes.append(WrittenFix(row[0].at, own["vehicle"], own["time"], lat, lon, own["date"], own["zone"]))
    heading = in_ascii(head[columns.get("time", columns.get("date", 0))])
    clocks = _clocks([fix.time for fix in fixes if fix.time], heading)
    fixes = [_dated(fix._replace(time=clocks.get(fix.time, fix.time))) for fix in fixes]
    _require_seconds([fix for fix in fixes if fix.time])
    return fixes, bool(_UTC.search(heading))


def _require_seconds(fixes: list[WrittenFix]) -> None:
    """`07:15` may be minutes and seconds, or have lost its seconds when a spreadsheet saved it."""
    times = [fix.time for fix in fixes]
    if len(times) < 3 or any(time.count(":") != 1 for time in times):
        return
    if not split_date(times[0])[0] or len({(fix.log, fix.time) for fix in fixes}) < len(times) / 2:
        message = f"`{shown(times[0])}` lacks its hours or its seconds; write all three, as in `07:15:02`"
        raise refusal(fixes[0].at, message)


def _is_closing(label: str) -> bool:
    return not label[0].isdigit() and bool(is_total(label) or _CLOSING.match(label))


def _columns(table: Table, head: list[str]) -> dict[str, int]:
    """The layout's own come first. Of the rest, one that is empty gives way."""
    stated = table.file.layout.columns
    filled = {index for row in table.body[:100] for index, text in enumerate(texts_of(row)) if text}
    candidates = {key: [i for i in own if i in stated] or own for key, own in _candidates(head).items()}
    columns = {key: min(own, key=lambda index: index not in filled) for key, own in candidates.items()}
    meanings = {index: key for key, index in columns.items()}
    is_whole = {"lat", "lon"} <= columns.keys() and columns.keys() & {"time", "date"}
    for index in range(len(head) if is_whole else table.width):
        table.means(index, meanings.get(index, "passed over" if is_whole else ""))
    if not is_whole:
        message = "a track needs columns headed `time`, `lat` and `lon`; add the headings, or give GPX"
        others = [index for index in range(table.width) if index not in meanings] or [table.width]
        raise unanswered(table, [about_column(table, index, message)._replace(at=table.at) for index in others])
    for key in (key for key in ("lat", "lon") if len(candidates[key]) > 1):
        message = f"`{shown(head[candidates[key][1]])}` is a second column for `{key}`; remove one, or ignore it"
        raise unanswered(table, [about_column(table, index, message) for index in candidates[key][1:]])
    return columns


def _clocks(times: list[str], heading: str) -> dict[str, str]:
    """Bare numbers that are no seconds, written out. What they are shows in the heading, or in all together."""
    unit = next((size for words, size in _UNITS.items() if re.search(rf"(?<![a-z:])({words})\b(?!:)", heading)), 0)
    if unit and all(re.fullmatch(r"\d{1,9}([.,]\d+)?", time) for time in times):
        return {time: f"{float(time.replace(',', '.')) * unit:.6f}" for time in times}
    if not times or not all(re.fullmatch(r"\d{1,6}([.,]\d+)?", time) for time in times):
        return {}
    numbers = [float(time.replace(",", ".")) for time in times]
    steps = [abs(b - a) for a, b in pairwise(numbers) if a != b]
    if steps and median(steps) < 0.005 and (max(numbers) < 2 or int(min(numbers)) in SPREADSHEET_DAYS):
        return {time: _of_days(days) for time, days in zip(times, numbers, strict=True)}
    found = {time: _HHMMSS.fullmatch(re.sub(r"^\d+", lambda whole: whole[0].zfill(6), time)) for time in times}
    is_clock = all(found.values()) and any(re.match(r"\d{5}", time) for time in times)
    return {time: ":".join(own.groups()) for time, own in found.items() if own and is_clock}


def _dated(fix: WrittenFix) -> WrittenFix:
    """A number, or a time with its own date, stands without the column of dates."""
    if re.match(r"\d{1,2}:", fix.time):
        return fix._replace(time=f"{split_date(fix.date)[0] or fix.date} {fix.time}{fix.zone}".strip())
    return fix._replace(time=fix.time or fix.date)


def _of_days(days: float) -> str:
    """A spreadsheet's date and time, to the hundredth of a second."""
    moment = datetime.combine(SPREADSHEET_EPOCH, datetime.min.time()) + timedelta(seconds=round(days * 86400, 2))
    return str(moment.time() if days < 2 else moment)
