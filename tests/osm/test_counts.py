"""Each count goes to its own signal, or to none."""

from pathlib import Path

import pytest

from tests.osm.maps import CROSSING, MAIN, Imported, Map, refused, street, with_elm

THROUGHS = {"EBT": 100, "WBT": 80, "NBT": 20, "SBT": 10}


def count(name, title="", volumes=THROUGHS, days=("2026-04-14",), **columns):
    """An hour a day, with these volumes in each quarter on the first, twice them on the second, and so on."""
    rows = [["Date", "Time", *columns, *volumes]]
    for i, day in enumerate(days, 1):
        figures = [*columns.values(), *(i * own for own in volumes.values())]
        rows += [[day, f"16:{minute:02}", *figures] for minute in (0, 15, 30, 45)]
    path = Path("counts", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'"{title}"\n' * bool(title) + "\n".join(",".join(map(str, row)) for row in rows), "utf-8")


def counted(town=None):
    count("oak.csv")
    return Imported(town or with_elm(), "--counts", "counts")


def files(imported):
    return [own.get("counts") for own in imported.signals]


def hourly(imported, signal=1):
    return dict(imported.scenario.counts.hours[signal].volumes)


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("Elm St.csv", ""),
        ("02_elm_pm.csv", ""),
        ("main-and-elm.csv", ""),
        ("4051_EMainSt-NElmSt.csv", ""),
        ("1.csv", "ELM ST @ W. MAIN ST"),
        ("1.csv", "Intersection of Main Street and Elm Street, Springfield"),
        ("1.csv", "Location: Elm Street"),
        ("1.csv", "Latitude: 0.00010 Longitude: 10.00270"),
        ("1.csv", "Lon 10.00270 Lat 0.00010"),
        ("1.csv", "0.00010, 10.00270"),
        ("elm.csv", "Main Street From West Elm Street From North"),
        ("elm.csv", "PHF 0.925, 0.931"),
    ],
)
def test_a_count_is_matched(name, title):
    count(name, title)
    imported = counted()
    assert files(imported) == ["counts/oak.csv", f"counts/{name}", None]
    assert imported.said("unmatched-count") == "Pine Street on Main Street: no count was found for it."
    assert hourly(imported) == {"EBT": 400, "WBT": 320, "NBT": 80, "SBT": 40}
    assert imported.tree["objective"] == "traffic"


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("main.csv", ""),
        ("elm-and-5.csv", ""),
        ("elm-at-west.csv", ""),
        ("1.csv", "Main Street & Elm Avenue"),
        ("1.csv", "Main Street & Elm Court"),
        ("1.csv", "Main Street & Elm Ridge Road"),
        ("1.csv", "Main Street & Old Elm Street"),
        ("1.csv", "Main Street & Elmwood Street"),
        ("1.csv", "Main Street 200 m east of Elm Street"),
        ("1.csv", "High Street & Elm Street"),
        ("1.csv", "120 Elm Street"),
        ("elm.csv", "High Street & Elm Street"),
        ("main-elm.csv", "Main Street & Ash Street"),
        ("elm.csv", "Main Street & Pine Street"),
        ("elm.csv", "0.00000, 10.00719"),
        ("elm.csv", "0.01000, 10.00270"),
        ("1.csv", "0.00000, 10.00400"),
    ],
)
def test_a_near_miss_is_not(name, title):
    count(name, title)
    imported = counted()
    assert files(imported) == ["counts/oak.csv", None, None]
    assert f"{name}: its names or position fit" in imported.said("unmatched-count")


def test_capitals_and_spaces_make_no_difference():
    count("1.csv", "MAIN ST & MCCLINTOCK BELTLINE")
    assert files(counted(street(300).cross("McClintock Belt Line", 300).mark(300)))[1] == "counts/1.csv"


