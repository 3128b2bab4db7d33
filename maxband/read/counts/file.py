"""The counts of a CSV file or a workbook: each intersection's day, or its mean of several."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePath

from maxband.counts.means import mean_of
from maxband.errors import InputError, refusal
from maxband.files.spelling import folded
from maxband.read.counts.day import day_of
from maxband.read.counts.days import Days, chosen_days, told, weekdays_by_date
from maxband.read.counts.doubts import doubts_of_days
from maxband.read.counts.intervals import with_midnights
from maxband.read.counts.joining import absent_in
from maxband.read.counts.lines import TimedLine
from maxband.read.counts.sheets import lines_of
from maxband.read.counts.tallies import Tally
from maxband.read.counts.week import SiteWeek, site_week
from maxband.scenario.counts import Count
from maxband.tables.table import TableFile
from maxband.wording import shown


class CountFile:
    """It is read once, however many intersections take their counts from it. Raises `InputError`."""

    def __init__(self, file: TableFile, sheet: str | None = None) -> None:
        self._file, self._sheet, self._read = file, sheet, lines_of(file, sheet)
        self._sites: dict[str, list[TimedLine]] = defaultdict(list)
        names: dict[str, str] = {}
        for line in self._read.lines:
            site = line.sites[0] if line.sites else ""
            self._sites[names.setdefault(_key(site), site)].append(line)
        if "" in self._sites and len(self._sites) == 2:
            self._sites = {max(self._sites): self._read.lines}
        self.intersections = list(self._sites)
        """As the file names them. One that it does not name is empty."""

    def find(self, name: str) -> list[str]:
        """The intersections with that number or name."""
        return [site for site, lines in self._sites.items() if _key(name) in map(_key, (site, *lines[0].sites))]

    def count(self, intersection: str | None = None, date: str | None = None, days: Days | None = None) -> Count:
        site = self._site(intersection)
        try:
            return self._count(site, date, days)
        except InputError as error:
            subject = f"intersection `{shown(site)}`: " if len(self._sites) > 1 else ""
            raise InputError(replace(own, message=subject + own.message) for own in error.problems) from None

    def week(self, intersection: str | None, date: str | None, days: Days) -> SiteWeek:
        lines, order = with_midnights(self._sites[self._site(intersection)]), self._file.layout.date_order
        absent, weekdays = absent_in(lines), weekdays_by_date(lines, order)
        counts, left_out = [], []
        for own in chosen_days(lines, date, days, order):
            try:
                count = _day(own, absent, weekdays)
                if not any(any(interval.values()) for interval in count.intervals.values()):
                    raise refusal(own[0].cell.at, "a day with no vehicles would pass for one to run free")
                counts.append(count)
            except InputError as error:
                at = error.problems[0].location
                left_out.append(f"{own[0].date} in {PurePath(at.file).name}, line {at.line}")
        return site_week(counts, left_out)

    def _count(self, site: str, date: str | None, days: Days | None) -> Count:
        lines, order = with_midnights(self._sites[site]), self._file.layout.date_order
        each = chosen_days(lines, date, days, order)
        absent, weekdays = absent_in(lines), weekdays_by_date(lines, order)
        counts = [_day(own, absent, weekdays) for own in each]
        if len({count.step for count in counts}) > 1:
            raise refusal(
                lines[0].cell.at, "the days have intervals of different lengths; choose days that are alike"
            )
        whole = counts[0] if len(counts) == 1 else replace(mean_of(counts), doubts=tuple(doubts_of_days(counts)))
        used = {id(line.row) for own in each for line in own} if self._read.doubts else set()
        doubts = [doubt for line, doubt in self._read.doubts if id(line.row) in used]
        chosen = (self._sheet and f"sheet {self._sheet}", f"intersection {site}" * (len(self._sites) > 1))
        return replace(
            whole,
            source=", ".join([PurePath(self._file.name).name, *filter(None, chosen)]),
            left_out=tuple(dict.fromkeys(map(shown, self._read.left_out))),
            doubts=tuple(dict.fromkeys((*doubts, *whole.doubts))),
        )

    def _site(self, name: str | None) -> str:
        found = self.intersections if name is None else [name] if name in self._sites else self.find(name)
        if len(found) == 1:
            return found[0]
        at, every = self._sites[self.intersections[-1]][0].cell.at, told(found or self.intersections)
        if found:
            way_out = "choose one with `intersection` in `counts`, or with --intersection"
            raise refusal(at, f"the table counts several intersections, {every}; {way_out}")
        raise refusal(
            at, f"no line is of the intersection `{shown(name or '')}`; the count has {every or 'no names'}"
        )


def _day(lines: Sequence[TimedLine], absent: set[Tally], weekdays: Mapping[str, int]) -> Count:
    known = frozenset(weekdays[line.date] for line in lines if line.date in weekdays)
    return replace(day_of(lines, absent), weekdays=known)


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """A spreadsheet makes 7 of 007."""
    return re.sub(r"^0*(\d+)(\.0+)?$", r"\1", folded(name).strip('="'))
