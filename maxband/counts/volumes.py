"""A scenario with the traffic of another time than its peak hour. That traffic is even through its time."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from maxband.counts.peak import counted_in
from maxband.scenario.counts import Count, CountedHour
from maxband.scenario.intersections import Intersection, Movement, across_traffic
from maxband.scenario.types import Scenario


def in_whole_hour(scenario: Scenario) -> Scenario:
    """With the peak hour's own volumes, and not the rate of its busiest 15 minutes."""
    return _with_movements(scenario, lambda _, movement: replace(movement, phf=1.0))


def as_counted(scenario: Scenario, counts: Sequence[Count], start: int, minutes: int) -> Scenario:
    """With the counts' traffic alone, so that all the plans of one street meet the same."""
    hours = counted_at(scenario, counts, start, minutes)
    return _with_movements(scenario, lambda site, movement: _in_hour(movement, hours.get(site.number)))


def in_proportion(scenario: Scenario, start: int, minutes: int) -> Scenario:
    """With its own counts' traffic. A volume that was entered rises and falls with its count, or with them all."""
    assert scenario.counts is not None
    peak = scenario.counts.hours
    hours = counted_at(scenario, [hour.count for hour in peak], start, minutes)
    peaks = by_site(scenario, peak)
    now, most = (sum(sum(hour.volumes.values()) for hour in own.values()) for own in (hours, peaks))

    def moved(site: Intersection, movement: Movement) -> Movement:
        hour = hours.get(site.number)
        at_peak = peaks[site.number].volumes.get(movement.way.compass_name, 0.0) if hour else 0.0
        new = _in_hour(movement, hour)
        if hour and (movement.volume or 0.0) == at_peak:
            return new
        share = (new.volume or 0.0) / at_peak if at_peak else now / (most or 1.0)
        return replace(movement, volume=movement.volume and movement.volume * share, phf=1.0)

    return _with_movements(scenario, moved)


def counted_at(scenario: Scenario, counts: Sequence[Count], start: int, minutes: int) -> dict[int, CountedHour]:
    """By the intersection's number."""
    across = across_traffic(scenario.driving_side)
    return by_site(scenario, [counted_in("", count, start, across, minutes) for count in counts])


def by_site(scenario: Scenario, hours: Sequence[CountedHour]) -> dict[int, CountedHour]:
    return {signal.intersection.number: hour for signal, hour in zip(scenario.counted_signals, hours, strict=True)}


def _in_hour(movement: Movement, hour: CountedHour | None) -> Movement:
    if hour is None:
        return replace(movement, volume=None, phf=1.0)
    name = movement.way.compass_name
    return replace(
        movement,
        volume=hour.volumes.get(name, 0.0),
        phf=1.0,
        heavy_share=hour.heavy_vehicles.get(name, 0.0) if hour.count.heavy else movement.heavy_share,
        conflicting_peds=hour.conflicting_peds.get(name, 0.0)
        if hour.count.pedestrians
        else movement.conflicting_peds,
    )


def _with_movements(scenario: Scenario, moved: Callable[[Intersection, Movement], Movement]) -> Scenario:
    return scenario.with_intersections(
        lambda own: replace(own, movements=tuple(moved(own, m) for m in own.movements))
    )
