"""Lanes one by one, further turns, and the figures that bear on a movement's capacity."""

import pytest

from maxband.read import read_scenario_text
from tests.read.helpers import only_problem, pointed_at, street

EIGHT = "splits: {1: 12, 2: 48, 3: 15, 4: 25, 5: 12, 6: 48, 7: 15, 8: 25}"
MEETING = """
maxband: 1
units: metric
cycle: 100
defaults: {speed: 50}
arteries:
- name: Main
  directions: northbound
  defaults: {lane_use: {EB: LTR, WB: LTR}}
  signals: [{name: Oak, green: 50%}, {name: Hub, id: hub, distance: 300, splits: {2: 50, 4: 50, 6: 50, 8: 50}}]
- name: Cross
  directions: eastbound
  signals: [{name: Hub, id: hub, OWN}, {name: Ash, distance: 300, green: 50%}]
"""


def text_of(keys, **options):
    return street(f"{EIGHT}, {keys}", artery="directions: northbound", **options)


def movements(text):
    return {m.name: m for m in read_scenario_text(text).arteries[0].signals[1].intersection.movements}


def lanes(text, approach="NB"):
    return {name[2:]: (m.lanes, m.open_lanes) for name, m in movements(text).items() if name[:2] == approach}


@pytest.mark.parametrize(
    "written", ["NB: L LT T TR", "northbound: l lt t tr", "NB: 'L, L/T, T, T + R'", "NB: L|TL|T|RT"]
)
def test_a_shared_lane_counts_with_its_through(written):
    expected = {"L": (1, (0, 1)), "T": (3, (1, 2, 3)), "R": (0, (3,))}
    assert lanes(text_of(f"lane_use: {{{written}}}")) == expected


def test_where_traffic_keeps_left_the_u_turn_is_on_the_right():
    text = text_of("lane_use: {NB: LT T RU}", top="cycle: 100\ndriving_side: left")
    assert lanes(text) == {"L": (0, (0,)), "T": (2, (0, 1)), "R": (1, (2,)), "U": (0, (2,))}


@pytest.mark.parametrize("own", ["lane_use: {EB: L T T R}", "lanes: {EBL: 1, EBT: 2, EBR: 1}"])
def test_at_a_meeting_an_artery_describes_its_own_approaches(own):
    text = MEETING.replace("OWN", own)
    assert [lanes(text, approach)["T"][0] for approach in ("EB", "WB")] == [2, 1]


@pytest.mark.parametrize(
    ("keys", "at", "words"),
    [
        *(
            (f"lane_use: {{NB: {word}}}", word, "is not one lane")
            for word in ("LTTR", "L/T/T/R", "L/TR", "L / T / R", "L 2T", "L X")
        ),
        ("lane_use: {NB: T L}", "T L", "the through crosses the left"),
        ("lane_use: {NB: L T}, volumes: {NBR: 50}", "L T", "has 50 veh/h, but no lane"),
        ("lane_use: {NB: L T, outbound: T}", "T}", "which are one approach"),
        ("lane_use: {NBT: T}", "NBT", "as in `{NB: L T TR}`"),
        ("lane_use: L T", "L T", "NB, SB, …"),
        ("lane_use: {NB: L LT}, lanes: {NBL: 2}", "2}", "in `lane_use` alone"),
        ("permitted_capacities: {NBL: 300}", "300", "is for right turns"),
        ("conflicting_peds: {NBT: 90}", "90", "is for turns"),
        ("heavy_vehicles: 5", "5}", "did you mean 5%?"),
        ("lost_time_adjust: -11", "-11", "from -10 to 30"),
    ],
)
def test_what_could_be_misread_or_lost_is_refused(keys, at, words):
    problem = only_problem(text := text_of(keys))
    assert words in problem.message and pointed_at(problem, text).startswith(at)


@pytest.mark.parametrize("named", ["", ", phases: {NBU: 5, NBR2: 2}"])
def test_further_turns_go_with_the_main_ones_and_take_no_phase_from_them(named):
    found = movements(text_of("volumes: {NBU: 10, NBL2: 20, NBR2: 30}" + named))
    served = {name[2:]: (m.volume, *m.protected) for name, m in found.items() if name[:2] == "NB"}
    assert served == {
        "U": (10, "5"),
        "L2": (20, "5"),
        "L": (0, "5"),
        "T": (0, "2"),
        "R": (0, "2"),
        "R2": (30, "2"),
    }


def test_a_default_holds_for_the_movements_without_a_figure_of_their_own():
    text = text_of("heavy_vehicles: {NBT: 8%}, lost_time_adjust: {SBT: -2}")
    found = movements(text.replace("speed: 36", "speed: 36, heavy_vehicles: 3%, lost_time_adjust: 1 s"))
    assert [(found[n].heavy_share, found[n].lost_time_adjust) for n in ("NBT", "SBT")] == [(0.08, 1), (0.03, -2)]


@pytest.mark.parametrize(("share", "warned"), [("1", True), ("1%", False), ("100%", False)])
def test_a_bare_one_was_hardly_meant_for_all_trucks(share, warned):
    findings = read_scenario_text(text_of(f"heavy_vehicles: {share}")).findings
    assert any("is read as 100%" in finding.detail for finding in findings) == warned
