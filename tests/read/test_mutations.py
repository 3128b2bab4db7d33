import random
import shutil

import pytest

from maxband.read import inspect
from maxband.read.network.arteries import STAND_IN
from tests.paths import EXAMPLES, ROOT
from tests.read.mutations import mutated

FROZEN = ROOT / "tests" / "read" / "format-1"
VARIANTS = ROOT / "tests" / "release" / "examples" / "station-road"
TARGETS = [
    (FROZEN, "variant.yaml", "base.yaml"),
    (FROZEN, "variant.yaml", "variant.yaml"),
    (FROZEN, "variant.yaml", "crescent.csv"),
    (VARIANTS, "midday.yaml", "morning.yaml"),
    (VARIANTS, "evening.yaml", "evening-splits.csv"),
    (FROZEN, "counted.yaml", "count.csv"),
    (EXAMPLES, "triangle.yaml", "triangle.yaml"),
    (EXAMPLES, "retiming.yaml", "retiming.yaml"),
    (EXAMPLES, "webster-splits.yaml", "webster-splits.yaml"),
]


@pytest.mark.parametrize(("folder", "scenario", "damaged"), TARGETS, ids=[target[2] for target in TARGETS])
def test_a_damaged_file_gives_a_scenario_or_problems(tmp_path, folder, scenario, damaged, seeds=range(60)):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    original, outcomes = (folder / damaged).read_text(encoding="utf-8"), set()
    for seed in seeds:
        (tmp_path / damaged).write_bytes(mutated(original, random.Random(seed)))
        found = inspect(tmp_path / scenario)
        assert (found.scenario is None) == bool(found.problems), seed
        for problem in found.problems:
            assert problem.location.file in map(str, found.files) and "\n" not in problem.message, seed
        if found.scenario:
            assert all(found.scenario.signal(place) is not STAND_IN for place in found.scenario.places()), seed
        outcomes.add(found.scenario is None)
    assert outcomes == {True, False}
