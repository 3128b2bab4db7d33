"""Today's timing, as the scenario gives it, driven at the design speeds."""

from maxband.scenario.directions import Both, each
from maxband.scenario.network import Controller, Network, network_of
from maxband.scenario.types import Pattern, Scenario, Signal
from maxband.timing.assemble import Choices, assemble, reference_time
from maxband.timing.splits import Splits, pattern_choices, splits_at
from maxband.timing.types import Timing


def current_timing(scenario: Scenario) -> Timing | None:
    """None unless every controller has today's offset."""
    network = network_of(scenario)
    choices = current_choices(scenario, network)
    return None if choices is None else assemble(scenario, network, choices)


def current_choices(scenario: Scenario, network: Network) -> Choices | None:
    cycle = scenario.cycle.current
    if cycle is None or untimed_controllers(scenario, network):
        return None
    splits = splits_at(scenario, network, cycle)
    return Choices(
        cycle=cycle,
        splits=splits,
        patterns={place: current_pattern(scenario.signal(place), splits[place]) for place in splits},
        zeros=[current_zero(scenario, c, splits[c.coordinated]) for c in network.controllers],
        travel_times=design_travel_times(scenario),
    )


def untimed_controllers(scenario: Scenario, network: Network) -> list[Controller]:
    return [c for c in network.controllers if scenario.signal(c.coordinated).current_offset is None]


def current_zero(scenario: Scenario, controller: Controller, splits: Splits) -> float:
    """When the controller's own clock reads 0 today. `splits` are its coordinated signal's."""
    signal = scenario.signal(controller.coordinated)
    assert signal.current_offset is not None
    pattern = current_pattern(signal, splits)
    return signal.current_offset - reference_time(scenario, controller.coordinated, splits, pattern)


def current_pattern(signal: Signal, splits: Splits) -> Pattern | None:
    usual = pattern_choices(signal, splits)[0]
    return usual and (signal.current_pattern or usual)


def design_travel_times(scenario: Scenario) -> list[list[Both[float]]]:
    return [[each(link.design_time) for link in artery.links] for artery in scenario.arteries]
