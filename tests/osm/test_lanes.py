"""An approach's lanes and bays, and the phases and times that are assumed for them."""

import pytest

from tests.osm.maps import Imported, Map, street


def approach(town=None, elm=(), **tags):
    """The last 70 m before Elm Street, from the west, have these tags."""
    town = (town or Map()).way("Main Street", -200, 0, 230, lanes=4).way("Main Street", 230, 300, **tags)
    town.way("Main Street", 300, 500, lanes=4).cross("Oak Street", 0).cross("Elm Street", 300, **dict(elm))
    return town.mark(0, 300)


@pytest.mark.parametrize(
    ("tags", "lanes", "bays"),
    [
        ({"turn_lanes_forward": "left|through|through;right"}, "L T TR", {"EBL": 60}),
        ({"turn_lanes_forward": "reverse;left|||right"}, "L T T R", {"EBL": 60, "EBR": 60}),
        ({"turn_lanes_forward": "left|none"}, "L TR", {"EBL": 60}),
        (
            {"turn_lanes_forward": "left||through|right", "vehicle_lanes_forward": "||no|"},
            "L T R",
            {"EBL": 60, "EBR": 60},
        ),
    ],
)
def test_arrows_give_the_lanes_and_bays(tags, lanes, bays):
    signal = Imported(approach(**tags)).signals[1]
    assert (signal["lane_use"], signal["storage"]) == ({"EB": lanes}, bays)


@pytest.mark.parametrize(
    ("tags", "lanes"),
    [
        ({}, "LTR"),
        ({"lanes": 2}, "LTR"),
        ({"lanes": 5, "lanes_backward": 2}, "LT T TR"),
        ({"lanes": 5, "lanes_both_ways": 1}, "L T TR"),
        ({"lanes": 4, "turn_lanes_forward": "right|left"}, "LT TR"),
        ({"lanes": 4, "turn_lanes_backward": "left|through"}, "LT TR"),
    ],
)
def test_without_arrows_they_are_assumed(tags, lanes):
    imported = Imported(approach(**tags))
    assert imported.signals[1]["assumed"]["lane_use"]["EB"] == lanes
    assert "Elm Street on Main Street: the EB" in imported.said("assumed-lanes")


def test_arrows_against_a_one_way_road_are_for_the_next_signal():
    town = approach(elm={"oneway": "-1"}, turn_lanes_forward="left|left|through|right")
    assumed = Imported(town).signals[1]["assumed"]
    assert (assumed["lane_use"]["EB"], assumed["phases"]) == ("T T T R", {"EBT": 2, "SBT": 4, "WBT": 6})


@pytest.mark.parametrize(("turned", "name"), [(40, "EB"), (50, "NB"), (90, "NB"), (180, "WB"), (270, "SB")])
def test_approaches_go_by_the_compass(turned, name):
    imported = Imported(approach(Map(turned=turned), turn_lanes_forward="left|through"))
    elm = next(own for own in imported.signals if own["name"] == "Elm Street")
    assert elm["lane_use"] == {name: "L T"}


def test_a_skew_cross_street_keeps_its_sides():
    town = street(300).way("Elm Street", (140, -120), 300, (460, 120), oneway="yes").mark(300)
    assert Imported(town).signals[1]["assumed"]["phases"] == {"EBT": 2, "WBT": 6, "NBT": 8}


@pytest.mark.parametrize(
    ("side", "arrows", "turn"), [("right", "left|left|through", "EBL"), ("left", "through|right|right", "EBR")]
)
def test_two_lanes_across_traffic_have_an_arrow(side, arrows, turn):
    imported = Imported(approach(lanes=5, turn_lanes_forward=arrows), "--driving-side", side)
    assumed = imported.signals[1]["assumed"]
    assert (assumed["phases"][turn], assumed["rings"]) == (5, ["2 | 4", "5 6 | 8"])
    # Across two lanes and across five: 3.6 m each and 3 m more, at 3.5 ft/s.
    assert {p.name: (p.min_green, p.walk, p.ped_clearance) for p in imported.scenario.controllers[1].phases} == {
        "2": (10, 7, 10),
        "4": (10, 7, 20),
        "5": (5, 0, 0),
        "6": (10, 7, 10),
        "8": (10, 7, 20),
    }


def test_the_lane_in_the_middle_must_be_crossed_too():
    assert Imported(approach(lanes=7)).signals[1]["assumed"]["ped_clearance"][4] == 27


def test_the_yellow_is_for_the_fastest_approach():
    """1 s + (50 + 7) mph × 1.47 ÷ 20 ft/s²."""
    assert Imported(approach(elm={"maxspeed": "50 mph"})).signals[1]["assumed"]["yellow"] == 5.2


def ending_at_a_t():
    town = Map().way("Main Street", -200, 0, 800, lanes=2).cross("Oak Street", 0).mark(0, 800, (800, 500))
    town.way("Pine Street", (800, -200), 800, (800, 500), (800, 700), lanes=6)
    return town.way("Bay Road", (700, 500), (800, 500), (900, 500))


@pytest.mark.parametrize(
    ("streets", "crossings"),
    [
        (["Main"], {"2": 24, "4": 10, "8": 10}),
        (["Main", "Pine"], {"2": 24, "4": 10, "8": 10}),
        (["Pine", "Main"], {"2": 10, "4": 24, "6": 10}),
    ],
)
def test_where_a_street_ends_at_a_t_each_phase_has_its_own_crossing(streets, crossings):
    imported = Imported(ending_at_a_t(), *(word for name in streets for word in ("--street", name)))
    at_t = imported.scenario.arteries[streets.index("Main")].signals[1]
    assert {p.name: p.ped_clearance for p in at_t.intersection.controller.phases} == crossings
    assert "Pine Street on Main Street: the street does not go on" in imported.said()
    assert "as EBL and SBR" in imported.said()
