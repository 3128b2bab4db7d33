"""Whatever was edited, moved and built before, what a build calls current is right."""

import json
import random
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

import maxband.plan.make
from tests.build import repository
from tests.build.repository import BROKEN, STREET, band, reports, write

FILES = [Path("scenarios", name) for name in ("a.yaml", "a.yml", "A.yml", "b.yaml", "east/a.yaml", "east/b.yaml")]
FOLDERS = [Path("scenarios"), Path("scenarios/east")]
PLANS = {}


@pytest.fixture(autouse=True)
def solve_each_scenario_once(monkeypatch):
    make_plan = maxband.plan.make.make_plan

    def remembered(scenario, **options):
        if scenario not in PLANS:
            PLANS[scenario] = make_plan(scenario, **options)
        return replace(PLANS[scenario], scenario=scenario)

    monkeypatch.setattr(maxband.plan.make, "make_plan", remembered)


def change_something(chance):
    file, other = chance.sample(FILES, 2)
    with suppress(FileNotFoundError):
        match chance.randrange(6):
            case 0 | 1 | 2:
                write(file, chance.choice([STREET] * 4 + [BROKEN]), green=chance.choice([30, 32, 34, 36]))
            case 3:
                file.unlink()
            case 4:
                file.replace(other)
            case 5:
                Path("reports", chance.choice([*sorted(reports()), "none"])).unlink()


def expected_band(path):
    """The green less its clearance, or None for a scenario with a fault."""
    text = path.read_text()
    return None if "-450" in text else int(text.split("green: ")[1][:2]) - 5


@pytest.mark.parametrize("seed", range(4))
def test_a_current_report_holds_its_own_scenarios_plan(build, seed):
    chance, checked = random.Random(seed), 0
    FOLDERS[-1].mkdir(parents=True)
    for _ in range(25):
        for _ in range(2):
            change_something(chance)
        paths = chance.sample(FOLDERS * 3 + [file for file in FILES if file.exists()], chance.choice([1, 1, 2]))
        result = repository.maxband("build", *paths)
        assert result.exit_code in (0, 2), result.output
        if not result.stdout:
            continue
        records = [json.loads(path.read_bytes())["record"] for path in Path("reports/.maxband").glob("*.record")]
        owners = {f"{r['name']}{Path(r['source']).suffix}": r for r in records if r["outputs"]}
        for entry in build.index.values():
            if entry.failure is None:
                record = owners[entry.source]
                assert band(record["name"]) == expected_band(Path("reports", record["source"]))
                assert f"{record['name']}.stale.txt" not in reports()
                checked += 1
        if FOLDERS[0] in paths and result.exit_code == 0:
            names = [file.relative_to("scenarios").with_suffix("") for file in FILES if file.exists()]
            assert set(reports()) == {"index.html"}.union(*map(repository.report_of, names))
    assert checked
