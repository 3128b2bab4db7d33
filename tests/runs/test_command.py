"""`maxband runs`, and tracks under `build` and `diff`."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from maxband.report.pdf import engine
from tests.build.repository import maxband
from tests.runs.drives import CLOCK, csv, drive, gpx, saved, street

SLOW = gpx(drive(-100, 380, ("wait", 20), 1300), drive(-100, 380, ("wait", 30), 850, ("wait", 10), 1300))
QUICK = csv(drive(1300, -100, speed=15), "%Y-%m-%d %H:%M:%S")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, street(top=CLOCK), drive_gpx=SLOW, quick_csv=QUICK, home_gpx=gpx(drive(5000, 6000)))


def runs(*arguments):
    result = maxband("runs", "main.yaml", *arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_the_scenarios_runs_with_their_spread():
    document = runs()
    figures = [(run["direction"], run["travel_time_s"], run["stops"]) for run in document["runs"]]
    assert figures == [("outbound", 140, 1), ("outbound", 160, 2)]
    [group] = document["summary"]
    assert group["travel_time_s"] == approx({"mean": 150, "sd": 200**0.5, "min": 140, "max": 160}, abs=0.05)
    assert group["predicted"] == {"basis": "design speeds", "travel_time_s": 80, "stops": None}
    assert [link["stopped"] for link in group["links"]] == [2, 1, 0]
    assert [link["cruising_speed"]["mean"] for link in group["links"]] == approx([36] * 3, abs=0.2)
    assert "Measured: 150.0 ± 14.1 s" in maxband("runs", "main.yaml").stdout


def test_files_take_the_place_of_the_scenarios_tracks():
    Path("drive.gpx").unlink()
    document = runs("quick.csv", "home.gpx", "--after")
    assert [(run["when"], run["direction"], run["travel_time_s"]) for run in document["runs"]] == [
        ("after", "inbound", 80)
    ]
    assert "home.gpx is not on the street" in document["warnings"][0]


def test_the_traffic_models_prediction_leaves_out_the_first_signal():
    def predicted(first_green):
        text = street(each="current: {offset: 0}, volumes: {EBT: 300}").replace("50%", "100%")
        saved(Path(), text.replace("name: A,", f"name: A, green: {first_green},"))
        return runs()["summary"][0]["predicted"]

    # No signal after the first is ever red, so however long its red is, drivers lose nothing after it.
    short, long = predicted("80%"), predicted("30%")
    assert (long["basis"], long["stops"]) == ("traffic model", approx(0, abs=0.1))
    assert long["travel_time_s"] == approx(short["travel_time_s"], abs=2)


def test_no_tracks_is_bad_input():
    saved(Path(), street(runs="[]"))
    result = maxband("runs", "main.yaml")
    assert result.exit_code == 2 and "there are no tracks" in result.stderr


def test_a_changed_track_rebuilds_its_report(monkeypatch):
    monkeypatch.setattr(engine, "why_missing", lambda: "no Pango")
    arguments = ("build", "main.yaml", "--jobs", "1")
    assert [maxband(*arguments).stdout[:7] for _ in range(2)] == ["1 built", "0 built"]
    Path("drive.gpx").write_text(gpx(drive(-100, 1300)))
    assert maxband(*arguments).stdout.startswith("1 built")


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_diff_needs_no_tracks_in_git():
    for step in ("init", "add main.yaml", "-c user.name=Test -c user.email=test@example.org commit -m Plan"):
        subprocess.run(["git", *step.split()], check=True, capture_output=True)
    assert "differ from HEAD: 0 of 1" in maxband("diff", "--against", "HEAD").stdout
    saved(Path(), street(top=CLOCK).replace("cycle: 80", "cycle: 90"))
    assert "Cycle: 80 s -> 90 s" in maxband("diff", "--against", "HEAD").stdout
