"""`maxband counts`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from maxband.cli import options
from maxband.cli.terminal import emit_json, say, tell
from maxband.errors import InputError, Location, Problem, refusal
from maxband.scenario.counts import Count, CountStudy, Period, clock
from maxband.scenario.intersections import DrivingSide, across_traffic

if TYPE_CHECKING:
    from maxband.findings.types import Finding

Schedule = Sequence[tuple[str, Period]]


@click.command("counts")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.USER_PATH)
@click.option(
    "--period", metavar="07:00-09:00", help="Seek the peak hour within these times, not in the whole day."
)
@click.option("--sheet", metavar="NAME", help="The sheet of each workbook, where several hold counts.")
@click.option("--date", metavar="DATE", help="The day, as the files write it, where they hold several.")
@click.option(
    "--driving-side",
    type=click.Choice(["right", "left"]),
    default="right",
    help="With left, U-turns are added to the right turns instead of the left.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(
    files: tuple[Path, ...],
    period: str | None,
    sheet: str | None,
    date: str | None,
    driving_side: DrivingSide,
    as_json: bool,
) -> None:
    """Find the common peak hour of turning-movement counts, and suggest when each plan should run.

    Each FILE is one intersection's count, as CSV or a workbook.
    """
    from maxband.cli.messages import finding_lines
    from maxband.counts.day import day_profile, suggested_schedule
    from maxband.counts.peak import count_findings, no_common_hour, study_of
    from maxband.files.count_times import period_of

    try:
        within = None if period is None else period_of(period)
    except ValueError as error:
        raise click.BadParameter(f"{period!r} {error}.", param_hint="--period") from None
    counts = _read(files, sheet, date)
    study = study_of(counts, within, across_traffic(driving_side))
    if study is None:
        raise refusal(Location(str(files[0])), no_common_hour(counts, within))
    findings = list(count_findings(study))
    schedule = suggested_schedule(day_profile([count for _, count in counts]))
    if as_json:
        emit_json(_document(study, schedule, findings))
    else:
        say(*_text(study, schedule, across_traffic(driving_side).value))
    for finding in findings:
        tell(*finding_lines(Path(finding.place), [replace(finding, place="")]))


def _read(files: Sequence[Path], sheet: str | None, date: str | None) -> list[tuple[str, Count]]:
    from maxband.files.limits import MAX_BYTES
    from maxband.files.text import read_bytes
    from maxband.read.counts.file import read_count

    counts = []
    problems: list[Problem] = []
    for file in files:
        try:
            counts.append((str(file), read_count(read_bytes(file, MAX_BYTES), str(file), sheet, date)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return counts


def _document(study: CountStudy, schedule: Schedule, findings: Sequence[Finding]) -> dict[str, Any]:
    def numbers(volumes: Any) -> dict[str, float]:
        return {name: int(volume) if volume.is_integer() else volume for name, volume in volumes.items()}

    return {
        "peak_hour": clock(study.peak.start),
        "intersections": [
            {
                "file": hour.place,
                "volumes": numbers(hour.volumes),
                "u_turns": numbers(hour.u_turns),
                "phf": hour.phf and round(hour.phf, 4),
                "interval_min": hour.count.step,
                "left_out": list(hour.count.left_out),
            }
            for hour in study.hours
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
        if hour.count.left_out:
            yield f"  Left out: {', '.join(hour.count.left_out)}"
    yield ""
    if schedule:
        yield "Suggested hours for the plans, from this one day"
        yield from (f"  {period}  {plan}" for plan, period in schedule)
    else:
        yield f"Suggesting when each plan should run takes unbroken counts of at least {NEEDED}."
