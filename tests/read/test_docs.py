"""The manual's examples load, and its reference is the schema's."""

import re
from pathlib import Path

import pytest
import yaml

from maxband.errors import InputError
from maxband.read import inspect, read_scenario
from maxband.read.document.manual import reference
from maxband.read.reading import read_layouts
from tests.paths import ROOT
from tests.read.helpers import save

DOCS = ROOT / "docs"
BASE = {
    "maxband": 1,
    "units": "metric",
    "cycle": 100,
    "defaults": {"speed": 50, "distance": 400, "green": 0.5},
    "arteries": [{"name": "Main Street", "signals": [{"name": "Oak Street"}, {"name": "Elm Street"}]}],
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_reference_is_current():
    written = (DOCS / "scenario-reference.md").read_text(encoding="utf-8")
    assert written == reference(), "run: python -m maxband.read.document.manual > docs/scenario-reference.md"


@pytest.mark.parametrize(
    "example",
    blocks("first-scenario.md", "yaml") + blocks("how-do-i.md", "yaml") + blocks("controllers.md", "yaml"),
)
def test_an_example_loads(tmp_path, example):
    """Signals are put on a street, and other fragments extend one."""
    if example.startswith("- "):
        signals = [{"green": 0.5}, *yaml.safe_load(example)]
        example = yaml.dump(
            BASE
            | {
                "defaults": {"speed": 50, "distance": 400},
                "arteries": [{"directions": "northbound", "signals": signals}],
            }
        )
    elif not example.startswith("maxband"):
        example += "extends: base.yaml"
    files = {
        "example.yaml": example,
        "base.yaml": yaml.dump(BASE),
        "timing.csv": blocks("first-scenario.md", "csv")[0],
    }
    found = inspect(save(tmp_path, files))
    assert found.problems == () and found.scenario.notes == ()


def test_the_files_of_the_page_on_files_load(tmp_path):
    examples = blocks("scenario-files.md", "(?:yaml|csv)")
    save(tmp_path, {example.split()[1]: example for example in examples})
    assert inspect(tmp_path / "base.yaml").incomplete
    assert inspect(tmp_path / "evening.yaml").scenario.arteries[0].signals[1].arrows.inbound == ()
    assert inspect(tmp_path / "sheets.yaml").scenario.arteries[0].signals[0].controller.current_offset == 40
    assert read_layouts(tmp_path / "layouts.yaml").of("a/junction-7.csv").header == range(3, 5)
    elm = inspect(tmp_path / "main-street.yaml").scenario.arteries[0].signals[1]
    assert elm.controller.phase[elm.arrows.outbound[0]].share == 0.14


def test_the_quoted_message_is_the_real_one(tmp_path, monkeypatch):
    [scenario, *_], [sheet] = (blocks("first-scenario.md", language) for language in ("yaml", "csv"))
    save(tmp_path, {"main-street.yaml": scenario, "timing.csv": sheet.replace("Spacing (ft)", "Distnce")})
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError) as caught:
        read_scenario(Path("main-street.yaml"))
    assert [f"{caught.value}\n"] == blocks("first-scenario.md", "text")


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    listed = re.findall(
        r"^\| \[.*?\]\(docs/(.*?)\)", (ROOT / "README.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    assert sorted(listed) == sorted(page.name for page in DOCS.glob("*.md"))
