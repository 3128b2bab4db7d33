from itertools import combinations, pairwise
from random import Random

import pytest
import yaml

from maxband.importing.scenario_text import Aim
from maxband.plan.make import make_plan
from maxband.read import read_scenario_text
from maxband.simulation.study import study_of
from maxband.timing.current import current_timing
from maxband.traffic.estimate import estimate_traffic
from maxband.utdf import export_timing, import_network, import_streets
from maxband.utdf.weighting import part_ends
from tests.utdf.town import TWO_PHASE, Plan, Town, grid, main_street, parsed, with_cell


def long_street(split=45):
    """Signals 1,000 ft apart, but 2,000 ft on each side of node 5. Each through carries 600 + its node."""
    town = Town()
    town.node(900, -500, 0)
    for node in range(1, 12):
        x = 1000 * (node - 1 + (node >= 5) + (node >= 6))
        town.signal(node, x, 0, TWO_PHASE, Plan(f"2:{split} | 4:{100 - split}", start=7 * node % 100, reference=2))
    town.node(901, x + 500, 0)
    town.street("Main Street", 900, *range(1, 12), 901)
    for node in range(1, 12):
        town.side_street(f"Road {node}", node)
    return town


def network(town, objective=None):
    return import_network(parsed(town).model, aim=Aim(objective))


def parts(scenario):
    return [([signal.intersection.node for signal in a.signals], a.weight) for a in scenario.arteries]


def test_a_long_street_is_cut_at_its_loneliest_signal_and_weighted_by_vehicles_times_signals():
    # 4 links of about 603 veh/h, and 6 of about 608.
    assert parts(network(long_street()).scenario) == [([1, 2, 3, 4, 5], 2.4), ([5, 6, 7, 8, 9, 10, 11], 3.6)]


def test_a_short_street_is_cut_where_it_could_have_no_band():
    # At 44 ft/s, 1,100 ft take a quarter of the cycle. Equal bands lose 25 s on such a link, less 2.8 s for a
    # slower speed: greens of 30 s leave 7.8 s, under 12% of the cycle. At 2,200 ft they lose nothing.
    def street(gap):
        town = Town()
        for node in (0, 4):
            town.node(900 + node, gap * node, 0)
        for node in (1, 2, 3):
            town.signal(node, gap * node, 0, TWO_PHASE, Plan("2:35 | 4:65", reference=2))
            town.side_street(f"Road {node}", node)
        town.street("Main Street", 900, 1, 2, 3, 904)
        return [nodes for nodes, _ in parts(network(town).scenario)]

    assert (street(1100), street(2200)) == ([[1, 2], [2, 3]], [[1, 2, 3]])


def test_a_long_street_that_can_have_wide_bands_is_left_whole():
    # Alternate signals half a cycle apart lose about 25 s of a green of 70 s.
    assert parts(network(long_street(split=75)).scenario) == [([*range(1, 12)], 6.1)]


def test_traffic_has_no_cuts_and_multiband_counts_only_links():
    assert parts(network(long_street(), "traffic").scenario) == [([*range(1, 12)], 6.1)]
    assert [weight for _, weight in parts(network(long_street(), "multiband").scenario)] == [4, 6]


def test_a_street_that_was_asked_for_is_left_whole():
    assert parts(import_streets(parsed(long_street()).model, ["Main Street"]).scenario) == [([*range(1, 12)], 1)]


def without_volumes(town, nodes, columns):
    text = town.text()
    for node in nodes:
        for column in columns:
            text = with_cell(text, "Lanes", "Volume", node, column, 0)
    return text


def test_a_missing_count_takes_the_streets_mean_and_with_none_a_weight_is_the_links():
    assert network(without_volumes(main_street(), [2, 3], ["EBT", "WBT"])).scenario.arteries[0].weight == 1.8
    assert network(without_volumes(main_street(), [1, 2, 3, 4], ["EBT", "WBT"])).scenario.arteries[0].weight == 3


def test_a_street_with_no_counts_takes_the_networks_median():
    arteries = network(without_volumes(grid(), [11, 12], ["EBT", "WBT"])).scenario.arteries
    assert {artery.name: artery.weight for artery in arteries}["North Street"] == 0.6


@pytest.mark.parametrize("seed", range(12))
def test_the_cuts_are_the_fewest_and_then_the_cheapest_of_all(seed):
    draw, count = Random(seed), 7 + seed
    lengths, volumes = (
        [draw.uniform(200, 3000) for _ in range(count - 1)],
        [draw.uniform(0, 2000) for _ in range(count)],
    )
    clash = draw.randrange(count - 3)

    def usable(first, last):
        return not (first <= clash and clash + 3 <= last)

    every = ((0, *cuts, count - 1) for n in range(5) for cuts in combinations(range(1, count - 1), n))
    allowed = [ends for ends in every if all(last - first < 8 for first, last in pairwise(ends))]
    allowed = [ends for ends in allowed if all(usable(*part) or part[0] + 1 == part[1] for part in pairwise(ends))]

    def cost(ends):
        return len(ends), sum(volumes[i] / (lengths[i - 1] + lengths[i]) ** 2 for i in ends[1:-1])

    assert part_ends(lengths, volumes, usable) == min(allowed, key=cost)


def test_a_cut_changes_neither_delay_nor_the_simulated_streets_nor_a_signals_name():
    cut, whole = (network(long_street(), objective).scenario for objective in (None, "traffic"))
    delays = [estimate_traffic(own, current_timing(own)).delay_per_vehicle for own in (cut, whole)]
    assert delays[0] == pytest.approx(delays[1], rel=1e-4)
    roads = [study_of(own, {"today": current_timing(own)}).roads for own in (cut, whole)]
    assert [len(own.onward) for own in roads] == [20, 20]
    assert [own.name for own in cut.controllers] == [f"Road {node}" for node in range(1, 12)]
    assert [own.name for own in cut.intersections] == [f"Road {node}" for node in range(1, 12)]
    assert cut.findings == whole.findings


def test_a_cut_street_is_solved_and_exported():
    source = parsed(long_street())
    plan = make_plan(import_network(source.model).scenario, effort=1)
    again = import_network(parsed(export_timing(source, plan.scenario, plan.settings.timing).data).model).scenario
    offsets = [[own.offset for own in t.controllers] for t in (current_timing(again), plan.settings.timing)]
    assert offsets[0] == pytest.approx(offsets[1])


def test_deleting_what_the_comment_says_joins_the_parts():
    text = network(long_street()).text
    start = text.index("  # The street is cut at node 5")
    joined = read_scenario_text(text[:start] + text[text.index("      - name: Road 6") :])
    assert parts(joined) == [([*range(1, 12)], 2.4)]


def test_only_a_large_network_gets_a_longer_time_limit(monkeypatch):
    assert "solver" not in yaml.safe_load(network(long_street()).text)
    monkeypatch.setattr("maxband.utdf.scenario_text._SIGNALS_A_MINUTE", 10)
    assert network(long_street(), "traffic").scenario.solver.time_limit == 120
