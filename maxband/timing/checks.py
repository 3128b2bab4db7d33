"""Faults in a scenario that show only once its splits are laid out."""

from collections.abc import Iterator

from maxband.errors import InputError, Problem
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.network import Controller, Network, network_of
from maxband.scenario.types import Scenario
from maxband.timing.assemble import reference_time
from maxband.timing.current import current_pattern
from maxband.timing.cycles import cycle_grain, cycle_spans, is_whole
from maxband.timing.splits import pattern_choices, splits_at
from maxband.timing.webster import webster


def timing_problems(scenario: Scenario) -> list[Problem]:
    network = network_of(scenario)
    problems = [*_volumes_give_splits(scenario), *_controllers_agree(scenario, network)]
    if not problems:
        problems += _current_timing_is_clear(scenario, network)
        problems += _locks_can_hold(scenario, network)
        try:
            cycle_spans(scenario, network)
        except InputError as error:
            problems += error.problems
    return problems


def _volumes_give_splits(scenario: Scenario) -> Iterator[Problem]:
    for place in scenario.places():
        signal = scenario.signal(place)
        if signal.splits is not None or signal.volumes is None:
            continue
        rule, where = webster(signal), signal.origin.of("volumes")
        if rule.block_share == 0 and not any(signal.volumes.cross(d).through for d in DIRECTIONS):
            fault = "all volumes are zero, so Webster's rule gives no splits; give `green`, or the volumes"
        elif rule.block_share == 1 and not rule.min_cross:
            fault = (
                "the cross street has no volume, so Webster's rule gives it no time; give `cross_outbound` "
                "and `cross_inbound` volumes, `min_split: {cross: …}`, or `green`"
            )
        else:
            continue
        yield Problem(where, f"{scenario.label(place)}: {fault}")


def _controllers_agree(scenario: Scenario, network: Network) -> Iterator[Problem]:
    for controller in network.controllers:
        lead = scenario.signal(controller.coordinated)
        for place in controller.places:
            signal = scenario.signal(place)
            shares = f"{scenario.label(place)} shares a controller with {scenario.label(controller.coordinated)}"
            if signal.half_cycle != lead.half_cycle:
                message = f"{shares}, but only one has `half_cycle: true`; give it on both or on neither"
                yield Problem(signal.origin.of("half_cycle", "id", "controller"), message)
            if signal.coordinated and place != controller.coordinated:
                message = f"{shares}, and both have `coordinated: true`; an offset refers to one, so keep one"
                yield Problem(signal.origin.of("coordinated"), message)


def _current_timing_is_clear(scenario: Scenario, network: Network) -> Iterator[Problem]:
    timed = [
        c for c in network.controllers if any(scenario.signal(p).current_offset is not None for p in c.places)
    ]
    if timed and scenario.cycle.current is None:
        place = next(p for p in timed[0].places if scenario.signal(p).current_offset is not None)
        message = f"{scenario.label(place)}: `current` needs today's cycle; add `current: SECONDS` to `cycle`"
        yield Problem(scenario.signal(place).origin.of("current"), message)
    elif timed:
        yield from _current_settings_agree(scenario, network, timed)


def _current_settings_agree(scenario: Scenario, network: Network, timed: list[Controller]) -> Iterator[Problem]:
    cycle = scenario.cycle.current
    assert cycle is not None
    splits = splits_at(scenario, network, cycle)

    for controller in timed:
        offset = scenario.signal(controller.coordinated).current_offset
        lead = scenario.label(controller.coordinated)
        event = {
            place: reference_time(
                scenario, place, splits[place], current_pattern(scenario.signal(place), splits[place])
            )
            for place in controller.places
        }
        for place in controller.places:
            signal, period = scenario.signal(place), splits[place].period
            given, fault = signal.current_offset, None
            if signal.current_pattern is None and len(pattern_choices(signal, splits[place])) > 1:
                fault = "it has left-turn phases, so today's timing needs their order; add `pattern` to `current`"
            elif given is not None and not 0 <= given <= cycle:
                fault = f"today's offset of {given:g} s is outside the cycle; give 0 to {cycle:g} s"
            elif given is not None and offset is None:
                fault = (
                    f"its controller has one offset, which refers to the greens of {lead}; "
                    "give the offset there, or put `coordinated: true` here"
                )
            elif given is not None and offset is not None:
                own = offset + event[place] - event[controller.coordinated]
                if all(abs((given - x + period / 2) % period - period / 2) > 0.051 for x in (offset, own)):
                    fault = (
                        f"today's offset of {given:g} s disagrees with the {offset:g} s of {lead}, on the same "
                        "controller; give the offset there only"
                    )
            if fault:
                yield Problem(signal.origin.of("current"), f"{scenario.label(place)}: {fault}")


def _locks_can_hold(scenario: Scenario, network: Network) -> Iterator[Problem]:
    cycle = scenario.cycle
    for controller in (c for c in network.controllers if c.locked):
        place = next(p for p in controller.places if scenario.signal(p).locked)
        master = scenario.master and network.controller(scenario.master)
        if scenario.signal(controller.coordinated).current_offset is None:
            fault = "`locked` keeps today's offset, but there is none; add `current: {offset: SECONDS}`"
        elif cycle.current is not None and not cycle.min <= cycle.current <= cycle.max:
            fault = (
                f"a locked signal stays on today's cycle of {cycle.current:g} s, which `cycle` does not allow; "
                "include it, or remove `locked`"
            )
        elif cycle.current is not None and not is_whole(cycle.current, cycle_grain(scenario)):
            fault = (
                f"a locked signal stays on today's cycle of {cycle.current:g} s, which the other signals cannot "
                f"run in whole steps of {scenario.resolution:g} s; give a finer `resolution`"
            )
        elif master and not (master.locked and scenario.signal(master.coordinated).current_offset == 0):
            fault = "a locked offset fixes the clock, so `master` cannot also be put at 0; remove `master`"
        else:
            continue
        yield Problem(scenario.signal(place).origin.of("locked"), f"{scenario.label(place)}: {fault}")
