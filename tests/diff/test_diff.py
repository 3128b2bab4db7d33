import copy
import json
import random
from itertools import pairwise

import pytest

from maxband.diff.changes import compare
from maxband.diff.plans import plan_facts
from maxband.errors import InputError
from tests.build.repository import BROKEN, STREET, TIMED, maxband, write


def both(value):
    return {"outbound": value, "inbound": value}


def plan(*signals, cycle=90, band=20, artery="Main"):
    """A plan with only the keys that every plan has. A signal is (name, metres, offset) and any other keys."""
    gaps = [after[1] - before[1] for before, after in pairwise(signals)]
    artery = {
        "name": artery,
        "band_s": both(band),
        "signals": [{"name": name, "offset_s": offset, **dict(*more)} for name, _, offset, *more in signals],
        "links": [{"travel_time_s": both(gap / 10), "speed": both(36)} for gap in gaps],
    }
    settings = {"cycle_s": cycle, "arteries": [artery]}
    return {"format": 1, "name": "Plan", "status": "optimal", "warnings": [], "settings": settings}


def changes(old, new):
    return compare(plan_facts(old, "old"), plan_facts(new, "new"))


def rows(old, new):
    """Each changed signal's name, offset and note."""
    return [(row[0], row[1], row[-1]) for section in changes(old, new).arteries for row in section.table[1:]]


def test_cycle_bands_offsets_and_sequences_are_told():
    old = plan(("Oak", 0, 0), ("Elm", 300, 20, {"pattern": "lead-lag"}))
    new = plan(("Oak", 0, 0), ("Elm", 300, 25, {"pattern": "lag-lag"}), cycle=80, band=24)
    found = changes(old, new)
    assert found.overall.facts == ("Cycle: 90 s -> 80 s (-10 s)",)
    assert found.arteries[0].facts[0] == "Outbound band: 20.0 s (22.2%) -> 24.0 s (30.0%), +4.0 s"
    assert [row[:3] for row in found.arteries[0].table[1:]] == [("Elm", "20 -> 25", "lead-lag -> lag-lag")]


def test_a_change_of_control_is_told_and_a_plan_that_does_not_say_has_fixed_times():
    def running(**keys):
        own = plan(("Oak", 0, 0, {"controller_index": 0}), ("Elm", 300, 20))
        own["settings"]["controllers"] = [{"name": "Oak", "phases": [], **keys}]
        return own

    assert changes(running(), running(control="actuated")).phases.facts == ("Control at Oak: fixed -> actuated",)
    assert not changes(running(), running(control="fixed"))


def test_an_offset_moves_the_shorter_way_round_the_cycle():
    old, new = (plan(("Oak", 0, 0), ("Elm", 300, offset)) for offset in (88, 2))
    assert rows(old, new) == [("Elm", "88 -> 2 (+4)", "")]


def test_added_removed_and_renamed_signals_disturb_no_other():
    old = plan(("Oak", 0, 0), ("Elm", 300, 20), ("Ash", 500, 40), ("Yew", 900, 60))
    new = plan(("Oak", 0, 0), ("Fir", 100, 7), ("Ash Road", 500, 40), ("Yew", 900, 60))
    assert rows(old, new) == [("Elm", "20", "removed"), ("Fir", "7", "added"), ("Ash Road", "", "was called Ash")]


@pytest.mark.parametrize("gone", range(4))
def test_namesakes_are_told_apart_by_their_place(gone):
    signals = [("Signal", metres, offset) for metres, offset in [(0, 0), (300, 20), (500, 40), (900, 60)]]
    old, new = plan(*signals), plan(*signals[:gone], *signals[gone + 1 :])
    assert [row for row in rows(old, new) if any(row[1:])] == [
        (f"Signal (signal {gone + 1})", str(gone * 20), "removed")
    ]


def test_an_id_outweighs_a_name():
    old = plan(("Oak", 0, 0, {"id": "1"}), ("Elm", 300, 20, {"id": "2"}))
    new = plan(("Elm", 0, 0, {"id": "1"}), ("Oak", 300, 20, {"id": "2"}))
    assert rows(old, new) == [("Elm", "", "was called Oak"), ("Oak", "", "was called Elm")]


def test_a_new_offset_reference_is_not_passed_off_as_a_shift():
    old = plan(("Oak", 0, 0), ("Elm", 300, 20, {"offset_reference": "first-green"}))
    new = plan(("Oak", 0, 0), ("Elm", 300, 50, {"offset_reference": "yellow"}))
    assert rows(old, new) == [("Elm", "20 -> 50", "offset refers to: first-green -> yellow")]


