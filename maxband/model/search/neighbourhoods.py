"""Improves a plan that is too large to prove: SCIP re-solves one part of the network at a time."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator

from maxband.model.candidate import Candidate, candidate_of, checked_candidate, choices_of, integers_of
from maxband.model.formulation import Formulation
from maxband.model.instance import Instance
from maxband.model.runner import Ending, Runner, Work
from maxband.model.search.proof import Advance
from maxband.model.search.slices import NARROW, Slice, bounded, least_total, slice_of
from maxband.model.variables import Bands, name_of
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.loops import CycleBasis
from maxband.timing.cycles import Span

NODES = 150
DEPTH_FIRST = {"nodeselection/dfs/stdpriority": 1_000_000}


class Improver:
    """One line of descent. It is seeded, so the same effort always gives the same plan."""

    def __init__(self, runner: Runner, basis: CycleBasis, instances: list[Instance], seed: int = 0) -> None:
        self.runner, self.basis, self.instances = runner, basis, instances
        self.whole = instances[0].span
        self.random = random.Random(seed)
        self.plan: Candidate | None = None
        self.failures = 0
        self.sizes = {"area": 6.0, "streets": 1.0}
        self.formulation: Formulation | None = None
        self.integers: dict[str, int] = {}
        self.neighbours = defaultdict(list)
        for edge in basis.edges:
            if edge.link:
                self.neighbours[edge.tail].append(edge.head)
                self.neighbours[edge.head].append(edge.tail)

    def promising(self, best: Candidate) -> bool:
        return self.failures < 100

    def advance(self, pieces: list[Slice], best: Candidate, effort: float) -> Advance:
        work = Work()
        if self.plan is None:
            self.piece = pieces[0]
            work += self._dive()
        if self.plan is None or best.score > self.plan.score:
            self.piece = slice_of(best.instance, best.instance.span)
            self.formulation = None
            self.adopt(best)
        while work.effort < effort and self.runner.has_time():
            work += self._step()
        return Advance(self.plan, [], work)

    def adopt(self, plan: Candidate) -> None:
        self.plan, self.failures = plan, 0
        span, cycle = self.piece.instance.span, plan.choices.cycle
        reach = math.sqrt(NARROW)
        around = Span(max(self.whole.low, cycle / reach), min(self.whole.high, cycle * reach))
        moved = not span.low * 1.002 < cycle < span.high / 1.002 and around != span
        bands = Bands.OPTIONAL if plan.given_up else Bands.REQUIRED
        if self.formulation is None or moved or self.formulation.program.bands is not bands:
            self.piece = slice_of(self.piece.instance, around)
            self.formulation = bounded(self.piece, self.basis, bands)
        self.integers = integers_of(self.formulation, plan)

    def _dive(self) -> Work:
        """Give each artery the loop integers that suit it alone, and round the rest one by one."""
        formulation = bounded(self.piece, self.basis, Bands.ELASTIC)
        program = formulation.program
        for street, bound in zip(self.piece.instance.streets, self.piece.arteries, strict=True):
            if bound.totals:
                ranges = bound.corridor.loop_integers(least_total(street, 0.97 * bound.keeping))
                for i, span in enumerate(ranges or ()):
                    if span:
                        program.restrict(name_of("m", street.index, None, i), *span)
        program.settings |= DEPTH_FIRST
        outcome = self.runner.run(program, nodes=2 * len(program.integers))
        if outcome.values:
            self.adopt(candidate_of(self.piece.instance, choices_of(formulation, outcome.values)))
        return outcome.work

    def _step(self) -> Work:
        assert self.plan and self.formulation
        program = self.formulation.program
        kind = self.random.choice(list(self.sizes))
        free = set(self._variables_at(self._area() if kind == "area" else self._streets()))
        program.reopen()
        for name, value in self.integers.items():
            if name not in free:
                program.restrict(name, value, value)
            elif name in program.whole_cycles:
                program.restrict(name, None, None)
            else:
                program.restrict(name, 0, 1)
        outcome = self.runner.run(program, nodes=NODES, cutoff=self.plan.score + 1e-4)
        self.sizes[kind] = max(1.0, self.sizes[kind] * (1.1 if outcome.ending is Ending.EXHAUSTED else 0.85))
        self.failures += 1
        if outcome.values:
            self.adopt(checked_candidate(self.formulation, outcome.values))
        return outcome.work

    def _area(self) -> set[int]:
        area = [self.random.choice(list(self.neighbours))]
        for controller in area:
            near = [other for other in dict.fromkeys(self.neighbours[controller]) if other not in area]
            area += self.random.sample(near, len(near))
            if len(area) >= self.sizes["area"]:
                break
        return set(area[: round(self.sizes["area"])])

    def _streets(self) -> set[int]:
        assert self.plan
        shortfalls = [
            0.02 + max(0.0, bound.keeping - bands.objective)
            for bound, bands in zip(self.piece.arteries, self.plan.measured.arteries, strict=True)
        ]
        count = int(self.sizes["streets"] + self.random.random())
        chosen = self.random.choices(range(len(shortfalls)), shortfalls, k=count)
        return {i for place, i in self.piece.instance.network.controller_index.items() if place.artery in chosen}

    def _variables_at(self, controllers: set[int]) -> Iterator[str]:
        network = self.piece.instance.network
        for controller in controllers:
            for a, i in network.controllers[controller].places:
                yield from (name_of("m", a, None, link) for link in (i - 1, i))
                for d in DIRECTIONS:
                    yield from (name_of("delta", a, d, i), name_of("half", a, d, i), name_of("kept", a, d))
        for index, loop in enumerate(self.basis.loops):
            if any(step.edge.head in controllers or step.edge.tail in controllers for step in loop):
                yield f"n_{index}"
