"""Greens as a driver sees them: the departure times that get through each signal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from maxband.scenario.directions import Direction, travel_order
from maxband.timing.assemble import wrap
from maxband.timing.types import ArteryTiming, Window

TOLERANCE = 1e-3
"""Seconds by which a band may miss a green and still count as touching it."""


@dataclass(frozen=True)
class Gate:
    """A band that leaves the first signal at time x passes here if x lies within `length` after `opens`."""

    opens: float
    length: float
    """Infinite where the signal is never red."""
    period: float
    delay: float
    """From leaving the first signal to leaving this one: travel less the queue jogs."""


def gates_along(artery: ArteryTiming, direction: Direction, *, strict: bool) -> list[Gate]:
    """One gate a signal, in outbound order whatever the direction."""
    gates: list[Gate] = []
    delay, previous = 0.0, None
    for i in travel_order(len(artery.signals), direction):
        signal = artery.signals[i]
        green, queue = signal.green[direction], signal.queue[direction]
        if previous is not None:
            delay += artery.travel_times[min(i, previous)][direction] - queue
        never_red = green.length >= signal.period - 1e-7
        length = math.inf if never_red else green.length - (queue if strict else 0.0)
        gates.append(Gate(green.start - delay, length, signal.period, delay))
        previous = i
    return gates if direction == "outbound" else gates[::-1]


def passages(gates: Sequence[Gate], cycle: float) -> list[tuple[float, float]]:
    """Every stretch of one cycle's departure times that passes all the gates."""
    closing = [gate for gate in gates if gate.length != math.inf]
    if not closing:
        return [(0.0, cycle)]
    first = closing[0]
    starts = (first.opens + k * first.period for k in range(round(cycle / first.period)))
    stretches = [(start, start + first.length) for start in starts]
    for gate in closing:
        narrowed = []
        for start, end in stretches:
            opens = start - (start - gate.opens) % gate.period
            while opens <= end + TOLERANCE:
                low, high = max(start, opens), min(end, opens + gate.length)
                if high - low >= -TOLERANCE:
                    narrowed.append((low, high))
                opens += gate.period
        stretches = narrowed
    return stretches


def widest_passage(gates: Sequence[Gate], leaving: Gate, cycle: float) -> Window | None:
    """The widest band through the gates, as the window in which it leaves one of them."""
    stretches = passages(gates, cycle)
    if not stretches:
        return None
    start, end = max(stretches, key=lambda stretch: round(stretch[1] - stretch[0], 6))
    return Window(wrap(start + leaving.delay, cycle), max(0.0, round(end - start, 9)))
