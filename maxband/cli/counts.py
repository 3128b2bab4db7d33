"""`maxband counts`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from maxband.cli import options
from maxband.cli.terminal import emit_json, say, tell
from maxband.errors import InputError, Location, Problem, refusal
from maxband.scenario.counts import Count, CountStudy, Period, clock
from maxband.scenario.intersections import DrivingSide, across_traffic

if TYPE_CHECKING:
    from maxband.findings.types import Finding
    from maxband.read.counts.days import Days
    from maxband.tables.account import Account
    from maxband.tables.table import TableFile

Schedule = Sequence[tuple[str, Period]]


class _Found(NamedTuple):
    file: TableFile
    place: str
    intersection: str
    counted: Count


@click.command("counts")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.USER_PATH)
@click.option(
    "--period", metavar="07:00-09:00", help="Seek the peak hour within these times, not in the whole day."
)
@click.option("--sheet", metavar="NAME", help="The sheet of each workbook, where several hold counts.")
@click.option("--date", metavar="DATE", help="The day, in any spelling, where the files hold several.")
@click.option(
    "--days", metavar="Tue-Thu", help="Average these days: by weekday, `weekdays`, `all`, or a list of dates."
)
@click.option(
    "--intersection",
    "intersections",
    metavar="NAME",
    multiple=True,
    help="Of a table of several intersections, take this one, by number or name. The default is all.",
)
@click.option(
    "--layouts",
    metavar="SCENARIO",
    type=options.USER_PATH,
    help="Read the files by the `layouts` in this YAML file.",
)
@click.option(
    "--driving-side",
    type=click.Choice(["right", "left"]),
    default="right",
    help="With left, U-turns are added to the right turns instead of the left.",
)
@options.explain
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(
    files: tuple[Path, ...],
    period: str | None,
    sheet: str | None,
    date: str | None,
    days: str | None,
    intersections: tuple[str, ...],
    layouts: Path | None,
    driving_side: DrivingSide,
    explain: bool,
    as_json: bool,
) -> None:
    """Find the common peak hour of turning-movement counts, and suggest when each plan should run.

    Each FILE is the count of one intersection or of several, as CSV or a workbook.
    """
    from maxband.cli.messages import finding_lines, reading_lines
    from maxband.counts.day import day_profile, suggested_schedule
    from maxband.counts.peak import count_findings, no_common_hour, study_of
    from maxband.files.count_times import period_of
    from maxband.read.counts.days import days_of

    try:
        within = None if period is None else period_of(period)
    except ValueError as error:
        raise click.BadParameter(f"{period!r} {error}.", param_hint="--period") from None
    try:
        averaged = None if days is None else days_of(days)
    except ValueError as error:
        raise click.BadParameter(f"{days!r} {error}.", param_hint="--days") from None
    if date and days:
        raise click.UsageError("--date takes one day and --days averages several. Give one of them.")
    found = _read(files, layouts, sheet, intersections, date, averaged)
    counts = [(own.place, own.counted) for own in found]
    study = study_of(counts, within, across_traffic(driving_side))
    if study is None:
        raise refusal(Location(str(files[0])), no_common_hour(counts, within))
    findings = list(count_findings(study))
    schedule = suggested_schedule(day_profile([count for _, count in counts]))
    if as_json:
        emit_json(_document(study, found, schedule, findings, explain))
    else:
        say(*reading_lines(dict.fromkeys(own.file for own in found if explain)))
        say(*_text(study, schedule, across_traffic(driving_side).value))
    for finding in findings:
        tell(*finding_lines(finding.place, [replace(finding, place="")]))


def _read(
    files: Sequence[Path],
    layouts: Path | None,
    sheet: str | None,
    wanted: Sequence[str],
    date: str | None,
    days: Days | None,
) -> list[_Found]:
    from maxband.files.limits import MAX_BYTES
    from maxband.files.text import read_bytes
    from maxband.read.counts.file import CountFile
    from maxband.read.reading import read_layouts
    from maxband.tables.layout import Layout
    from maxband.tables.table import TableFile

    given = read_layouts(layouts) if layouts else None
    found = []
    problems: list[Problem] = []
    for path in files:
        try:
            file = TableFile(read_bytes(path, MAX_BYTES), str(path), given.of(str(path)) if given else Layout())
            counts = CountFile(file, sheet)
            several = len(counts.intersections) > 1
            own = [name for name in wanted if counts.find(name) or len(files) == 1] or wanted
            for site in own if wanted and (several or len(files) == 1) else counts.intersections:
                count = counts.count(site, date, days)
                found.append(_Found(file, f"{path}, intersection {site}" if several else str(path), site, count))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return found


def _document(
    study: CountStudy, found: Sequence[_Found], schedule: Schedule, findings: Sequence[Finding], explain: bool
) -> dict[str, Any]:
    def reading(account: Account) -> dict[str, Any]:
        columns = [
            {"sheet": at.sheet or None, "line": at.line, "column": column, "heading": heading, "meaning": meaning}
            for at, column, heading, meaning in account.in_order()
        ]
        return {"columns": columns, "passed_over": list(account.passed)} if explain else {}

    def numbers(volumes: Any) -> dict[str, float]:
        return {name: int(volume) if volume.is_integer() else volume for name, volume in volumes.items()}

    return {
        "peak_hour": clock(study.peak.start),
        "intersections": [
            {
                "file": own.file.name,
                "intersection": own.intersection or None,
                "dates": list(hour.count.dates),
                "volumes": numbers(hour.volumes),
                "u_turns": numbers(hour.u_turns),
                "heavy_vehicles": numbers(hour.heavy_vehicles),
                "conflicting_peds": numbers(hour.conflicting_peds),
                "phf": hour.phf and round(hour.phf, 4),
                "interval_min": hour.count.step,
                "left_out": list(hour.count.left_out),
                **reading(own.file.account),
            }
            for own, hour in zip(found, study.hours, strict=True)
        ],
        "schedule": [{"plan": plan, "start": clock(start), "end": clock(end)} for plan, (start, end) in schedule],
        "warnings": [str(finding) for finding in findings if finding.is_warning],
        "notes": [str(finding) for finding in findings if not finding.is_warning],
    }


def _text(study: CountStudy, schedule: Schedule, across: str) -> Iterator[str]:
    from maxband.cli.tables import text_table
    from maxband.counts.day import NEEDED

    yield f"Peak hour {study.peak}" + (f", within {study.period}" if study.period else "")
    for hour in study.hours:
        factor = f"peak hour factor {hour.phf:.2f}" if hour.phf else "no peak hour factor"
        yield from ("", f"{hour.place}: {sum(hour.volumes.values()):g} veh/h, {factor}")
        rows = (
            (way, *(f"{hour.volumes[way + turn]:g}" if way + turn in hour.volumes else "-" for turn in "LTR"))
            for way in dict.fromkeys(name[:2] for name in hour.volumes)
        )
        yield from text_table([("", "Left", "Through", "Right"), *rows])
        if hour.u_turns:
            yield f"  U-turns, counted among the {across} turns: {sum(hour.u_turns.values()):g}"
        if hour.count.days > 1:
            yield f"  The mean of {hour.count.days} days, from {hour.count.dates[0]} to {hour.count.dates[-1]}"
        if heavy := [f"{name} {share:.1%}" for name, share in hour.heavy_vehicles.items() if share]:
            yield f"  Trucks and buses: {', '.join(heavy)}"
        if people := [f"{name} {people:g}" for name, people in hour.conflicting_peds.items() if people]:
            yield f"  Pedestrians that each turn meets: {', '.join(people)}"
        if hour.count.left_out:
            yield f"  Left out of the volumes: {', '.join(hour.count.left_out)}"
    yield ""
    if schedule:
        days = "these days" if any(hour.count.days > 1 for hour in study.hours) else "this one day"
        yield f"Suggested hours for the plans, from {days}"
        yield from (f"  {period}  {plan}" for plan, period in schedule)
    else:
        yield f"Suggesting when each plan should run takes unbroken counts of at least {NEEDED}."
