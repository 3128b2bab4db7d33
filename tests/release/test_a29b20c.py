"""What users stored with the release at a29b20c, or wrote against it, still works."""

import json

import jsonschema
import pytest

from tests.release.frozen import HERE, optima_in, plan_of, run
from tests.release.surface import parts_of
from tests.release.test_scenarios import timing_rows
from tests.simulation.installed import needs_sumo

FOLDER = HERE / "a29b20c"
OPTIMA, PARTS = optima_in(FOLDER), parts_of(FOLDER)


def released(part):
    lines = (FOLDER / "surface.txt").read_text(encoding="utf-8").partition(f"[{part}]\n")[2]
    return set(lines.partition("\n[")[0].splitlines())


@pytest.mark.parametrize("part", [pytest.param(p, marks=[needs_sumo] * (p == "simulated_keys")) for p in PARTS])
def test_nothing_has_gone_from_the_surface(part):
    assert released(part)
    assert sorted(released(part) - set(PARTS[part]())) == []


@pytest.mark.parametrize("name", OPTIMA)
def test_a_stored_scenario_keeps_its_optimum_its_rounded_bands_and_todays(name):
    plan, row = plan_of(FOLDER / name), OPTIMA[name]
    assert plan.status == row["status"]
    if row["objective"]:
        assert plan.objective == pytest.approx(float(row["objective"]), abs=1e-5)
        assert plan.to_dict()["settings"]["objective"] >= float(row["settings_objective"]) - 1e-5
    if row["todays_objective"]:
        assert plan.to_dict()["current"]["objective"] == pytest.approx(float(row["todays_objective"]), abs=1e-5)


@pytest.mark.parametrize("name", [name for name, row in OPTIMA.items() if row["utdf"]])
def test_an_imported_scenario_is_exported_with_the_plans_splits(name, tmp_path):
    run("export", FOLDER / name, "--utdf", FOLDER / OPTIMA[name]["utdf"], "-o", tmp_path / "new.csv")
    rows = timing_rows(tmp_path / "new.csv")
    for controller in plan_of(FOLDER / name).to_dict()["settings"]["controllers"]:
        (node,) = (str(own) for own in controller["nodes"] if ("Cycle Length", str(own)) in rows)
        cycle = float(rows["Cycle Length", node][0])
        assert cycle == controller["cycle_s"]
        for phase in controller["phases"]:
            start, end = (float(rows[row, node][int(phase["phase"]) - 1]) for row in ("Start", "End"))
            assert (start, (end - start) % cycle) == pytest.approx((phase["start_s"], phase["split_s"]))


@pytest.mark.parametrize("path", sorted((FOLDER / "plans").iterdir()), ids=lambda path: path.name)
def test_a_stored_plan_meets_the_schema_and_can_be_compared(path, tmp_path):
    plan = json.loads(path.read_text(encoding="utf-8"))
    jsonschema.validate(plan, json.loads(run("schema", "plan")))
    phase = plan["settings"]["controllers"][1]["phases"][0]
    phase["split_s"] = 7.5
    (tmp_path / "new.json").write_text(json.dumps(plan))
    assert "-> 7.5" in run("diff", path, tmp_path / "new.json")


def test_a_plan_has_its_findings():
    (finding,) = (own for own in plan_of(HERE.parent / "read/format-1/findings.yaml").findings if own.accepted)
    assert (finding.kind, finding.severity, finding.accepted) == ("assumed", "note", "Checked on site.")
    assert (finding.place, "never red" in finding.detail) == ("Elm Street on Main Street", True)