def test_arteries_may_be_added_removed_and_reordered():
    def network(*names):
        arteries = [plan((f"{n} 1", 0, 0), (f"{n} 2", 300, 9), artery=n)["settings"]["arteries"][0] for n in names]
        return plan(("", 0, 0)) | {"settings": {"cycle_s": 90, "arteries": arteries}}

    found = changes(network("A", "B", "C"), network("B", "A", "D"))
    assert {section.title: section.facts[0] for section in found.arteries} == {
        "C": "Artery removed, with 2 signals",
        "D": "Artery added, with 2 signals",
    }


def test_other_units_alone_change_nothing():
    old = plan(("Oak", 0, 0), ("Elm", 300, 20))
    new = copy.deepcopy(old) | {"units": "us"}
    new["settings"]["arteries"][0]["links"][0]["speed"] = both(22.3694)
    assert not changes(old, new)


def test_a_scenario_equals_its_stored_plan_however_that_was_saved(tmp_path):
    scenario = write(tmp_path / "a.yaml")
    stored = maxband("solve", scenario, "--json").stdout
    for name, encoding in [("a.json", "utf-8"), ("from-powershell.txt", "utf-16")]:
        (tmp_path / name).write_text(stored, encoding=encoding)
        result = maxband("diff", tmp_path / name, scenario)
        assert (result.exit_code, "No changes" in result.stdout) == (0, True)


def test_todays_timing_can_be_compared_with_the_plan(tmp_path):
    scenario = write(tmp_path / "a.yaml", TIMED)
    (tmp_path / "today.json").write_text(maxband("evaluate", scenario, "--json").stdout)
    assert "Elm     20 -> 30 (+10)" in maxband("diff", tmp_path / "today.json", scenario).stdout


def test_markdown_has_a_table_in_which_names_stay_text(tmp_path):
    template = STREET.replace("Oak", '"A|B <b>*x*"')
    old, new = write(tmp_path / "old.yaml", template), write(tmp_path / "new.yaml", template, green=36)
    lines = maxband("diff", old, new, "--markdown").stdout.splitlines()
    assert "- Inbound band: 25.0 s (41.7%) -> 31.0 s (51.7%), +6.0 s" in lines
    assert r"| A\|B &lt;b>\*x\* | 30 / 30 -> 36 / 36 | 30 -> 24 |" in lines


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 2}', ":1:1: this plan is in format 2, but this maxband reads format 1; upgrade maxband"),
        ('{"format": 1,\n "name": }', ":2:10: this plan is not valid JSON"),
        ('{"format": true}', "`format` should be a number, but is true"),
        ("[]", "it has no `format`"),
        ('{"name": "Ленина"}', "this file is not in UTF-8"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["later", "cut", "type", "other", "code page", "deep"],
)
def test_the_faults_of_both_files_are_told_at_once(tmp_path, content, message):
    (tmp_path / "old.json").write_text(content, encoding="cp1251")
    result = maxband("diff", tmp_path / "old.json", write(tmp_path / "new.yaml", BROKEN))
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert "new.yaml:10:" in result.stderr


def test_a_mutated_plan_is_compared_or_refused_with_its_place(tmp_path):
    def places(data):
        for key, value in enumerate(data) if isinstance(data, list) else data.items():
            yield data, key
            if isinstance(value, list | dict):
                yield from places(value)

    good = json.loads(maxband("solve", write(tmp_path / "a.yaml"), "--json").stdout)
    del good["optimum"]
    chance, refused = random.Random(1), 0
    for _ in range(500):
        mutant = copy.deepcopy(good)
        holder, key = chance.choice(list(places(mutant)))
        holder[key] = chance.choice([None, "x", -1, 0, 1e308, 10**400, float("nan"), True, [], {}, [[]], "\ud800"])
        try:
            changes(good, mutant)
        except InputError as error:
            refused += str(error).startswith("new:1:1: ")
    assert 100 < refused < 500


def with_phases(order, name="Oak", **figures):
    document = plan((name, 0, 0, {"controller_index": 0}), ("Elm", 300, 20))
    phases = [
        {"phase": "3", "split_s": 15},
        {"phase": "4", "split_s": 25, "yellow_s": 3, "min_split_s": 12, **figures},
    ]
    document["settings"]["controllers"] = [{"name": name, "ring_groups": [[[order]]], "phases": phases}]
    return document


def test_a_cross_street_phase_is_compared_though_its_signal_is_renamed():
    found = changes(
        with_phases(["3", "4"]), with_phases(["4", "3"], "Ash", split_s=27, yellow_s=4, min_split_s=20)
    )
    assert found.phases.facts == ("Order at Ash: 3 4 -> 4 3",)
    assert [row[:6] for row in found.phases.table[1:]] == [("Ash", "4", "25 -> 27", "3 -> 4", "", "12 -> 20")]


def test_a_changed_minimum_alone_is_a_change():
    assert changes(with_phases(["3", "4"]), with_phases(["3", "4"], walk_s=7))


def test_a_plan_without_controllers_is_compared_by_its_signals():
    assert not changes(plan(("Oak", 0, 0), ("Elm", 300, 20)), with_phases(["3", "4"]))
