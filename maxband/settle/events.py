"""A controller's cycle as a few events, and the rules that any rounding of them must keep.

Rounding events, not durations, makes the splits total the cycle and the rings meet at the barrier by
construction, and keeps together the edges that coincide at a meeting or on a shared controller.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from maxband.scenario.directions import DIRECTIONS, Both, Direction, each, opposite
from maxband.scenario.network import Controller
from maxband.scenario.types import Place, Scenario
from maxband.timing.assemble import Choices, wrap
from maxband.timing.requirements import LEAST_GREEN
from maxband.timing.splits import Splits

DUST = 1e-6
MOST_BORROWED = 2
"""Steps by which a split may pass its nearest whole values, to let another reach its minimum."""


class Mark(NamedTuple):
    """A time on a controller's clock: an event, so many periods later."""

    event: int
    periods: int


Stretch = tuple[Mark, Mark]


@dataclass(frozen=True)
class Rule:
    """The steps from one event to another lie between `low` and `high`."""

    start: int
    end: int
    low: int
    high: int
    exact: float


@dataclass(frozen=True)
class SignalMarks:
    splits: Splits
    block: Stretch
    through: Both[Stretch | None]
    """None where it is never red."""


@dataclass(frozen=True)
class Events:
    period: float
    step: float
    times: tuple[float, ...]
    """Exact seconds on the controller's clock, in order."""
    signals: dict[Place, SignalMarks]
    rules: tuple[Rule, ...] = ()
    rounding: tuple[int, ...] | None = None
    """Steps from the first event to each that keep the rules. None if the splits stay exact."""

    def time(self, mark: Mark, steps: Sequence[Any]) -> Any:
        """Seconds on the controller's clock, given each event's step on the common clock (or its variable)."""
        if self.rounding is None:
            return self.times[mark.event] + mark.periods * self.period
        return self.times[0] + (steps[mark.event] - steps[0]) * self.step + mark.periods * self.period

    def zero(self, steps: Sequence[Any]) -> Any:
        return steps[0] * self.step - self.times[0]

    def splits(self, place: Place, steps: Sequence[int]) -> Splits:
        marks = self.signals[place]
        if self.rounding is None:
            return marks.splits

        def length(stretch: Stretch | None) -> float:
            return (
                round(self.time(stretch[1], steps) - self.time(stretch[0], steps), 9) if stretch else self.period
            )

        start, block = self.time(marks.block[0], steps), length(marks.block)
        through = each(lambda d: length(marks.through[d]))
        left = each(lambda d: round(block - through[opposite(d)], 9) if marks.splits.left[d] else 0.0)
        starts = each(lambda d: self.time(stretch[0], steps) - start if (stretch := marks.through[d]) else 0.0)
        return Splits(self.period, start, block, through, left, marks.splits.fixed_starts and starts)


def events_of(scenario: Scenario, controller: Controller, choices: Choices) -> Events:
    """A locked controller keeps its exact splits, as does one whose minimums no whole splits can hold."""
    period = choices.splits[controller.coordinated].period
    edges = {place: _edges(scenario, place, choices) for place in controller.places}
    times: list[float] = []
    for time in sorted(wrap(t, period) for pairs in edges.values() for pair in pairs if pair for t in pair):
        if not times or time - times[-1] > DUST:
            times.append(time)

    def mark(time: float) -> Mark:
        event = min(range(len(times)), key=lambda i: abs(times[i] - wrap(time, period)))
        return Mark(event, round((time - times[event]) / period))

    signals = {}
    for place, pairs in edges.items():
        block, outbound, inbound = ((mark(pair[0]), mark(pair[1])) if pair else None for pair in pairs)
        assert block
        signals[place] = SignalMarks(choices.splits[place], block, Both(outbound, inbound))
    events = Events(period, scenario.resolution, tuple(times), signals)
    if controller.locked:
        return events
    for borrowed in range(MOST_BORROWED + 1):
        rules = tuple(_rules(scenario, events, borrowed))
        rounding = _satisfy(rules, [round((time - times[0]) / events.step) for time in times])
        if rounding:
            return replace(events, rules=_tightest(rules), rounding=rounding)
    return events


def _edges(scenario: Scenario, place: Place, choices: Choices) -> list[tuple[float, float] | None]:
    """The start and end of the block and of each through split."""
    splits = choices.splits[place]

    def through(d: Direction) -> tuple[float, float] | None:
        start = splits.through_start(d, choices.patterns[place])
        return None if scenario.signal(place).never_red(d) else (start, start + splits.through[d])

    return [(splits.start, splits.start + splits.block), *map(through, DIRECTIONS)]


def _rules(scenario: Scenario, events: Events, borrowed: int) -> Iterator[Rule]:
    period, step = round(events.period / events.step), events.step

    def rule(start: Mark, end: Mark, least: float) -> Rule:
        exact = (events.time(end, ()) - events.time(start, ())) / step
        low = max(math.floor(exact + DUST) - borrowed, math.ceil(least / step - DUST))
        turns = (end.periods - start.periods) * period
        return Rule(start.event, end.event, low - turns, math.ceil(exact - DUST) + borrowed - turns, exact - turns)

    count = len(events.times)
    for event in range(count):
        yield rule(Mark(event, 0), Mark((event + 1) % count, (event + 1) // count), 0.0)
    for place, marks in events.signals.items():
        signal, (start, end) = scenario.signal(place), marks.block
        least = signal.min_split
        if marks.splits.block < events.period - DUST:
            yield rule(end, Mark(start.event, start.periods + 1), max(least.cross, DUST * 1e3))
        for d in DIRECTIONS:
            through = marks.through[d]
            if through and d in scenario.arteries[place.artery].directions:
                yield rule(*through, max(least.through[d], signal.clearance(d) + LEAST_GREEN))
            left = marks.splits.left[opposite(d)]
            if through and left:
                # A left with some green after its clearance keeps some.
                shortest = signal.clearance(opposite(d)) + LEAST_GREEN
                needs = max(least.left[opposite(d)], shortest if left >= shortest else DUST * 1e3)
                yield rule(through[1], end, needs) if through[0] == start else rule(start, through[0], needs)


def _tightest(rules: Sequence[Rule]) -> tuple[Rule, ...]:
    """One rule for each duration."""
    merged: dict[tuple[int, int, float], Rule] = {}
    for rule in rules:
        key = (rule.start, rule.end, round(rule.exact, 4))
        other = merged.get(key, rule)
        merged[key] = replace(rule, low=max(rule.low, other.low), high=min(rule.high, other.high))
    return tuple(merged.values())


def _satisfy(rules: Sequence[Rule], steps: list[int]) -> tuple[int, ...] | None:
    """Move events earlier until every rule holds (Bellman and Ford). None if they never all do."""
    for _ in range(len(steps) + 1):
        before = list(steps)
        for rule in rules:
            steps[rule.end] = min(steps[rule.end], steps[rule.start] + rule.high)
            steps[rule.start] = min(steps[rule.start], steps[rule.end] - rule.low)
        if steps == before:
            return tuple(step - steps[0] for step in steps)
    return None
