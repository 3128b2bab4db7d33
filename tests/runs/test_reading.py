"""Tracks as loggers write them, and the keys that name them."""

import pickle
from datetime import datetime, time
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from maxband.errors import InputError
from maxband.files.track_times import stamp_of
from maxband.read import inspect, read_scenario
from maxband.read.tracks import file
from maxband.scenario.runs import ControllerClock
from maxband.tables.table import TableFile
from tests.paths import ROOT
from tests.runs.drives import CLOCK, START, csv, drive, gpx, saved, street

FIXES = drive(-100, 1300)
LOCAL = "%Y-%m-%d %H:%M:%S"


def read_track(data, name, zone=None):
    return file.read_track(TableFile(data, name), zone)


def problem(folder, text, **files):
    [only] = inspect(saved(folder, text, **files)).problems
    return str(only)


def test_the_keys_keep_their_meaning():
    scenario = read_scenario(ROOT / "tests" / "read" / "format-1" / "driven.yaml")
    runs = pickle.loads(pickle.dumps(scenario)).runs
    assert [(run.when, run.direction) for run in runs] == [("before", "outbound"), ("after", "inbound")]
    # 14:00:05 in UTC and at -06:00 is 07:00:05 and 13:00:05 in Phoenix.
    assert [scenario.clock.reading(run.start) for run in runs] == approx([16_205, 37_805], abs=0.1)


def test_the_clock_goes_by_the_wall_and_by_the_last_zero():
    clock = ControllerClock(time(1, 0), ZoneInfo("America/New_York"))
    assert clock.reading(datetime.fromisoformat("2026-03-08T11:00Z")) == 6 * 3600  # Summer time began at 02:00.
    assert clock.reading(datetime.fromisoformat("2026-01-08T05:30Z")) == 23.5 * 3600


