"""Every key of the release's JSON stays, with its type."""

import json
from collections import defaultdict

from tests.release.frozen import HERE, JSON_TYPES, OPTIMA, plan_of, run

RELEASED = {path: set(types) for path, *types in map(str.split, (HERE / "plan-keys.txt").read_text().splitlines())}


def types_by_path(*documents):
    found = defaultdict(set)

    def visit(value, path):
        found[path.lstrip(".")].add("null" if value is None else JSON_TYPES[type(value)])
        for key, item in value.items() if isinstance(value, dict) else ():
            visit(item, f"{path}.{key}")
        for item in value if isinstance(value, list) else ():
            visit(item, f"{path}[]")

    for document in documents:
        visit(document, "")
    return found


def test_plans_have_every_released_key_with_its_types():
    found = types_by_path(*(json.loads(json.dumps(plan_of(name).to_dict())) for name in OPTIMA))
    assert {path: found[path] for path in RELEASED} == RELEASED


def test_solve_prints_the_plan():
    name = "examples/retiming.yaml"
    assert json.loads(run("solve", HERE / name, "--json")) == plan_of(name).to_dict()


def test_evaluate_prints_todays_timing():
    name = "examples/retiming.yaml"
    printed = json.loads(run("evaluate", HERE / name, "--json"))
    assert {"format", "name", "units", "warnings"} <= set(printed)
    assert printed["current"] == plan_of(name).to_dict()["current"]
