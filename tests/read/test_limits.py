import subprocess
import sys

import pytest

from maxband.files import limits
from maxband.read import read_scenario
from tests.paths import ROOT
from tests.read.helpers import greens, save

HEAD = "maxband: 1\nunits: us\ncycle: {min: 70, max: 100}\ndefaults: {speed: 30, green: 50%, distance: 900}\n"
TABLE = HEAD + "arteries: [{signals: t.csv}]"
CAPPED = """
import resource, sys, pathlib
resource.setrlimit(resource.RLIMIT_AS, (500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20,) * 2)
from maxband.read import inspect
for problem in inspect(pathlib.Path(sys.argv[1])).problems:
    print(problem)
"""


def doubling(item):
    return "a0: &a0 {x: 1}\n" + "".join(f"a{i + 1}: &a{i + 1} {item.replace('@', f'*a{i}')}\n" for i in range(9))


OUTSIZE = {
    "size": (lambda: {"a.yaml": "#" * (limits.MAX_BYTES + 1)}, "10 MB"),
    "size together": (lambda: {"a.yaml": "extends: b\n#" + "x" * 6_000_000, "b": "#" * 6_000_000}, "10 MB"),
    "brackets": (lambda: {"a.yaml": "a: " + "[" * 1_000_000}, "20 levels"),
    "dashes": (lambda: {"a.yaml": "- " * 1_000_000}, "20 levels"),
    "nested aliases": (
        lambda: {"a.yaml": "a0: &a0 x\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(5000))},
        "20 levels",
    ),
    "aliases": (lambda: {"a.yaml": doubling("[" + "@, " * 9 + "]")}, "500,000 values"),
    "merges": (lambda: {"a.yaml": doubling("{<<: [" + "@, " * 9 + "]}")}, "500,000 values"),
    "long value": (lambda: {"a.yaml": "name: " + "x" * 1_000_000}, "2,000 characters"),
    "signals": (lambda: {"a.yaml": HEAD + "arteries: [{signals: [" + "{}, " * 10_001 + "]}]"}, "10,000 signals"),
    "rows": (lambda: {"a.yaml": TABLE, "t.csv": "name\n" + "x\n" * 50_000}, "10,000 signals"),
    "lines": (lambda: {"a.yaml": TABLE, "t.csv": "name" + "\n" * 5_000_000}, "100,000 lines"),
    "columns": (lambda: {"a.yaml": TABLE, "t.csv": "name" + "," * 5_000_000}, "1,000 columns"),
    "one table often": (
        lambda: {"a.yaml": HEAD + "arteries: [" + "{signals: t.csv}, " * 4000 + "]", "t.csv": "x" * 1_000_000},
        "10 MB",
    ),
    "bases": (lambda: {f"{i}.yaml": f"extends: {i + 1}.yaml" for i in range(30)}, "20 bases"),
    "problems": (lambda: {"a.yaml": HEAD + "".join(f"key{i}: 1\n" for i in range(20_000))}, "after 500 problems"),
    "meeting": (
        lambda: {"a.yaml": HEAD + "arteries: [" + "{signals: [{id: A}, {}]}, " * 400 + "]"},
        "8 arteries",
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory and processor time as Linux does")
@pytest.mark.parametrize("kind", OUTSIZE)
def test_past_a_limit_reading_stops_within_a_cap_on_memory_and_time(tmp_path, kind):
    files, said = OUTSIZE[kind]
    command = [sys.executable, "-c", CAPPED, save(tmp_path, files())]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, "") and said in done.stdout


def test_two_thousand_signals_load(tmp_path):
    rows = "".join(f"  - {{name: S{i}, green: {40 + i % 20}%, left: 10%}}\n" for i in range(2000))
    scenario = read_scenario(save(tmp_path, {"a.yaml": f"{HEAD}arteries:\n- signals:\n{rows}"}))
    assert len(scenario.arteries[0].links) == 1999
    assert greens(scenario.arteries[0].signals[-1]).inbound == 0.59


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "scenario-files.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for name, limit in vars(limits).items():
        if name.startswith("MAX_"):
            assert (f" {limit / 1e6:g} MB" if name == "MAX_BYTES" else f" {limit:,}") in page
