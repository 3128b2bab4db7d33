"""Every plan at each controller: per cents, force-offs and the workbook."""

import io
import random

import pytest
from openpyxl import load_workbook
from pytest import approx

from maxband.report.plan_set import SetMember, render_set
from maxband.report.sets.part import set_part
from maxband.report.sets.tables import controller_charts
from tests.making import data, solved
from tests.schedule.counted_street import counted, counts, plan

SPLITS = {1: 12, 2: 38, 3: 10, 4: 20, 5: 15, 6: 35, 7: 12, 8: 18}
CLEAR = {"yellow": 4, "all_red": 1}


def street(signal=None, cycle=80, splits=SPLITS, **report):
    signal = {"splits": {phase: f"{own} s" for phase, own in splits.items()}, **CLEAR, **(signal or {})}
    artery = {"directions": "northbound", "signals": [signal, {**signal, "distance": 430}]}
    return solved(data(artery, cycle=cycle, report={"set": "Main", **report}), threads=1)


def table(*plans, controller=0):
    chart = controller_charts([set_part(own) for own in plans])[controller]
    return {row.title: row.figures for row in chart.rows}, chart


@pytest.mark.parametrize("seed", range(15))
def test_per_cents_are_whole_meet_at_the_barrier_and_keep_the_minimums(seed):
    draw = random.Random(seed)
    main, cross = draw.randint(40, 90), draw.randint(35, 60)
    lefts = {phase: draw.randint(10, 16) for phase in (1, 3, 5, 7)}
    splits = lefts | {phase + 1: (main if phase in (1, 5) else cross) - own for phase, own in lefts.items()}
    greens = {phase: own - 5 - (0 if phase in (1, 3, 8) else 4) for phase, own in splits.items()}
    made = street({"min_green": greens}, main + cross, splits, splits_in="percent")
    rows, _ = table(made, controller=1)
    own = {phase: rows[f"Split Ø{phase} (%)"][0] for phase in splits}
    assert not any(figure % 1 for figure in own.values())
    assert own[1] + own[2] == own[5] + own[6] == 100 - own[3] - own[4] == 100 - own[7] - own[8]
    assert all(own[phase] * (main + cross) / 100 >= greens[phase] + 5 - 1e-9 for phase in splits)
    seconds = made.settings.timing.controllers[1].offset
    assert rows["Offset (%)"] == [round(100 * seconds / (main + cross)) % 100]


def test_a_sheet_stays_in_seconds_where_per_cents_would_break_a_minimum():
    tight = street({"min_green": {phase: own - 5 for phase, own in SPLITS.items()}}, splits_in="percent")
    rows, chart = table(tight, street(splits_in="percent"))
    assert rows["Split Ø2 (s)"] == [38, 38] and chart.notes[0].startswith("This sheet is in seconds")


def test_force_offs_by_hand():
    """Ø2 and Ø6 lag, so the offset is at Ø2's start, 12 s after the barrier. Each green ends 5 s early."""
    keys = {"patterns": ["lead-lead"], "walk": {2: 7}, "ped_clearance": {2: 11}}
    rows, _ = table(street(keys, force_offs=True))
    assert [rows[f"Force-off Ø{phase} (s)"][0] for phase in range(1, 9)] == [75, 33, 43, 63, 78, 33, 45, 63]
    assert (rows["Yield point Ø2 (s)"], rows["Yield point Ø6 (s)"]) == ([22], [33])


def test_no_force_off_without_a_yellow():
    rows, _ = table(street({"yellow": 0, "all_red": 0}, force_offs=True))
    assert "Split Ø2 (s)" in rows and not [title for title in rows if title.startswith(("Force", "Yield"))]


def test_plans_that_differ_in_a_yellow_or_in_what_a_phase_serves():
    two = {2: 50, 6: 50, 4: 30, 8: 30}
    rows, chart = table(
        street(), street({"yellow": 3.5, "volumes": {"NBT": 500, "SBT": 500, "NBL": 50}}, splits=two)
    )
    assert rows["Split Ø1 (s)"] == [12, None] and chart.settings[0].figures[:2] == [4, "4 / 3.5"]
    [about] = [row.about for row in chart.rows if "NB left (permitted)" in row.about]
    assert about.startswith("Plan 1: NB through") and ". Plan 2: NB through" in about


def test_the_workbook_read_back(tmp_path):
    counted(tmp_path, counts())
    name, signal = "=cmd|' /C calc'!A0", "=1+1 <b>[x]/🚦" + "🚦" * 30
    made = plan(tmp_path, oak={"name": signal}, elm={"name": signal}, defaults={"control": "actuated"})
    member = SetMember(made.to_dict() | {"name": name}, None, "", "", set_part(made))
    rendered = render_set("@SUM(A1)", [member])
    book = load_workbook(io.BytesIO(rendered.workbook))
    assert len(book.sheetnames) == 3 and all(len(own.encode("utf-16-le")) <= 62 for own in book.sheetnames)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    front, _, elm = ([row for row in sheet.values if any(row)] for sheet in book)
    assert front[0][0] == "@SUM(A1)" and elm[0][0] == signal
    assert [row[2:] for row in front[4:]] == [("Free", None), (1, name), ("Free", None)]
    settings, rows = made.to_dict()["settings"]["controllers"][1], {row[0]: row[2] for row in elm}
    assert (rows["Cycle (s)"], rows["Offset (s)"], rows["Yellow (s)"]) == (90, settings["offset_s"], 4)
    assert sum(rows[f"Split Ø{phase} (s)"] for phase in (1, 2, 4)) == approx(90)
    assert rendered.pdf is None
