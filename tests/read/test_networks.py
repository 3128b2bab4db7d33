import pytest
from pytest import approx

from maxband.files.compass import opposite_name
from maxband.read import read_scenario_text
from tests.read.helpers import only_problem, street


def network(top="", **arteries):
    """Each artery as its signals' ids, which name them too: `North="AB"`."""
    text = (
        f"maxband: 1\nunits: us\ncycle: 80\ndefaults: {{speed: 30, distance: 900, green: 30%}}\n{top}\narteries:\n"
    )
    for name, ids in arteries.items():
        text += f"- {{name: {name}, signals: [{', '.join(f'{{id: {id_}}}' for id_ in ids)}]}}\n"
    return text


SQUARE = {"North": "AB", "South": "CD", "West": "AC", "East": "BD"}


def test_a_named_loop_may_be_listed_in_any_order():
    scenario = read_scenario_text(network("loops: {Block: [North, South, west, East]}", **SQUARE))
    assert scenario.loops == (("Block", (0, 2, 1, 3)),)


@pytest.mark.parametrize(
    ("loop", "arteries", "said"),
    [
        ("[North, East, South, West]", SQUARE | {"East": "BX"}, "South does not meet East"),
        ("[North, Eastt, South, West]", SQUARE, "did you mean `East`?"),
        ("[North, West]", SQUARE, "a different intersection at each corner"),
        ("[P, Q, R]", {"P": "AB", "Q": "AC", "R": "AD"}, "a different intersection at each corner"),
        ("[North]", SQUARE, "at least 2"),
    ],
)
def test_a_named_loop_must_close(loop, arteries, said):
    problem = only_problem(network(f"loops: {{Block: {loop}}}", **arteries))
    assert problem.location.line == 5 and said in problem.message


def test_an_id_twice_on_one_artery_is_refused():
    assert "ring road" in only_problem(network(Ring="ABCA")).message


def test_an_id_used_once_is_legal_but_a_near_miss_is_noted():
    assert read_scenario_text(network(P="AB", Q="CD")).notes == ()
    (note,) = read_scenario_text(network(P="AB", Q="bC")).notes
    assert "`B` and `b`" in note


def test_two_arteries_cannot_share_a_name():
    problem = only_problem(network(P="AB", Q="CD").replace("name: Q", "name: P"))
    assert problem.location.line == 8 and "line 7" in problem.message


def test_blocks_over_a_cycle_at_a_meeting():
    assert "120.0%" in only_problem(network(P="AB", Q="BC").replace("30%", "60%")).message


def test_a_faulty_signal_causes_no_false_fault_at_its_meeting():
    text = network(P="AB", Q="BC").replace("{id: B}]", "{id: B, green: 55, half_cycle: true}]")
    assert "55 s?" in only_problem(text.replace("[{id: B}", "[{id: B, half_cycle: true}")).message


def test_the_master_is_one_intersection():
    assert read_scenario_text(network("master: D", **SQUARE)).master == (1, 1)
    assert read_scenario_text(street(top="cycle: 90\nmaster: elm")).master == (0, 1)
    assert "did you mean `Elm`?" in only_problem(street(top="cycle: 90\nmaster: Elms")).message
    twins = street(top="cycle: 90\nmaster: Elm").replace("Oak", "Elm")
    assert "2 intersections" in only_problem(twins).message


def test_ratio_and_weight_from_volumes():
    text = network(P="AB", Q="CDE")
    for name, outbound, inbound in (("P", 1000, 500), ("Q", 200, 400)):
        volumes = f"{{outbound: {{through: {outbound}}}, inbound: {{through: {inbound}, left: 99}}}}"
        text = text.replace(
            f"{name},", f"{name}, ratio: volumes, weight: volumes, defaults: {{volumes: {volumes}}},"
        )
    figures = [figure for a in read_scenario_text(text).arteries for figure in (a.ratio, a.weight)]
    assert figures == approx([0.5, 1, 2, 600 / 1500])


@pytest.mark.parametrize("keys", ["ratio: volumes", "weight: volumes"])
def test_volumes_must_be_there_to_be_used(keys):
    problem = only_problem(street(artery=keys))
    assert problem.location.line == 7 and f"`{keys}` needs" in problem.message


def test_a_queue_estimate_names_what_it_lacks():
    counted = "green: 50%, queue_clearance: volumes, volumes: {outbound: {through: 500}}"
    assert "at Oak, the signal upstream" in only_problem(street(counted)).message
    oak = "green: 50%, volumes: {cross_outbound: {right: 100}}"
    assert "`capacities.outbound.through`" in only_problem(street(counted, oak=oak)).message
    assert (
        "cannot clear"
        in only_problem(street(counted + ", capacities: {outbound: {through: 90}}", oak=oak)).message
    )


@pytest.mark.parametrize(
    ("name", "opposite"),
    [
        ("eastbound", "westbound"),
        ("North", "South"),
        ("WB", "EB"),
        ("NEB", "SWB"),
        ("South-West bound", "North-East bound"),
        ("uptown", None),
        ("Western", None),
    ],
)
def test_a_compass_word_implies_its_opposite(name, opposite):
    assert opposite_name(name) == opposite


def test_other_words_need_both_directions():
    assert "give both" in only_problem(street(artery="directions: uptown")).message
    names = read_scenario_text(street(artery="directions: {inbound: north}")).arteries[0].direction_names
    assert tuple(names) == ("south", "north")


def test_a_position_given_on_one_artery_tells_which_way_the_other_runs():
    scenario = read_scenario_text("""
maxband: 1
units: metric
cycle: 80
defaults: {speed: 50, green: 45%}
arteries:
- name: East
  signals: [{id: x, position: {x: 0, y: 0}}, {name: Y, distance: 400, position: {x: 400, y: 0}}]
- name: South
  signals: [{id: x}, {name: Z, distance: 300, position: {x: 0, y: -300}}]
""")
    assert [artery.signals[0].route.outbound.approach.heading for artery in scenario.arteries] == [90, 180]
