"""Several days and intersections in one table, and the trucks and pedestrians of a count."""

import json

import pytest

from maxband.read import inspect, read_scenario
from tests.build.repository import maxband
from tests.counts.test_command import REAL, counts
from tests.counts.test_reading import workbook

QUARTERS = ("07:00", "07:15", "07:30", "07:45")


def week(path, spelling="01/{:02}/2026", days=range(5, 12)):
    """From Monday the 5th. A quarter's NBT is ten times the day, and its SBT the intersection's number."""
    lines = (f"{spelling.format(day)},{t},{n},{10 * day},{n}" for n in (7, 8) for day in days for t in QUARTERS)
    path.write_text("\n".join(["DATE,TIME,INTID,NBT,SBT", *lines]))
    return path


def northbound(*arguments):
    return [own["volumes"]["NBT"] for own in counts(*arguments)["intersections"]]


@pytest.mark.parametrize("written", ["01/{:02}/2026", "{}.1.2026", "2026-01-{:02}", "{} Jan 26"])
@pytest.mark.parametrize("wanted", ["2026-01-06", "Jan 6, 2026", "Tuesday 6 January 2026"])
def test_a_date_in_any_spelling(tmp_path, written, wanted):
    assert northbound(week(tmp_path / "a.csv", written), "--date", wanted) == [240, 240]


def test_a_date_that_could_be_two_is_in_the_files_order(tmp_path):
    file = week(tmp_path / "a.csv")
    assert northbound(file, "--date", "1/6/2026") == northbound(file, "--date", "1/6/26") == [240, 240]
    assert "no line is dated `6/1/2026`" in maxband("counts", file, "--date", "6/1/2026").stderr


@pytest.mark.parametrize(
    ("days", "mean"), [("Tue-Thu", 280), ("weekend", 420), ("Mon", 200), ("1/5/2026, 1/8/2026", 260)]
)
def test_days_are_averaged(tmp_path, days, mean):
    assert northbound(week(tmp_path / "a.csv"), "--days", days, "--intersection", "8") == [mean]


def test_a_gap_on_one_day_leaves_the_mean_of_the_others(tmp_path):
    file = week(tmp_path / "a.csv")
    file.write_text(file.read_text().replace("01/06/2026,07:00,7,60", "01/06/2026,07:00,7,*"))
    assert northbound(file, "--days", "Tue-Thu") == [75 + 3 * 70, 280]


def test_a_quiet_day_in_the_mean_is_named(tmp_path):
    file = week(tmp_path / "a.csv", days=(1, 13, 14))
    assert "takes in 01/01/2026" in counts(file, "--days", "all")["warnings"][0]


def test_weekdays_are_not_guessed(tmp_path):
    file = week(tmp_path / "a.csv", days=(5, 6))
    told = maxband("counts", file, "--days", "Mon").stderr
    assert "Monday 2026-01-05 or Friday 2026-05-01" in told and "    date_order:" in told
    (tmp_path / "own.yaml").write_text("layouts: {a.csv: {date_order: month-first}}")
    assert northbound(file, "--days", "Mon", "--layouts", tmp_path / "own.yaml") == [200, 200]


def test_a_sheet_or_a_block_for_each_day_or_intersection(tmp_path):
    def block(flow):
        return "\n".join(["Time,NBT,SBT", *(f"{time},{flow},1" for time in QUARTERS)])

    (book := tmp_path / "a.xlsx").write_bytes(workbook(Tuesday=block(10), Wednesday=block(20), Sunday=block(90)))
    assert northbound(book, "--days", "weekdays") == [60]
    (file := tmp_path / "a.csv").write_text(f"Date,3/17/2026\n{block(10)}\nDate,3/18/2026\n{block(20)}")
    assert northbound(file, "--date", "2026-03-18") == [80]
    file.write_text(f"Intersection,Oak\n{block(10)}\nIntersection,Elm\n{block(20)}")
    assert northbound(file) == [40, 80]


STREET = """\
maxband: 1
units: metric
cycle: 60
defaults: {speed: 50, green: 50%, counts: a.csv}
arteries:
  - name: Main
    directions: northbound
    signals: [{name: Oak, node: 8}, {name: Elm, distance: 400, counts: {intersection: 007}}]
"""


