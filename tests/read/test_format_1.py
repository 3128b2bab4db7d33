"""Format 1 keeps its meaning in every later release."""

import pickle

import pytest
import yaml
from pytest import approx

from maxband.read import read_scenario
from maxband.read.document import versions
from maxband.read.document.tree import Entries
from maxband.scenario import types as t
from maxband.scenario.controllers import Actuation
from maxband.scenario.directions import Both
from maxband.scenario.intersections import Turn
from maxband.scenario.schema import artery_schema, keys_of, scenario_schema, signal_schema
from maxband.timing.current import current_controller
from tests.paths import ROOT
from tests.read.helpers import arrow_phases, elm, greens, lefts, only_problem, street, through_phases

FROZEN = ROOT / "tests" / "read" / "format-1"


@pytest.fixture(scope="module")
def scenario():
    return read_scenario(FROZEN / "variant.yaml")


def test_the_frozen_files_use_every_key():
    base = yaml.safe_load((FROZEN / "base.yaml").read_text())
    phases = yaml.safe_load((FROZEN / "phases.yaml").read_text())
    pinned = yaml.safe_load((FROZEN / "pinned.yaml").read_text())["arteries"][0]["signals"]
    traffic = yaml.safe_load((FROZEN / "traffic.yaml").read_text())
    tram = yaml.safe_load((FROZEN / "tram.yaml").read_text())["arteries"]
    findings = yaml.safe_load((FROZEN / "findings.yaml").read_text())
    workbook = yaml.safe_load((FROZEN / "workbook.yaml").read_text())["arteries"]
    counted = yaml.safe_load((FROZEN / "counted.yaml").read_text())
    driven = yaml.safe_load((FROZEN / "driven.yaml").read_text())
    whole = yaml.safe_load((FROZEN / "whole.yaml").read_text())
    tables = yaml.safe_load((FROZEN / "tables.yaml").read_text())
    actuated = yaml.safe_load((FROZEN / "actuated.yaml").read_text())
    job = yaml.safe_load((FROZEN / "retiming-job.yaml").read_text())
    main = base["arteries"][0]
    levels = [
        (scenario_schema(), [base, phases, counted, driven, traffic, findings, tables, job, {"extends": ""}]),
        (artery_schema(), workbook + driven["arteries"] + base["arteries"]),
        (
            signal_schema(),
            [
                *main["signals"],
                *pinned,
                *job["arteries"][0]["signals"],
                *actuated["arteries"][0]["signals"],
                *tables["arteries"][0]["signals"],
                *counted["arteries"][0]["signals"],
                *workbook[1]["signals"],
                *tram[0]["signals"],
                yaml.safe_load((FROZEN / "limits.yaml").read_text())["defaults"],
                main["defaults"],
                base["defaults"],
                *phases["arteries"][0]["signals"],
                *traffic["arteries"][0]["signals"],
            ],
        ),
        (keys_of(scenario_schema())["traffic"], [traffic["traffic"], actuated["traffic"]]),
    ]
    levels += [
        (keys_of(scenario_schema())["report"], [base["report"], counted["report"], whole["report"], job["report"]])
    ]
    levels += [(keys_of(scenario_schema())[key], [job[key]]) for key in ("intervals", "schedule", "benefits")]
    levels += [(keys_of(scenario_schema())[key], [base[key]]) for key in ("cycle", "multiband", "solver")]
    for schema, mappings in levels:
        assert set(keys_of(schema)) == {key for mapping in mappings for key in mapping}


def test_top_level(scenario):
    assert (scenario.name, scenario.units.name, scenario.queue_model) == ("Every key", "us", "strict")
    assert scenario.cycle == t.CycleRange(80, 120, 5, 100)
    assert scenario.multiband == t.Multiband(2, 1.5, t.Duration(seconds=5))
    assert (scenario.resolution, scenario.master, scenario.loops) == (0.5, (0, 0), (("Crescent", (0, 1)),))
    assert scenario.solver == t.SolverLimits(30, 0.01, 20)
    assert scenario.report == t.ReportOptions("P-1", "City", "Traffic Operations", "2026-01-05", "A4", False, 2)
    assert scenario.notes == ()


def test_where_the_sheets_go(scenario):
    assert (scenario.report.pdf, read_scenario(FROZEN / "whole.yaml").report.pdf) == ("by-artery", "whole")


def test_arteries_and_links(scenario):
    main, crescent = scenario.arteries
    assert (main.ratio, main.weight, main.speed_change, main.sections) == (0.75, 1, 0.05, 2)
    assert main.ratio_from_volumes and main.weight_from_volumes and not main.one_way
    assert main.direction_names == Both("uptown", "downtown")
    assert tuple(main.links[0].distance) == approx((304.8, 381))
    assert tuple(main.links[3].speed) == approx((11.176, 8.9408))
    assert (main.links[0].speed_tolerance, crescent.links[0].speed_tolerance) == (0.05, 0.1)
    assert (crescent.one_way, crescent.weight, crescent.direction_names) == (True, 0.5, Both("NB", "SB"))
    assert [greens(signal).outbound for signal in crescent.signals] == [0.4, 0.35]


