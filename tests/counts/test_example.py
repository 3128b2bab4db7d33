"""The shipped example, from a workbook of splits and a week of counts."""

import csv

import pytest

from maxband.read import read_scenario
from tests.paths import EXAMPLES

FOLDER = EXAMPLES / "station-road"


def lines_of(path):
    """Each quarter of an hour's figures, added up from Tuesday to Thursday."""
    rows = [
        row[2:] for row in csv.reader(path.read_text().splitlines()) if row and row[0][-2:] in ("17", "18", "19")
    ]
    return [[sum(map(int, column)) for column in zip(*rows[i::96], strict=True)] for i in range(96)]


@pytest.mark.parametrize(("plan", "first", "last"), [("morning", 26, 38), ("midday", 38, 62), ("evening", 62, 76)])
def test_each_plan_has_its_periods_peak(plan, first, last):
    """`first` and `last` are the period in quarters of an hour."""
    days = {path.name: lines_of(path) for path in (FOLDER / "counts").iterdir()}
    peak = max(
        range(first, last - 3), key=lambda i: sum(int(row[-1]) for day in days.values() for row in day[i : i + 4])
    )
    scenario = read_scenario(FOLDER / f"{plan}.yaml")
    assert scenario.counts.peak.start == 15 * peak
    southbound = sum(int(row[4]) for row in days["ring-road.csv"][peak : peak + 4])
    assert scenario.arteries[0].signals[0].route.outbound.volume == pytest.approx(southbound / 3, abs=0.01)
    assert not any(finding.is_warning for finding in scenario.findings)