def test_signals_find_their_intersections_and_a_variant_its_days(tmp_path):
    week(tmp_path / "a.csv")
    (tmp_path / "base.yaml").write_text(STREET)
    (plan := tmp_path / "plan.yaml").write_text("extends: base.yaml\ndays: Sat")
    assert [hour.volumes for hour in read_scenario(plan).counts.hours] == [
        {"NBT": 400, "SBT": n} for n in (32, 28)
    ]
    (tmp_path / "base.yaml").write_text(STREET.replace("node: 8", "node: 9"))
    assert "several intersections, `7` and `8`" in inspect(plan).problems[0].message
    plan.write_text("extends: base.yaml\ndays: often")
    assert ["names no days" in own.message for own in inspect(plan).problems] == [True]


PEOPLE = {"south": 40, "west": 100}
CLASSES = "Start,EBR Cars,EBR Trucks,EBU Cars,EBL Cars,EBL Buses,NBL Cars,NBL HGV,SBT"
FIGURES = "18,2,1,3,1,10,0,5"


@pytest.mark.parametrize(
    ("headings", "figures"),
    [
        ("South Leg Peds,West Leg Peds", "10,25"),
        ("NB Peds CW,NB Peds CCW,NB Peds Total,EB Peds,EB Bikes", "4,6,10,25,9"),
        ("s_appr_peds,wx_peds", "10,25"),
    ],
)
def test_trucks_and_pedestrians(tmp_path, headings, figures):
    """The eastbound right leaves by the south leg, and the northbound left by the west."""
    (file := tmp_path / "a.csv").write_text(
        "\n".join([f"{CLASSES},{headings}", *(f"{t},{FIGURES},{figures}" for t in QUARTERS)])
    )
    (found,) = counts(file)["intersections"]
    assert found["heavy_vehicles"] == {"NBL": 0, "EBL": 0.2, "EBR": 0.1}
    assert found["conflicting_peds"] == {"NBL": 100, "EBR": 40}


def test_pedestrians_on_a_sheet_of_their_own(tmp_path):
    def sheet(header, figures):
        return "\n".join([header, *(f"{time},{figures}" for time in QUARTERS)])

    header = ",Eastbound,,,Northbound,,\nStart Time,Right,Peds CW,Peds CCW,Thru,Peds CW,Peds CCW"
    sheets = {"Lights": "20,,,9,,", "Pedestrians": ",1,1,,4,6", "Bicycles on Crosswalk": ",7,7,,7,7"}
    data = workbook(
        **{name: sheet(header, own) for name, own in sheets.items()}, Totals=sheet(header, "20,8,8,9,11,13")
    )
    (file := tmp_path / "a.xlsx").write_bytes(data)
    assert (counts(file)["intersections"][0]["conflicting_peds"], counts(file)["warnings"]) == ({"EBR": 40}, [])
    file.write_bytes(workbook(Cars=sheet("Start,EBR,NBT", "20,9"), Peds=sheet("Start,North,South", "1,10")))
    assert counts(file)["intersections"][0]["conflicting_peds"] == {"EBR": 40}


def test_they_lie_under_what_is_written(tmp_path):
    (tmp_path / "a.csv").write_text("\n".join([f"{CLASSES},NB Peds", *(f"{t},{FIGURES},10" for t in QUARTERS)]))
    text = STREET.replace("node: 8", "heavy_vehicles: {EBL: 3%}").replace(
        "counts: {intersection: 007}", "heavy_vehicles: 5%"
    )
    (file := tmp_path / "a.yaml").write_text(text)
    oak, elm = (
        {own.name: own for own in signal.intersection.movements}
        for signal in read_scenario(file).arteries[0].signals
    )
    assert [oak[name].heavy_share for name in ("EBL", "EBR", "NBL")] == [0.03, 0.1, 0]
    assert elm["EBR"].heavy_share == 0.05
    # The eastbound right alone leaves by the south leg.
    assert {name: own.conflicting_peds for name, own in elm.items() if own.conflicting_peds} == {"EBR": 40}


@pytest.mark.skipif(not REAL.is_dir(), reason="needs the real counts in ../shared/counts")
def test_a_real_week_against_a_plain_reading():
    rows = [line.split(",") for line in (REAL / "bentonville-week.csv").read_text().splitlines()]
    wanted = [row for row in rows if row[0][3:5] in ("18", "19", "20") and row[1][2:4] == "07" and row[2] == "2"]
    result = maxband(
        "counts", REAL / "bentonville-week.csv", "--days=Tue-Thu", "--period=7-8", "--intersection=2", "--json"
    )
    (found,) = json.loads(result.stdout)["intersections"]
    means = {name: sum(int(row[i]) for row in wanted) / 3 for i, name in enumerate(rows[2]) if i > 2}
    assert found["volumes"] == pytest.approx(means, abs=0.005)
