"""What a reviewer should know before trusting a plan, one sentence or two each."""

from collections.abc import Iterator

from maxband.plan.signal_warnings import signal_warnings
from maxband.plan.types import Plan, Status, Stop
from maxband.plan.wording import listed
from maxband.scenario.link_weights import link_flow
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.current import untimed_controllers
from maxband.timing.cycles import cycle_spans, is_whole
from maxband.timing.types import Measured


def plan_warnings(plan: Plan) -> Iterator[str]:
    yield from _given_up(plan)
    yield from _not_proved(plan)
    yield from _cycle(plan)
    yield from _not_whole(plan)
    yield from _thin_bands(plan)
    yield from timing_warnings(plan.scenario, plan.settings)
    yield from _missing_input(plan.scenario)


def timing_warnings(scenario: Scenario, measured: Measured) -> list[str]:
    """The warnings that apply to any timing, today's included."""
    return [*signal_warnings(scenario, measured.timing), *_speeds(scenario, measured), *scenario.notes]


def _given_up(plan: Plan) -> Iterator[str]:
    scenario = plan.scenario
    relax = ["widen `cycle`", "raise `speed_tolerance`", "allow more `patterns`", "lengthen the shortest greens"]
    if scenario.multiband and scenario.multiband.min_through_band.at(1.0):
        relax.insert(0, "lower `min_through_band`")
    if any(scenario.signal(place).locked for place in scenario.places()):
        relax.insert(0, "unlock a signal")
    for a, d in plan.given_up:
        artery = scenario.arteries[a]
        band = f"{artery.name}: the {d}{f' ({artery.direction_name(d)})' if artery.direction_names else ''} band"
        if plan.status is Status.PARTIAL:
            yield f"{band} was given up, since no plan has every band. To regain it, {', '.join(relax)} or split the artery."
        else:
            yield f"{band} is missing from the best plan found. A longer search may regain it."


def _not_proved(plan: Plan) -> Iterator[str]:
    if plan.stop in (Stop.TIME, Stop.EFFORT) and plan.status is not Status.OPTIMAL:
        key = "time_limit" if plan.stop is Stop.TIME else "effort"
        yield (
            f"The search reached its {plan.stop} limit, so the plan is not proved optimal: its objective is "
            f"{plan.objective:.4f}, and the best possible is at most {plan.bound:.4f}. Raise `{key}` under "
            "`solver` to search further."
        )
    elif plan.stop is Stop.TIME:
        yield "The optimum is proved, but the time limit cut short the choice of settings. Raise `time_limit`."


def _cycle(plan: Plan) -> Iterator[str]:
    scenario, asked, cycle = plan.scenario, plan.scenario.cycle, plan.settings.timing.cycle
    network = network_of(scenario)
    spans = cycle_spans(scenario, network)
    if not any(span.low - 1e-6 <= cycle <= span.high + 1e-6 for span in spans):
        yield f"No cycle that the scenario allows can be set in whole steps of {scenario.resolution:g} s at every signal, so the settings use {cycle:g} s."
    if any(controller.locked for controller in network.controllers):
        if asked.min < asked.max:
            yield f"A locked signal holds the cycle at today's {cycle:g} s, so the rest of the range was not searched."
    elif spans[0].low > asked.min + 1e-6 and plan.optimum.timing.cycle < spans[0].low + 1e-6:
        yield f"The cycle is the shortest at which the minimum splits hold: none under {spans[0].low:.1f} s was searched."


def _not_whole(plan: Plan) -> Iterator[str]:
    scenario, step = plan.scenario, plan.scenario.resolution
    offsets, splits = [], []
    for controller in network_of(scenario).controllers:
        if not controller.locked:
            timings = [plan.settings.timing.signal(place) for place in controller.places]
            if not all(is_whole(w.length, step) for own in timings for w in (own.block, *own.through)):
                splits.append(scenario.label(controller.coordinated))
            elif not is_whole(timings[0].offset, step):
                offsets.append(scenario.label(controller.coordinated))
    if splits:
        yield f"No splits in whole steps of {step:g} s hold the minimums at {listed(splits)}, so those are left exact. Use a finer `resolution`, or lower a minimum."
    if offsets:
        yield (
            f"The offset is not a whole step of {step:g} s at {listed(offsets)}, since the event that it refers to "
            "falls between steps, as the start of yellow may. Key it in with its decimal, or choose another `offset_reference`."
        )


def _thin_bands(plan: Plan) -> Iterator[str]:
    """A wave one way can always be as wide as that way's shortest green."""
    settings, strict = plan.settings, plan.scenario.queue_model == "strict"
    for a, artery in enumerate(plan.scenario.arteries):
        bands, signals = settings.arteries[a], settings.timing.arteries[a].signals
        if bands.variable or any(index == a for index, _ in plan.given_up):
            continue
        for d in artery.directions:
            if bands.widths[d] < 1:
                yield f"{artery.name}: the {artery.direction_name(d)} band is {bands.widths[d]:.1f} s, too thin for a vehicle."
        alone = {d: min(s.green[d].length - strict * s.queue[d] for s in signals) for d in artery.directions}
        widest = max(alone, key=alone.__getitem__)
        if not artery.one_way and settings.timing.cycle > alone[widest] > sum(bands.widths) + 0.05:
            yield (
                f"{artery.name}: a one-way band of {alone[widest]:.1f} s, {artery.direction_name(widest)}, would be wider "
                f"than both two-way bands together ({sum(bands.widths):.1f} s). Consider favouring one direction, or splitting the artery."
            )


def _speeds(scenario: Scenario, measured: Measured) -> Iterator[str]:
    units = scenario.units
    for artery, timing in zip(scenario.arteries, measured.timing.arteries, strict=True):
        fast = [
            (speed - link.speed[d], speed, i, d)
            for i, (link, times) in enumerate(zip(artery.links, timing.travel_times, strict=True))
            for d in artery.directions
            if (speed := link.distance[d] / times[d]) > link.speed[d] + 0.05 * units.metres_per_second
        ]
        if fast:
            excess, speed, i, d = max(fast, key=lambda link: round(link[0], 6))
            count = len({link[2] for link in fast})
            yield (
                f"{artery.name}: the progression speed is above the design speed on {count} of {len(artery.links)} links, "
                f"most between {artery.signals[i].name} and {artery.signals[i + 1].name}, {artery.direction_name(d)}: "
                f"{speed / units.metres_per_second:.1f} {units.speed} against {(speed - excess) / units.metres_per_second:.1f}. "
                "Lower `speed` or `speed_tolerance` if the design speed is the limit."
            )


def _missing_input(scenario: Scenario) -> Iterator[str]:
    network = network_of(scenario)
    untimed = untimed_controllers(scenario, network)
    if untimed and any(c not in untimed and not c.locked for c in network.controllers):
        names = [scenario.label(controller.coordinated) for controller in untimed]
        yield f"Today's timing is not compared, since `current` has no offset at {listed(names)}."
    for artery in scenario.arteries if scenario.multiband and scenario.multiband.power else ():
        bare = [i for i in range(len(artery.links)) if not all(link_flow(artery, i, d) for d in artery.directions)]
        if bare:
            yield (
                f"{artery.name}: {len(bare)} of {len(artery.links)} links have no through volume and capacity at a signal, "
                "so their variable bands are weighted as average links. Give `volumes` and `capacities`."
            )
