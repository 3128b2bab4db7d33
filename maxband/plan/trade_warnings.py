"""What a plan for traffic gives up, and where its gain is in doubt."""

from collections import defaultdict
from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.band_warnings import USABLE
from maxband.plan.little_change import has_new_splits
from maxband.plan.traffic_change import TrafficChange
from maxband.plan.traffic_warnings import intersection_labels
from maxband.plan.types import Plan
from maxband.plan.wording import listed
from maxband.scenario.intersections import Turn
from maxband.scenario.network import network_of
from maxband.scenario.types import Rung, Scenario
from maxband.timing.current import current_controller
from maxband.timing.measure import design_widths
from maxband.timing.types import ControllerTiming
from maxband.timing.windows import DUST
from maxband.traffic.types import LaneGroupEstimate, TrafficEstimate

_CLEARLY = 0.05
"""Of v/c."""
_NEAR_END = 1.0
"""Seconds. Between cycles so close, the rounding of splits decides."""


def trade_warnings(plan: Plan) -> Iterator[Finding]:
    yield from _cycle_at_end(plan)
    yield from _short_arrows(plan)
    yield from _forced_splits(plan)
    if plan.traffic_change and not plan.current_kept:
        yield from _lost_bands(plan)
        yield from _falling_levels(plan.scenario, plan.traffic_change)
        yield from _borrowed_greens(plan, plan.traffic_change)
        yield from _one_movement(plan.scenario, plan.traffic_change)


def _cycle_at_end(plan: Plan) -> Iterator[Finding]:
    assert plan.tuning is not None
    asked, cycle = plan.tuning.open_cycles, plan.settings.timing.cycle
    if len(asked) < 3:
        return
    ends = (asked[0], "shortest", "shorter"), (asked[-1], "longest", "longer")
    limit, end, beyond = min(ends, key=lambda own: abs(own[0] - cycle))
    if abs(limit - cycle) <= min(_NEAR_END, (asked[-1] - asked[0]) / 4):
        place = "" if cycle == limit else "next to "
        detail = f"The cycle of {cycle:g} s is {place}the {end} that was allowed, so a {beyond} one may do better."
        yield Finding("cycle-at-range-end", "", detail, "Widen `cycle` to see.")


def _short_arrows(plan: Plan) -> Iterator[Finding]:
    scenario = plan.scenario
    assert plan.tuning is not None and scenario.traffic is not None
    least, timings = scenario.traffic.min_arrow_green, plan.settings.timing.controllers
    advice = "Allow a longer cycle, or lower `min_arrow_green`" + " or `min_band`" * bool(
        scenario.traffic.min_band
    )
    for lead, own, arrows in zip(network_of(scenario).leads, timings, plan.tuning.busy_arrows, strict=True):
        greens = {phase.name: own.phases[phase.name].length - phase.not_green for phase in arrows}
        if short := [f"phase {name} has {green:g} s" for name, green in greens.items() if green < least - DUST]:
            detail = f"a busy arrow should have {least:g} s of green, but {listed(short)}."
            yield Finding("short-arrow", scenario.label(lead), detail, f"{advice}.")


def _forced_splits(plan: Plan) -> Iterator[Finding]:
    scenario, timing = plan.scenario, plan.settings.timing
    if scenario.traffic is None or scenario.traffic.change is not Rung.OFFSETS:
        return
    for lead, own in zip(network_of(scenario).leads, timing.controllers, strict=True):
        given = own.controller.pinned_splits or own.controller.from_volumes
        if not given and has_new_splits(current_controller(own.controller, timing.cycle), own):
            detail = "only offsets were to change, but today's splits break a minimum, so they change too."
            advice = "To keep them, give `keep_short_splits: true`."
            yield Finding("splits-had-to-change", scenario.label(lead), detail, advice)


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


def _borrowed_greens(plan: Plan, change: TrafficChange) -> Iterator[Finding]:
    assert plan.current is not None
    short, labels = defaultdict(list), intersection_labels(plan.scenario)
    todays, news = (
        {c.controller.number: c for c in own.timing.controllers} for own in (plan.current, plan.settings)
    )
    for at, old, new in change.lane_groups:
        number = at.intersection.controller.number
        before = _v_c_as_programmed(old, todays[number], change.today)
        if new.v_c <= 1 and _v_c_as_programmed(new, news[number], change.new) > max(1.0, before) + _CLEARLY:
            short[at.intersection.number].append(new.movements[0].words)
    for number, names in short.items():
        detail = f"the new split is too short for the {listed(names)}, without the time that other phases leave."
        yield Finding("relies-on-early-green", labels[number], detail, "To lengthen it, give a `min_split`.")


def _v_c_as_programmed(group: LaneGroupEstimate, timing: ControllerTiming, estimate: TrafficEstimate) -> float:
    """Roughly, for a coordinated through: its v/c is for its usual green, and grows as that shrinks."""
    controller, running = timing.controller, estimate.phases.get(timing.controller.number)
    names = {name for m in group.movements if m.turn is Turn.THROUGH for name in m.protected}
    if not running or names.isdisjoint(controller.offset_phases):
        return 0.0
    programmed = sum(timing.phases[name].length - controller.phase[name].not_green for name in names)
    return group.v_c * sum(running[name].green for name in names) / max(programmed, 1.0)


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
