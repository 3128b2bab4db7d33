"""The paper's view of a controller: the greens that its orders can give each band."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

from maxband.model.linear import Linear, linear_through
from maxband.scenario.controllers import Controller, OrderOption, phases_in
from maxband.scenario.directions import Direction
from maxband.scenario.types import Place, Scenario
from maxband.timing.cycles import CycleSpan
from maxband.timing.layout import lay_out_order, segment_starts
from maxband.timing.pins import orders_by_reference, pinned_zero
from maxband.timing.splits import splits_at
from maxband.timing.windows import DUST, Window, spells

StopLine: TypeAlias = tuple[Place, Direction]


class Opening(NamedTuple):
    """A green that a band may use."""

    start: Linear
    """From the controller's zero."""
    room: Linear | None
    """None where it is never red."""


NEVER_RED = Opening(Linear(0.0), None)


def clock_line(controller: int) -> StopLine:
    """To the program, a pinned offset is one more band to be given a green by the controller's order. It is on no
    artery, and its "greens" start at the zeros that the orders leave the controller on the common clock."""
    return Place(-1, controller), "outbound"


@dataclass(frozen=True)
class Sequencing:
    """The choice of one segment's order, by what it does to the bands that pass in that segment."""

    controller: int
    segment: int
    options: tuple[OrderOption, ...]
    """The most preferred first."""
    openings: Mapping[StopLine, tuple[Opening, ...]]
    """Every green that some order gives each band, the latest first."""
    offers: tuple[Mapping[StopLine, tuple[int, ...]], ...]
    """For each order, which of those it gives: one for each spell of green, in the order of the spells."""

    @cached_property
    def independent(self) -> bool:
        """Whether each band may choose its green whatever the others choose."""
        combinations = {picked for offer in self.offers for picked in product(*offer.values())}
        return len(combinations) == math.prod(map(len, self.openings.values()))


def sequencings_of(
    scenario: Scenario, index: int, controller: Controller, places: tuple[Place, ...], span: CycleSpan
) -> Iterator[Sequencing]:
    short = splits_at(controller, span.low)
    long = short if span.low == span.high else splits_at(controller, span.high)
    phases = {
        (place, d): names
        for place in places
        for d in scenario.arteries[place.artery].directions
        if (names := scenario.signal(place).band_phases(d))
    }
    starts = zip(segment_starts(controller, short), segment_starts(controller, long), strict=True)
    pinned = None if controller.pinned_offset is None else orders_by_reference(controller)[0]
    for s, (segment, (early, late)) in enumerate(zip(controller.segments, starts, strict=True)):
        options, own = segment.allowed(scenario.allow_yellow_traps), set(phases_in(segment.today))
        lines = {line: names for line, names in phases.items() if names[0] in own}
        greens: list[dict[StopLine, list[Opening]]] = []
        for option in options:
            low = lay_out_order(option.order, short.seconds, early)
            high = low if long is short else lay_out_order(option.order, long.seconds, late)
            greens.append({line: _greens(scenario, line, names, span, low, high) for line, names in lines.items()})
        for option, offer in zip(options, greens, strict=True) if s == pinned else ():
            zeros = (pinned_zero(controller, at, controller.orders_with(s, option.order)) for at in (short, long))
            offer[clock_line(index)] = [Opening(linear_through(span, *zeros), Linear(0.0))]
        openings = {line: _distinct([green for offer in greens for green in offer[line]]) for line in greens[0]}
        offers = (
            {line: tuple(_index(openings[line], g) for g in offer[line]) for line in offer} for offer in greens
        )
        yield Sequencing(index, s, options, openings, tuple(offers))


def _greens(
    scenario: Scenario,
    line: StopLine,
    phases: tuple[str, ...],
    span: CycleSpan,
    low: Mapping[str, Window],
    high: Mapping[str, Window],
) -> list[Opening]:
    signal = scenario.signal(line[0])
    controller, queue = signal.controller, signal.queue_clearance[line[1]]
    short, long = span.low / controller.repeats, span.high / controller.repeats
    greens = []
    for first, last, window in spells(phases, high, long):
        if first != last and window.length > long - DUST:
            return [NEVER_RED]
        turns = round((window.end - high[last].end) / long)
        lead = controller.phase[first].leading_walk
        lost = lead + controller.phase[last].clearance
        room = linear_through(span, low[last].end + turns * short - low[first].start - lost, window.length - lost)
        if scenario.queue_model == "strict":
            room = room.less(Linear(queue.share, queue.seconds))
        greens.append(Opening(linear_through(span, low[first].start + lead, window.start + lead), room))
    return greens


def _distinct(greens: list[Opening]) -> tuple[Opening, ...]:
    kept: list[Opening] = []
    for green in greens:
        if not any(_alike(green, other) for other in kept):
            kept.append(green)
    return tuple(sorted(kept, key=lambda green: -green.start.at(0.01)))


def _index(openings: tuple[Opening, ...], green: Opening) -> int:
    return next(i for i, other in enumerate(openings) if _alike(green, other))


def _alike(one: Opening, other: Opening) -> bool:
    if one == other or one.room is None or other.room is None:
        return one == other
    pairs = ((one.start, other.start), (one.room, other.room))
    return all(abs(a.share - b.share) < 1e-9 and abs(a.seconds - b.seconds) < 1e-7 for a, b in pairs)
