"""`maxband runs`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maxband.cli import options
from maxband.cli.solving import solved
from maxband.cli.terminal import emit_json, say, tell
from maxband.errors import InputError, Problem, refusal
from maxband.findings.accepting import reviewed
from maxband.findings.kinds import OF_TRACKS

if TYPE_CHECKING:
    from maxband.read.document.layouts import Layouts
    from maxband.scenario.runs import When
    from maxband.scenario.types import Scenario
    from maxband.traffic.types import TrafficEstimate


@click.command("runs")
@click.argument("file", metavar="SCENARIO", type=options.USER_PATH)
@click.argument("tracks", metavar="[FILE...]", nargs=-1, type=options.USER_PATH)
@click.option("--after", is_flag=True, help="The FILEs were driven under the plan's settings, not today's timing.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@options.time_limit
@options.effort
@options.jobs
def command(
    file: Path,
    tracks: tuple[Path, ...],
    after: bool,
    as_json: bool,
    time_limit: float | None,
    effort: float | None,
    jobs: int | None,
) -> None:
    """Measure travel times, speeds and stops from the GPS tracks that SCENARIO lists, or else from each FILE.

    A track is GPX, NMEA, or CSV with times, latitudes and longitudes. Every signal needs `position: {lat, lon}`.
    """
    from maxband.cli.runs_summary import runs_document, runs_summary
    from maxband.read import inspect
    from maxband.timing.current import current_timing
    from maxband.traffic.estimate import estimate_traffic

    if after and not tracks:
        raise click.UsageError(
            "--after marks the FILEs that are given here. In the scenario, write `when: after`."
        )
    inspection = inspect(file, tracks=not tracks)
    if (scenario := inspection.scenario) is None:
        raise InputError(inspection.problems)
    if tracks:
        scenario = _with_tracks(scenario, tracks, inspection.layouts, "after" if after else "before")
    elif not scenario.runs and not any(finding.kind in OF_TRACKS for finding in scenario.findings):
        message = "there are no tracks; list them under an artery's `runs`, or name them after the scenario"
        raise refusal(scenario.arteries[0].origin.item, message)
    today = current_timing(scenario)
    traffic: dict[When, TrafficEstimate | None] = {
        "before": estimate_traffic(scenario, today) if today else None,
        "after": None,
    }
    counted = any(movement.volume for own in scenario.intersections for movement in own.movements)
    if counted and any(run.when == "after" for run in scenario.runs):
        traffic["after"] = solved(scenario, time_limit, effort, jobs).traffic
    findings = [own for own in scenario.findings if own.kind in (*OF_TRACKS, "distance-disagrees")]
    document = runs_document(scenario, traffic, findings)
    if as_json:
        emit_json(document)
    else:
        say(*runs_summary(scenario, document))
    tell(*(f"{file}: {'warning' if own.is_warning else 'note'}: {own}" for own in findings if not own.accepted))


def _with_tracks(scenario: Scenario, files: Sequence[Path], layouts: Layouts, when: When) -> Scenario:
    """Nothing is drawn on the controllers' clock here, so their times need no zone."""
    from maxband.files.limits import MAX_BYTES
    from maxband.files.text import read_bytes
    from maxband.read.tracks.file import read_track
    from maxband.read.tracks.keys import missing_coordinates
    from maxband.runs.matching import match_track
    from maxband.tables.table import TableFile

    placed = [a for a, artery in enumerate(scenario.arteries) if not missing_coordinates(artery)]
    if not placed:
        raise InputError(
            Problem(a.origin.item, a.origin.subject + missing_coordinates(a)) for a in scenario.arteries
        )
    matches, problems = [], list[Problem]()
    for file in dict.fromkeys(files):
        try:
            track = read_track(TableFile(read_bytes(file, MAX_BYTES), str(file), layouts.of(str(file))))
            matches.append(match_track(scenario, placed, track, when))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    findings = reviewed(
        [*scenario.findings, *(f for match in matches for f in match.findings)], scenario.acceptances
    )
    return replace(scenario, runs=tuple(run for match in matches for run in match.runs), findings=findings)
