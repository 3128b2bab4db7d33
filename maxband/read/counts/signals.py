"""Lay the peak hour's volumes, trucks and pedestrians under the keys of the signals that name `counts`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import PurePath
from typing import TYPE_CHECKING

from maxband.counts.balance import balance_findings
from maxband.counts.peak import count_findings, no_common_hour, study_of
from maxband.errors import InputError
from maxband.files.count_times import period_of
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields, Unusable, attempt, written
from maxband.read.document.merge import overlay
from maxband.read.document.tree import COUNTED, FAULTY, Node
from maxband.read.streets.drafts import Draft
from maxband.scenario.counts import Count, CountedHour, CountStudy, Period
from maxband.scenario.intersections import Turn
from maxband.scenario.types import Scenario
from maxband.tables.table import TableFile

if TYPE_CHECKING:
    from maxband.read.counts.days import Days
    from maxband.read.counts.file import CountFile

FileReader = Callable[[Node], TableFile]
"""The file that a value names."""
Loader = Callable[[TableFile, str | None], "CountFile"]


def with_counts(
    top: Fields, drafts: list[Draft], across: Turn, read: FileReader
) -> tuple[list[Draft], Period | None, CountStudy | None]:
    """Where a count is at fault, so are the volumes of all that name one, and nothing more is said of them."""
    signals = {(a, s): fields for a, draft in enumerate(drafts) for s, fields in enumerate(draft.signals)}
    naming = {place: f for place, f in signals.items() if (node := f.mapping.get("counts")) and node.value}
    period, days = attempt(_period, top), attempt(_days, top, "days")
    if not naming:
        return drafts, period, None
    from maxband.read.counts.file import CountFile

    load = cache(CountFile)
    is_sound = days or not top.mapping.text_of("days")
    counts = {place: attempt(_count, own, read, load, days) if is_sound else None for place, own in naming.items()}
    sites = {place: fields.mapping.text_of("id") or place for place, fields in naming.items()}
    # An intersection counts once, however many arteries name its count.
    firsts = {site: place for place, site in reversed(sites.items())}
    places = sorted(firsts.values())
    study = None
    if all(counts.values()) and (period or not top.mapping.text_of("period")):
        for place, fields in naming.items():
            if counts[place] != counts[first := firsts[sites[place]]]:
                message = (
                    f"its intersection has other `counts` at {naming[first].label}; name the same, or only one"
                )
                fields.fault(fields.mapping.value["counts"], message)
        named = [(naming[place].label, count) for place in places if (count := counts[place])]
        if (study := study_of(named, period, across)) is None:
            at = top.mapping.get("period") or naming[places[0]].mapping.value["counts"]
            top.fault(at, f"{no_common_hour(named, period)}; mend `period` or the counts")
    if study and (report := top.mapping.get("report")) and report.text_of("set"):
        study = attempt(_with_week, study, top, [naming[place] for place in places], read, load) or study
    hours = dict(zip(places, study.hours, strict=True)) if study else {}
    for place, fields in naming.items():
        signals[place] = _filled(fields, hours.get(firsts[sites[place]]))
    filled = [
        replace(d, signals=tuple(signals[a, s] for s in range(len(d.signals)))) for a, d in enumerate(drafts)
    ]
    return filled, period, study and replace(study, places=tuple(places))


def findings_of_counts(scenario: Scenario) -> Iterator[Finding]:
    if study := scenario.counts:
        yield from count_findings(study)
        for (a, s), hour in zip(study.places, study.hours, strict=True):
            for movement in scenario.arteries[a].signals[s].route:
                if movement and not movement.volume:
                    detail = f"the count has no traffic on the artery's own {movement.words}."
                    yield Finding("doubtful-count", hour.place, detail, "Check `directions`.")
        yield from balance_findings(scenario)


def _period(top: Fields) -> Period | None:
    if (node := top.node("period")) is None:
        return None
    try:
        return period_of(node.value)
    except ValueError as error:
        raise top.fault(node, f"`period` {written(node)} {error}") from None


def _days(top: Fields, *path: str) -> Days | None:
    if (node := top.node(*path)) is None:
        return None
    from maxband.read.counts.days import days_of

    try:
        return days_of(node.value)
    except ValueError as error:
        raise top.fault(node, f"`{'.'.join(path)}` {written(node)} {error}") from None


def _count(fields: Fields, read: FileReader, load: Loader, days: Days | None) -> Count:
    from maxband.read.counts.days import days_of

    def count(days: Days | None) -> Count:
        counts, site = _source(fields, read, load)
        return counts.count(site, fields.value("counts", "date"), days)

    try:
        return count(days)
    except InputError as error:
        with suppress(InputError):
            # Only a choice of days is wanting, which a base may leave to its variants.
            if days is None and count(days_of("all")):
                fields.faults.omissions.update(error.problems)
                raise Unusable from None
        fields.faults.extend(error.problems)
        raise Unusable from None


def _source(fields: Fields, read: FileReader, load: Loader) -> tuple[CountFile, str | None]:
    """A signal's file, and its intersection there."""
    given = fields.node("counts")
    file = fields.node("counts", "file") if given and given.is_mapping else given
    if file is None:
        raise fields.omission(given, "`counts` has no `file`; name the CSV file or the workbook")
    counts, site = load(read(file), fields.value("counts", "sheet")), fields.value("counts", "intersection")
    if site is None and len(counts.intersections) > 1:
        labels = [str(label) for key in ("node", "id", "name") if (label := fields.value(key)) is not None]
        site = next(filter(counts.find, labels), None)
    return counts, site


