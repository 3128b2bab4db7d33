"""The guide's commands on its example, and the real map."""

import re
import shutil
from pathlib import Path

import pytest
import yaml
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.osm.maps import run
from tests.paths import EXAMPLES, ROOT

EXAMPLE = EXAMPLES / "harbor-avenue"
TEMPE = ROOT.parent / "shared" / "osm" / "tempe.osm.pbf"


def signals(text):
    return yaml.safe_load(text)["arteries"][0]["signals"]


@pytest.fixture
def fresh():
    shutil.copytree(EXAMPLE, ".", dirs_exist_ok=True)
    run("import", "town.osm", "--street", "Harbor Avenue", "--counts", "counts", "-o", "first.yaml")
    return Path("first.yaml")


def test_the_example_is_a_fresh_import_completed(fresh):
    def mapped(signal):
        lanes = signal.get("assumed", {}).get("lane_use", {}) | signal.get("lane_use", {})
        return lanes, *map(signal.get, ("name", "distance", "position", "storage", "counts"))

    first, shipped = (signals(path.read_text("utf-8")) for path in (fresh, EXAMPLE / "harbor-avenue.yaml"))
    assert list(map(mapped, first)) == list(map(mapped, shipped))
    assert not run("check", "harbor-avenue.yaml").stderr


@pytest.mark.parametrize(
    ("defaults", "assumed"),
    [
        ("", "phasing and clearances assumed"),
        ("\n  green: 60%", "clearances assumed"),
        ("\n  green: 60%\n  yellow: 4\n  all_red: 1\n  min_green: 5\n  walk: 7\n  ped_clearance: 9", ""),
    ],
    ids=["both", "clearances", "neither"],
)
def test_page_one_says_what_is_assumed_and_every_page_gives_credit(fresh, defaults, assumed):
    text = fresh.read_text("utf-8").replace("\ndefaults:", "\ndefaults:" + defaults)
    fresh.write_text(text.replace("objective: traffic", "").replace("{min: 60, max: 140}", "110"), "utf-8")
    assert run("build", "first.yaml").exit_code == 0
    pages = [re.sub(r"\s", "", page.extract_text()).lower() for page in PdfReader("reports/first.pdf").pages]
    assert re.search("signalcoordinationplan·?(.*?)harboravenue", pages[0])[1] == assumed.replace(" ", "")
    assert all("©openstreetmapcontributors" in page for page in pages)


def test_a_sets_own_pages_and_its_workbook_say_what_is_assumed_and_give_credit(fresh):
    text = fresh.read_text("utf-8").replace("\nreport:", "\nreport:\n  set: Harbor")
    fresh.write_text(text.replace("objective: traffic", "").replace("{min: 60, max: 140}", "110"), "utf-8")
    Path("second.yaml").write_text("extends: first.yaml\nname: Second\ncycle: 120\n", "utf-8")
    assert run("build", "first.yaml", "second.yaml").exit_code == 0
    [book] = Path("reports").glob("*.xlsx")
    pages = [re.sub(r"\s", "", page.extract_text()) for page in PdfReader(book.with_suffix(".pdf")).pages]
    assert "Theplanscompared" in pages[0]
    assert "phasingandclearancesassumed" in pages[0].lower()
    assert load_workbook(book)["Plans"]["A2"].value.startswith("Phasing and clearances assumed")
    assert all(page.count("©OpenStreetMapcontributors") >= 1 for page in pages)
    assert sum("© OpenStreetMap" in str(row[0]) for row in load_workbook(book)["Plans"].values) == 1


@pytest.mark.skipif(not TEMPE.is_file(), reason="the real map is not in ../shared/osm")
def test_a_mile_of_a_real_street():
    result = run("import", str(TEMPE), "--street", "Rural Road", "--from", "Southern", "--to", "Broadway")
    assert sum(own.get("distance", 0) for own in signals(result.stdout)) == pytest.approx(5280, rel=0.02)
