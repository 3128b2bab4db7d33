"""Chooses the controller settings among whole cycles and roundings, by their measured bands."""

from dataclasses import dataclass, replace
from functools import partial

from maxband.model.candidate import Candidate, integers_of, passings
from maxband.model.formulation import Formulation, formulate
from maxband.model.instance import instance_of
from maxband.model.keys import Key
from maxband.model.runner import Runner
from maxband.model.search.driver import search
from maxband.model.ties import break_ties, build_seconds
from maxband.scenario.controllers import Order
from maxband.settle.losses import ALLOWANCE, losses, merit
from maxband.settle.rounded import Steps, nearest_steps, rounded_choices
from maxband.settle.rounding import Rounding
from maxband.settle.whole_cycles import whole_cycles
from maxband.timing.assemble import Choices, assemble
from maxband.timing.cycles import CycleSpan
from maxband.timing.events import Events, events_of
from maxband.timing.measure import measure
from maxband.timing.splits import splits_at

MOST_EVENTS = 300
"""With more, a short search ends before it has rounded them all."""


@dataclass(frozen=True)
class Option:
    choices: Choices
    merit: float
    worst_loss: float
    source: tuple[Rounding, Steps] | None
    """The program that this is a rounding of, which can polish it."""


class Settler:
    def __init__(self, runner: Runner, plain: Formulation, optimum: Candidate) -> None:
        """`plain` is the program of the optimum's instance."""
        self.runner, self.plain, self.basis, self.optimum = runner, plain, plain.basis, optimum
        self.scenario, self.network = optimum.instance.scenario, optimum.instance.network
        self.build = build_seconds(optimum.instance)
        self._known_events: dict[tuple[float, int, tuple[Order, ...]], Events] = {}

    def settings(self, spans: tuple[CycleSpan, ...]) -> Choices:
        nearest, reserve = whole_cycles(self.scenario, self.network, spans, self.optimum.choices.cycle)
        cycles = [cycle for cycle in nearest if self._all_whole(cycle)]
        cycles = cycles or [cycle for cycle in reserve if self._all_whole(cycle)][:1] or nearest
        best = self._best_rounding(self.optimum, cycles)
        for cycle in cycles:
            # Other sequences and loop integers may suit a whole cycle better.
            if best.worst_loss > ALLOWANCE and (start := self._solved_at(cycle)) and self._is_new(start):
                best = _best([best, self._best_rounding(start, [cycle])])
        return best.choices

    def _best_rounding(self, start: Candidate, cycles: list[float]) -> Option:
        options = []
        cycles = cycles if self.runner.has_time(6 * self.build) else cycles[:1]
        if self.runner.has_time(3 * self.build):
            integers = self._integers(start)
            jobs = [partial(self._roundings, start, integers, cycle) for cycle in cycles]
            options = [option for own in self.runner.each(jobs) for option in own]
        if not options:
            exact = self._stretched(start, cycles[0])
            events = self._events(exact)
            steps = nearest_steps(self.network, events, exact)
            return self._option(rounded_choices(self.network, events, steps, exact))
        best = _best(options)
        if best.source is None or not self.runner.has_time(self.build):
            return best
        rounding, steps = best.source
        nodes = 200 if best.worst_loss > 1 else 50 if len(self.network.controllers) <= 20 else 0
        if sum(map(len, steps)) > MOST_EVENTS:
            nodes = 0
        return _best([*map(self._option, rounding.polished(self.runner, steps, nodes)), best])

    def _is_new(self, start: Candidate) -> bool:
        """With the optimum's orders and loop integers, it would only be rounded the same way again."""
        return start.choices.orders != self.optimum.choices.orders or (
            self.runner.has_time(3 * self.build) and self._integers(start) != self._integers(self.optimum)
        )

    def _integers(self, start: Candidate) -> dict[Key, int]:
        return integers_of(self.plain if start is self.optimum else formulate(start.instance, self.basis), start)

    def _roundings(self, start: Candidate, integers: dict[Key, int], cycle: float) -> list[Option]:
        exact = self._stretched(start, cycle)
        # The rounding has greens of its own, so the start's need not hold at this cycle.
        instance = replace(start.instance, span=CycleSpan(cycle, cycle))
        used = {passing.line: passing.spell for passing in passings(start.instance, start)}
        rounding = Rounding(
            instance,
            self.basis,
            self._events(exact),
            exact,
            integers,
            used,
            start.concessions,
            self.optimum.measured,
        )
        return [self._option(choices, (rounding, steps)) for steps, choices in rounding.roundings(self.runner)]

    def _solved_at(self, cycle: float) -> Candidate | None:
        if abs(cycle - self.optimum.choices.cycle) < 1e-4 or not self.runner.has_time(10 * self.build):
            return None
        instance = instance_of(self.scenario, self.network, CycleSpan(cycle, cycle))
        found = search(self.runner, [instance], self.basis, effort=1.0)
        keeps_bands = found.best.concessions.within(self.optimum.concessions)
        return break_ties(self.runner, self.basis, found) if keeps_bands else None

    def _stretched(self, start: Candidate, cycle: float) -> Choices:
        """The start at another cycle, with the same travel times."""
        zeros = [zero * cycle / start.choices.cycle for zero in start.choices.zeros]
        splits = [splits_at(controller, cycle) for controller in self.network.controllers]
        return replace(start.choices, cycle=cycle, splits=splits, zeros=zeros)

    def _events(self, exact: Choices) -> list[Events]:
        events = []
        for controller, splits, orders in zip(self.network.controllers, exact.splits, exact.orders, strict=True):
            key = exact.cycle, controller.number, orders
            if key not in self._known_events:
                self._known_events[key] = events_of(controller, splits, orders, self.scenario.resolution)
            events.append(self._known_events[key])
        return events

    def _all_whole(self, cycle: float) -> bool:
        events = self._events(self._stretched(self.optimum, cycle))
        return all(
            c.locked or c.pinned_splits or own.rounding
            for c, own in zip(self.network.controllers, events, strict=True)
        )

    def _option(self, choices: Choices, source: tuple[Rounding, Steps] | None = None) -> Option:
        timing = assemble(self.scenario, self.network, choices)
        optimum = self.optimum.measured
        measured = measure(self.scenario, timing, optimum.ratio_waived)
        return Option(choices, merit(self.scenario, optimum, measured), max(losses(optimum, measured)), source)


def _best(options: list[Option]) -> Option:
    return max(options, key=lambda option: option.merit)
