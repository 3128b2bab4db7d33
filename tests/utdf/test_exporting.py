import random

import pytest

from maxband.errors import InputError, InternalError
from maxband.files.utdf import Sheet
from maxband.findings.types import sentences
from maxband.plan.make import make_plan
from maxband.read import read_scenario_text
from maxband.timing.current import current_timing
from maxband.utdf import export_timing, import_network, import_streets
from tests.paths import ROOT
from tests.utdf.plain import Plain, assert_export_holds, assert_no_new_trap, with_cycles
from tests.utdf.town import EIGHT_PHASE, TWO_PHASE, Plan, grid, interchange, main_street, parsed, with_cell


def scenario_of(town, *edits, **options):
    return edited(import_streets(parsed(town).model, ["Main Street"], **options).text, *edits)


def by_blocks(name, *edits):
    """A scenario that gives only the artery's phases."""
    return edited((ROOT / "tests" / "release" / "imported" / f"{name}.yaml").read_text(), *edits)


def edited(text, *edits):
    """With each pair of `edits` replaced once."""
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return read_scenario_text(text, "main.yaml")


def written(town, scenario, timing=None):
    """The new file read plainly, and the warnings, after the checks that every export must pass."""
    timing = timing or current_timing(scenario)
    exported = export_timing(parsed(town), scenario, timing)
    assert_export_holds(town.text(), exported.data.decode(), scenario, timing)
    return Plain(exported.data.decode()), " ".join(sentences(exported.findings))


def refusal(source, scenario):
    with pytest.raises(InputError) as raised:
        export_timing(parsed(source), scenario, current_timing(scenario))
    return str(raised.value)


@pytest.mark.parametrize("town", [main_street, interchange, grid])
def test_todays_timing_leaves_the_file_as_it_is(town):
    source = parsed(town())
    scenario = import_network(source.model).scenario
    assert export_timing(source, scenario, current_timing(scenario)).data.decode() == town().text()


def test_a_new_offset_moves_every_phase_and_no_local_time():
    old = Plain(main_street().text())
    new, warnings = written(main_street(), scenario_of(main_street(), "offset: 10}", "offset: 47}"))
    assert new.plan(1, "Offset") == 47
    assert new.times(1, "Yield170") == {p: (t + 370) % 1000 for p, t in old.times(1, "Yield170").items()}
    assert all(new.times(1, row) == old.times(1, row) for row in ("LocalStart", "MaxGreen", "ActGreen", "BRP"))
    assert warnings == ""


@pytest.mark.parametrize(
    "scenario",
    [
        lambda: scenario_of(main_street(), "5 6 | 7 8", "6 5 | 7 8"),
        lambda: by_blocks("main-street", "pattern: lead-lead", "pattern: lag-lead"),
    ],
)
def test_another_order_exchanges_two_phases(scenario):
    new, _ = written(main_street(), scenario())
    assert {p: new.times(1, "BRP")[p] / 10 for p in (1, 2, 5, 6)} == {1: 111, 2: 112, 6: 121, 5: 122}
    assert {p: new.times(1, "Start")[p] / 10 for p in (1, 2, 5, 6, 3)} == {1: 95, 2: 10, 6: 95, 5: 30, 3: 50}


def test_split_phases_in_barriers_of_their_own_exchange_those():
    town = main_street()
    town.movements[2] = TWO_PHASE | {"NBT": "3", "NBL": "3", "SBL": "4"}
    town.plans[2] = Plan("2:50 | 3:20 | 4:30", reference=2)
    new, _ = written(town, scenario_of(town, "2 | 3 | 4", "2 | 4 | 3"))
    assert new.times(2, "BRP") == {2: 1110, 4: 2110, 3: 3110}
    assert new.windows(2) == {"2": (0, 50), "4": (50, 30), "3": (80, 20)}


def test_unseen_phases_share_what_is_left_and_keep_their_minimums():
    edit = ("green: {outbound: 40 s, inbound: 35 s}", "green: {outbound: 55 s, inbound: 50 s}")
    new, warnings = written(main_street(), by_blocks("main-street", *edit))
    # 30 s are left of 45: phase 3 keeps its third, and phase 7 would get 8 s but for its minimum.
    assert new.splits(1) == {1: 15, 2: 55, 5: 20, 6: 50, 3: 10, 4: 20, 7: 10, 8: 20}
    assert new.times(1, "ActGreen") == new.times(1, "MaxGreen")
    assert warnings == ""


