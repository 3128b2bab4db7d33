"""A controller's cycle as a few events, and the rules that any rounding of them must keep.

Rounding events, not durations, makes the splits total the cycle and the rings meet at the barrier by
construction, and keeps the edges of all phases in their order, so that none overlap that did not.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from maxband.scenario.controllers import MOST_SLACK, Controller, Order, PhaseKind
from maxband.timing.layout import lay_out
from maxband.timing.splits import Splits
from maxband.timing.windows import DUST, Window, wrap

MOST_BORROWED = 2
"""Steps by which a split may pass its nearest whole values, to let another reach its minimum."""


class Mark(NamedTuple):
    """A time on a controller's clock: an event, so many periods later."""

    event: int
    periods: int


class Rule(NamedTuple):
    """The steps from one event to another lie between `low` and `high`."""

    start: int
    end: int
    low: int
    high: int
    exact: float


@dataclass(frozen=True)
class Events:
    exact: Splits
    windows: Mapping[str, Window]
    """The exact phases on the controller's clock."""
    step: float
    times: tuple[float, ...]
    """Exact seconds on the controller's clock, in order."""
    rules: tuple[Rule, ...] = ()
    rounding: tuple[int, ...] | None = None
    """Steps from the first event to each that keep the rules. None if the splits stay exact."""
    _marks: dict[float, Mark] = field(default_factory=dict, repr=False, compare=False)

    def mark(self, time: float) -> Mark:
        """The event at an exact time."""
        if time not in self._marks:
            within = wrap(time, self.exact.period)
            distances = [abs(own - within) for own in self.times]
            event = distances.index(min(distances))
            self._marks[time] = Mark(event, round((time - self.times[event]) / self.exact.period))
        return self._marks[time]

    def time(self, exact: float, steps: Sequence[Any]) -> Any:
        """What an exact time becomes, given each event's step on the common clock (or its variable)."""
        if self.rounding is None:
            return exact
        event, periods = self.mark(exact)
        return self.times[0] + (steps[event] - steps[0]) * self.step + periods * self.exact.period

    def zero(self, steps: Sequence[Any]) -> Any:
        return steps[0] * self.step - self.times[0]

    def splits(self, steps: Sequence[int]) -> Splits:
        if self.rounding is None:
            return self.exact
        seconds = {
            n: round(self.time(w.end, steps) - self.time(w.start, steps), 9) for n, w in self.windows.items()
        }
        return Splits(self.exact.period, seconds, tuple(self.time(start, steps) for start in self.exact.starts))


def events_of(
    controller: Controller, splits: Splits, orders: Sequence[Order], step: float, *, borrowing: bool = True
) -> Events:
    """Locked or pinned splits stay exact, as do those of a controller whose minimums no whole splits can hold.

    Without `borrowing`, every split goes to the whole step just above or below it.
    """
    windows = lay_out(controller, splits, orders)
    times: list[float] = []
    for time in sorted({wrap(window.start, splits.period) for window in windows.values()}):
        if not times or time - times[-1] > DUST:
            times.append(time)
    events = Events(splits, windows, step, tuple(times))
    if controller.locked or controller.pinned_splits:
        return events
    for borrowed in range(1 + borrowing * max(MOST_BORROWED, math.ceil(MOST_SLACK / step))):
        rules = _tightest(_rules(controller, events, borrowed))
        rounding = _satisfy(rules, [math.floor((time - times[0]) / step + 0.5) for time in times])
        if rounding:
            return replace(events, rules=rules, rounding=rounding)
    return events


def _rules(controller: Controller, events: Events, borrowed: int) -> Iterator[Rule]:
    period, step, windows = events.exact.period, events.step, events.windows

    def rule(start: float, end: float, least: float) -> Rule:
        first, last, exact = events.mark(start), events.mark(end), (end - start) / step
        low = max(math.floor(exact + DUST) - borrowed, math.ceil(least / step - DUST))
        turns = (last.periods - first.periods) * round(period / step)
        return Rule(
            first.event, last.event, low - turns, math.ceil(exact - DUST) + borrowed - turns, exact - turns
        )

    for time, following in zip(events.times, [*events.times[1:], events.times[0] + period], strict=True):
        yield rule(time, following, 0.0)
    for phase in controller.phases:
        window = windows[phase.name]
        shows = phase.kind is not PhaseKind.IDLE and window.length > DUST
        yield rule(window.start, window.end, max(phase.floor, step * shows))
    for names, seconds in controller.reserves:
        yield rule(max(windows[n].end for n in names), min(windows[n].start for n in names) + period, seconds)


def _tightest(rules: Iterator[Rule]) -> tuple[Rule, ...]:
    """One rule for each duration."""
    merged: dict[tuple[int, int, float], Rule] = {}
    for rule in rules:
        key = (rule.start, rule.end, round(rule.exact, 4))
        other = merged.get(key, rule)
        merged[key] = Rule(rule.start, rule.end, max(rule.low, other.low), min(rule.high, other.high), rule.exact)
    return tuple(merged.values())


def _satisfy(rules: Sequence[Rule], steps: list[int]) -> tuple[int, ...] | None:
    """Move events earlier, as little as will do, until every rule holds. None if they never all do."""
    if all(rule.low <= steps[rule.end] - steps[rule.start] <= rule.high for rule in rules):
        return tuple(steps)
    import networkx

    graph = networkx.MultiDiGraph()
    graph.add_weighted_edges_from(("latest", event, step) for event, step in enumerate(steps))
    graph.add_weighted_edges_from((rule.start, rule.end, rule.high) for rule in rules)
    graph.add_weighted_edges_from((rule.end, rule.start, -rule.low) for rule in rules)
    try:
        latest = networkx.single_source_bellman_ford_path_length(graph, "latest")
    except networkx.NetworkXUnbounded:
        return None
    return tuple(latest[event] - latest[0] for event in range(len(steps)))
