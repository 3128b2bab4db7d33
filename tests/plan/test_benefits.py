"""Benefits, against hand calculations on the delay and stops of typed volumes."""

from dataclasses import replace

import pytest
from pytest import approx

from maxband.errors import InputError
from maxband.plan.benefits import Benefits, Saving
from maxband.read import read_scenario
from maxband.report.figures import about
from maxband.report.sets.benefits import set_benefits
from maxband.scenario.types import BenefitOptions
from maxband.traffic.estimate import estimate_traffic
from tests.report.reports import html_of, parsed, text_of
from tests.runs.drives import drive, gpx, saved, street
from tests.schedule.counted_street import PEAK, counted, counts, plan, write

TODAY = {"current": {"offset": 0}}
CYCLE = {"min": 60, "max": 60, "current": 60}


def timed(folder, benefits=None, defaults=None, **keys):
    return plan(folder, cycle=CYCLE, benefits=benefits or {}, defaults=TODAY | (defaults or {}), **keys)


def typed(share=1.0, **keys):
    signal = {"counts": None, "volumes": {name: round(flow * share) for name, flow in PEAK.items()}, **keys}
    return {"oak": signal, "elm": signal}


def hours_saved(folder, made, share):
    scenario = read_scenario(write(folder, cycle=CYCLE, defaults=TODAY, **typed(share)))
    before, after = (estimate_traffic(scenario, own.timing).vehicle_hours for own in (made.current, made.settings))
    return before - after


@pytest.mark.parametrize(("units", "speed", "per_gallon"), [("us", 35, 1), ("metric", 56.327, 3.78541)])
def test_fuel_and_carbon_dioxide(tmp_path, units, speed, per_gallon):
    """At 35 mph a stop takes 0.0000061411 × 1,225 = 0.0075228 gallons."""
    keys = typed() | {"elm": typed()["elm"] | {"distance": 1500 if units == "us" else 457}}
    made = timed(tmp_path, {"hours": 2}, {"speed": speed}, units=units, **keys)
    found, change = made.to_dict()["benefits"], made.traffic_change
    delay, stops = 2 * change.hours_saved, 2 * (change.today.stops_per_hour - change.new.stops_per_hour)
    gallons = 0.7329 * delay + 0.0075228 * stops
    assert delay > 1 and stops > 100 and "value" not in found
    figures = [found[key]["estimate"] for key in ("delay_vehicle_hours", "stops", "fuel", "co2_kg")]
    assert figures == approx([delay, stops, gallons * per_gallon, gallons * 8.887], rel=1e-3)
    low, high = (-2 * change.today.vehicle_hours * share for share in reversed(change.delay_range))
    assert [found["delay_vehicle_hours"][key] for key in ("low", "high")] == approx([low, high], abs=1e-3)


def test_the_ratio():
    """10 h × 1.5 × $20 + 8 gallons × $3 is $324 a day, and $129,600 in two years of 200 days."""
    options = BenefitOptions(None, 200, value_of_time=20, occupancy=1.5, fuel_price=3, project_cost=32400, years=2)
    none = Saving(0, 0, 0)
    benefits = Benefits(options, 1, False, Saving(10, -5, 20), none, Saving(8, -4, 16), none)
    assert benefits.ratio == approx((4, -2, 8))
    assert replace(benefits, options=replace(options, project_cost=None)).ratio is None


def test_the_busiest_quarter_is_not_taken_for_the_hour(tmp_path):
    made = timed(tmp_path, **typed(phf=0.8))
    assert made.benefits.delay.estimate == approx(hours_saved(tmp_path, made, 1.0))
    assert made.traffic_change.hours_saved != approx(made.benefits.delay.estimate, rel=0.05)


