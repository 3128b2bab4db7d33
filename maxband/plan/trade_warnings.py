"""What a plan for traffic gives up, and where its gain is in doubt."""

from collections import defaultdict
from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.band_warnings import USABLE
from maxband.plan.traffic_change import TrafficChange
from maxband.plan.traffic_warnings import intersection_labels
from maxband.plan.types import Plan
from maxband.plan.wording import listed
from maxband.scenario.network import network_of
from maxband.scenario.types import Rung, Scenario
from maxband.timing.cycles import asked_cycles
from maxband.timing.measure import design_widths


def trade_warnings(plan: Plan) -> Iterator[Finding]:
    yield from _cycle_at_end(plan)
    if plan.traffic_change and not plan.current_kept:
        yield from _lost_bands(plan)
        yield from _falling_levels(plan.scenario, plan.traffic_change)
        yield from _one_movement(plan.scenario, plan.traffic_change)


def _cycle_at_end(plan: Plan) -> Iterator[Finding]:
    scenario, cycle = plan.scenario, plan.settings.timing.cycle
    asked = asked_cycles(scenario, network_of(scenario))
    searched = scenario.traffic and (scenario.traffic.change.reaches(Rung.CYCLE) or not plan.current)
    if searched and len(asked) > 2 and cycle in (asked[0], asked[-1]):
        end, beyond = ("shortest", "shorter") if cycle == asked[0] else ("longest", "longer")
        detail = f"The cycle of {cycle:g} s is the {end} that was allowed, so a {beyond} one may do better."
        yield Finding("cycle-at-range-end", "", detail, "Widen `cycle` to see.")


def _lost_bands(plan: Plan) -> Iterator[Finding]:
    assert plan.current is not None
    widths = (design_widths(plan.scenario, own.timing) for own in (plan.current, plan.settings))
    for artery, today, new in zip(plan.scenario.arteries, *widths, strict=True):
        for d in artery.directions:
            if new[d] < USABLE <= today[d]:
                detail = f"the {artery.direction_name(d)} band goes from {today[d]:.1f} s to {new[d]:.1f} s."
                yield Finding("band-lost", artery.name, detail, "To keep some, give `min_band` under `traffic`.")


def _falling_levels(scenario: Scenario, change: TrafficChange) -> Iterator[Finding]:
    falling, labels = defaultdict(list), intersection_labels(scenario)
    for at, old, new in change.lane_groups:
        if new.los > max(old.los, "D"):
            falling[at.intersection.number].append(f"{new.movements[0].words} ({old.los} to {new.los})")
    for number, names in falling.items():
        yield Finding(
            "level-of-service-falls", labels[number], f"the level of service falls for the {listed(names)}."
        )


def _one_movement(scenario: Scenario, change: TrafficChange) -> Iterator[Finding]:
    if winner := change.main_winner:
        at, old, new = winner
        detail = (
            f"most of the gain is that of the {new.movements[0].words}, whose delay falls from {old.delay:.0f} to "
            f"{new.delay:.0f} s. It is taken as {new.volume:,.0f} veh/h, at a v/c of {old.v_c:.2f} today."
        )
        advice = "Check its volume, `phf` and lanes."
        yield Finding(
            "gain-from-one-movement", intersection_labels(scenario)[at.intersection.number], detail, advice
        )
