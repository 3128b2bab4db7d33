"""Day plans from figures that are given here, and not by the model."""

import random
from itertools import groupby, pairwise, product

import pytest

from maxband.report.sets.tables import day_plan_rows
from maxband.schedule.day_plans import day_plans

HOURS = range(0, 1440, 60)


def week(delay, times=HOURS, step=60, artery=lambda time: 500, v_c=lambda time: 0.7, **keys):
    intervals = [{"start": t, "volume": 1, "artery": artery(t), "delay": delay(t), "v_c": v_c(t)} for t in times]
    usual = {"controllers": 2, "actuated": True, "cycle": 90, "shortest_cycle": 90}
    options = {"change_cost": 0.5, "shortest_run": 60, "free_below": 250}
    days = [{"weekday": 1, "counted_on": [1], "intervals": intervals}]
    return {"step": step, "days": days} | usual | options | keys


def rows(*weeks):
    [day] = day_plans(weeks)
    return [row[:3] for row in day_plan_rows(day, "abc")]


@pytest.mark.parametrize("seed", range(12))
def test_the_most_free_hours_and_then_the_least_delay(seed):
    draw, times = random.Random(seed), range(0, 1440, 180)
    delays = [{t: draw.randint(0, 20) for t in times} for _ in range(2)]
    flows, shortest = {t: draw.choice([100, 100, 600]) for t in times}, draw.choice([1, 2])
    keys = {"change_cost": 1.5, "shortest_run": 180 * shortest - 30}
    [day] = day_plans([week(own.get, times, 180, flows.get, **keys) for own in delays])

    def rank(way):
        changes = sum(a != b for a, b in pairwise([*way, way[0]]))
        delay = sum(delays[k][t] for k, t in zip(way, times, strict=True) if k is not None)
        return -way.count(None), delay + 2 * 1.5 * changes

    ways = product(*([0, 1, None] if flows[t] < 250 else [0, 1] for t in times))
    allowed = [way for way in ways if all(len(list(run)) >= shortest for _, run in groupby(way))]
    chosen = tuple(plan for period, plan in day.runs for _ in range(*period, 180))
    assert chosen in allowed and rank(chosen) == min(map(rank, allowed))


def test_no_run_beside_midnight_is_short():
    """Saturday's may follow Friday's, so 15 minutes before midnight and 45 after make no hour."""
    times = range(0, 1440, 15)
    late = week(lambda t: 0 if t < 45 or t >= 1425 else 9, times, 15)
    assert rows(week(lambda t: 5, times, 15), late) == [("00:00", "01:00", 2), ("01:00", "24:00", 1)]


def test_plans_go_on_through_a_short_gap_and_stop_at_a_long_one():
    times = [t for t in HOURS if 360 <= t < 1200 and t != 720]
    weeks = week(lambda t: 5, times), week(lambda t: 0 if t > 900 else 9, times)
    expected = [("00:00", "06:00", None), ("06:00", "16:00", 1), ("16:00", "20:00", 2), ("20:00", "24:00", None)]
    assert rows(*weeks) == expected
    assert day_plans(weeks)[0].gaps == [(720, 780)]


def test_a_gap_in_the_night_stays_free():
    night = week(lambda t: 1, [t for t in HOURS if t != 120], artery=lambda t: 50 if t < 300 else 500)
    assert rows(night) == [("00:00", "05:00", "Free"), ("05:00", "24:00", 1)]


def test_hours_that_start_on_the_half_fill_the_day():
    assert rows(week(lambda t: 1, range(30, 1400, 60))) == [("00:00", "24:00", 1)]


def test_fixed_times_never_run_free():
    weeks = [week(lambda t: 1, artery=lambda t: 500 if 360 <= t < 1320 else 50, actuated=own) for own in (1, 0)]
    [day] = day_plans(weeks)
    assert rows(*weeks) == [("00:00", "24:00", 1)] and list(map(str, day.light)) == ["22:00–06:00"]


@pytest.mark.parametrize(("shortest", "slack"), [(60, [(0, 300)]), (80, [])])
def test_where_another_plan_is_wanted(shortest, slack):
    loads = dict.fromkeys(range(0, 300, 60), 0.4) | {480: 1.1, 720: 0.4}
    [day] = day_plans([week(lambda t: 1, v_c=lambda t: loads.get(t, 0.9), shortest_cycle=shortest)])
    assert (day.overloaded, day.slack) == ([(480, 540)], slack)
