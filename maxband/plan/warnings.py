"""What a reviewer should know before trusting a plan."""

from collections.abc import Iterator

from maxband.findings.accepting import reviewed, unused
from maxband.findings.types import Finding
from maxband.plan.actuation_warnings import actuation_warnings
from maxband.plan.band_warnings import given_up_bands, thin_bands
from maxband.plan.pedestrians import longer_waits
from maxband.plan.signal_warnings import signal_warnings
from maxband.plan.speed_warnings import speed_warnings
from maxband.plan.trade_warnings import trade_warnings
from maxband.plan.traffic_warnings import predicted_worse, traffic_warnings
from maxband.plan.turn_warnings import turn_warnings
from maxband.plan.types import Plan, Status, Stop
from maxband.plan.wording import listed, objective_text
from maxband.scenario.link_weights import link_flow
from maxband.scenario.network import network_of
from maxband.scenario.types import Rung, Scenario
from maxband.timing.current import as_timed
from maxband.timing.cycles import CycleSpan, is_whole
from maxband.timing.types import Measured
from maxband.traffic.estimate import estimate_traffic


def plan_findings(plan: Plan, spans: tuple[CycleSpan, ...]) -> tuple[Finding, ...]:
    """`spans` are the cycles that were searched."""
    found, acceptances = [*plan_warnings(plan, spans)], plan.scenario.acceptances
    return reviewed([*found, *unused(found, acceptances)], acceptances)


def plan_warnings(plan: Plan, spans: tuple[CycleSpan, ...]) -> Iterator[Finding]:
    yield from given_up_bands(plan)
    yield from _not_proved(plan)
    yield from _cycle(plan, spans)
    yield from () if plan.current_kept else _not_whole(plan)
    yield from trade_warnings(plan) if plan.tuning else thin_bands(plan)
    yield from predicted_worse(plan.traffic_change)
    yield from longer_waits(plan.scenario, plan.settings.timing)
    yield from timing_warnings(plan.scenario, plan.settings)
    yield from _missing_input(plan.scenario)


def timing_warnings(scenario: Scenario, measured: Measured) -> list[Finding]:
    """The warnings that apply to any timing, today's included."""
    timing = measured.timing
    scenario = as_timed(scenario, timing)
    traffic = estimate_traffic(scenario, timing)
    queues = traffic_warnings(scenario, traffic) if traffic else ()
    signals = [
        *signal_warnings(scenario, timing),
        *actuation_warnings(scenario, timing),
        *turn_warnings(scenario, timing),
    ]
    return [*signals, *queues, *speed_warnings(scenario, measured), *scenario.findings]


def _not_proved(plan: Plan) -> Iterator[Finding]:
    if plan.tuning:
        if plan.stop is Stop.TIME:
            detail = "The search reached its time limit, so another run may find another plan, or a better one."
            yield Finding("not-proved", "", detail, "Raise `time_limit` under `solver`, or give `effort`.")
    elif plan.stop in (Stop.TIME, Stop.EFFORT) and plan.status is not Status.OPTIMAL:
        key = "time_limit" if plan.stop is Stop.TIME else "effort"
        yield Finding(
            "not-proved",
            "",
            f"The search reached its {plan.stop} limit, so the plan is not proved optimal: its objective is "
            f"{objective_text(plan.objective)}, and the best possible is at most {objective_text(plan.bound)}.",
            f"Raise `{key}` under `solver` to search further.",
        )
    elif plan.stop is Stop.TIME:
        detail = "The optimum is proved, but the time limit cut short the choice of settings."
        yield Finding("not-proved", "", detail, "Raise `time_limit`.")


def _cycle(plan: Plan, spans: tuple[CycleSpan, ...]) -> Iterator[Finding]:
    scenario, asked, cycle = plan.scenario, plan.scenario.cycle, plan.settings.timing.cycle
    shortest = spans[0].low
    if not any(cycle in span for span in spans):
        yield Finding(
            "cycle-outside-range",
            "",
            f"No cycle that the scenario allows can be set in whole steps of {scenario.resolution:g} s at every "
            f"signal, so the settings use {cycle:g} s.",
        )
    if any(controller.locked for controller in scenario.controllers):
        if asked.min < asked.max:
            detail = f"A locked signal holds the cycle at today's {cycle:g} s, so no other cycle was searched."
            yield Finding("cycle-locked", "", detail)
    elif asked.min + 1e-6 < shortest > plan.optimum.timing.cycle - 1e-6:
        detail = f"The best cycle is the shortest at which the minimum splits hold, {shortest:.1f} s."
        yield Finding("cycle-at-minimum", "", detail)


def _not_whole(plan: Plan) -> Iterator[Finding]:
    scenario, step = plan.scenario, plan.scenario.resolution
    offsets, splits, pinned = list[str](), list[str](), list[str]()
    offsets_alone = scenario.traffic and scenario.traffic.change is Rung.OFFSETS
    for lead, own in zip(network_of(scenario).leads, plan.settings.timing.controllers, strict=True):
        if not own.controller.locked:
            todays_splits = offsets_alone and not own.controller.from_volumes and not own.controller.pinned_splits
            if not todays_splits and not all(is_whole(window.length, step) for window in own.phases.values()):
                (pinned if own.controller.pinned_splits else splits).append(scenario.label(lead))
            elif not is_whole(own.offset, step):
                (offsets if own.controller.pinned_offset is None else pinned).append(scenario.label(lead))
    for label in pinned:
        yield Finding(
            "fractional-pin",
            label,
            f"a pinned time is not a whole step of {step:g} s.",
            wording=f"A pinned time is not a whole step of {step:g} s at {listed(pinned)}, and is kept as it is. "
            "Check that the controller can take it.",
        )
    for label in splits:
        yield Finding(
            "fractional-splits",
            label,
            f"no splits in whole steps of {step:g} s hold the minimums, so they are left exact.",
            "Use a finer `resolution`, or lower a minimum.",
            wording=f"No splits in whole steps of {step:g} s hold the minimums at {listed(splits)}, so those are "
            "left exact. Use a finer `resolution`, or lower a minimum.",
        )
    for label in offsets:
        yield Finding(
            "fractional-offset",
            label,
            f"the event that the offset refers to falls between steps of {step:g} s.",
            "Key it in with its decimal, or choose another `offset_reference`.",
            wording=f"The offset is not a whole step of {step:g} s at {listed(offsets)}, since the event that it "
            "refers to falls between steps, as the start of yellow may. Key it in with its decimal, or choose "
            "another `offset_reference`.",
        )


def _missing_input(scenario: Scenario) -> Iterator[Finding]:
    network = network_of(scenario)
    untimed = [lead for lead in network.leads if scenario.signal(lead).controller.current_offset is None]
    if untimed and len(untimed) < sum(not controller.locked for controller in network.controllers):
        names = [scenario.label(lead) for lead in untimed]
        wording = f"Today's timing is not compared, since `current` has no offset at {listed(names)}."
        for name in names:
            yield Finding("no-current-offset", name, "today's offset is not given.", wording=wording)
    for artery in scenario.arteries if scenario.multiband and scenario.multiband.power else ():
        links = range(len(artery.links))
        bare = sum(not all(link_flow(artery, i, d) for d in artery.directions) for i in links)
        if bare:
            yield Finding(
                "no-link-volumes",
                artery.name,
                f"{bare} of {len(links)} links lack a through volume or capacity, so their "
                "variable bands are weighted as average links.",
                "Give `volumes` and `capacities`.",
            )
