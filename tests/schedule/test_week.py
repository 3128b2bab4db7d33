"""From files of counts to each plan's delay through the week."""

import csv
import io

import pytest
from pytest import approx

from maxband.errors import InputError
from maxband.read import read_scenario
from maxband.report.sets.part import set_part
from maxband.schedule.day_plans import day_plans, unlike_in, why_no_schedule
from maxband.traffic.estimate import estimate_traffic
from tests.paths import ROOT
from tests.schedule.counted_street import PEAK, counted, counts, part, plan, write

REAL_WEEK = ROOT.parent / "shared" / "counts" / "bentonville-week.csv"
DAYTIME = range(420, 1080, 60)


def week_of(folder, **keys):
    return read_scenario(write(folder, **keys)).counts.week


@pytest.mark.parametrize("control", ["fixed", "actuated"])
def test_each_days_delay_is_that_of_its_own_volumes(tmp_path, control):
    """The weekdays share their greens and platoons. That may cost 10% in an interval, and 3% in a day."""
    files = [counts(range(3), 15, lambda day: range(420, 1080, 15), seed=seed) for seed in (1, 2)]
    counted(tmp_path, *files)
    made = plan(tmp_path, days="Tue", defaults={"control": control})
    lines = [list(csv.DictReader(io.StringIO(own))) for own in files]
    for d, day in enumerate(set_part(made)["week"]["days"]):
        found, expected = [], []
        for i in range(0, 44, 5):
            oak, elm = (
                {"counts": None, "volumes": {k: 4 * int(own[44 * d + i][k]) for k in PEAK}} for own in lines
            )
            typed = read_scenario(write(tmp_path, oak=oak, elm=elm, defaults={"control": control}))
            expected.append(estimate_traffic(typed, made.settings.timing).vehicle_hours / 4)
            found.append(day["intervals"][i]["delay"])
        assert found == approx(expected, rel=0.1) and sum(found) == approx(sum(expected), rel=0.03)


