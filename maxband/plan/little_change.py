"""Keeping as much of today's timing as was asked for, and telling what differs from it."""

from collections import Counter
from dataclasses import replace

from maxband.errors import refusal
from maxband.scenario.network import network_of
from maxband.scenario.types import Rung, Scenario
from maxband.timing.assemble import assemble, choices_behind, controller_timing
from maxband.timing.cycles import cycle_grain, is_whole
from maxband.timing.splits import splits_at
from maxband.timing.types import ControllerTiming, Timing


def is_reordered(old: ControllerTiming, new: ControllerTiming) -> bool:
    orders = zip(old.controller.segments, old.orders, new.orders, strict=True)
    return any(segment.today_known and before != after for segment, before, after in orders)


def has_new_splits(old: ControllerTiming, new: ControllerTiming) -> bool:
    return any(abs(window.length - new.phases[name].length) > 1e-5 for name, window in old.phases.items())


def is_touched(old: ControllerTiming, new: ControllerTiming) -> bool:
    moved = not is_whole(old.offset - new.offset, old.period)
    return is_reordered(old, new) or has_new_splits(old, new) or moved or not new.controller.keeps_intervals


def check_cycle_can_stay(scenario: Scenario) -> None:
    """Rounding today's cycle would change more than the lower rungs allow."""
    options, cycle = scenario.traffic, scenario.cycle.current
    if options and not options.change.reaches(Rung.CYCLE) and cycle and not is_whole(cycle, cycle_grain(scenario)):
        raise refusal(
            scenario.origin.of("traffic"),
            f"`change: {options.change}` keeps today's cycle of {cycle:g} s, which cannot be set in whole steps "
            f"of {scenario.resolution:g} s at every signal; give a finer `resolution`, or `change: cycle`",
        )


def on_given_splits(scenario: Scenario, settings: Timing) -> Timing:
    """With the same offsets, and the scenario's own splits in place of rounded ones."""
    choices = choices_behind(settings)
    splits, zeros = list(choices.splits), list(choices.zeros)
    for c, own in enumerate(settings.controllers):
        if not own.controller.from_volumes:
            splits[c] = splits_at(own.controller, settings.cycle)
            zeros[c] = own.offset - controller_timing(own.controller, splits[c], own.orders, 0.0).offset
    return assemble(scenario, network_of(scenario), replace(choices, splits=splits, zeros=zeros))


def on_todays_clock(scenario: Scenario, timing: Timing, today: Timing | None) -> Timing:
    """Where no master, lock or pin sets a clock, turn it so that the most controllers need no change at all."""
    if today is None or today.cycle != timing.cycle:
        return timing
    network, choices = network_of(scenario), choices_behind(timing)
    zeros = list(choices.zeros)
    for arteries in network.components:
        own = [c for c, lead in enumerate(network.leads) if lead.artery in arteries]
        mastered = scenario.master and scenario.master.artery in arteries
        if mastered or any(network.controllers[c].on_the_clock for c in own):
            continue
        turns = Counter({0.0: 0})
        for old, new in ((today.controllers[c], timing.controllers[c]) for c in own):
            if not is_reordered(old, new) and not has_new_splits(old, new):
                ways = (old.offset - new.offset + n * old.period for n in range(old.controller.repeats))
                turns.update(round(way, 6) % timing.cycle for way in ways if is_whole(way, scenario.resolution))
        for c in own:
            zeros[c] += max(turns, key=turns.__getitem__)
    return timing if zeros == list(choices.zeros) else assemble(scenario, network, replace(choices, zeros=zeros))
