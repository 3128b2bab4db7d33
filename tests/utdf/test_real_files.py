"""The three public Synchro models, which are not a part of the project."""

import re
from functools import cache

import pytest

from maxband.plan.make import make_plan
from maxband.read import read_scenario, read_scenario_text
from maxband.timing.current import current_timing
from maxband.utdf import (
    export_timing,
    find_corridors,
    import_corridors,
    import_network,
    import_nodes,
    import_streets,
    read_utdf,
)
from tests.paths import CASES, UTDF, needs_utdf
from tests.utdf.plain import Plain, assert_export_holds, assert_greens_are_the_files, assert_same_settings
from tests.utdf.town import parsed

pytestmark = needs_utdf


@cache
def source(name):
    return read_utdf(UTDF / f"{name}.csv")


def long_corridors(name):
    return [corridor for corridor in find_corridors(source(name).model) if len(corridor.nodes) >= 3]


def cut_down(name, corridor):
    """The file with only the rows of nodes near a corridor, which keeps reading it back quick."""
    model = source(name).model
    near = {node for hop in corridor.route.outbound + corridor.route.inbound for node in hop.nodes}
    near |= {other for node in corridor.nodes for other in model.controllers[node].nodes}
    near |= {other for node in near for other in model.nodes[node].approaches}
    dropped = {str(node) for node in model.nodes.keys() - near}
    head, links, rest = source(name).decoded.text.partition("[Links]")
    return head + links + "".join(row for row in rest.splitlines(True) if f"{row},".split(",")[1] not in dropped)


@pytest.mark.parametrize(("name", "count"), [("tempe", 28), ("grand-ave", 1), ("bullhead-seg4", 1)])
def test_every_corridor_imports_solves_and_comes_back(name, count):
    corridors, plain = long_corridors(name), Plain(source(name).decoded.text)
    assert len(corridors) == count
    for corridor in corridors:
        imported = import_corridors(source(name).model, [corridor])
        scenario = imported.scenario
        nodes = {scenario.signal(place).node for place in scenario.places()}
        assert set(corridor.nodes) - nodes <= {note.node for note in imported.warnings}
        plan = make_plan(scenario, threads=1)
        assert plan.stop == "proved"
        if any("are scaled" in note.text for note in imported.warnings):
            assert plan.current is None
        else:
            assert_greens_are_the_files(plain, scenario, current_timing(scenario))
            assert plan.objective >= plan.current.objective - 1e-6

        text, settings = cut_down(name, corridor), plan.settings.timing
        new = export_timing(parsed(text), scenario, settings).data.decode()
        assert_export_holds(text, new, scenario, settings)
        again = import_corridors(parsed(new).model, [corridor], cycle=settings.cycle).scenario
        assert_same_settings(scenario, settings, again, current_timing(again))


@pytest.mark.parametrize(("name", "signals"), [("tempe", 198), ("grand-ave", 18)])
def test_a_network_has_the_files_timing_and_exports_it_unchanged(name, signals):
    scenario = import_network(source(name).model).scenario
    assert len({scenario.signal(place).node for place in scenario.places()}) == signals
    today = current_timing(scenario)
    assert_greens_are_the_files(Plain(source(name).decoded.text), scenario, today)
    assert export_timing(source(name), scenario, today).data == (UTDF / f"{name}.csv").read_bytes()


def test_streets_that_meet_take_another_cycle():
    streets = ["Southern Ave", "Broadway Road", "Kyrene", "Price Freeway NB", "College Avenue"]
    text = import_streets(source("tempe").model, streets, cycle=110).text
    scenario = read_scenario_text(text.replace("min: 110, max: 110", "min: 124, max: 124"))
    settings = make_plan(scenario, effort=1, threads=1).settings.timing
    new = export_timing(source("tempe"), scenario, settings).data.decode()
    assert_export_holds(source("tempe").decoded.text, new, scenario, settings)


def test_grand_avenue_agrees_with_the_known_case():
    model, case = source("grand-ave").model, read_scenario(CASES / "real-grand-avenue.yaml")
    text = import_streets(model, ["Grand Avenue"], start="21", end="36").text
    assert text == import_nodes(model, [21, 46, 28, 26, 27, 31, 33, 34, 36]).text
    scenario = read_scenario_text(text.replace("max: 140", "max: 160"))
    (ours,), (theirs,) = scenario.arteries, case.arteries
    assert ours.links == theirs.links
    for one, other in zip(ours.signals, theirs.signals, strict=True):
        assert (one.name, one.yellow, one.all_red) == (other.name, other.yellow, other.all_red)
        assert [*one.splits.green, *one.splits.left] == pytest.approx([*other.splits.green, *other.splits.left])
    expected = re.search(r"real-grand-avenue.yaml,([\d.]+)", (CASES / "expected.csv").read_text())[1]
    assert make_plan(scenario).objective == pytest.approx(float(expected), abs=1e-4)
