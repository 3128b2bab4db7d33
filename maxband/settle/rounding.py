"""The program again at one whole cycle, with every controller's events on whole steps."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pyscipopt import quicksum

from maxband.model.candidate import choices_of
from maxband.model.concessions import Concessions
from maxband.model.formulation import formulate
from maxband.model.instance import Instance, Street
from maxband.model.keys import Key, Kind
from maxband.model.openings import StopLine
from maxband.model.preferences import design_bands, margins, speed_deviation
from maxband.model.runner import Runner
from maxband.model.variables import Bands, Expression, GreenTerms, Program, key_of
from maxband.scenario.controllers import OffsetReference
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.loops import CycleBasis
from maxband.scenario.types import Place
from maxband.settle.losses import ALLOWANCE, DESIGN_WORTH, price_of_loss
from maxband.settle.rounded import Steps, rounded_choices
from maxband.timing.assemble import Choices
from maxband.timing.events import Events
from maxband.timing.layout import reference_time
from maxband.timing.types import Measured
from maxband.timing.windows import DUST, spells

THRESHOLDS = (0.5, 0.25, 0.75, 0.001)


class Rounding:
    """Holds the orders and loop integers, and chooses speeds, offsets and splits anew.

    The bands are elastic, so there is always a solution. The objective is the program's own, in seconds, with
    a part of the bands at the design speeds, less a price on any band that falls far below the optimum's.
    """

    def __init__(
        self,
        instance: Instance,
        basis: CycleBasis,
        events: Sequence[Events],
        exact: Choices,
        integers: Mapping[Key, int],
        spells_used: Mapping[StopLine, int],
        concessions: Concessions,
        optimum: Measured,
    ) -> None:
        self.instance, self.events, self.exact, self.cycle = instance, events, exact, exact.cycle
        self.spells_used = spells_used
        self.steps: dict[int, list[Expression]] = {}
        self.anchors: set[Key] = set()
        self.fractions: dict[Key, float] = {}
        self.formulation = formulate(instance, basis, Bands.ELASTIC, concessions, self._greens, self._pinned_zero)
        self.program = self.formulation.program
        self.program.hold(integers)
        self._offsets_follow_events(basis)
        bands = self.cycle * self.formulation.objective - price_of_loss(instance.scenario) * self._losses(optimum)
        bands += DESIGN_WORTH * self.cycle * design_bands(self.formulation)
        changes = 0.3 * speed_deviation(self.formulation) + 0.01 * self._split_changes()
        self.program.scip.setObjective(bands - changes + 1e-3 * self.cycle * margins(self.formulation), "maximize")

    def roundings(self, runner: Runner) -> Iterator[tuple[Steps, Choices]]:
        """Solve with fractional steps, then round every event at one threshold, for several thresholds.

        A shared threshold keeps every rule between two events, since their limits are whole steps.
        """
        self.fractions = runner.run(self.program).values or {}
        if self.fractions:
            solved = choices_of(self.formulation, self.fractions, self.exact)
            for steps in dict.fromkeys(self._read(self.fractions, threshold) for threshold in THRESHOLDS):
                yield steps, rounded_choices(self.instance.network, self.events, steps, solved)

    def polished(self, runner: Runner, steps: Steps, nodes: int) -> Iterator[Choices]:
        """The given rounding with its best speeds, then any better one that a short search finds."""
        program = self.program
        held = {
            Key(Kind.STEP, controller=c, number=k): step
            for c, own in enumerate(steps)
            for k, step in enumerate(own)
        }
        program.reopen()
        program.hold(held)
        outcome = runner.run(program)
        if outcome.values is None:
            return
        yield self._whole(outcome.values)
        if nodes:
            program.reopen()
            for key in held:
                fraction = round(self.fractions[key], 5)
                reach = key not in self.anchors
                program.make_integer(key, math.ceil(fraction - reach), math.floor(fraction + reach))
            program.settings["limits/absgap"] = 0.05
            better = runner.run(program, nodes=nodes, cutoff=outcome.objective + 0.05).values
            if better:
                yield self._whole(better)

    def _whole(self, values: Mapping[Key, float]) -> Choices:
        network = self.instance.network
        solved = choices_of(self.formulation, values, self.exact)
        whole = rounded_choices(network, self.events, self._read(values, 0.5), solved)
        lines = []
        for a, line in enumerate(solved.lines or ()):
            c = network.controller_index[Place(a, 0)]
            lines.append(Both(*(None if x is None else x + whole.zeros[c] - solved.zeros[c] for x in line)))
        return replace(whole, lines=lines or None)

    def _read(self, values: Mapping[Key, float], threshold: float) -> Steps:
        return tuple(
            tuple(math.floor(round(values[key_of(step)], 5) + threshold) for step in self.steps[c])
            for c in range(len(self.events))
        )

    def _greens(self, program: Program, street: Street, i: int) -> Both[GreenTerms]:
        place, signal = Place(street.index, i), street.artery.signals[i]
        c = self.instance.network.controller_index[place]
        events = self.events[c]
        if c not in self.steps:
            count = 0 if c in self.instance.locked_zeros else len(events.rounding or (0,))
            self.steps[c] = [
                program.continuous(Key(Kind.STEP, controller=c, number=k), None) for k in range(count)
            ]
        strict, period = self.instance.scenario.queue_model == "strict", events.exact.period

        def green(d: Direction) -> GreenTerms:
            own = spells(signal.band_phases(d), events.windows, period)
            if not own or (own[0].first != own[0].last and own[0].window.length > period - DUST):
                return GreenTerms(0.0, None)
            first, last, window = own[self.spells_used[place, d]]
            start, end = (events.time(time, self.steps[c]) for time in (window.start, window.end))
            start = start + signal.controller.phase[first].leading_walk
            lost = signal.controller.phase[last].clearance + strict * signal.queue_clearance[d].at(self.cycle)
            return GreenTerms(start / self.cycle, (end - start - lost) / self.cycle)

        return each(green)

    def _pinned_zero(self, program: Program, instance: Instance, c: int) -> Expression:
        """The controller's steps count from the event that its offset refers to, which so stays where it is."""
        controller, events = instance.network.controllers[c], self.events[c]
        assert controller.pinned_offset is not None
        event = reference = reference_time(controller, events.windows)
        if controller.offset_reference is OffsetReference.YELLOW:
            ends = ((events.windows[n].end, controller.phase[n].clearance) for n in controller.offset_phases)
            event = min(ends, key=lambda end: end[0] - end[1])[0]
        anchor = Key(Kind.STEP, controller=c, number=events.mark(event).event if events.rounding else 0)
        self.anchors.add(anchor)
        program.hold({anchor: 0})
        return (controller.pinned_offset + event - reference - events.time(event, self.steps[c])) / self.cycle

    def _offsets_follow_events(self, basis: CycleBasis) -> None:
        given = {edge.head: self.formulation.offsets[edge] for edge in basis.edges if not edge.link}

        def zero(c: int) -> Expression:
            return given[c] * self.cycle if c in given else self.events[c].zero(self.steps[c])

        roots = set(self.steps)
        for edge, sign in basis.tree:
            roots.discard(edge.head if sign > 0 else edge.tail)
            if edge.link:
                offset = self.cycle * self.formulation.offsets[edge]
                self.program.require(zero(edge.head) - zero(edge.tail) == offset)
        self.program.hold({Key(Kind.STEP, controller=c, number=0): 0 for c in roots})

    def _split_changes(self) -> Expression:
        """Keeps each controller's rules, and totals how far its durations are from the exact ones."""
        program, changes = self.program, []
        for c, events in enumerate(self.events):
            for k, rule in enumerate(rule for rule in events.rules if rule.start != rule.end):
                least, most = rule.low - rule.exact, rule.high - rule.exact
                longer = program.continuous(
                    Key(Kind.LONGER, controller=c, number=k), max(0.0, least), max(0.0, most)
                )
                shorter = program.continuous(
                    Key(Kind.SHORTER, controller=c, number=k), max(0.0, -most), max(0.0, -least)
                )
                steps = self.steps[c][rule.end] - self.steps[c][rule.start]
                program.require(steps == rule.exact + longer - shorter)
                changes += [longer, shorter]
        return quicksum(changes)

    def _losses(self, optimum: Measured) -> Expression:
        """A measured band can be wider than the ratio lets the objective count, so it has its own variables."""
        program, losses = self.program, []
        for artery, bands in zip(self.formulation.arteries, optimum.arteries, strict=True):
            for d, wave in artery.waves.items():
                least = bands.widths[d] - ALLOWANCE
                stopping = [(w, g.room) for w, g in zip(wave.w, wave.greens, strict=True) if g.room is not None]
                if least > 0 and stopping:
                    keys = (Key(part, artery.street.index, d) for part in (Kind.EARLY, Kind.LATE, Kind.LOSS))
                    before, after, loss = map(program.continuous, keys)
                    program.require(self.cycle * (before + after) + loss >= least)
                    losses.append(loss)
                    for w, room in stopping:
                        program.require(before <= w)
                        program.require(w + after <= room + wave.overrun)
        return quicksum(losses)
