"""Today's timing, as the scenario gives it, driven at the design speeds."""

from maxband.scenario.controllers import Controller
from maxband.scenario.directions import Both, each
from maxband.scenario.network import Network, network_of
from maxband.scenario.types import Scenario
from maxband.timing.assemble import Choices, assemble, controller_timing
from maxband.timing.layout import lay_out, reference_time
from maxband.timing.splits import todays_splits
from maxband.timing.types import ControllerTiming, Timing


def current_timing(scenario: Scenario) -> Timing | None:
    """With today's intervals. None unless every controller has today's offset."""
    return kept_timing(scenario.as_today)


def kept_timing(scenario: Scenario) -> Timing | None:
    """Today's cycle, splits, orders and offsets with the plan's intervals: the least that a plan can change."""
    network = network_of(scenario)
    choices = current_choices(scenario, network)
    return None if choices is None else assemble(scenario, network, choices)


def as_timed(scenario: Scenario, timing: Timing) -> Scenario:
    """With the intervals that a timing runs, which are today's or the plan's."""
    pairs = zip(timing.controllers, scenario.as_today.controllers, strict=True)
    is_todays = scenario.as_today is not scenario and all(
        own.controller.phases == old.phases for own, old in pairs
    )
    return scenario.as_today if is_todays else scenario


def current_choices(scenario: Scenario, network: Network) -> Choices | None:
    cycle, controllers = scenario.cycle.current, network.controllers
    if cycle is None or any(controller.current_offset is None for controller in controllers):
        return None
    return Choices(
        cycle=cycle,
        splits=[todays_splits(controller, cycle) for controller in controllers],
        orders=[controller.todays_orders for controller in controllers],
        zeros=[current_zero(controller, cycle) for controller in controllers],
        travel_times=design_travel_times(scenario),
    )


def current_controller(controller: Controller, cycle: float) -> ControllerTiming:
    """One controller as it runs on today's cycle. Without today's offset, its offset is 0."""
    today = controller.as_today
    return controller_timing(today, todays_splits(today, cycle), today.todays_orders, current_zero(today, cycle))


def current_zero(controller: Controller, cycle: float) -> float:
    """When the controller's own clock reads 0 today."""
    windows = lay_out(controller, todays_splits(controller, cycle), controller.todays_orders)
    return (controller.current_offset or 0.0) - reference_time(controller, windows)


def design_travel_times(scenario: Scenario) -> list[list[Both[float]]]:
    return [[each(link.design_time) for link in artery.links] for artery in scenario.arteries]
