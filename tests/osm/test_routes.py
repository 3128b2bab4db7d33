"""The way along a street, its speeds, and the customs of its country."""

import pytest

from maxband.importing.names import without_quarter
from tests.osm.maps import CROSSING, Imported, Map, refused, run, street, with_elm


def ends(town):
    return town.cross("Oak Street", 0).cross("Pine Street", 800).mark(0, 800)


def test_a_street_is_followed_from_west_to_east():
    town = ends(Map().way("West Main Street", -200, 0, 400).way("E Main St", 1000, 800, 400))
    imported = Imported(town, "--street", "east main")
    assert imported.links == [("Oak Street", None), ("Pine Street", 800)]
    assert (imported.artery["name"], imported.artery["directions"]) == ("Main Street", "eastbound")
    assert not imported.said()


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("Main Street NW", "Main Street"),
        ("N Street Northwest", "N Street"),
        ("North Avenue West", "North Avenue"),
        ("East Avenue S", "Avenue S"),
        ("West Way", "West Way"),
        ("North", "North"),
    ],
)
def test_a_quarter_that_is_the_name_stays(name, kept):
    assert without_quarter(name) == kept


@pytest.mark.parametrize(
    ("options", "directions", "links"),
    [
        ("--from Oak --to Elm", "eastbound", [("Oak Street", None), ("Elm Street", 300)]),
        ("--from Pine --to Oak", "westbound", [("Pine Street", None), ("Elm Street", 500), ("Oak Street", 300)]),
        ("--from Elm", "eastbound", [("Elm Street", None), ("Pine Street", 500)]),
        ("--to Elm", "eastbound", [("Oak Street", None), ("Elm Street", 300)]),
        ("--to 3", "westbound", [("Pine Street", None), ("Elm Street", 500), ("Oak Street", 300)]),
    ],
)
def test_from_and_to(options, directions, links):
    imported = Imported(with_elm(), *options.split())
    assert (imported.artery["directions"], imported.links) == (directions, links)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--street", "Mian Street"), "did you mean 'Main Street'?"),
        (("--street", "Main", "--from", "Ash"), "which has Oak Street; Elm Street; Pine Street"),
        (("--street", "Main", "--from", "Elm", "--to", "Elm St"), "only one signal"),
        (("--street", "Main", "--from", "Pine", "--to", "Oak"), "one-way in the other direction"),
        (("--street", "Main", "--objective", "traffic"), "add `--counts FOLDER`"),
    ],
)
def test_a_wrong_choice_is_refused(options, message):
    assert message in refused(with_elm(oneway="yes"), *options)


def test_each_carriageway_has_its_own_length():
    town = Map().way("Main Street", -200, 0, 100).way("Main Street", 700, 800, 1000)
    town.way("Main Street", 100, 700, oneway="yes").way("Main Street", 700, (400, 125), 100, oneway="yes")
    assert Imported(ends(town)).signals[1]["distance"] == {"outbound": 800, "inbound": 850}


def test_a_one_way_street_runs_with_its_traffic():
    imported = Imported(with_elm(oneway="-1"))
    assert (imported.artery["directions"], imported.artery["one_way"]) == ("westbound", True)
    assert not imported.said()


def test_a_divided_road_with_a_broken_carriageway_is_not_one_way_in_silence():
    town = Map().way("Main Street", -200, 0, 800, 1000, oneway="yes")
    town.way("Main Street", (200, 20), (0, 20), (-200, 20), oneway="yes")
    town.cross("Oak Street", 0, 0, 20).cross("Pine Street", 800).mark(0, 800)
    assert "so it has one band" in Imported(town).said()


def test_a_gap_is_driven_with_the_signals_in_it():
    town = Map().way("Main Street", -200, 0, 300).way("Town Bridge", 300, 400, 500)
    imported = Imported(ends(town.way("Main Street", 500, 800, 1000)).mark(400, tags=CROSSING))
    assert imported.links[1:] == [("Pedestrian crossing", 400), ("Pine Street", 400)]
    assert "a gap of 100 m before it, which is taken to be driven by Town Bridge" in imported.said()


def test_a_long_gap_makes_two_arteries():
    town = street().way("Park Road", 1000, 1400).way("Main Street", 1400, 1500, 1900, 2000)
    imported = Imported(town.cross("Ash Street", 1500).cross("Bay Street", 1900).mark(1500, 1900))
    assert [own["name"] for own in imported.tree["arteries"]] == [
        "Main Street (Oak Street to Pine Street)",
        "Main Street (Ash Street to Bay Street)",
    ]
    assert "2 arteries" in imported.said("link-left-out")


def test_a_branch_is_named_and_can_be_chosen():
    town = street(300).way("Main Street", 300, (540, 70), (780, 140)).way("Ash Lane", (540, 70), (540, 300))
    assert "(Ash Lane and Main Street) is beyond a gap or on a branch" in Imported(town.mark((540, 70))).said()
    assert Imported(town, "--from", "Oak", "--to", "Ash Lane").links[1] == ("Ash Lane", 550)