def test_a_short_cycle_gets_the_quiet_hours_and_a_long_one_the_peaks(tmp_path):
    counted(tmp_path, counts([1, 5], share=lambda day, time: 1.5 if (day, time // 120) == (1, 4) else 0.3))
    weeks = [part(tmp_path, days="Tue", cycle=cycle, elm={"distance": 900})["week"] for cycle in (60, 120)]
    runs = {day.title: [(str(period), k) for period, k in day.runs] for day in day_plans(weeks)}
    assert runs == {
        "Weekdays": [("00:00–08:00", 0), ("08:00–10:00", 1), ("10:00–24:00", 0)],
        "Saturday": [("00:00–24:00", 0)],
    }


def test_plans_meet_the_same_traffic_whatever_their_own(tmp_path):
    counted(tmp_path, counts([1, 5], times=lambda day: DAYTIME))
    one = part(tmp_path, days="Tue", period="07:00-09:00")["week"]
    other = part(tmp_path, days="Sat", oak={"volumes": {"EBT": 900}, "phf": 0.7})["week"]
    assert not why_no_schedule([one, other]) and not unlike_in([one, other])
    assert [day["intervals"] for day in one["days"]] == [day["intervals"] for day in other["days"]]


def test_unlike_plans_are_refused_or_named(tmp_path):
    counted(tmp_path, *(counts(times=lambda day: DAYTIME, seed=seed) for seed in (1, 2)))
    usual = part(tmp_path)["week"]
    swapped = part(tmp_path, oak={"counts": "elm.csv"}, elm={"counts": "oak.csv"})["week"]
    assert "the same signals and counts" in why_no_schedule([usual, swapped])
    assert "some of the plans have no counts" in why_no_schedule([usual, None])
    faster = part(tmp_path, defaults={"speed": 60, "heavy_vehicles": 0.1})["week"]
    assert not why_no_schedule([usual, faster]) and unlike_in([usual, faster]) == ["trucks", "speeds"]


def test_a_plan_does_not_win_by_leaving_traffic_out(tmp_path):
    counted(tmp_path, counts(times=lambda day: DAYTIME))
    keys = {"splits": {2: "60%", 6: "60%", 4: "40%", 8: "40%"}, "lanes": None}
    both = part(tmp_path, defaults=keys)["week"]
    oak = {"splits": {2: "60%", 6: "60%", 4: "40%", 8: None}, "volumes": dict.fromkeys(("EBL", "EBT"), 0)}
    oak["phases"] = {"NBT": 2, "SBT": 6, "WBT": 4}
    oak["rings"] = ["2 | 4", "6 | -"]
    assert "plan 2 has no phase for some" in why_no_schedule(
        [both, part(tmp_path, oak=oak, defaults=keys)["week"]]
    )


def test_a_count_from_noon_to_noon_is_one_day(tmp_path):
    counted(tmp_path, counts([0, 1], times=lambda day: range(0, 720, 60) if day else range(720, 1440, 60)))
    [day] = day_plans([part(tmp_path)["week"]])
    assert (day.title, day.runs, day.days[0]["counted_on"]) == ("Weekdays", [((0, 1440), 0)], [0, 1])


def test_intersections_counted_on_other_days_and_in_other_steps(tmp_path):
    counted(tmp_path, counts([1], 5, lambda day: range(365, 1140, 5)), counts([3], 15))
    week = part(tmp_path)["week"]
    [day] = week["days"]
    assert [own["start"] for own in day["intervals"]] == list(range(375, 1140, 15))
    assert (day["counted_on"], week["dates"]) == ([1, 3], ["2026-03-17", "2026-03-19"])


def test_an_undated_count_and_an_uncounted_signal(tmp_path):
    counted(tmp_path, counts(times=lambda day: DAYTIME, dated=False))
    week = part(tmp_path, elm={"counts": None, "volumes": PEAK})["week"]
    assert [day.title for day in day_plans([week])] == ["The counted day"] and week["uncounted"] == ["Elm"]


@pytest.mark.parametrize(("missing", "days"), [({540}, 1), ({540, 600}, 0)])
def test_a_day_may_lack_an_hour(tmp_path, missing, days):
    counted(tmp_path, counts(times=lambda day: [t for t in DAYTIME if t not in missing]))
    assert len(week_of(tmp_path)) == days


def test_a_counts_own_date_keeps_other_years_out(tmp_path):
    counted(tmp_path, counts([-727, 1], share=lambda day, time: 1.0 if day == 1 else 0.5))
    dated = {name: {"counts": {"file": f"{name}.csv", "date": "2026-03-17"}} for name in ("oak", "elm")}
    [own], [both] = week_of(tmp_path, **dated), week_of(tmp_path, **dated, schedule={"days": "all"})
    assert [day.counts[0].intervals[480]["NBT"] for day in (own, both)] == [1100, 825]


def test_a_faulty_day_that_the_plan_does_not_use_is_named(tmp_path):
    counted(tmp_path, counts([1, 5]).replace("2026-03-21,03:00,4,", "2026-03-21,03:00,four,"), counts([1, 5]))
    study = read_scenario(write(tmp_path, days="Tue")).counts
    assert [day.weekday for day in study.week] == [1] and study.left_out == ("2026-03-21 in oak.csv, line 29",)


def test_a_holiday_is_doubted_and_a_dead_detector_is_not_light_traffic(tmp_path):
    shares = {0: 0.3, 5: 0.0}
    counted(tmp_path, counts(range(6), share=lambda day, time: shares.get(day, 0.8)), counts(range(6)))
    study = read_scenario(write(tmp_path, days="Tue")).counts
    assert [day.weekday for day in study.week] == list(range(5))
    assert study.left_out == ("2026-03-21 in oak.csv, line 122",)
    assert study.doubts == (
        "Oak on Main Street: the mean takes in 2026-03-16, with under 60% of the usual day's traffic.",
    )


def test_days_that_were_not_counted_are_refused_at_their_key(tmp_path):
    counted(tmp_path, counts())
    with pytest.raises(
        InputError, match=r"plan.yaml:\d+.*`schedule.days` does not fit oak.csv, line 2: no line is"
    ):
        week_of(tmp_path, schedule={"days": "Sun"})


@pytest.mark.skipif(not REAL_WEEK.is_file(), reason="the real counts are not in ../shared/counts")
def test_a_real_week_keeps_its_sunday_with_a_gap(tmp_path):
    oak, elm = ({"counts": {"file": "week.csv", "intersection": n}} for n in (3, 4))
    (tmp_path / "week.csv").write_bytes(REAL_WEEK.read_bytes())
    week = week_of(tmp_path, days="Tue", oak=oak, elm=elm, defaults={"lanes": None})
    assert [day.weekday for day in week] == list(range(7))
    assert set(range(0, 1440, 15)) - set(week[6].counts[1].intervals) == {540}
