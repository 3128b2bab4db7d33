"""An export with new intervals, read back plainly. The town's are 3.5 s of yellow and 1.5 s of all-red."""

import re

import pytest
import yaml

from maxband.errors import InputError
from maxband.findings.types import sentences
from maxband.plan.make import make_plan
from maxband.read import read_scenario, read_scenario_text
from maxband.timing.current import kept_timing
from maxband.utdf import export_timing, import_streets, read_utdf
from tests.paths import ROOT, UTDF, needs_utdf
from tests.read.helpers import save
from tests.utdf.plain import Plain, assert_rows_agree
from tests.utdf.town import main_street, parsed, with_cell


def with_walks(min_split=28):
    """Elm's phase 4 has a split of 40 s, a walk of 7 s and a clearance of 16 s."""
    blank = "," * 16
    text = main_street().text().replace("\nMinSplit,2,", f"\nWalk,2{blank}\nDontWalk,2{blank}\nMinSplit,2,")
    for row, value in (("Walk", 7), ("DontWalk", 16), ("MinSplit", min_split)):
        text = with_cell(text, "Phases", row, 2, "D4", str(value))
    return text


def exported(tmp_path, text, keys, node=2):
    """With `keys` laid over the imported signal, and today's splits and offsets."""
    source = parsed(text)
    variant = f"maxband: 1\nextends: base.yaml\narteries: [{{signals: [{{node: {node}, {keys}}}]}}]\n"
    base = import_streets(source.model, ["Main Street"]).text
    scenario = read_scenario(save(tmp_path, {"new.yaml": variant, "base.yaml": base}))
    result = export_timing(source, scenario, kept_timing(scenario))
    new = Plain(result.data.decode())
    assert_rows_agree(new, node)
    return new, " ".join(sentences(result.findings))


@pytest.mark.parametrize("node", [2, 4])
def test_calculated_yellows_are_written_and_the_green_gives_way(tmp_path, node):
    """Node 4's offset is to the start of yellow."""
    keys = "yellow: calculated, approach_speed: {EB: 45, WB: 40}, cross_speed_limit: 25"
    old, (new, warnings) = Plain(main_street().text()), exported(tmp_path, main_street().text(), keys, node)
    assert new.times(node, "Yellow") == {2: 43, 4: 34}
    assert new.times(node, "MaxGreen")[2] == old.times(node, "MaxGreen")[2] - 8
    assert (new.splits(node), new.plan(node, "Offset")) == (old.splits(node), old.plan(node, "Offset"))
    assert new.times(1, "Yellow") == old.times(1, "Yellow")
    assert not warnings


@pytest.mark.parametrize(("was", "becomes"), [(28, 32), (12, 12), (30, 32), (35, 35)])
def test_a_min_split_holds_the_pedestrians_only_if_it_did(tmp_path, was, becomes):
    new, _ = exported(tmp_path, with_walks(was), "ped_clearance: calculated, crosswalk: {4: 70}")
    assert [new.times(2, row)[4] for row in ("Walk", "DontWalk", "MinSplit")] == [70, 200, 10 * becomes]


def test_a_min_split_still_holds_the_minimum_green(tmp_path):
    new, _ = exported(tmp_path, main_street().text(), "all_red: {2: 4}, current: {all_red: 1.5}")
    assert new.times(2, "MinSplit")[2] == 40 + 35 + 40


def test_a_new_crossing_fills_blank_cells(tmp_path):
    keys = "walk: {2: calculated}, ped_clearance: {2: calculated}, crosswalk: {2: 35}"
    new, _ = exported(tmp_path, with_walks(), keys)
    assert (new.times(2, "Walk"), new.times(2, "DontWalk")) == ({2: 70, 4: 70}, {2: 100, 4: 160})


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("walk: {4: 10}", "the walk of phase 4 stays as the file has it"),
        ("leading_walk: {4: 5}", "the leading walk of phase 4 is within the green"),
    ],
)
def test_what_is_not_written_is_told(tmp_path, keys, told):
    new, warnings = exported(tmp_path, with_walks(), keys)
    assert told in warnings
    assert new.times(2, "Walk")[4] == 70


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("yellow: 4", "give the file's as `current.yellow`"),
        ("yellow: 4, current: {yellow: 3}", "`yellow` is 3 s, but phase 2 has 3.5 s in the file"),
        ("yellow: 4.25, current: {yellow: 3.5}", "only tenths"),
        ("walk: calculated, crosswalk: {4: 70}", "no Walk row"),
    ],
)
def test_refusals(tmp_path, keys, told):
    with pytest.raises(InputError, match=re.escape(told)):
        exported(tmp_path, main_street().text(), keys)


def test_new_intervals_need_every_phase():
    text = (ROOT / "tests" / "release" / "imported" / "main-street.yaml").read_text()

    def export(yellow):
        scenario = read_scenario_text(text.replace("current: {offset", f"current: {{yellow: {yellow}, offset", 1))
        return export_timing(parsed(main_street()), scenario, kept_timing(scenario))

    assert export(3.5).controllers == 4
    with pytest.raises(InputError, match="only from `splits` by phase"):
        export(3)


@needs_utdf
def test_a_real_file_takes_calculated_yellows_and_keeps_its_floors():
    source = read_utdf(UTDF / "bullhead-seg4.csv")
    base = yaml.safe_load(import_streets(source.model, ["SR 95"]).text)
    base["cycle"] = {"min": 100, "max": 110, "current": base["cycle"]["current"]}
    for signal in base["arteries"][0]["signals"]:
        signal |= {"yellow": "calculated", "speed_limit": 55, "cross_speed_limit": 55}
    scenario = read_scenario_text(yaml.safe_dump(base))
    new = Plain(export_timing(source, scenario, make_plan(scenario, effort=1).settings.timing).data.decode())
    for node in (own.node for own in scenario.intersections):
        assert_rows_agree(new, node)
        # 1 + 1.47 × 62 ÷ 20 for throughs, and × 50 for turns.
        assert set(new.times(node, "Yellow").values()) <= {56, 47}
        assert all(new.splits(node)[phase] >= least for phase, least in new.minimums(node).items())
