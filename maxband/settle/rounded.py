"""A timing in whole steps, made from each event's step on the common clock."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import starmap

from maxband.scenario.controllers import Controller
from maxband.scenario.network import Network
from maxband.timing.assemble import Choices
from maxband.timing.events import Events
from maxband.timing.pins import pinned_zero

Steps = Sequence[Sequence[int]]
"""For each controller, the step of each event; of the first alone if its splits stay exact; none if locked."""


def rounded_choices(network: Network, events: Sequence[Events], steps: Steps, exact: Choices) -> Choices:
    """A pinned offset is kept as it is, and its controller's steps count from it."""
    splits = [own.splits(at) for own, at in zip(events, steps, strict=True)]

    def zero(c: int, controller: Controller) -> float:
        if controller.pinned_offset is not None:
            return pinned_zero(controller, splits[c], exact.orders[c])
        return events[c].zero(steps[c]) if steps[c] else exact.zeros[c]

    return replace(exact, splits=splits, zeros=list(starmap(zero, enumerate(network.controllers))), lines=None)


def nearest_steps(network: Network, events: Sequence[Events], exact: Choices) -> Steps:
    """Plain rounding, for when there is no time to choose."""
    return [
        [] if controller.locked else [round((zero + own.times[0]) / own.step) + at for at in own.rounding or (0,)]
        for controller, own, zero in zip(network.controllers, events, exact.zeros, strict=True)
    ]
