"""However a signal is mapped, it is found once, in the middle of its junction."""

import pytest

from tests.osm.maps import CROSSING, LIGHTS, Imported, Map, street, with_elm

THREE = [("Oak Street", None), ("Elm Street", 300), ("Pine Street", 500)]
TWO = [("Oak Street", None), ("Pine Street", 800)]


def divided(*xs, town=None, half=10):
    town = town or Map()
    xs = sorted((-200, 0, *xs, 800, 1000))
    town.way("Main Street", *((x, -half) for x in xs), oneway="yes")
    town.way("Main Street", *((x, half) for x in xs[::-1]), oneway="yes")
    for name, x in (("Oak Street", 0), ("Pine Street", 800)):
        town.cross(name, x, -half, half).mark((x, -half), (x, half))
    return town


def test_a_signal_on_the_junction():
    imported = Imported(with_elm())
    assert imported.links == THREE
    assert imported.signals[1]["position"] == {"lat": 0, "lon": pytest.approx(10.002695)}
    assert not imported.said()


def test_a_signal_at_each_stop_line():
    town = street(275, 300, 315).cross("Elm Street", 300, -20, 0, 20).mark(275, 315, (300, -20), (300, 20))
    assert Imported(town).links == THREE


def test_a_stop_line_belongs_to_the_junction_that_it_faces():
    town = street(265, 275, 300).cross("Elm Street", 300).way("Back Lane", 265, (265, 200))
    assert Imported(town.mark(275, tags=LIGHTS | {"traffic_signals:direction": "forward"})).links == THREE
    backward = Imported(town.mark(275, tags=LIGHTS | {"traffic_signals:direction": "backward"}))
    assert backward.links[1] == ("Back Lane", 265)


@pytest.mark.parametrize("origin", [(0, 10), (-41.3, 174.8), (64.1, -21.9), (-16.8, 179.997185)])
def test_four_nodes_of_two_divided_roads_anywhere_on_earth(origin):
    town = divided(288, 312, town=Map(origin)).cross("Elm Street", 312, -10, 10, oneway="yes")
    town.cross("Elm Street", 288, -10, 10, oneway="-1").mark((288, -10), (288, 10), (312, -10), (312, 10))
    assert Imported(town).links == THREE


def test_a_crossing_on_both_carriageways_is_one_signal_with_a_phase_for_pedestrians():
    imported = Imported(divided(295, 305).mark((295, -10), (305, 10), tags=CROSSING))
    assert imported.links[1] == ("Pedestrian crossing", 300)
    # Two lanes of 3.6 m, a median of 4 m and 3 m of margins, at 3.5 ft/s.
    phases = imported.scenario.controllers[1].phases
    assert {p.name: (p.walk, p.ped_clearance) for p in phases} == {"2": (0, 0), "4": (7, 14), "6": (0, 0)}
    assert not imported.said()


def test_a_junction_that_only_a_crossing_marks_is_in_doubt():
    imported = Imported(street(290, 300).cross("Elm Street", 300).mark(290, tags=CROSSING))
    assert imported.links == THREE
    assert "Elm Street on Main Street: the map marks only a crossing" in imported.said()


def test_lights_with_nothing_to_cross_are_in_doubt():
    assert "no side road or crossing" in Imported(street(300).mark(300)).said()


@pytest.mark.parametrize("kind", ["emergency", "ramp_meter", "level_crossing"])
def test_other_lights_are_left_out(kind):
    assert Imported(street(300).mark(300, tags=LIGHTS | {"traffic_signals": kind})).links == TWO


def diamond():
    town = street(300, 400).mark(300, 400)
    for x, oneway in ((300, "-1"), (400, "yes")):
        town.cross(None, x, -90, 0, 90, highway="motorway_link", oneway=oneway, destination_ref="A 1")
    return town


def test_a_tight_diamond_is_two_signals_and_its_unlabelled_ramp_meters_none():
    assert Imported(diamond().mark((300, -90), (400, 90))).links[1:] == [
        ("A 1 ramps (1)", 300),
        ("A 1 ramps (2)", 100),
        ("Pine Street", 400),
    ]


def test_a_signal_on_a_street_alongside_is_another():
    town = with_elm().way("High Street", (100, 50), (330, 50), (600, 50)).way("Ash Lane", (330, 50), (330, 200))
    assert Imported(town.mark((330, 50))).links == THREE


def test_a_fifth_leg_is_named():
    assert "from Bay Road is left out" in Imported(with_elm().way("Bay Road", 300, (400, 150))).said()


def test_close_signals_are_in_doubt():
    town = street(80).cross("Elm Street", 80).mark(80)
    assert "Elm Street on Main Street: it is only 80 m from" in Imported(town).said()


def test_a_signal_that_stops_only_inbound_traffic_is_named():
    town = divided(300, half=30)
    town.ways[1][0].insert(3, (200, 60))
    town.nodes[200, 60] = CROSSING
    imported = Imported(town, "--from", "Oak", "--to", "Pine")
    assert [name for name, _ in imported.links] == ["Oak Street", "Pine Street"]
    assert "stops only inbound traffic" in imported.said()