def test_signals(scenario):
    first, second, third, fourth, fifth = scenario.arteries[0].signals
    crossing, controller = first.intersection, first.controller
    assert (first.name, crossing.id, crossing.node, controller.locked) == ("First", "A", 11, True)
    assert crossing.position == approx((30.48, -60.96))
    assert (greens(first), lefts(first)) == (Both(0.45, 0.4), Both(0.15, 0.1))
    assert first.patterns == (t.Pattern.LEAD_LEAD,)  # It is locked.
    throughs = [(phase.yellow, phase.all_red, phase.min_split) for phase in through_phases(first)]
    assert throughs == [(3.5, 1, 20), (3.5, 2, 20)]
    assert [phase.min_split for phase in arrow_phases(first)] == [9, 8]
    assert [reserve.seconds for reserve in controller.reserves] == [25]
    outbound, inbound = ([crossing.movement(way.approach, turn) for turn in Turn] for way in first.route)
    assert (bool(outbound[0].permitted), bool(inbound[0].permitted)) == (True, False)
    assert [(m.lanes, m.labels) for m in outbound] == [(1, ("5",)), (2, ("2", "9")), (1, ())]
    assert [m.lanes for m in inbound] == [None] * 3
    assert (controller.current_offset, controller.offset_reference) == (0, "yellow")
    assert controller.todays_orders[0][0] == (("Main inbound left", "2+9"), ("5", "6"))
    assert second.controller.from_volumes and second.queue_estimated
    # Outbound: (60 + 40) × 0.8 ÷ 3200. Inbound: (30 + 50) × 1 ÷ 3600.
    assert [queue.share for queue in second.queue_clearance] == approx([0.025, 80 / 3600])
    assert third.controller.half_cycle and greens(third) == Both(0.6, 0.6)
    assert third.queue_clearance == Both(t.Duration(seconds=2), t.Duration(share=0.01))
    assert (fourth.cabinet, fourth.controller) == ("ramps", fifth.controller)
    assert (fourth.coordinated, fifth.coordinated, fifth.controller.offset_reference) == (False, True, "split-end")
    today = current_controller(fourth.controller, 100)
    starts = [(today.phases[phase.name].start - today.zero) % 100 for phase in through_phases(fourth)]
    assert starts == approx([5, 0])
    assert (today.phases[through_phases(fifth).outbound.name].start - today.zero) % 100 == approx(10)


def test_the_keys_that_describe_phases():
    scenario = read_scenario(FROZEN / "phases.yaml")
    assert (scenario.driving_side, scenario.allow_yellow_traps, scenario.notes) == ("left", False, ())
    first, second = scenario.arteries[0].signals
    controller = first.controller
    assert {p.name: p.share for p in controller.phases} == approx({"A": 0.4, "B": 0.15, "C": 0.3, "P": 0.15})
    assert [(p.minimum, p.floor) for p in controller.phases] == [(10, 10), (10, 10), (10, 10), (19, 15)]
    assert {o.order for o in controller.segments[0].options} == {((tuple("ABCP"),),), ((tuple("BACP"),),)}
    assert (controller.overlaps, controller.offset_phases) == ((("X", ("A", "B")),), ("C",))
    assert controller.shrinks_below == 100
    assert [(m.name, m.protected) for m in first.route] == [("NET", ("A", "B")), ("SWT", ("A",))]
    turn = first.intersection.movement(first.route.outbound.approach, Turn.RIGHT)
    assert (turn.protected, turn.permitted, turn.flashing_yellow) == (("B",), ("A",), True)
    assert lefts(second) == Both(0.1, 0.1)
    assert second.intersection.movement(second.route.inbound.approach, Turn.RIGHT).permitted


def test_the_keys_for_actuation_lanes_and_change():
    scenario = read_scenario(FROZEN / "actuated.yaml")
    options, (elm_street, oak) = scenario.traffic, scenario.intersections
    assert (options.change, options.order_gain, options.min_arrow_green) == ("splits", 1.5, 9)
    assert scenario.cycle == t.CycleRange(90, 90, None, 90)
    assert [(c.actuated, c.may_halve, c.half_cycle) for c in scenario.controllers] == [
        (True, False, False),
        (False, True, False),
    ]
    phases = {name: phase.actuation for name, phase in elm_street.controller.phase.items()}
    assert phases["1"] == Actuation("none", 1, approx(15.24), 0, dual_entry=False, floating_force_off=True)
    assert phases["4"] == Actuation("min", 2.5, approx(6), 12, dual_entry=True, floating_force_off=False)
    assert (phases["8"].recall, phases["8"].dual_entry) == ("ped", False)
    movements = {m.name: m for m in elm_street.movements}
    lanes = {name: (m.lanes, m.open_lanes) for name, m in movements.items() if m.open_lanes}
    assert lanes == {
        "NBU": (0, (0,)),
        "NBL": (1, (0,)),
        "NBT": (2, (1, 2)),
        "NBR": (1, (3,)),
        "EBL": (1, (0, 1)),
        "EBT": (2, (1, 2)),
        "EBR": (0, (2,)),
    }
    assert (movements["NBU"].protected, movements["WBR2"].volume) == (("5",), 20)
    assert [movements[name].heavy_share for name in ("NBT", "SBT", "EBL")] == approx([0.08, 0.03, 0.03])
    assert (movements["NBR"].conflicting_peds, movements["WBR"].permitted_saturation_flow) == (120, 1200)
    assert {m.lost_time_adjust for m in movements.values()} == {-1}
    assert [m.words for m in oak.movements if m.volume == 5] == ["northbound U-turn"]


def test_a_scenario_can_go_to_another_process(scenario):
    assert pickle.loads(pickle.dumps(scenario)) == scenario


def test_a_later_format_is_the_only_thing_said():
    problem = only_problem(street("green: 50%, novelty: 1").replace("maxband: 1", "maxband: 2"))
    assert "version 2" in problem.message and "upgrade" in problem.message
    assert (problem.location.line, problem.location.column) == (1, 10)


def test_a_migration_runs_before_the_keys_are_checked(monkeypatch):
    def rename(root):
        return root.holding(Entries(e._replace(key="cycle") if e.key == "period" else e for e in root.value))

    monkeypatch.setitem(versions.MIGRATIONS, 1, rename)
    assert greens(elm("green: 40 s", top="period: 80")).outbound == 0.5