@pytest.mark.parametrize(
    "text",
    [
        "time,lat,lon\n2026-03-17T14:00:00Z,30.5,-100.25\n2026-03-17T07:00:01.5-07:00,30.5,-100.25",
        "Logger 7\nLongitude;Latitude;Time (UTC)\n"
        "-100,25;30,5;17.03.2026 14:00\n-100,25;30,5;17.03.2026 14:00:01,5",
        "UTC DATE,UTC TIME,LOCAL TIME,LATITUDE,N/S,LONGITUDE,E/W\n"
        "3/17/2026,2:00:00 PM,7:00:00,30.5,N,100.25,W\n3/17/2026,2:00:01.5 PM,7:00:01,30.5,N,100.25,W",
        "timestamp,lat,lng\n1773756000000,3.05e+01,100.25°W\n1773756000500,0,0\n1773756001000,,\n"
        "1773756001500,30.5,-100.25",
        "$GPGGA,140000,3030.000,N,10015.000,W,1,05,1.6,9,M,,M,,\n$GPRMC,140000,A,3030.000,N,10015.000,W,0,0,170326,,\n"
        "$GPRMC,140000.5,V,3131.000,N,10015.000,W,0,0,170326,,\n$GNRMC,140001,A,3131.000,N,10015.000,W,0,0,170326,,*00\n"
        "$GPGSV,3,3,09\nNMEA,$GNRMC,140001.50,A,3030.000,N,10015.000,W,0,0,170326,,\n$GPRMC,14000",
        "UTC date,UTC time,Latitude N/S,Longitude E/W\n20260317,140000,30.5N,100.25W\n"
        "20260317,140001.5,30.5N,100.25W",
        "time UTC,lat,lon\n46098.583333333,N 30°30',100°15′00″W\n"
        "46098.583350694,30.5,-100.25\nTotal,2 fixes,0.0 km",
        "date,UTC time,lat,lon\n2026-03-17 00:00,14:00,30.5,-100.25\n2026-03-17 00:00,14:00:01.5,30.5,-100.25",
        "UTC date,UTC time,lat,lon\n46098,0.583333333,30.5,-100.25\n46098,0.583350694,30.5,-100.25",
        "Lcl Date,Lcl Time,UTCOfst,lat,lon,Valid\n2026-03-17,06:59:00,-07:00,1,1,No fix\n"
        "2026-03-17,07:00:00,-07:00,30.5,-100.25,SPS\n2026-03-17,07:00:01.5,-07:00,30.5,-100.25,SPS",
        "time,lat,lon,timestamp_ms\n2026-03-17T14:00:00Z,30.5,-100.25,\n2026-03-17T14:00:01.5Z,30.5,-100.25,",
        '\n<g:gpx xmlns:g="x"><g:time>2020-01-01T00:00:00Z</g:time><g:trk><g:trkseg>'
        '<g:trkpt lat="30.5" lon="-100.25">'
        '<g:time>2026-03-17T14:00:00</g:time></g:trkpt></g:trkseg><g:trkseg><g:trkpt lon="-100.25" lat="30.5">'
        "<g:time> 2026-03-17T14:00:01.500Z </g:time></g:trkpt></g:trkseg></g:trk></g:gpx>",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_one_track_as_loggers_write_it(text, encoding):
    track = read_track(text.encode(encoding), "folder/a.txt")
    assert (track.source, track.zero) == ("a.txt", START)
    assert track.logs == (((0, (30.5, -100.25)), (1.5, (30.5, -100.25))),)


@pytest.mark.parametrize(
    "times",
    [
        ("23:59:59", "00:00:01"),
        ("7", "9"),
        ("071559", "071601"),
        ("26159", "26161"),
        ("03/04/2026 7:00:00", "03/04/2026 7:00:02"),
    ],
)
def test_times_without_a_sure_date_still_give_seconds(times):
    track = read_track("time,lat,lon\n{},30,5\n{},30,5".format(*times).encode(), "a.csv")
    assert (track.zero, [fix.time for fix in track.logs[0]]) == (None, [0, 2])


def test_a_column_headed_utc_is_utc_whatever_zone_is_given():
    text = "Local time,UTC time,lat,lon\n2026-03-17 07:00:00,2026-03-17 14:00:00,30,5"
    assert read_track(text.encode(), "a.csv", ZoneInfo("America/Phoenix")).zero == START


def test_cells_padded_with_zero_bytes():
    track = read_track(b"INDEX,DATE,TIME,LATITUDE N/S,LONGITUDE E/W\n1\0\0,260317,071500,30.5S,005.5E\n", "a.csv")
    assert (track.zero, track.logs) == (None, (((0, (-30.5, 5.5)),),))


def test_vehicles_in_one_table_are_told_apart():
    track = read_track(b"vehicle,t,lat,lon\na,0,30,5\nb,0,31,5\na,1,30,5\nb,1,31,5", "a.csv")
    assert [[fix.point[0] for fix in log] for log in track.logs] == [[30, 30], [31, 31]]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('<!DOCTYPE gpx [\n<!ENTITY a "b">]><gpx>&a;</gpx>', 2, "entity"),
        ('<gpx>\n<trk>\n<trkpt lat="3', 3, "damaged"),
        ("<kml/>", 1, "not GPX"),
        ('<gpx><trk><trkpt lat="30" lon="5"/></trk></gpx>', 1, "no point with a time"),
        ('<gpx>\n<trkpt lat="30" lon="5"><time>soon</time></trkpt></gpx>', 2, "`soon` is no time"),
        ("", 1, "empty"),
        ("time,x,y\n1,2,3", 1, "columns headed"),
        ("time,lat,lon\n1,30,5\n2,-100,30", 3, "latitude is not in decimal degrees"),
        ("time,lat,lon\n1,30,5,5,5", 2, "more cells"),
        ("time,lat,lon\n2026-03-17 07:00Z,30,5\n2026-03-17 07:01,30,5", 3, "alike"),
        ("time,lat,lon\n146098.29167,30,5\n146098.29168,30,5", 2, "not seconds"),
    ],
)
def test_a_bad_track_is_refused_at_its_line(text, line, words):
    with pytest.raises(InputError) as caught:
        read_track(text.encode(), "a")
    [only] = caught.value.problems
    assert only.location.line == line and words in only.message


def test_a_track_has_a_size_limit(tmp_path):
    assert "limit of 10 MB" in problem(tmp_path, street(), drive_gpx=gpx(FIXES) + " " * 10_000_000)


