import re
import shutil
from pathlib import Path

import maxband
from tests.build.repository import report_of
from tests.paths import EXAMPLES, ROOT

PAGE = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")


def test_the_page_lists_exactly_the_public_names():
    table = PAGE.split("## The plan")[0]
    assert sorted(re.findall(r"^\| `(\w+)", table, re.MULTILINE)) == sorted(maxband.__all__)


def test_its_example_runs(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "scenarios")
    monkeypatch.chdir(tmp_path)
    exec(PAGE.split("```python\n")[1].split("```")[0], {})
    assert capsys.readouterr().out.startswith("optimal ")
    assert {path.name for path in Path("out").iterdir()} == report_of("first-artery")