def test_unseen_phases_keep_their_pedestrian_time():
    source = (ROOT / "tests" / "release" / "imported" / "pedestrians.csv").read_text()
    message = refusal(source, by_blocks("pedestrians", "green: 70 s", "green: 80 s"))
    assert "leaves 40 s" in message
    assert "need 44 s" in message


def test_an_uncoordinated_signal_becomes_coordinated_and_gets_a_reference():
    town = main_street()
    town.plans[2] = Plan("2:48 | 4:32", reference=0, referenced_to=4, control=1)
    scenario = scenario_of(town, all_signals=True)
    new, warnings = written(town, scenario, make_plan(scenario).settings.timing)
    rows = ("Control Type", "Cycle Length", "Reference Phase", "Referenced To")
    assert [new.plan(2, row) for row in rows] == [3, 100, 2, 3]
    assert "now actuated-coordinated" in warnings
    assert "now refers to first-green of phase 2" in warnings


def test_the_files_own_offset_reference_is_kept():
    town = main_street()
    town.plans[2].reference = 4
    new, warnings = written(town, by_blocks("main-street", "offset: 25", "offset: 30"))
    assert (new.plan(2, "Reference Phase"), new.plan(2, "Offset")) == (4, 90)
    assert "its Offset is 90 s, at later-green of phase 4; the report has 30 s" in warnings


def test_signals_outside_the_plan_are_mentioned():
    _, warnings = written(interchange(), scenario_of(interchange(), start="3"))
    assert "(node 3): its controller also runs node 2" in warnings
    assert "1 other controller keeps its timing" in warnings


def test_a_two_way_street_may_be_timed_for_one_direction():
    scenario = scenario_of(main_street(), "    signals:", "    one_way: true\n    signals:")
    new, _ = written(main_street(), scenario, make_plan(scenario).settings.timing)
    assert new.splits(1) == Plain(main_street().text()).splits(1)


def test_stars_and_points_are_kept():
    text = main_street().text().replace("Cycle Length,1,100", "Cycle Length,1,100.0")
    scenario = scenario_of(
        text := with_cell(text, "Timeplans", "Offset", 2, "DATA", "*25.0"), "offset: 25", "offset: 7"
    )
    assert b"\nOffset,2,*7.0\n" in export_timing(parsed(text), scenario, current_timing(scenario)).data


@pytest.mark.parametrize(
    ("edits", "fault"),
    [
        (("        node: 2\n", ""), "Elm Road on Main Street: it has no `node`"),
        (("node: 2", "node: 77"), "the file has no node 77"),
        (("yellow: 3.5", "yellow: 4"), "`yellow` is 4 s, but phase 3 has 3.5 s"),
        (("{2: 60, 4: 40}", "{2: 60.25, 4: 39.75}"), "UTDF holds only tenths"),
        (("{2: 60, 4: 40}", "{2: 80, 4: 20}", "4: 28", "4: 15"), "phase 4 has 20 s, but needs 28 s"),
        (("rings: [2 | 4]", "rings: [2 4]"), "rings or barriers are not those of the file"),
    ],
)
def test_what_the_file_cannot_hold_is_refused_with_the_reason(edits, fault):
    message = refusal(main_street(), scenario_of(main_street(), *edits))
    assert message.startswith("main.yaml:")
    assert fault in message


@pytest.mark.parametrize(
    ("edits", "fault"),
    [
        (("yellow: 3.5", "yellow: 4"), "`yellow` is 4 s, but phase 2 has 3.5 s"),
        (("left: 5, through: 2", "left: 5, through: 4"), "has phase 4, but phase 2 in the file"),
        (("green: 60 s", "green: 100%"), "never red, but only in the scenario"),
        (("green: 60 s", "green: 60.25 s"), "UTDF holds only tenths"),
        (("green: 60 s", "green: 80 s", "cross: 28", "cross: 1"), "leaves 20 s from the change from phase 2"),
        (("green: 60 s", "green: {outbound: 60 s, inbound: 50 s}\n        inbound_lag: 0 s"), "one moment"),
        (("green: 60 s", "green: 50 s\n        left: 10 s", "25}", "25, pattern: 3}"), "no phase of its own"),
    ],
)
def test_blocks_that_the_file_cannot_hold_are_refused_with_the_reason(edits, fault):
    assert fault in refusal(main_street(), by_blocks("main-street", *edits))


