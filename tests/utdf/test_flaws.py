"""One odd node or row costs only what is doubtful, and that is named."""

from dataclasses import replace

import pytest

from maxband.errors import InputError
from maxband.plan.make import make_plan
from maxband.read import read_scenario_text
from maxband.timing.current import current_timing
from maxband.utdf import export_timing, import_network, import_nodes, import_streets, read_utdf
from tests.paths import ROOT, UTDF
from tests.report.reports import html_of
from tests.utdf.damage import assert_tolerated, damaged
from tests.utdf.town import grid, main_street, parsed, with_cell

CLEAN = main_street().text()
INPUTS = ROOT / "tests" / "utdf" / "inputs"


def imported(text):
    return import_streets(parsed(text).model, ["Main Street"])


def arteries(result):
    return [[signal.intersection.node for signal in artery.signals] for artery in result.scenario.arteries]


def said(result, kind):
    return " ".join(str(finding) for finding in result.scenario.findings if finding.kind == kind)


def without_nodes(text):
    return text[: text.index("[Nodes]")] + text[text.index("[Links]") :]


def moved_offsets(source, result):
    """Today's offsets by node, once every signal's is set to 7 s and exported."""
    scenario = result.scenario.with_controllers(lambda controller: replace(controller, current_offset=7.0))
    written = parsed(export_timing(source, scenario, current_timing(scenario)).data).model
    return {node: round(plan.timing.offset, 1) for node, plan in written.controllers.items() if plan.usable}


@pytest.mark.parametrize("name", ["two-controllers", "no-nodes"])
def test_a_flawed_file_imports_and_takes_a_plan(name):
    source = read_utdf(INPUTS / f"{name}.csv")
    result = import_streets(source.model, ["Quince"])
    assert arteries(result) == [[1, 2, 3]]
    assert export_timing(source, result.scenario, make_plan(result.scenario).settings.timing).controllers == 3
    if name == "no-nodes":
        assert "no node types, so they are inferred" in said(result, "assumed")
        assert [intersection.position for intersection in result.scenario.intersections] == [None] * 3
    else:
        (warning,), (note,) = result.findings, result.scenario.findings
        assert "node 12 is run by both controller 11 and 12, so it is left out" in warning.detail
        assert (warning.is_warning, note.kind, note.detail) == (True, "flaw-elsewhere", warning.detail)
        assert make_plan(result.scenario).warnings == ()


def test_the_report_says_which_signal_was_left_out():
    model = read_utdf(ROOT / "tests" / "release" / "imported" / "left-out.csv").model
    page_one = html_of(import_streets(model, ["Quince"]).text).partition("<h2")[0]
    assert "Cedar Road / Quince Street (node 3): left out, and no band crosses it: it is uncoordinated" in page_one


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        ("far", "is not a number"),
        ("nan", "is not a number"),
        ("1e999", "is too large"),
        ("-600", "is below 0"),
        ('"1,320"', "could be thousands or decimals"),
    ],
)
def test_a_bad_distance_cuts_the_street_there(value, fault):
    text = with_cell(CLEAN, "Links", "Distance", 60, "EB", value)
    line = next(i for i, row in enumerate(text.split("\n"), 1) if row.startswith("Distance,60,"))
    result, flaw = imported(text), f"on line {line}, Distance EB, {value.strip(chr(34))!r}, {fault}"
    assert arteries(result) == [[1, 2], [3, 4]]
    assert flaw in said(result, "flaw-in-model")
    assert "(node 2): no band goes on to node 3" in said(result, "link-left-out")
    with pytest.raises(InputError, match=flaw):
        import_nodes(parsed(text).model, [2, 3])


@pytest.mark.parametrize(
    ("old", "new", "kept", "flaw"),
    [
        ("Offset,2,25\n", "Offset,2,25\nOffset,2,26\n", [3, 4], "its Offset row differs from that on line"),
        ("Offset,2,25\n", "Offset,2,25,5\n", [3, 4], "its Offset row has more cells than [Timeplans]"),
        ("\nMinSplit,2,", "\nMinSplit,?,", [3, 4], "a MinSplit row has no readable node number"),
        ("Node 1,2,0", "Node 1,2,3", [1, 2], "node 3 is run by both controller 2 and 3"),
        ("Up ID,50,1", "Up ID,50,777", [2, 3, 4], "comes from node 777, which the file lacks"),
        ("Name,50,Main", 'Name,50,"Main', [1, 2, 3, 4], "a quotation mark that is never closed"),
        ("\n50,2,600,0,\n", "\n", [1, 2, 3, 4], "no usable TYPE, which is inferred: bend"),
        ("\n2,0,1000,0,\n", "\n2,9,1000,0,\n", [1, 2, 3, 4], "no usable TYPE, which is inferred: signal"),
    ],
)
def test_rows_that_contradict_each_other_cost_only_their_node(old, new, kept, flaw):
    assert old in CLEAN
    text = CLEAN.replace(old, new, 1)
    result = imported(text)
    assert arteries(result) == [kept]
    assert flaw in said(result, "flaw-in-model")
    assert all(f"(node {node})" in said(result, "signal-left-out") for node in {1, 2, 3, 4} - set(kept))
    assert [node for node, offset in moved_offsets(parsed(text), result).items() if offset == 7] == kept


