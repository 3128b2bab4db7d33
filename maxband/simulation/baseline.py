"""The timing that a plan is compared with."""

from maxband.plan.types import Plan
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.assemble import Choices, assemble
from maxband.timing.current import current_pattern, design_travel_times
from maxband.timing.splits import splits_at
from maxband.timing.types import Timing


def compared_timings(plan: Plan) -> dict[str, Timing]:
    proposed = plan.settings.timing
    current = plan.current.timing if plan.current else greens_together(plan.scenario, proposed.cycle)
    return {"proposed": proposed, "current": current}


def baseline_assumptions(plan: Plan) -> list[str]:
    if plan.current:
        return []
    return [
        "The scenario does not give today's offset for every signal, so the plan is compared with all first "
        "greens starting together, on the plan's own cycle."
    ]


def greens_together(scenario: Scenario, cycle: float) -> Timing:
    """Every controller starts its first coordinated green at 0, with its lefts in their usual order."""
    network = network_of(scenario)
    splits = splits_at(scenario, network, cycle)
    patterns = {place: current_pattern(scenario.signal(place), splits[place]) for place in splits}
    zeros = []
    for place in (controller.coordinated for controller in network.controllers):
        stopping = [
            d for d in scenario.arteries[place.artery].directions if not scenario.signal(place).never_red(d)
        ]
        zeros.append(-min((splits[place].through_start(d, patterns[place]) for d in stopping), default=0.0))
    return assemble(scenario, network, Choices(cycle, splits, patterns, zeros, design_travel_times(scenario)))