def test_a_zone_is_asked_for_only_where_it_matters(tmp_path):
    files = {"a_csv": csv(FIXES, LOCAL)}
    assert "{file: a.csv, time_zone: America/Phoenix}" in problem(
        tmp_path, street(runs="[a.csv]", top=CLOCK), **files
    )
    assert read_scenario(saved(tmp_path, street(runs="[a.csv]"))).runs[0].travel_time == approx(120, abs=0.1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"top": "clock: {zero: 00:00}"}, "no `time_zone`"),
        ({"top": "clock: {zero: 00:00, time_zone: EST}"}, "give a name such as"),
        ({"top": "clock: {zero: 00:00, time_zone: America/Nowhere}"}, "give a name such as"),
        ({"top": "clock: {zero: 25:00, time_zone: UTC}"}, "a time of day"),
        ({"top": CLOCK, "runs": "[a.csv]"}, "have no date"),
        ({"runs": "[{when: after}]"}, "no `file`"),
        ({"runs": "[{file: drive.gpx, when: later}]"}, "after"),
        ({"runs": "[drive.gpx, {file: drive.gpx, when: after}]"}, "same track"),
        ({"runs": "[drives.gpx]"}, "did you mean drive.gpx"),
    ],
)
def test_bad_keys(tmp_path, options, words):
    assert words in problem(tmp_path, street(**options), drive_gpx=gpx(FIXES), a_csv=csv(FIXES, "%H:%M:%S"))


def test_runs_need_every_position(tmp_path):
    text = street().replace("position: {lat: 30.0000000, lon: -100.0000000}", "position: {x: 0, y: 0}")
    assert "lon: ...}` at A" in problem(tmp_path, text, drive_gpx=gpx(FIXES))
    assert "has no `lon`" in problem(tmp_path, street().replace(", lon: -100.0000000", ""))


def test_a_run_outside_the_plans_period_is_doubtful(tmp_path):
    for period, count in (("06:30-09:00", 0), ("16:00-18:00", 1)):
        path = saved(tmp_path, street(top=f"{CLOCK}\nperiod: {period}"), drive_gpx=gpx(FIXES))
        assert sum("outside this plan's period" in note for note in read_scenario(path).notes) == count


@pytest.mark.parametrize("units", ["metric", "us"])
def test_latitude_and_longitude_place_the_signals_in_metres(tmp_path, units):
    text = street([0, 400, 400 + 500j], ["400 m", "500 m"], runs="[]").replace("metric", units)
    scenario = read_scenario(saved(tmp_path, text))
    assert [complex(*own.position) for own in scenario.intersections] == approx([0, 400, 400 + 500j], abs=0.1)
    assert not [own for own in scenario.findings if own.kind == "distance-disagrees"]


def test_a_table_may_give_the_positions(tmp_path):
    text = street(runs="[]").partition("  signals:")[0] + "  signals: a.csv"
    table = "Name,Distance,Latitude,Longitude\nA,,30,-100\nB,400,30,-99.995854"
    assert read_scenario(saved(tmp_path, text, a_csv=table)).intersections[1].position == approx((400, 0), abs=0.1)


def test_a_distance_that_disagrees_with_the_positions(tmp_path):
    findings = read_scenario(saved(tmp_path, street(distances=[1312, 560, 200], runs="[]"))).findings
    assert [(own.kind, own.place) for own in findings] == [("distance-disagrees", f"{s} on Main") for s in "BD"]
    assert "1,312 m from the one before, but their positions are 400 m apart" in findings[0].detail


def test_an_impossible_offset_is_no_time_rather_than_a_local_one():
    assert stamp_of("2026-03-02T08:00:00+25:00") is None
    assert (
        stamp_of("2026-03-02T08:00:00+02:00").timestamp()
        == datetime(2026, 3, 2, 6, tzinfo=ZoneInfo("UTC")).timestamp()
    )


@pytest.mark.parametrize(
    ("heading", "times"),
    [("Time (min)", "0 0.05 0.1"), ("time_ms", "500 3500 6500"), ("Time (s)", "12057 12060 12063")],
)
def test_the_unit_in_the_times_heading_counts(heading, times):
    text = "\n".join([f"{heading},lat,lon", *(f"{time},30.5,-100" for time in times.split())])
    assert [fix.time for fix in read_track(text.encode(), "a").logs[0]] == approx([0, 3, 6])


@pytest.mark.parametrize("times", [("00:01", "00:02", "00:03"), ("3/17/2026 7:15",) * 3])
def test_times_without_hours_or_seconds_are_refused(times):
    text = "\n".join(["time,lat,lon", *(f"{time},30.5,-100" for time in times)])
    with pytest.raises(InputError, match="lacks its hours or its seconds"):
        read_track(text.encode(), "a")
