"""The program again at one whole cycle, with every controller's events on whole steps."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pyscipopt import quicksum

from maxband.model.candidate import Candidate, choices_of, integers_of
from maxband.model.formulation import Formulation, formulate
from maxband.model.instance import Instance, Street
from maxband.model.runner import Runner
from maxband.model.ties import margins, speed_deviation
from maxband.model.variables import Bands, Expression, Green, Program, name_of
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.loops import CLOCK, CycleBasis
from maxband.scenario.types import Place
from maxband.settle.events import Events
from maxband.settle.rounded import Steps, rounded_choices
from maxband.timing.assemble import Choices
from maxband.timing.types import Measured

THRESHOLDS = 8


class Rounding:
    """Keeps the start's patterns and loop integers, and chooses speeds, offsets and splits anew.

    The bands are elastic, so there is always a solution. The objective is the program's own, in seconds, less a
    price on any band that falls more than `allowance` seconds below the optimum's.
    """

    def __init__(
        self,
        instance: Instance,
        basis: CycleBasis,
        events: Sequence[Events],
        exact: Choices,
        start: Candidate,
        optimum: Measured,
        allowance: float,
    ) -> None:
        self.instance, self.events, self.exact = instance, events, exact
        self.cycle = exact.cycle
        self.steps: dict[int, list[Expression]] = {}
        self.formulation = formulate(instance, basis, Bands.ELASTIC, start.given_up, self._greens)
        program = self.formulation.program
        program.hold(integers_of(formulate(start.instance, basis), start))
        self._offsets_follow_events(program, basis)
        objective = self.cycle * self.formulation.objective - self._losses(self.formulation, optimum, allowance)
        preferences = 0.3 * speed_deviation(self.formulation) + 0.01 * self._split_changes(program)
        program.scip.setObjective(
            objective - preferences + 1e-3 * self.cycle * margins(self.formulation), "maximize"
        )

    def roundings(self, runner: Runner) -> Iterator[tuple[Steps, Choices]]:
        """Solve with fractional steps, then round every event at one threshold, for several thresholds.

        A shared threshold keeps every rule between two events, since their limits are whole steps.
        """
        values = runner.run(self.formulation.program).values
        if values is None:
            return
        self.fractions = values
        travel = self._choices(values)
        for k in range(THRESHOLDS):
            steps = self._read(values, (k + 0.5) / THRESHOLDS)
            yield steps, rounded_choices(self.instance.network, self.events, steps, travel)

    def polished(self, runner: Runner, steps: Steps, nodes: int) -> Iterator[Choices]:
        """The given rounding with its best speeds, then any better one that a short search finds."""
        program = self.formulation.program
        names = {f"step_{c}_{k}": step for c, own in enumerate(steps) for k, step in enumerate(own)}
        program.reopen()
        program.hold(names)
        held = runner.run(program)
        if held.values is None:
            return
        yield self._whole(held.values)
        if nodes:
            program.reopen()
            for name in names:
                program.make_integer(
                    name, math.ceil(self.fractions[name] - 1.001), math.floor(self.fractions[name] + 1.001)
                )
            program.settings["limits/absgap"] = 0.05
            better = runner.run(program, nodes=nodes, cutoff=held.objective + 0.05).values
            if better:
                yield self._whole(better)

    def _whole(self, values: Mapping[str, float]) -> Choices:
        travel = self._choices(values)
        whole = rounded_choices(self.instance.network, self.events, self._read(values, 0.5), travel)
        return replace(whole, lines=travel.lines)

    def _choices(self, values: Mapping[str, float]) -> Choices:
        return choices_of(self.formulation, values, self.exact.splits, self.exact.patterns)

    def _read(self, values: Mapping[str, float], threshold: float) -> Steps:
        return [
            [math.floor(round(values[step.name], 5) + threshold) for step in self.steps[c]]
            for c in range(len(self.events))
        ]

    def _steps(self, program: Program, c: int) -> list[Expression]:
        if c not in self.steps:
            events = self.events[c]
            count = 0 if self.instance.network.controllers[c].locked else len(events.rounding or (0,))
            self.steps[c] = [program.continuous(f"step_{c}_{k}", None) for k in range(count)]
        return self.steps[c]

    def _greens(self, program: Program, street: Street, i: int) -> Both[Green]:
        place, crossing = Place(street.index, i), street.crossings[i]
        c = self.instance.network.controller_index[place]
        events, steps = self.events[c], self._steps(program, c)
        marks = events.signals[place]

        def green(d: Direction) -> Green:
            stretch, room = marks.through[d], crossing.room[d]
            if stretch is None or room is None:
                return Green(events.time(marks.block[0], steps) / self.cycle, None)
            start, end = (events.time(mark, steps) / self.cycle for mark in stretch)
            return Green(start, program.time(room) + (end - start) - marks.splits.through[d] / self.cycle)

        return each(green)

    def _offsets_follow_events(self, program: Program, basis: CycleBasis) -> None:
        def zero(c: int) -> Expression:
            if c == CLOCK:
                return 0.0
            return (
                self.events[c].zero(self.steps[c]) if self.steps[c] else self.instance.locked_zeros[c] * self.cycle
            )

        roots = set(self.steps)
        for edge, sign in basis.tree:
            roots.discard(edge.head if sign > 0 else edge.tail)
            if edge.link:
                program.require(zero(edge.head) - zero(edge.tail) == self.cycle * self.formulation.offsets[edge])
        for c in sorted(roots):
            # `choices_of` puts a root's zero at 0 too, but for the fraction of a step that this leaves.
            program.hold({f"step_{c}_0": round(self.events[c].times[0] / self.events[c].step)})

    def _split_changes(self, program: Program) -> Expression:
        changes = []
        for c, events in enumerate(self.events):
            for k, rule in enumerate(dict.fromkeys(events.rules)):
                if rule.start != rule.end:
                    longer = program.continuous(
                        f"longer_{c}_{k}", max(0.0, rule.low - rule.exact), max(0.0, rule.high - rule.exact)
                    )
                    shorter = program.continuous(
                        f"shorter_{c}_{k}", max(0.0, rule.exact - rule.high), max(0.0, rule.exact - rule.low)
                    )
                    program.require(
                        self.steps[c][rule.end] - self.steps[c][rule.start] == rule.exact + longer - shorter
                    )
                    changes += [longer, shorter]
        return quicksum(changes)

    def _losses(self, formulation: Formulation, optimum: Measured, allowance: float) -> Expression:
        """Measured bands can be wider than the ratio lets the objective count, so each has its own variables."""
        program, losses = formulation.program, []
        price = 3 * max(street.artery.weight * max(1.0, street.artery.ratio) for street in self.instance.streets)
        for artery, bands in zip(formulation.arteries, optimum.arteries, strict=True):
            for d, wave in artery.waves.items():
                least = min(bands.widths[d], self.cycle) - allowance
                if least <= 0 or all(green.room is None for green in wave.greens):
                    continue
                before, after, loss = (
                    program.continuous(name_of(part, artery.street.index, d)) for part in ("early", "late", "loss")
                )
                program.require(self.cycle * (before + after) + loss >= least)
                losses.append(loss)
                for w, green in zip(wave.w, wave.greens, strict=True):
                    if green.room is not None:
                        program.require(before <= w)
                        program.require(w + after <= green.room + wave.overrun)
        return price * quicksum(losses)
