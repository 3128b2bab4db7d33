"""Files that were once misread or refused, each with its value by hand."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from maxband.read import read_scenario
from maxband.read.tracks.file import read_track
from maxband.tables.table import TableFile
from tests.build.repository import maxband
from tests.counts.test_command import counts
from tests.read.helpers import only_problem

INPUTS = Path(__file__).parent / "inputs"


@pytest.mark.parametrize(
    ("arguments", "northbound", "southbound"),
    [
        ("sum-column-doubles.csv", 440, 400),
        ("class-blocks.csv", 444, 444),
        ("approach-by-leg.csv", 336, 420),
        ("sheets-with-peds-and-bikes.xlsx", 440, 440),
        ("star-on-another-day.csv --date 3/17/2026", 400, 360),
        ("uk-motorcycle-heading.csv", 520, 520),
    ],
)
def test_counts(arguments, northbound, southbound):
    name, *options = arguments.split()
    volumes = counts(INPUTS / name, *options)["intersections"][0]["volumes"]
    assert (volumes["NBT"], volumes["SBT"]) == (northbound, southbound)


@pytest.mark.parametrize("name", ["formula-zero", "formula-blank"])
def test_a_formula_that_was_never_calculated(name):
    assert "cell F3: the cell has a formula with no stored value" in str(only_problem(INPUTS / f"{name}.yaml"))


def test_a_unit_in_a_format():
    assert read_scenario(INPUTS / "unit-general.yaml").arteries[0].links[0].distance.outbound == approx(402.336)


def test_the_yellow_of_a_phase_that_is_not_used():
    oak, elm = (
        own.controller.phase for own in read_scenario(INPUTS / "yellow-of-unused-phase.yaml").arteries[0].signals
    )
    assert oak["3"].yellow == 3.5 and "3" not in elm


def test_phases_with_their_movements():
    oak = read_scenario(INPUTS / "timing-phase-and-movement.yaml").intersections[0]
    served = {
        movement.name: movement.protected
        for movement in oak.movements
        if movement.protected and movement.name[2] != "R"
    }
    assert served == {"EBL": ("1",), "WBT": ("2",), "SBT": ("4",), "WBL": ("5",), "EBT": ("6",), "NBT": ("8",)}


def test_one_signals_sheet(tmp_path):
    assert "each with its `timing_sheet`" in only_problem(INPUTS / "timing-one-signal-many-plans.yaml").message
    shutil.copy(INPUTS / "timing-one-signal-many-plans.csv", tmp_path / "a.csv")
    signals = "[{timing_sheet: a.csv}, {distance: 900, timing_sheet: a.csv}]"
    text = (
        (INPUTS / "timing-one-signal-many-plans.yaml")
        .read_text()
        .replace("timing-one-signal-many-plans.csv", signals)
    )
    (file := tmp_path / "a.yaml").write_text(text + "timing_plan: PM")
    controller = read_scenario(file).arteries[0].signals[0].controller
    assert (controller.current_offset, controller.phase["2"].share, controller.phase["2"].yellow) == (
        40,
        0.52,
        4.5,
    )


@pytest.mark.parametrize("name", ["track.nmea", "track-hemisphere-letters.csv"])
def test_tracks(name):
    assert "Measured: 46.2 s" in maxband("runs", INPUTS / "track-street.yaml", INPUTS / name).stdout


def test_five_fixes_a_second():
    track = read_track(TableFile((INPUTS / "track-5-hz.xlsx").read_bytes(), "a"))
    assert [fix.time for fix in track.logs[0][:7]] == approx([0, 0.2, 0.4, 0.6, 0.8, 1, 1.2])
