"""The delay, stops, fuel and carbon dioxide that a plan saves in its hours, and what they are worth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from maxband.counts.day import day_profile
from maxband.counts.volumes import in_proportion, in_whole_hour
from maxband.plan.traffic_change import TrafficChange
from maxband.scenario.counts import DAY, HOUR, unbroken
from maxband.scenario.types import BenefitOptions, Scenario
from maxband.scenario.units import US
from maxband.timing.types import Timing
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import TrafficEstimate

GALLONS_AN_HOUR, GALLONS_A_STOP = 0.7329, 0.0000061411
"""TRANSYT-7F's fuel: for an hour of delay, and for a stop from 1 mph, which goes with the speed squared. Its term
for the distance driven is the same under every timing."""
CO2_KG_A_GALLON = 8.887


class Saving(NamedTuple):
    """A loss is negative."""

    estimate: float
    low: float
    high: float

    def times(self, factor: float) -> "Saving":
        return Saving(*(factor * own for own in self))

    def to_dict(self) -> dict[str, float]:
        return {key: round(own, 4) + 0.0 for key, own in zip(self._fields, self, strict=True)}


def total(savings: Iterable[Saving]) -> Saving:
    return Saving(*map(sum, zip((0.0, 0.0, 0.0), *savings, strict=True)))


@dataclass(frozen=True)
class Benefits:
    """Savings are those of one day's `hours`."""

    options: BenefitOptions
    hours: float
    by_counts: bool
    """Whether each hour has its own counted traffic. If not, all have the scenario's volumes."""
    delay: Saving
    """Vehicle-hours."""
    stops: Saving
    fuel: Saving
    """In the scenario's unit."""
    co2: Saving
    """Kilograms."""

    @property
    def time_value(self) -> Saving | None:
        price = self.options.value_of_time
        return self.delay.times(price * self.options.occupancy) if price else None

    @property
    def fuel_value(self) -> Saving | None:
        return self.fuel.times(self.options.fuel_price) if self.options.fuel_price else None

    @property
    def value(self) -> Saving | None:
        priced = [own for own in (self.time_value, self.fuel_value) if own]
        return total(priced) if priced else None

    @property
    def ratio(self) -> Saving | None:
        """Of benefit to cost."""
        options, value = self.options, self.value
        return (
            value.times(options.days_a_year * options.years / options.project_cost)
            if value and options.project_cost
            else None
        )

    def to_dict(self) -> dict[str, Any]:
        savings = {"delay_vehicle_hours": self.delay, "stops": self.stops, "fuel": self.fuel, "co2_kg": self.co2}
        priced = {"value": self.value, "benefit_cost_ratio": self.ratio}
        return {
            "hours": self.hours,
            "days_a_year": self.options.days_a_year,
            **{key: own.to_dict() for key, own in (savings | priced).items() if own},
        }


def benefits_of(scenario: Scenario, options: BenefitOptions, today: Timing, new: Timing) -> Benefits:
    counted = [] if options.hours else list(_counted_hours(scenario))
    parts = counted or [(in_whole_hour(scenario), options.hours or 1.0)]
    delay, stops, gallons = list[Saving](), list[Saving](), list[Saving]()
    for traffic, hours in parts:
        if (before := estimate_traffic(traffic, today)) and (after := estimate_traffic(traffic, new)):
            change = TrafficChange(before, after)
            delay.append(_saved(change, before.vehicle_hours, after.vehicle_hours).times(hours))
            stops.append(_saved(change, before.stops_per_hour, after.stops_per_hour).times(hours))
            gallons.append(_saved(change, _gallons(before), _gallons(after)).times(hours))
    return Benefits(
        options,
        hours=sum(hours for _, hours in parts),
        by_counts=bool(counted),
        delay=total(delay),
        stops=total(stops),
        fuel=total(gallons).times(US.litres / scenario.units.litres),
        co2=total(gallons).times(CO2_KG_A_GALLON),
    )


def _counted_hours(scenario: Scenario) -> Iterator[tuple[Scenario, float]]:
    """The period's counted time, in pieces of up to an hour, each with its traffic and its length in hours."""
    if scenario.counts is None or scenario.period is None:
        return
    profile, (first, last) = day_profile([hour.count for hour in scenario.counts.hours]), scenario.period
    step, a_piece = profile.step, max(1, HOUR // profile.step)
    starts = [time for time in range(first, last - step + 1) if time % DAY in profile.flows]
    for times in unbroken(starts, step):
        for i in range(0, len(times), a_piece):
            minutes = step * len(times[i : i + a_piece])
            yield in_proportion(scenario, times[i], minutes), minutes / HOUR


def _saved(change: TrafficChange, before: float, after: float) -> Saving:
    """Its range is that of the change in delay, as shares of today's figure."""
    low, high = (share - change.delay_change for share in change.delay_range)
    return Saving(
        before - after, before - after - before * max(high, 0.0), before - after - before * min(low, 0.0)
    )


def _gallons(estimate: TrafficEstimate) -> float:
    """In an hour."""
    groups = (group for own in estimate.intersections for group in own.lane_groups)
    stopping = sum(own.volume * own.stops * (own.speed / US.metres_per_second) ** 2 for own in groups)
    return GALLONS_AN_HOUR * estimate.vehicle_hours + GALLONS_A_STOP * stopping
