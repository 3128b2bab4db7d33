"""Chooses the controller settings among whole cycles and roundings, by their measured bands."""

from collections.abc import Iterator
from dataclasses import replace

from maxband.model.candidate import Candidate
from maxband.model.instance import Instance, instance_of
from maxband.model.rounding import Rounding
from maxband.model.runner import Runner
from maxband.model.search.driver import search
from maxband.model.ties import break_ties, build_seconds
from maxband.scenario.loops import CycleBasis
from maxband.settle.events import Events, events_of
from maxband.settle.rounded import nearest_steps, rounded_choices
from maxband.settle.whole_cycles import whole_cycles
from maxband.timing.assemble import Choices, assemble
from maxband.timing.cycles import Span
from maxband.timing.measure import measure
from maxband.timing.splits import splits_at
from maxband.timing.types import Measured

ALLOWANCE = 1.5
"""Seconds that a band may lose to rounding before other bands are made to give way to it."""


def settle(runner: Runner, instances: list[Instance], basis: CycleBasis, optimum: Candidate) -> Choices:
    return _Settler(runner, basis, optimum).best([instance.span for instance in instances])


class _Settler:
    def __init__(self, runner: Runner, basis: CycleBasis, optimum: Candidate) -> None:
        self.runner, self.basis, self.optimum = runner, basis, optimum
        self.scenario, self.network = optimum.instance.scenario, optimum.instance.network
        self.size = len(self.network.controller_index)

    def best(self, spans: list[Span]) -> Choices:
        nearest, reserve = whole_cycles(self.scenario, self.network, spans, self.optimum.choices.cycle)
        cycles = [cycle for cycle in nearest if self._all_whole(cycle)]
        cycles = cycles or [cycle for cycle in reserve if self._all_whole(cycle)][:1] or nearest
        best = self._best_from([(self.optimum, cycle) for cycle in cycles])
        if self._worst_loss(self._measure(best)) > ALLOWANCE:
            # Other sequences and loop integers may suit a whole cycle better.
            starts = [(self._solved_at(cycle), cycle) for cycle in cycles if cycle != self.optimum.choices.cycle]
            others = [(start, cycle) for start, cycle in starts if start]
            best = max(best, self._best_from(others), key=self._merit) if others else best
        return best

    def _best_from(self, starts: list[tuple[Candidate, float]]) -> Choices:
        def at(start: Candidate, cycle: float) -> Choices:
            return max(self._roundings(start, cycle), key=self._merit)

        return max(self.runner.each([lambda s=s, c=c: at(s, c) for s, c in starts]), key=self._merit)

    def _roundings(self, start: Candidate, cycle: float) -> Iterator[Choices]:
        exact = self._stretched(start, cycle)
        events = self._events(exact)
        if self.runner.has_time(4 * build_seconds(start.instance)):
            instance = instance_of(self.scenario, self.network, Span(cycle, cycle))
            rounding = Rounding(instance, self.basis, events, exact, start, self.optimum.measured, ALLOWANCE)
            steps, choices = max(
                rounding.roundings(self.runner), key=lambda r: self._merit(r[1]), default=(None, None)
            )
            if steps and choices:
                yield from rounding.polished(self.runner, steps, nodes=3000 // self.size if self.size <= 40 else 0)
                yield choices
                return
        yield rounded_choices(self.network, events, nearest_steps(self.network, events, exact), exact)

    def _solved_at(self, cycle: float) -> Candidate | None:
        if not self.runner.has_time(8 * build_seconds(self.optimum.instance)):
            return None
        instances = [instance_of(self.scenario, self.network, Span(cycle, cycle))]
        found = search(self.runner, instances, self.basis, effort=1.0)
        if len(found.best.given_up) > len(self.optimum.given_up):
            return None
        return break_ties(self.runner, instances, self.basis, found.best, proved=False)

    def _stretched(self, start: Candidate, cycle: float) -> Choices:
        """The start at another cycle, with the same travel times."""
        zeros = [zero * cycle / start.choices.cycle for zero in start.choices.zeros]
        return replace(
            start.choices, cycle=cycle, splits=splits_at(self.scenario, self.network, cycle), zeros=zeros
        )

    def _events(self, exact: Choices) -> list[Events]:
        return [events_of(self.scenario, controller, exact) for controller in self.network.controllers]

    def _all_whole(self, cycle: float) -> bool:
        events = self._events(self._stretched(self.optimum, cycle))
        return all(c.locked or own.rounding for c, own in zip(self.network.controllers, events, strict=True))

    def _measure(self, choices: Choices) -> Measured:
        timing = assemble(self.scenario, self.network, choices)
        return measure(self.scenario, timing, {a for a, _ in self.optimum.given_up})

    def _losses(self, measured: Measured) -> Iterator[float]:
        for exact, whole in zip(self.optimum.measured.arteries, measured.arteries, strict=True):
            yield from (before - after for before, after in zip(exact.widths, whole.widths, strict=True))

    def _worst_loss(self, measured: Measured) -> float:
        return max(self._losses(measured))

    def _merit(self, choices: Choices) -> float:
        measured = self._measure(choices)
        price = 3 * max(artery.weight * max(1.0, artery.ratio) for artery in self.scenario.arteries)
        excess = sum(max(0.0, loss - ALLOWANCE) for loss in self._losses(measured))
        return round(measured.objective - price * excess / choices.cycle, 6)
