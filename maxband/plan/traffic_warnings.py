"""What the traffic model finds wrong with a timing."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.traffic_change import TrafficChange
from maxband.plan.wording import listed
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.traffic.types import TrafficEstimate


def intersection_labels(scenario: Scenario) -> dict[int, str]:
    leads = (places[0] for places in network_of(scenario).intersections)
    return {scenario.signal(place).intersection.number: scenario.label(place) for place in leads}


def traffic_warnings(scenario: Scenario, estimate: TrafficEstimate) -> Iterator[Finding]:
    labels = intersection_labels(scenario)

    def length(metres: float | None) -> str:
        return f"{(metres or 0.0) / scenario.units.metres:,.0f} {scenario.units.distance}"

    for own in estimate.intersections:
        label = labels[own.intersection.number]
        if over := [f"{g.movements[0].words} (v/c {g.v_c:.2f})" for g in own.lane_groups if round(g.v_c, 2) > 1]:
            yield Finding("over-capacity", label, f"volume is over capacity for the {listed(over)}.")
        for kind, room in (("queue-outgrows-link", "link"), ("queue-outgrows-bay", "bay")):
            groups = (g for g in own.lane_groups if g.outgrown and g.in_bay == (room == "bay"))
            if long := [f"{g.movements[0].words} ({length(g.queue_95)} in {length(g.storage)})" for g in groups]:
                yield Finding(
                    kind, label, f"the 95th-percentile queue outgrows its {room} for the {listed(long)}."
                )


def predicted_worse(change: TrafficChange | None) -> Iterator[Finding]:
    if change and change.worse:
        yield Finding("predicted-worse", "", f"{change.verdict}: {change.figures}.")
