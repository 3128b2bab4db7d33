"""A plan stored in format 1 must open in every later release. Never regenerate the file."""

import json
from pathlib import Path

import jsonschema
from click.testing import CliRunner

from maxband.cli import main
from maxband.resources import SCHEMAS
from tests.making import data, solved

STORED = Path(__file__).parent / "format-1" / "retiming.json"


def key_paths(value, above=()):
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, above)}
    if isinstance(value, dict):
        return {path for key, item in value.items() for path in {(*above, key), *key_paths(item, (*above, key))}}
    return set()


def test_a_stored_plan_meets_the_schema_and_can_be_compared(tmp_path):
    plan = json.loads(STORED.read_text())
    jsonschema.validate(plan, json.loads((SCHEMAS / "plan.schema.json").read_text()))
    plan["settings"]["arteries"][0]["signals"][1]["offset_s"] += 5
    (tmp_path / "new.json").write_text(json.dumps(plan))
    result = CliRunner().invoke(main, ["diff", str(STORED), str(tmp_path / "new.json")])
    assert result.exit_code == 0
    assert "(+5)" in result.stdout


def test_a_new_plan_has_every_key_of_the_stored_one():
    signal = {"green": 0.5, "current": {"offset": 0}}
    new = solved(data([signal, signal | {"distance": 300}])).to_dict()
    assert key_paths(json.loads(STORED.read_text())) <= key_paths(new)