def test_no_signal_of_a_ring_is_lost_in_silence():
    corners = [(0, 0), (400, 0), (800, 0), (800, 300), (400, 300), (0, 300)]
    town = Map().way("Main Street", *corners, corners[0]).mark(*corners, tags=CROSSING)
    imported = Imported(town)
    assert [len(own["signals"]) for own in imported.tree["arteries"]] == [4, 2]
    assert "2 arteries" in imported.said("link-left-out")
    assert "turns a corner" in imported.said()


def with_roundabout(clockwise, **tags):
    ring = [(380, 0), (400, -15), (420, 0), (400, 15), (380, 0)]
    town = Map().way("Main Street", -200, 0, 380, **tags).way("Main Street", 420, 800, 1000, **tags)
    town.way(None, *ring[:: -1 if clockwise else 1], junction="roundabout", **tags)
    return town.cross("Oak Street", 0, **tags).cross("Pine Street", 800, **tags).mark(0, 800)


@pytest.mark.parametrize(
    ("clockwise", "limit", "expected"),
    [
        (False, "50", ("right", "metric", 810, 50)),
        (False, "30 mph", ("right", "us", 2657, 30)),
        (True, "30 mph", ("left", "metric", 810, "30 mph")),
    ],
)
def test_a_roundabout_shows_the_side_and_the_limits_the_units(clockwise, limit, expected):
    imported = Imported(with_roundabout(clockwise, maxspeed=limit))
    tree, last = imported.tree, imported.signals[1]
    assert (tree["driving_side"], tree["units"], last["distance"], last["speed"]) == expected
    assert "a roundabout lies between" in imported.said()
    assert not imported.said("assumed")


def test_a_side_that_the_map_does_not_show_is_asked_for():
    assert "taken to keep right" in Imported(street()).said("assumed")
    told = Imported(street(), "--driving-side", "left")
    assert (told.tree["driving_side"], told.said("assumed")) == ("left", "")


def in_two(first, second, at=400):
    return ends(Map().way("Main Street", -200, 0, at, **first).way("Main Street", at, 800, 1000, **second))


def test_two_limits_on_a_link_give_the_speed_that_takes_as_long():
    signal = Imported(in_two({"maxspeed": "30"}, {"maxspeed": "60", "maxspeed_backward": "30"})).signals[1]
    assert signal["speed"] == {"outbound": 40, "inbound": 30}
    assert signal["speed_limit"] == {"outbound": 60, "inbound": 30}


@pytest.mark.parametrize(("beyond", "doubts"), [("70", 2), ("50", 0), ("30", 0), (None, 0)])
def test_a_stop_line_with_a_higher_limit_than_its_link_is_named(beyond, doubts):
    town = Map().way("Main Street", -200, 0, maxspeed=beyond).way("Main Street", 0, 800)
    said = Imported(ends(town.way("Main Street", 800, 1000, maxspeed=beyond))).said()
    named = ("Oak Street on Main Street: the limit at its EB", "Pine Street on Main Street: the limit at its WB")
    assert sum(own in said for own in named) == said.count("stop line") == doubts


@pytest.mark.parametrize(("first", "speed"), [("70", 70), (None, 50), ("DE:urban", 50)])
def test_a_limit_on_little_of_a_link_or_none_is_assumed(first, speed):
    imported = Imported(in_two({"maxspeed": first}, {"maxspeed": None}, at=100))
    assert "speed" not in imported.signals[1]
    assert imported.signals[1]["assumed"]["speed"] == speed
    assert "Pine Street" in imported.said("assumed-speed")


def test_a_limit_with_no_unit_among_miles_is_in_doubt():
    town = with_roundabout(False, maxspeed="30 mph")
    town.ways[0][1]["maxspeed"] = "30"
    assert "taken as km/h" in Imported(town).said()


def test_a_network_describes_each_junction_once():
    town = (
        street().way("Oak Street", (0, 200), (0, 500), (0, 700)).way("Bay Road", (-99, 500), (0, 500), (99, 500))
    )
    imported = Imported(town.mark((0, 500)), "--network")
    main, oak = imported.tree["arteries"]
    assert (oak["directions"], oak["signals"][1]["distance"]) == ("northbound", 500)
    assert oak["signals"][0] == {"name": "Main Street", "id": main["signals"][0]["id"], "speed_limit": 50}
    assert len(imported.scenario.controllers) == 3


def test_the_list():
    Imported(with_elm(oneway="yes"))
    assert run("import", "town.osm", "--list").stdout.splitlines() == [
        "Street       Signals",
        "Main Street        3  one-way",
        "  Oak Street; Elm Street; Pine Street",
    ]
