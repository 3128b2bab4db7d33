"""Faults that show only in the whole scenario: locks that cannot hold, and minimums that no cycle serves."""

from collections.abc import Iterator

from maxband.errors import InputError, Problem
from maxband.scenario.network import Network, network_of
from maxband.scenario.types import Scenario
from maxband.timing.cycles import cycle_grain, cycle_spans, is_whole


def timing_problems(scenario: Scenario) -> list[Problem]:
    network = network_of(scenario)
    problems = list(_locks_can_hold(scenario, network))
    try:
        cycle_spans(scenario, network)
    except InputError as error:
        problems += error.problems
    return problems


def _locks_can_hold(scenario: Scenario, network: Network) -> Iterator[Problem]:
    cycle = scenario.cycle
    master = scenario.master and scenario.signal(scenario.master).controller
    for controller, places in zip(network.controllers, network.places, strict=True):
        if not controller.locked or cycle.current is None:
            continue
        if not cycle.min <= cycle.current <= cycle.max:
            fault = (
                f"a locked signal stays on today's cycle of {cycle.current:g} s, which `cycle` does not allow; "
                "include it, or remove `locked`"
            )
        elif not is_whole(cycle.current, cycle_grain(scenario)):
            fault = (
                f"a locked signal stays on today's cycle of {cycle.current:g} s, which the other signals cannot "
                f"run in whole steps of {scenario.resolution:g} s; give a finer `resolution`"
            )
        elif master and not (master.locked and master.current_offset == 0):
            fault = "a locked offset fixes the clock, so `master` cannot also be put at 0; remove `master`"
        else:
            continue
        origins = [scenario.signal(place).origin for place in places]
        origin = next((origin for origin in origins if "locked" in origin.keys), origins[0])
        yield Problem(origin.of("locked"), origin.subject + fault)