@pytest.mark.parametrize(
    ("cell", "kept"),
    [
        (("Links", "Distance", 4, "NB", "x"), [1, 2, 3, 4]),
        (("Lanes", "Volume", 4, "EBT", "x"), [1, 2, 3, 4]),
        (("Lanes", "Phase1", 4, "NBT", "x"), [1, 2, 3]),
        (("Phases", "MinSplit", 4, "D4", "x"), [1, 2, 3]),
        (("Lanes", "Volume", 4, "EBT", "99999999"), [1, 2, 3]),
    ],
)
def test_a_signal_is_left_out_only_for_a_value_that_its_timing_needs(cell, kept):
    result = imported(with_cell(CLEAN, *cell))
    assert arteries(result) == [kept]
    assert "(node 4)" in said(result, "flaw-in-model")


def test_a_lost_row_of_minimums_is_a_matter_of_safety():
    text = "\n".join(line for line in CLEAN.split("\n") if not line.startswith("MinSplit,2,"))
    assert "(node 2): it has no MinSplit row" in said(imported(text), "minimums-missing")


def test_a_row_that_stands_twice_is_changed_twice():
    text = CLEAN.replace("Offset,2,25\n", "Offset,2,25\nOffset,2,25\n")
    assert moved_offsets(parsed(text), imported(text)) == dict.fromkeys([1, 2, 3, 4], 7)


def test_without_nodes_a_signal_with_no_controller_still_stops_the_band():
    town = main_street()
    del town.plans[2]
    assert arteries(imported(without_nodes(town.text()))) == [[3, 4]]


def test_what_is_imported_can_be_accepted():
    result = imported(CLEAN.replace("Node 1,2,0", "Node 1,2,3"))
    accept = "accept: [{kind: signal-left-out, place: Fir Road / Main Street (node 4), reason: Runs free}]"
    findings = read_scenario_text(result.text + accept).findings
    assert {f.place[-2]: f.accepted for f in findings if f.kind == "signal-left-out"} == {
        "3": "",
        "4": "Runs free",
    }


@pytest.mark.parametrize("name", ["town", "tempe", "grand-ave", "bullhead-seg4"])
def test_node_types_are_inferred_as_the_file_has_them(name):
    if name != "town" and not UTDF.is_dir():
        pytest.skip("the public Synchro models are not here")
    text = grid().text() if name == "town" else (UTDF / f"{name}.csv").read_text(errors="replace")
    stated, inferred = ({n: v.type for n, v in parsed(t).model.nodes.items()} for t in (text, without_nodes(text)))
    assert inferred == stated


def test_seeded_damage_to_one_row_or_node_never_refuses_the_file():
    text = grid().text()
    sound = import_network(parsed(text).model)
    losses = [len(assert_tolerated(damaged(text, seed)[0], sound)) for seed in range(20, 35)]
    assert min(losses) == 0 < max(losses)


def test_a_cycle_that_the_import_lengthens_is_a_warning():
    model = read_utdf(ROOT / "tests" / "release" / "imported" / "scaled-down.csv").model
    (warning,) = import_streets(model, ["Quince"], all_signals=True).scenario.notes
    assert "need a cycle of 75 s, which the scenario has in place of 60 s" in warning


def test_a_u_turn_keeps_its_own_phases():
    model = parsed(CLEAN).model
    upstream, link = next((n, link) for n, link in model.nodes[2].approaches.items() if link.heading == "EB")
    u_turn = replace(link.movements["L"], turn="U", protected=(), permitted=("4",), volume=5)
    approaches = {**model.nodes[2].approaches, upstream: replace(link, movements={"U": u_turn, **link.movements})}
    model = replace(model, nodes={**model.nodes, 2: replace(model.nodes[2], approaches=approaches)})
    result = import_streets(model, ["Main Street"])
    turns = {m.name: m for own in result.scenario.intersections if own.node == 2 for m in own.movements}
    assert (turns["EBU"].volume, turns["EBU"].protected, turns["EBU"].permitted) == (5, (), ("4",))
    assert turns["EBL"].permitted == ("2",) and not said(result, "unknown-movements")