def _with_week(
    study: CountStudy, top: Fields, signals: list[Fields], read: FileReader, load: Loader
) -> CountStudy:
    """Days that the plan itself does not use can be at fault only where `schedule.days` asks for them.

    Without that key a count's own `date` holds, since the rest of its file may be years older.
    """
    from maxband.read.counts.days import days_of
    from maxband.read.counts.week import counted_week

    asked, weeks = _days(top, "schedule", "days"), []
    for fields in signals:
        counts, site = _source(fields, read, load)
        try:
            weeks.append(
                counts.week(site, None if asked else fields.value("counts", "date"), asked or days_of("all"))
            )
        except InputError as error:
            at, message = error.problems[0].location, error.problems[0].message
            where = f"{PurePath(at.file).name}, line {at.line}"
            if node := top.node("schedule", "days"):
                reason = message.partition(". Mend")[0]
                raise top.fault(node, f"`schedule.days` does not fit {where}: {reason}") from None
            return replace(study, left_out=(where,))
    return replace(
        study,
        week=counted_week([own.days for own in weeks]),
        left_out=tuple(dict.fromkeys(fault for own in weeks for fault in own.left_out)),
        doubts=tuple(f"{f.label}: {doubt}" for f, own in zip(signals, weeks, strict=True) for doubt in own.doubts),
    )


def _filled(fields: Fields, hour: CountedHour | None) -> Fields:
    mapping = fields.mapping
    at = mapping.value["counts"].at

    def node(value: object, key: str) -> Node:
        return Node(value, at, str(value), key, layer=COUNTED)

    if hour is None:
        return replace(fields, mapping=mapping.with_key("volumes", node(FAULTY, "volumes")))
    moving = {name: volume for name, volume in hour.volumes.items() if volume}
    counted = {"volumes": node({name: node(volume, name) for name, volume in moving.items()}, "volumes")}
    if hour.phf:
        by_movement = (own := mapping.get("phf")) and own.is_mapping
        counted["phf"] = node({name: node(hour.phf, name) for name in moving} if by_movement else hour.phf, "phf")
    for key, figures in (("heavy_vehicles", hour.heavy_vehicles), ("conflicting_peds", hour.conflicting_peds)):
        if figures:
            counted[key] = node({name: node(figure, name) for name, figure in figures.items()}, key)
    for key, under in counted.items():
        over = mapping.get(key)
        mapping = mapping.with_key(key, overlay(under, over) if over and over.value is not None else under)
    return replace(fields, mapping=mapping)