@pytest.mark.parametrize(("period", "hours"), [("07:00-09:30", (7, 8, 9)), ("23:00-01:30", (23, 0, 1))])
def test_each_hour_of_the_period_has_its_own_traffic(tmp_path, period, hours):
    shares = dict(zip(hours, (0.4, 0.8, 0.2), strict=True))
    counted(tmp_path, counts(step=15, share=lambda day, time: shares.get(time // 60, 1.0)))
    made = timed(tmp_path, period=period)
    first, second, half = (hours_saved(tmp_path, made, share) for share in shares.values())
    assert (made.benefits.hours, made.benefits.delay.estimate) == approx((2.5, first + second + half / 2))


def test_written_volumes_follow_the_counts(tmp_path):
    counted(tmp_path, counts(share=lambda day, time: 0.8 if time == 480 else 0.4))
    made = timed(tmp_path, period="07:00-09:00", elm=typed(0.8)["elm"])
    assert made.benefits.delay.estimate == approx(sum(hours_saved(tmp_path, made, own) for own in (0.4, 0.8)))


@pytest.mark.parametrize(
    ("counted_days", "days", "a_year"),
    [([1, 5], "Tue", 250), ([1, 5], "Sat", 52), ([1, 5], "2026-03-21", 52), ([5], None, 52), ([5, 6], "all", 104)],
)
def test_a_weekends_counts_are_not_taken_for_250_days(tmp_path, counted_days, days, a_year):
    counted(tmp_path, counts(counted_days))
    assert read_scenario(write(tmp_path, days=days, benefits={})).benefits.days_a_year == a_year


def test_a_cost_needs_a_price(tmp_path):
    with pytest.raises(InputError, match=r"plan.yaml:\d+.*`project_cost` has no benefit"):
        read_scenario(write(tmp_path, benefits={"project_cost": 100}, **typed()))


def member(period, days_a_year=250, weekdays=(), hours=None, units="us", currency="$"):
    saving = {"estimate": 2, "low": 1, "high": 4}
    document = {"units": units, "benefits": {"days_a_year": days_a_year, "fuel": saving, "value": saving}}
    prices = {"currency": currency, "project_cost": 100, "years": 1, "days_a_year": days_a_year, "hours": hours}
    return document, {"period": [60 * own for own in period], "weekdays": weekdays, "prices": prices}


def together(*members):
    return set_benefits(*zip(*members, strict=True))


def test_a_set_counts_its_cost_once_and_its_fuel_in_one_unit():
    found = together(member((6, 9), units="metric"), member((9, 15), 50))
    assert found.ratio == approx((6, 3, 12))
    assert found.columns[0][::2] == ("Fuel (litres)", approx((878.54, 439.27, 1757.08), abs=0.01))


@pytest.mark.parametrize(
    ("one", "other", "added"),
    [
        (member((6, 9)), member((8, 12)), False),
        (member((22, 31)), member((6, 9)), False),
        (member(()), member((6, 9)), False),
        (member((6, 9), hours=5), member((9, 15)), False),
        (member((6, 9), 100, [1, 2]), member((6, 9)), False),
        (member((6, 9), 365), member((6, 9), 52, [5]), False),
        (member((6, 9)), member((9, 15), currency="€"), False),
        (member((6, 9)), member((6, 9), 104), True),
        (member((6, 9), 52, [6]), member((6, 9), 52, [5]), True),
    ],
)
def test_a_set_counts_no_hour_twice(one, other, added):
    assert (together(one, other).ratio is not None) == added


def test_the_measured_change_stands_beside_the_benefits(tmp_path):
    """Before, 1,200 m at 10 m/s with two waits of 65 s in all. After, at 15 m/s with none."""
    (tmp_path / "after.gpx").write_text(gpx(drive(-100, 1300, speed=15)))
    each = "current: {offset: 0}, volumes: {EBT: 600, WBT: 600}"
    text = street(runs="[drive.gpx, {file: after.gpx, when: after}]", top="benefits: {}", each=each)
    path = saved(tmp_path, text, drive_gpx=gpx(drive(-100, 380, ("wait", 35), 880, ("wait", 30), 1300)))
    benefits = text_of(parsed(html_of(path))).partition("Estimated savings against")[2]
    assert "travel time changed by −105 s and the stops by −2.0 a run. The model estimates" in benefits


def test_estimates_have_three_figures():
    assert [about(own) for own in (0, -0.04, 7.26, -1234.5, 99.96)] == ["0", "0.0", "7.3", "−1,230", "100.0"]
