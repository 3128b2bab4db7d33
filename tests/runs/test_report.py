"""Runs in the report. Today all four signals are green from 0 to 36 s of each 80 s, and red from 39 s."""

import json
import re

from pytest import approx

from maxband.report.pages.findings import report_findings
from tests.report.reports import html_of, parsed, plan_of, rows_of, table_after, text_of, with_class
from tests.runs.drives import CLOCK, drive, gpx, saved, street

# 07:00 is 315 whole cycles after midnight. This crosses the lines at 10, 85, 165 and 195 s, all on green.
BEFORE = drive(-100, 380, ("wait", 35), 880, ("wait", 30), 1300, 1300 + 4321j)
RUNS = '[drive.gpx, {file: "<b>.gpx", when: after}]'


def source(folder, top=CLOCK, each="current: {offset: 0}"):
    (folder / "<b>.gpx").write_text(gpx(drive(-100, 1300, speed=15)))
    return saved(folder, street(runs=RUNS, top=top, each=each), drive_gpx=gpx(BEFORE))


def drawing(root, key):
    [svg] = [element for element in root.iter("svg") if element.get("id") == key]
    left, right, span = (float(svg.get(f"data-{name}")) for name in ("left", "right", "seconds"))
    [path] = with_class(svg, "vehicles")
    xs = [float(x) for x in re.findall(r"([-\d.]+),", path.get("d"))]
    return svg, [(x - left) / (right - left) * span for x in (xs[0], xs[-1])]


def test_runs_lie_over_the_timing_in_force_on_the_controllers_clock(tmp_path):
    path = source(tmp_path)
    html = html_of(path)
    root = parsed(html)
    before, times = drawing(root, "runs-before-1-1")
    assert times == approx([10, 195], abs=0.2)
    firsts = [with_class(signal, "red")[0].get("x") for signal in with_class(before, "signal")]
    after = [
        with_class(own, "red")[0].get("x") for own in with_class(drawing(root, "runs-after-1-1")[0], "signal")
    ]
    assert len(set(firsts)) == 1 < len(set(after))
    assert "went from 185 s to 80 s (−105 s), and stops from 2.0 to 0.0" in text_of(root)
    assert rows_of(table_after(root, "GPS runs"))[0][-3:] == ["80", "–", "design speeds"]
    assert "<b>.gpx" in text_of(root)
    assert not [own for own in report_findings(plan_of(path), None) if "runs before" in own.detail]
    # Neither the track's way home nor any other latitude or longitude is told.
    assert not re.search(r"30\.0[0-3]\d{3}|-(99\.9|100\.0)\d{3}", html + json.dumps(plan_of(path).to_dict()))
    assert {0 <= metres <= 1200 for run in plan_of(path).scenario.runs for _, metres in run.points} == {True}


def test_a_wrong_clock_shows_as_crossings_on_red(tmp_path):
    findings = report_findings(plan_of(source(tmp_path, CLOCK.replace("00:00", "00:00:40"))), None)
    assert "the runs before cross 4 of 4 stop lines on red." in [own.detail for own in findings]


def test_without_a_clock_there_are_no_greens(tmp_path):
    root = parsed(html_of(source(tmp_path, top="")))
    svg, times = drawing(root, "runs-before-1-1")
    assert times == approx([0, 185], abs=0.2) and not with_class(svg, "red") + with_class(svg, "band")
    assert "not drawn, since it is not known when the controllers' clock reads zero" in text_of(root)


def test_without_todays_timing_only_the_runs_after_have_greens(tmp_path):
    root = parsed(html_of(source(tmp_path, each="")))
    assert [bool(with_class(drawing(root, f"runs-{w}-1-1")[0], "red")) for w in ("before", "after")] == [
        False,
        True,
    ]
    assert "since today's offsets are not given" in text_of(root)
