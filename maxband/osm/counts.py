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
from maxband.importing.names import KINDS_OF_STREET, QUARTERS, plain_name
from maxband.osm.junctions import CARDINALS
from maxband.osm.sites import Site
from maxband.read.counts.days import days_of
from maxband.read.counts.file import CountFile
from maxband.read.counts.sheets import lines_of
from maxband.runs.projection import LatLon, projected
from maxband.scenario.counts import Count
from maxband.tables.layout import Layout
from maxband.tables.table import TableFile
from maxband.wording import shown

USUAL_DAYS = "Tue-Thu"
SAME_PLACE = 60.0
"""Metres."""
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_FILLERS = {
    "at",
    "and",
    "count",
    "counts",
    "tmc",
    "am",
    "pm",
    "day",
    "week",
    "intersection",
    "location",
    "name",
    "site",
}
_DEGREES = r"(-?\d{1,3}\.\d{3,})"
_POSITIONS = (rf"lat\w*\W*?{_DEGREES}.*?(?:lon|lng)\w*\W*?{_DEGREES}", rf"{_DEGREES}[,; ]+{_DEGREES}")


@dataclass(frozen=True)
class FoundCount:
    path: Path
    intersection: str | None
    """Where the file holds several."""
    count: Count
    date: str | None
    """Where `USUAL_DAYS` would not choose its day."""
    needs_days: bool
    labels: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.path.name + (f", intersection {self.intersection}" if self.intersection else "")

    @property
    def position(self) -> LatLon | None:
        found = next(filter(None, (re.search(own, " ".join(self.labels).lower()) for own in _POSITIONS)), None)
        return (float(found[1]), float(found[2])) if found and abs(float(found[1])) <= 90 else None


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
            for own in _counts_in(path, reasons):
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
    names = {
        name[:2] for interval in found.count.intervals.values() for name, volume in interval.items() if volume
    }
    return (
        ""
        if names <= set(CARDINALS)
        else "it has diagonal approaches, which the map's signals have not, so it is not used"
    )


def _counts_in(path: Path, reasons: list[tuple[str, str]]) -> Iterator[FoundCount]:
    try:
        file = TableFile(read_bytes(path, MAX_BYTES), str(path), Layout())
        counts, lines = CountFile(file), lines_of(file, None).lines
    except InputError as error:
        reasons.append((path.name, _unread(error)))
        return
    for site in counts.intersections:
        named = site if len(counts.intersections) > 1 else None
        line = next(line for line in lines if named is None or named in line.sites)
        titles = [" ".join(filter(None, own_texts(row)))[:300] for row in line.block.above[:40]]
        is_shared = named and any(other.block is line.block and named not in other.sites for other in lines)
        labels = (*line.sites, *([] if is_shared else titles), *([] if named else [path.stem]))
        try:
            yield FoundCount(path, named, *_day_of(counts, named), labels)
        except InputError as error:
            reasons.append((path.name + f", intersection {named}" * bool(named), _unread(error)))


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
    """Those that fit it best. A position decides before any name."""
    if position := found.position:
        site = min(streets, key=lambda site: abs(projected(site.place, position)))
        if abs(projected(site.place, position)) <= SAME_PLACE:
            return [site]
    labels = list(map(_words, found.labels))
    scores = {site: max((_fit(label, *names) for label in labels), default=0) for site, names in streets.items()}
    return [site for site, score in scores.items() if score and score == max(scores.values())]


def _fit(label: list[str], artery: str, others: Sequence[str]) -> int:
    """Above 0 where it names two of a signal's streets, or its cross street and nothing else."""
    rest, scores = f" {' '.join(label)} ", {}
    for name in sorted({artery, *others}, key=lambda name: (-len(name), name)):
        whole = _words(name)
        bare = whole[:-1] if len(whole) > 1 and whole[-1] in KINDS_OF_STREET else whole
        other_kind = rf"(?! (?:{'|'.join(KINDS_OF_STREET)}) )" * (bare != whole)
        for score, pattern in ((2, re.escape(" ".join(whole))), (1, re.escape(" ".join(bare)) + other_kind)):
            if whole and name not in scores and re.search(f" {pattern} ", rest):
                rest, scores[name] = re.sub(f" {pattern} ", " ", rest, count=1), score
    is_all = all(word.isdigit() or word in _FILLERS or word in QUARTERS for word in rest.split())
    is_named = len(scores) > 1 or (is_all and scores.keys() - {artery})
    return sum(scores.values()) + 2 * (len(scores) > 1) if is_named else 0


def _words(text: str) -> list[str]:
    return plain_name(
        re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z][a-z])", " ", text.replace("'", "").replace("’", ""))
    ).split()
