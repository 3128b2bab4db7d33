"""Which of a folder's counts is of which signal, by the streets or the position that it names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from maxband.errors import InputError, Location, refusal
from maxband.files.limits import MAX_BYTES
from maxband.files.sheets import own_texts
from maxband.files.text import read_bytes
from maxband.findings.types import Finding
from maxband.osm.count_labels import CountLabels, sites_named
from maxband.osm.junctions import CARDINALS
from maxband.osm.sites import Site
from maxband.read.counts.days import days_of
from maxband.read.counts.file import CountFile
from maxband.read.counts.lines import TimedLine
from maxband.read.counts.sheets import lines_of
from maxband.runs.projection import LatLon, projected
from maxband.scenario.counts import Count
from maxband.tables.layout import Layout
from maxband.tables.table import TableFile
from maxband.wording import shown

USUAL_DAYS = "Tue-Thu"
SAME_PLACE = 60.0
"""Metres."""
_ELSEWHERE, _SAME_REGION = 300.0, 50_000.0
"""Metres from every signal, between which a position overrules the names. Beyond, the figures are no position."""
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_LAT, _LON = (rf"(?P<{name}>-?\d{{1,3}}\.\d{{3,}})" for name in ("lat", "lon"))
_POSITIONS = (
    rf"\blat[a-z]*\W*?{_LAT}.*?\b(?:lon|lng)[a-z]*\W*?{_LON}",
    rf"\b(?:lon|lng)[a-z]*\W*?{_LON}.*?\blat[a-z]*\W*?{_LAT}",
    rf"(?<![\d.]){_LAT}[,; ]+{_LON}",
)


@dataclass(frozen=True)
class FoundCount:
    path: Path
    name: str
    """Within the folder, with any intersection."""
    intersection: str | None
    """Where the file holds several."""
    count: Count
    date: str | None
    """Where `USUAL_DAYS` would not choose its day."""
    needs_days: bool
    labels: CountLabels
    position: LatLon | None

    @property
    def movements(self) -> set[str]:
        """Those with any traffic."""
        return {name for interval in self.count.intervals.values() for name, volume in interval.items() if volume}


def matched_counts(
    folder: Path, streets: Mapping[Site, tuple[str, Sequence[str]]]
) -> tuple[dict[Site, FoundCount], list[Finding]]:
    """`streets` has each signal's artery and its other streets. The findings say what was not matched, and why."""
    if not folder.is_dir():
        raise refusal(Location(str(folder)), "there is no such folder of counts")
    matched: dict[Site, FoundCount] = {}
    reasons: list[tuple[str, str]] = []
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~$")):
            for own in _counts_in(path, path.relative_to(folder).as_posix(), reasons):
                sites = _sites_of(own, streets)
                if why := _obstacle(own, sites, matched):
                    reasons.append((own.name, why))
                else:
                    matched[sites[0]] = own
    advice = "If it is of one of these signals, name it in that signal's `counts`."
    return matched, [Finding("unmatched-count", shown(name, 200), f"{why}.", advice) for name, why in reasons]


def _obstacle(found: FoundCount, sites: Sequence[Site], matched: Mapping[Site, FoundCount]) -> str:
    if len(sites) != 1:
        return f"its names or position fit {'several signals' if sites else 'no signal'}, so it is not used"
    if sites[0] in matched:
        return f"its signal already has the count {shown(matched[sites[0]].name, 200)}, so it is not used"
    if any(name[:2] not in CARDINALS or name[3:] for name in found.movements):
        return "it has diagonal approaches or turns, which the map's signals have not, so it is not used"
    return ""


def _counts_in(path: Path, title: str, reasons: list[tuple[str, str]]) -> Iterator[FoundCount]:
    if not str(path).isprintable():
        reasons.append((title, "its name has characters that a scenario cannot hold, so it is not used"))
        return
    try:
        file = TableFile(read_bytes(path, MAX_BYTES), str(path), Layout())
        counts, lines = CountFile(file), lines_of(file, None).lines
    except InputError as error:
        reasons.append((title, _unread(error)))
        return
    for site in counts.intersections:
        named = site if len(counts.intersections) > 1 else None
        line = next(line for line in lines if named is None or named in line.sites)
        titles = [" ".join(filter(None, own_texts(row)))[:300] for row in line.block.above[:40]]
        is_shared = named and any(other.block is line.block and named not in other.sites for other in lines)
        labels = CountLabels((*line.sites, *([] if named else [path.stem])), () if is_shared else tuple(titles))
        position = _position(" ".join((*_coordinates(line), *labels.titles, *labels.names)))
        name = f"{title}, intersection {named}" if named else title
        try:
            yield FoundCount(path, name, named, *_day_of(counts, named), labels, position)
        except InputError as error:
            reasons.append((name, _unread(error)))


def _coordinates(line: TimedLine) -> list[str]:
    """Its columns of latitude and longitude, each after its heading."""
    cells = (f"{line.block.table.heading(i)} {text}".lower() for i, text in enumerate(own_texts(line.row)))
    return sorted(own for own in cells if own.startswith(("lat", "lon", "lng")))


def _position(text: str) -> LatLon | None:
    found = next(filter(None, (re.search(own, text.lower()) for own in _POSITIONS)), None)
    return (float(found["lat"]), float(found["lon"])) if found and abs(float(found["lat"])) <= 90 else None


def _day_of(counts: CountFile, site: str | None) -> tuple[Count, str | None, bool]:
    usual = None
    with suppress(InputError):
        usual = counts.count(site, None, days_of(USUAL_DAYS))
    with suppress(InputError):
        alone = counts.count(site)
        return alone, None if usual or not alone.dates else alone.dates[0], False
    if usual:
        return usual, None, True
    first = counts.count(site, None, days_of("all")).dates[0]
    return counts.count(site, first), first, False


def _unread(error: InputError) -> str:
    problem = error.problems[0]
    return f"it could not be read at line {problem.location.line}: {shown(problem.message.replace('`', ''), 300)}"


def _sites_of(found: FoundCount, streets: Mapping[Site, tuple[str, Sequence[str]]]) -> list[Site]:
    """Those that it may be of. Names that contradict its position leave several."""
    named = sites_named(found.labels, streets)
    if found.position is None:
        return named
    metres = {site: abs(projected(site.place, found.position)) for site in streets}
    nearest = min(metres.values())
    if nearest > SAME_PLACE:
        return [] if _ELSEWHERE < nearest < _SAME_REGION else named
    near = [site for site in streets if metres[site] <= min(2 * nearest, nearest + SAME_PLACE / 2)]
    return [site for site in near if site in named] or [*near, *named]
