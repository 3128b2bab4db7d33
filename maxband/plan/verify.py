"""A last check of the controller settings, apart from the code that made them."""

from collections.abc import Iterator

from maxband.errors import InternalError
from maxband.scenario.directions import opposite
from maxband.scenario.network import network_of
from maxband.scenario.types import Place, Scenario
from maxband.timing.types import Timing, overlap

TOLERANCE = 1e-5


def verify_settings(scenario: Scenario, timing: Timing) -> None:
    for place in scenario.places():
        for fault in _signal_faults(scenario, timing, place):
            raise InternalError(f"the settings of {scenario.label(place)} are unsound: {fault}")
    for places in network_of(scenario).meetings:
        if all(scenario.signal(place).block_start is None for place in places):
            for i, place in enumerate(places):
                own = timing.signal(place)
                if any(overlap(own.block, timing.signal(p).block, own.period) > TOLERANCE for p in places[:i]):
                    raise InternalError(f"the settings give {scenario.label(place)} another artery's time")


def _signal_faults(scenario: Scenario, timing: Timing, place: Place) -> Iterator[str]:
    signal, own = scenario.signal(place), timing.signal(place)
    stopping = [d for d in scenario.arteries[place.artery].directions if not signal.never_red(d)]
    if stopping and own.cross < signal.min_split.cross - TOLERANCE:
        yield "the cross street is below its minimum"
    for d in stopping:
        left = own.left[opposite(d)]
        if own.through[d].length < signal.min_split.through[d] - TOLERANCE or own.green[d].length <= 0:
            yield f"the {d} through split is below its minimum"
        if abs(own.through[d].length - own.green[d].length - signal.clearance(d)) > TOLERANCE:
            yield f"the {d} clearance has changed"
        if left and abs(left.length + own.through[d].length - own.block.length) > TOLERANCE:
            yield f"the ring of the {d} through does not reach the barrier"
        if left and overlap(left, own.through[d], own.period) > TOLERANCE:
            yield f"the {d} through runs with the opposing left"
    for d in scenario.arteries[place.artery].directions:
        if (left := own.left[d]) and left.length < signal.min_split.left[d] - TOLERANCE:
            yield f"the {d} left split is below its minimum"
