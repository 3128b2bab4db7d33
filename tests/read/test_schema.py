import json

import pytest
import yaml
from jsonschema import Draft202012Validator

from maxband.read import inspect
from maxband.read.document.validate import schema_errors
from maxband.scenario.schema import forms, scenario_schema
from tests.paths import CASES, EXAMPLES, ROOT
from tests.read.helpers import street

SCHEMA = json.loads((ROOT / "schemas" / "scenario.schema.json").read_text(encoding="utf-8"))
FILES = sorted(
    [*CASES.glob("*.yaml"), *EXAMPLES.rglob("*.yaml"), *(ROOT / "tests" / "read" / "format-1").rglob("*.yaml")]
)


def test_it_is_a_json_schema():
    Draft202012Validator.check_schema(SCHEMA)


def test_every_key_is_described():
    def undescribed(schema):
        for form in forms(schema):
            for key, child in form.get("properties", {}).items():
                # The two dozen movements by compass, such as NBL, are described by the key that holds them.
                yield from [] if child.get("description") or key.isupper() else [key]
                yield from undescribed(child)
            if "items" in form:
                yield from undescribed(form["items"])

    assert list(undescribed(scenario_schema())) == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_an_editor_and_the_reader_accept_the_shipped_files(path):
    Draft202012Validator(SCHEMA).validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    found = inspect(path)
    assert found.incomplete if path == EXAMPLES / "station-road" / "base.yaml" else found.problems == ()


@pytest.mark.parametrize(
    ("text", "valid"),
    [
        ("extends: a.yaml\narteries: [{name: Main, signals: [{id: 7, left: null}]}]", True),
        ("maxband: 1\ndefaults: {yellow: 3 s}", True),
        (street("green: {outbound: 45 %, inbound: 36s}, patterns: [1, lag-lag]"), True),
        ("name: no version", False),
        (street("green: 55"), False),
        (street("green: 0"), False),
        (street("green: {outbound: 55}"), False),
        (street("gren: 50%"), False),
        (street("green: half"), False),
        (street("patterns: [5]"), False),
        (street("patterns: []"), False),
        (street("yellow: [3]"), False),
        (street("half_cycle: 1"), False),
        (street(artery="defaults: {id: A}"), False),
        (street(artery="ratio: 0"), False),
    ],
)
def test_the_standard_validator_and_the_readers_agree(text, valid):
    data = yaml.safe_load(text)
    assert Draft202012Validator(SCHEMA).is_valid(data) == valid
    assert (not list(schema_errors(data))) == valid
