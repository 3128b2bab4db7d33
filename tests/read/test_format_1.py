"""Format 1 keeps its meaning in every later release."""

import pickle

import pytest
import yaml
from pytest import approx

from maxband.read import read_scenario, versions
from maxband.read.schema import artery_schema, keys_of, scenario_schema, signal_schema
from maxband.read.tree import Entries
from maxband.scenario import types as t
from maxband.scenario.directions import Both
from tests.paths import ROOT
from tests.read.helpers import elm, only_problem, street

FROZEN = ROOT / "tests" / "read" / "format-1"


@pytest.fixture(scope="module")
def scenario():
    return read_scenario(FROZEN / "variant.yaml")


def test_the_frozen_files_use_every_key():
    base = yaml.safe_load((FROZEN / "base.yaml").read_text())
    main = base["arteries"][0]
    levels = [
        (scenario_schema(), [base, {"extends": ""}]),
        (artery_schema(), base["arteries"]),
        (signal_schema(), [*main["signals"], main["defaults"], base["defaults"]]),
    ]
    levels += [
        (keys_of(scenario_schema())[key], [base[key]]) for key in ("cycle", "multiband", "solver", "report")
    ]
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


def test_arteries_and_links(scenario):
    main, crescent = scenario.arteries
    assert (main.ratio, main.weight, main.speed_change, main.sections) == (0.75, 1, 0.05, 2)
    assert main.ratio_from_volumes and main.weight_from_volumes and not main.one_way
    assert main.direction_names == Both("uptown", "downtown")
    assert tuple(main.links[0].distance) == approx((304.8, 381))
    assert tuple(main.links[3].speed) == approx((11.176, 8.9408))
    assert (main.links[0].speed_tolerance, crescent.links[0].speed_tolerance) == (0.05, 0.1)
    assert (crescent.one_way, crescent.weight, crescent.direction_names) == (True, 0.5, Both("NB", "SB"))
    assert [signal.splits.green.outbound for signal in crescent.signals] == [0.4, 0.35]


def test_signals(scenario):
    first, second, third, fourth, fifth = scenario.arteries[0].signals
    assert (first.name, first.id, first.node, first.locked) == ("First", "A", 11, True)
    assert first.position == approx((30.48, -60.96))
    assert first.splits == t.GivenSplits(Both(0.45, 0.4), Both(0.15, 0.1))
    assert first.patterns == (t.Pattern.LEAD_LAG, t.Pattern.LEAD_LEAD)
    assert (first.yellow, first.all_red, first.permissive_left) == (Both(3.5, 3.5), Both(1, 2), Both(True, None))
    assert first.min_split == t.MinimumSplits(Both(20, 20), Both(9, 8), 25)
    assert (first.lanes.outbound, first.lanes.inbound) == (t.Turns(2, 1, 1), t.Turns(0, 0, 0))
    assert first.phases.outbound == t.Turns((2, 9), (5,), ())
    assert (first.current_offset, first.current_pattern, first.offset_reference) == (0, "lead-lead", "yellow")
    assert second.splits is None and second.queue_estimated
    # Outbound: (60 + 40) × 0.8 ÷ 3200. Inbound: (30 + 50) × 1 ÷ 3600.
    assert [queue.share for queue in second.queue_clearance] == approx([0.025, 80 / 3600])
    assert third.half_cycle and third.splits.green == Both(0.6, 0.6)
    assert third.queue_clearance == Both(t.Duration(seconds=2), t.Duration(share=0.01))
    assert (fourth.splits.inbound_lag, fourth.controller, fourth.block_start) == (-0.05, "ramps", None)
    assert (fifth.coordinated, fifth.block_start, fifth.offset_reference) == (True, 0.1, "split-end")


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
    assert elm("green: 40 s", top="period: 80").splits.green.outbound == 0.5