def test_a_diamonds_sequence_cannot_be_changed_by_a_pattern():
    scenario = by_blocks("interchange", "[lag-lag]", "[lead-lead]", "pattern: lag-lag", "pattern: lead-lead")
    assert "cannot change places" in refusal(interchange(), scenario)


def test_signals_on_one_controller_cannot_be_timed_apart():
    scenario = by_blocks("interchange", 'controller: "2"', 'controller: "9"', "{pattern:", "{offset: 0, pattern:")
    assert "shares a controller with Elm Road on Main Street" in refusal(interchange(), scenario)


@pytest.mark.parametrize("row", ["Offset,", "Start,", "LocalYield,", "MaxGreen,"])
def test_a_copy_that_does_not_read_back_right_is_never_returned(row, monkeypatch):
    write = Sheet.with_cells

    def forgetful(sheet, changes):
        return write(
            sheet, {at: text for at, text in changes.items() if not sheet.lines[at[0] - 1].startswith(row)}
        )

    monkeypatch.setattr(Sheet, "with_cells", forgetful)
    scenario = scenario_of(main_street(), "offset: 25", "offset: 30", "{2: 60, 4: 40}", "{2: 62, 4: 38}")
    with pytest.raises(InternalError, match="not written"):
        export_timing(parsed(main_street()), scenario, current_timing(scenario))


def random_signal(rng):
    """A movement table and a plan on 100 s, from the kinds that real streets have."""

    def ring(phases, total):
        phases = rng.sample(phases, len(phases))
        first = rng.randrange(120, 10 * total - 119) / 10
        return f"{phases[0]}:{first} {phases[1]}:{round(total - first, 1)}"

    main = rng.randrange(40, 56)
    both_rings = f"{ring([1, 2], main)}, {ring([5, 6], main)}"
    rest, short = 100 - main, 85 - main
    kinds = [
        (EIGHT_PHASE, f"{both_rings} | {ring([3, 4], rest)}, {ring([7, 8], rest)}"),
        (EIGHT_PHASE, f"{ring([3, 4], short)}, {ring([7, 8], short)} | 12:15 | {both_rings}"),
        (TWO_PHASE, f"4:{rest} 2:{main}"),
        (TWO_PHASE, f"2:{main // 2} | 4:{50 - main // 2}"),
        (TWO_PHASE | {"WBT": "6", "WBL": "1"}, f"{ring([1, 2], main)}, 6:{main} | 4:{rest}"),
        (TWO_PHASE | {"WBT": "1+2", "WBL": "1"}, f"{ring([1, 2], main)} | 4:{rest}"),
        (TWO_PHASE | {"NBT": "3", "NBL": "3", "SBL": "4"}, f"2:{main} | {ring([3, 4], rest)}"),
        (TWO_PHASE | {"WBT": "6+8", "WBL": "8"}, f"{both_rings} | 4:{rest}, 8:{rest}"),
    ]
    movements, rings = rng.choice(kinds)
    reference = rng.choice([2, 4, 206 if "6:" in rings else 2])
    return movements, Plan(rings, rng.randrange(500) / 10, reference, referenced_to=rng.randrange(4))


@pytest.mark.parametrize("seed", range(12))
def test_any_network_comes_back_with_the_plans_settings(seed):
    rng, town = random.Random(seed), grid()
    for node in town.plans:
        town.movements[node], town.plans[node] = random_signal(rng)
    text = import_network(parsed(town).model, cycle=100).text
    scenario = with_cycles(text, 80, rng.choice([100, 130]))
    plan = make_plan(scenario, threads=1)
    assert plan.objective >= plan.current.objective - 1e-6
    settings = plan.settings.timing
    written(town, scenario, settings)
    assert_no_new_trap(town.text(), export_timing(parsed(town), scenario, settings).data.decode(), scenario)


def test_an_exports_finding_can_be_accepted():
    accept = "accept: [{kind: others-not-retimed, reason: They are retimed next.}]\narteries:"
    scenario = scenario_of(interchange(), "arteries:", accept, start="3")
    _, warnings = written(interchange(), scenario)
    assert "also runs node 2" in warnings and "other controller" not in warnings
    assert "unused-acceptance" not in {finding.kind for finding in make_plan(scenario).findings}
