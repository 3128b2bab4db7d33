"""The keys `clock` and `runs`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import time, tzinfo

from maxband.errors import InputError
from maxband.files.track_times import stamp_of, zone_of
from maxband.findings.kinds import OF_TRACKS
from maxband.read.counts.signals import FileReader
from maxband.read.document.fields import Fields, Unusable, attempt, written
from maxband.read.document.tree import FAULTY, Node
from maxband.read.streets.drafts import Draft
from maxband.runs.track import Track
from maxband.scenario.runs import ControllerClock, GpsRun, When
from maxband.scenario.types import Artery, Scenario
from maxband.wording import listed, shown


def with_runs(scenario: Scenario, top: Fields, drafts: Sequence[Draft], read: FileReader | None) -> Scenario:
    """Without `read` the tracks are passed over. They are matched only if all else is sound."""
    scenario = replace(scenario, clock=attempt(_clock, top))
    if read is None:
        return replace(scenario, acceptances=tuple(a for a in scenario.acceptances if a.kind not in OF_TRACKS))
    tracks: list[tuple[int, Track, When]] = []
    for a, draft in enumerate(drafts):
        for item in draft.fields.mapping.items_of("runs"):
            entry = draft.fields.about(item, draft.fields.subject)
            if not (found := attempt(_track, entry, read, scenario.clock)):
                continue
            if twin := next((own for b, own, _ in tracks if b == a and _same(own, found[0])), None):
                entry.fault(item, f"this is the same track as `{shown(twin.source)}` above; list it once")
            tracks.append((a, *found))
    if top.faults.problems or top.faults.omissions or not tracks:
        return scenario
    from maxband.runs.matching import match_track

    runs: list[GpsRun] = []
    for a, track, when in tracks:
        if missing := missing_coordinates(scenario.arteries[a]):
            drafts[a].fields.omission(drafts[a].fields.node("runs"), missing)
            continue
        match = match_track(scenario, [a], track, when)
        runs += match.runs
        for finding in match.findings:
            top.faults.note(finding)
    return replace(scenario, runs=tuple(runs))


def missing_coordinates(artery: Artery) -> str:
    """What to tell the user, or nothing if every signal has them."""
    names = [shown(signal.name) for signal in artery.signals if not signal.intersection.lat_lon]
    where = listed([*names[:4], f"{len(names) - 4} more"] if len(names) > 5 else names)
    return where and f"runs need every signal's place; add `position: {{lat: ..., lon: ...}}` at {where}"


def _same(one: Track, other: Track) -> bool:
    return (one.zero, one.logs) == (other.zero, other.logs)


def _clock(top: Fields) -> ControllerClock | None:
    if not top.value("clock"):
        return None
    zero, zone = top.node("clock", "zero"), top.node("clock", "time_zone")
    if zero is None or zone is None:
        message = f"`clock` has no `{'time_zone' if zero else 'zero'}`"
        raise top.omission(top.node("clock"), f"{message}; write `{{zero: 00:00, time_zone: America/Phoenix}}`")
    moment = stamp_of(zero.value)
    if not isinstance(moment, time) or moment.tzinfo or ":" not in zero.value[:3]:
        raise top.fault(zero, f"`zero` is {written(zero)}; give a time of day alone, such as `00:00`")
    return ControllerClock(moment, _zone(top, zone))


def _zone(fields: Fields, node: Node) -> tzinfo:
    if (zone := zone_of(node.value)) is None:
        way_out = "give a name such as `America/Phoenix`, an offset such as `-07:00`, or `UTC`"
        raise fields.fault(node, f"`time_zone` is {written(node)}; {way_out}")
    return zone


def _track(entry: Fields, read: FileReader, clock: ControllerClock | None) -> tuple[Track, When]:
    from maxband.read.tracks.file import read_track

    if entry.mapping.value is FAULTY:
        raise Unusable
    file = entry.node("file") if entry.mapping.is_mapping else entry.mapping
    if file is None:
        raise entry.fault(entry.mapping, "the run has no `file`; name the GPX, NMEA or CSV file")
    zone = entry.node("time_zone")
    try:
        track = read_track(read(file), _zone(entry, zone) if zone else None)
    except InputError as error:
        entry.faults.extend(error.problems)
        raise Unusable from None
    unplaced = "so they cannot be put on the controllers' `clock`"
    if clock and track.zero is None:
        message = f"the times in {written(file)} have no date, or one whose day and month could be swapped"
        way_out = "write them as in `2026-03-17 07:15:02`, or give the file a layout with `date_order`"
        raise entry.fault(file, f"{message}, {unplaced}; {way_out}")
    if clock and track.zero and track.zero.tzinfo is None:
        way_out = f"say which the logger used, as in `{{file: {shown(file.value)}, time_zone: {clock.zone}}}`"
        raise entry.fault(file, f"the times in {written(file)} name no zone, {unplaced}; {way_out}, or `UTC`")
    return track, entry.value("when", default="before")
