import csv
import json
from functools import cache

import jsonschema
import pytest

import maxband
from maxband.resources import SCHEMAS
from tests.geometry import check_timing
from tests.paths import CASES, ROOT

EXPECTED = {
    CASES / row["scenario"]: float(row["objective"])
    for row in csv.DictReader((CASES / "expected.csv").read_text().splitlines())
}
# Proved by the model as printed, on SCIP and on HiGHS.
LARGER = {"artery-17": 0.775831, "artery-30": 0.593942, "artery-60": 0.601654, "grid-5x5": 6.105392}
EXPECTED |= {ROOT / "benchmarks" / "instances" / f"{name}.yaml": value for name, value in LARGER.items()}
every_case = pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.stem)


@cache
def plan_of(path):
    return maxband.solve(maxband.load(path))


@every_case
def test_the_known_optimum_is_proved_and_its_bands_are_real(path):
    plan = plan_of(path)
    document = plan.to_dict()
    assert document["status"] == "optimal"
    assert document["objective"] == document["bound"] == pytest.approx(EXPECTED[path], abs=1e-4)
    check_timing(plan.scenario, document["optimum"])
    jsonschema.validate(document, json.loads((SCHEMAS / "plan.schema.json").read_text()))


@every_case
def test_whole_seconds_cost_at_most_two_seconds_a_band(path):
    plan = plan_of(path)
    document = plan.to_dict()
    check_timing(plan.scenario, document["settings"])
    for exact, whole in zip(document["optimum"]["arteries"], document["settings"]["arteries"], strict=True):
        assert all(whole["band_s"][d] >= width - 2 for d, width in exact["band_s"].items())


def test_with_no_two_way_band_one_is_given_up():
    document = plan_of(CASES / "no-two-way-band.yaml").to_dict()
    bands = document["settings"]["arteries"][0]["band_s"]
    assert document["status"] == "partial"
    assert sorted(bands.values()) == [0, 20]
    assert f"the {min(bands, key=bands.get)} band was given up" in document["warnings"][0]
    assert "speed_tolerance" in document["warnings"][0]
