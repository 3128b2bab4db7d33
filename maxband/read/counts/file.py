"""One intersection's count from a CSV file or a workbook, with its classes of vehicles added up."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

from maxband.errors import InputError, Location, refusal
from maxband.files.sheets import sheet_names, sheet_rows
from maxband.read.counts import words
from maxband.read.counts.doubts import doubts_of
from maxband.read.counts.header import Tally
from maxband.read.counts.intervals import Intervals, intervals_of
from maxband.read.counts.lines import CountSheet, count_sheet
from maxband.scenario.counts import Count
from maxband.wording import listed, shown


def read_count(data: bytes, name: str, sheet: str | None = None, date: str | None = None) -> Count:
    """Raises `InputError`."""
    titles = sheet_names(data, name) if sheet is None else []
    if len(titles) > 1:
        sheets, left_out = _chosen_sheets(data, name, titles)
    else:
        sheets, left_out = {"": count_sheet(sheet_rows(data, name, sheet))}, []
    if not sheets or not all(own.lines for own in sheets.values()):
        message = (
            "this holds no turning-movement count, which has a column of times and a column for each movement, "
            "headed `NBL`, `NBT` and so on, or `Northbound` over `Left`, `Through` and `Right`"
        )
        raise refusal(Location(name), message)
    first = next(iter(sheets.values()))
    if date and date == first.title_date and not any(line.date for line in first.lines):
        date = None
    parts = {title: intervals_of(own.lines, date) for title, own in sheets.items()}
    whole, at = _joined(parts, name), first.lines[0].cell.at
    _refuse_uneven_lines(whole, at)
    left_out += [heading for own in sheets.values() for heading in own.left_out]
    volumes = {start: _motor_vehicles(figures, at) for start, figures in whole.figures.items()}
    return Count(
        source=PurePath(name).name + (f", sheet {sheet}" if sheet else ""),
        step=whole.step,
        intervals=volumes,
        dates=whole.dates or tuple(filter(None, [first.title_date])),
        left_out=tuple(dict.fromkeys(map(shown, left_out))),
        doubts=(*whole.doubts, *doubts_of(volumes, whole.step)),
    )


def _chosen_sheets(data: bytes, name: str, titles: list[str]) -> tuple[dict[str, CountSheet], list[str]]:
    """The one with a count, or one for each class of motor vehicles, or their total. Then those left out."""
    kinds = {title: words.only_class(words.plain_words(title)) for title in titles}
    left_out = [title for title in titles if kinds[title] == words.NOT_MOTOR]
    sheets: dict[str, CountSheet] = {}
    faults: dict[str, InputError] = {}
    for title in (title for title in titles if kinds[title] not in (words.NOT_MOTOR, words.DERIVED)):
        try:
            if (sheet := count_sheet(sheet_rows(data, name, title))).lines:
                sheets[title] = sheet
        except InputError as error:
            faults[title] = error
    found = [title for title in titles if title in sheets or title in faults]
    totals = [title for title in found if kinds[title] == words.TOTAL]
    classes = [title for title in found if kinds[title] not in ("", words.TOTAL)]
    if len(found) > 1:
        if not all(map(kinds.get, found)) or len(totals) > 1 or len(set(map(kinds.get, classes))) < len(classes):
            names = listed([f"`{shown(title)}`" for title in found[:10]])
            message = f"the sheets {names} all hold counts; choose one with `sheet` in `counts`, or with --sheet"
            raise refusal(Location(name), message)
        found = totals if totals and not any(_has_cars(kinds[title]) for title in classes) else classes
    if fault := next((faults[title] for title in found if title in faults), None):
        raise fault
    return {kinds[title]: sheets[title] for title in found}, left_out


def _joined(parts: Mapping[str, Intervals], name: str) -> Intervals:
    """`parts` are by class."""
    first = next(iter(parts.values()))
    if any((part.step, part.figures.keys()) != (first.step, first.figures.keys()) for part in parts.values()):
        message = "the sheets of the classes of vehicles count different times; give each a 0 where it saw none"
        raise refusal(Location(name), message)
    figures = {
        start: {
            tally._replace(
                vehicle_class=f"{kind} {tally.vehicle_class}".strip()
                if kind != words.TOTAL
                else tally.vehicle_class
            ): vehicles
            for kind, part in parts.items()
            for tally, vehicles in part.figures[start].items()
        }
        for start in first.figures
    }
    return replace(first, figures=figures)


def _refuse_uneven_lines(intervals: Intervals, at: Location) -> None:
    """Tables of one sheet with different approaches would leave part of the day with some of them at 0."""
    seen = {frozenset(tally.movement[:2] for tally in figures) for figures in intervals.figures.values()}
    if len(seen) > 1:
        raise refusal(at, "the sheet's tables count different approaches; give them all the same columns")


def _motor_vehicles(figures: Mapping[Tally, float], at: Location) -> dict[str, float]:
    by_class: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for tally, vehicles in figures.items():
        by_class[tally.movement][tally.vehicle_class] += vehicles
    sums = {}
    for movement, classes in by_class.items():
        named = {kind: vehicles for kind, vehicles in classes.items() if kind not in ("", words.TOTAL)}
        if any(map(_has_cars, named)):
            sums[movement] = sum(named.values())
        elif words.TOTAL in classes or not named:
            sums[movement] = classes[words.TOTAL if words.TOTAL in classes else ""]
        elif "" in classes:
            message = f"{movement} is counted with and without the class `{min(named)}`, which it may or may not"
            raise refusal(at, f"{message} include; add `Total` or `Cars` to the plain heading")
        else:
            raise refusal(
                at, f"{movement} is counted only for {listed(sorted(named))}; add its cars, or its total"
            )
    return sums


def _has_cars(vehicle_class: str) -> bool:
    return "goods" not in vehicle_class and any(map(words.LIGHT.fullmatch, vehicle_class.split()))