@pytest.mark.parametrize(("lon", "expected"), [("10.00314", [None, None]), ("10.00355", [None, "counts/1.csv"])])
def test_between_close_signals_a_position_must_be_clear(lon, expected):
    count("1.csv", latitude="0.00000", longitude=lon)
    town = street(300, 400).cross("Ramp Road", 300).cross("Ramp Road", 400).mark(300, 400)
    assert files(counted(town))[1:3] == expected


def test_one_table_of_several_intersections():
    count("a.csv", Intersection="Main St & Pine St")
    count("b.csv", volumes=THROUGHS | {"EBT": 50}, Intersection="Main St & Elm St")
    first, second = Path("counts/a.csv"), Path("counts/b.csv")
    first.write_text(first.read_text() + "\n" + second.read_text().partition("\n")[2])
    second.unlink()
    imported = counted()
    assert [hourly(imported, signal)["EBT"] for signal in (1, 2)] == [200, 400]


@pytest.mark.parametrize(
    ("days", "volume"),
    [
        (("2026-04-13", "2026-04-14", "2026-04-15"), 1000),
        (("2026-04-18",), 400),
        (("2026-04-18", "2026-04-19"), 400),
    ],
)
def test_tuesday_to_thursday_are_averaged_or_else_the_first_day_is_named(days, volume):
    count("elm.csv", days=days)
    count("pine.csv", days=("2026-04-14", "2026-04-15"))
    imported = counted()
    assert hourly(imported)["EBT"] == volume
    assert ("2026-04-18" in imported.said("assumed")) == (volume == 400)


def test_a_second_count_and_what_is_no_count_are_named():
    count("pm/oak.csv")
    count("elm.csv", volumes={"NET": 5, "SWT": 5})
    Path("counts/notes.txt").write_text("Rain all day.")
    said = counted().said("unmatched-count")
    assert "pm/oak.csv: its signal already has the count oak.csv" in said
    assert "elm.csv: it has diagonal approaches" in said
    assert "notes.txt: it could not be read" in said


def test_u_turns_take_the_lane_across_traffic():
    count("elm.csv", volumes=THROUGHS | {"EBU": 5})
    imported = counted(with_elm(turn_lanes_forward="through|through"))
    assert (imported.signals[1]["assumed"]["lane_use"]["EB"], hourly(imported)["EBL"]) == ("LT T", 20)


@pytest.mark.parametrize(("quarter", "phase"), [(39, None), (40, 5)])
def test_a_busy_turn_has_an_arrow(quarter, phase):
    """Against 320 veh/h in one lane, the product is 50,000 at 156 veh/h."""
    count("elm.csv", volumes=THROUGHS | {"EBL": quarter})
    assert counted(with_elm(turn_lanes_forward="left|through")).signals[1]["assumed"]["phases"].get("EBL") == phase


def test_a_count_that_is_turned_round_is_in_doubt():
    count("elm.csv", volumes={"EBT": 100, "WBT": 80, "NBL": 20, "NBR": 10})
    town = street(300).way("Elm Street", 300, (300, 200)).mark(300)
    assert "Elm Street on Main Street: its count has traffic on NBL and NBR" in counted(town).said(
        "doubtful-count"
    )


def test_a_leg_that_only_the_count_shows_has_a_crossing():
    count("1.csv", "0.00000, 10.00270")
    phases = counted(street(300).mark(300, tags=CROSSING)).scenario.controllers[1].phases
    assert {p.name: p.ped_clearance for p in phases} == dict.fromkeys("2468", 10)


def test_the_compass_of_a_skew_street_is_in_doubt():
    assert "call the outbound way EB" in counted(street(town=Map(turned=40))).said("doubtful-count")


def test_a_folder_with_no_count_of_these_signals_is_refused():
    assert "no such folder" in refused(street(), *MAIN, "--counts", "counts")
    count("ash.csv")
    assert "ash.csv: its names or position fit no signal" in refused(street(), *MAIN, "--counts", "counts")
