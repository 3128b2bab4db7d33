"""The whole search: from today's timing up the ladder of offsets, splits, cycle and orders."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from maxband.scenario.types import Rung, Scenario
from maxband.timing.assemble import Choices, assemble
from maxband.timing.broken_pins import broken_pins
from maxband.timing.current import kept_timing
from maxband.timing.cycles import asked_cycles
from maxband.timing.local_plan import LocalPlan, Phasing, local_plans_of
from maxband.timing.types import Measured, Timing
from maxband.traffic.figures import full_steps, overall
from maxband.traffic.flow import Area, NetworkFlow
from maxband.tune.bands import BandFloor
from maxband.tune.climb import Climb, by_cost
from maxband.tune.descent import Descent, Solution
from maxband.tune.space import SearchSpace
from maxband.tune.types import CycleTrial
from maxband.workers import Crashed, Workers

_EFFORT = {Rung.OFFSETS: 0.15, Rung.SPLITS: 0.25, Rung.CYCLE: 0.45, Rung.ORDERS: 0.15}
"""Each rung's share."""
_LEAST_GAIN = 0.005
"""The share of the cost that a rung must save, to be taken in place of a lower one."""
_MORE_DELAY = 1.02
"""Times today's, from which a new cycle is a loss, however many stops it saves."""


class Climbed(NamedTuple):
    best: Solution | None
    found: dict[float, Solution]
    effort: float


class TrafficSearch:
    def __init__(
        self,
        scenario: Scenario,
        widest: Measured,
        effort: float,
        has_time: Callable[[], bool],
        watch: Callable[[float], None],
    ) -> None:
        """`widest` are the settings for the widest bands. `watch` gets the least cost a vehicle so far."""
        assert scenario.traffic is not None
        self.scenario, self.widest, self.effort, self.top = scenario, widest, effort, scenario.traffic.change
        self._guards_delay = scenario.traffic.through_stop_penalty is None
        self.space = SearchSpace(scenario, has_time)
        self.bands = BandFloor(scenario, self.space.network, widest)
        self.volume = sum(group.flow for group in self.space.streets.groups if group.counted)
        self.found: dict[float, Solution] = {}
        """The best on each cycle."""
        self.ladder: dict[Rung, Solution] = {}
        self.spent = 0.0
        self.today = kept_timing(scenario)
        self.asked = self.space.worth_trying(asked_cycles(scenario, self.space.network))
        self.cycles = self.space.fitting_cycles(self.asked, widest.timing.cycle, local_plans_of(widest.timing))
        self._watch, self._least = watch, math.inf

    def run(self, workers: Workers | None = None, deadline: float = math.inf) -> Choices:
        """The rungs below orders share nothing, so the plan is the same with `workers` and without."""
        climbed = self._lower_rungs(workers, deadline)
        today = self._in_full(self.today.cycle, local_plans_of(self.today)) if self.today else None
        best = today if today and self._may_stay(today) and self._is_allowed(today) else None
        for rung in filter(self.top.reaches, Rung):
            own = climbed[rung].best if rung in climbed else None
            allowed = own is None or (
                self._is_allowed(own) and (rung is not Rung.OFFSETS or self._is_settable(own))
            )
            if own and allowed and not self._only_saves_stops(today, best, own):
                best = self._better(best, own)
            if step := (best if allowed else own):
                self.ladder[rung] = step
        for part in (climbed[rung] for rung in Rung if rung in climbed):
            self.spent += part.effort
            self.found |= {cycle: own for cycle, own in part.found.items() if cycle in self.cycles}
        if best is None or best.shortfall or self.top.reaches(Rung.CYCLE):
            last = self._last_climb(best)
            self.spent += self.space.effort
            if last and not (best and last.cycle != best.cycle and self._only_saves_stops(today, best, last)):
                best = self._better(best, last)
        if best is None or best.shortfall:
            start = local_plans_of(self.widest.timing)
            best = self._better(best, self._in_full(self.widest.timing.cycle, start))
        self.found[best.cycle] = self.ladder[self.top] = best
        return self.choices(best)

    def climb(self, rung: Rung) -> Climbed:
        (cycle, start), cabinets = self._start(rung), self.space.cabinets
        climb = self._climb(rung, _EFFORT[rung])
        if rung is self._scanning:
            climb.scan(cycle, start, self.cycles)
        elif rung is Rung.SPLITS or rung is self.top:
            climb.descend_like(cycle, start, cycle)
        elif all(own.keeps(plan.phasing) for own, plan in zip(cabinets, start, strict=True)):
            placed = [own.placed(plan.phasing, plan.zero) for own, plan in zip(cabinets, start, strict=True)]
            climb.descend(cycle, placed)
        return Climbed(climb.polished() if climb.found else None, climb.found, self.space.effort)

    def choices(self, solution: Solution) -> Choices:
        return self.bands.choices(solution.plans, solution.cycle)

    def trials(self) -> tuple[CycleTrial, ...]:
        streets, trials = self.space.streets, []
        area = Area(streets, range(len(streets.groups)))
        for cycle, solution in sorted(self.found.items()):
            if not solution.shortfall:
                flow = NetworkFlow(area, streets, cycle, full_steps(cycle))
                flow.settle(solution.plans, 1e-6 if solution is self.ladder[self.top] else 1e-2)
                trials.append(CycleTrial(cycle, *overall(flow), by_cost(solution)[1] / self.volume))
        return tuple(trials)

    def cost_of(self, timing: Timing) -> float:
        """In seconds a vehicle."""
        return by_cost(self._in_full(timing.cycle, local_plans_of(timing)))[1] / self.volume

    @property
    def _scanning(self) -> Rung | None:
        """The rung that chooses the cycle. If today's cannot stay, even a lower one must."""
        may_stay = self.today is not None and self.today.cycle in self.cycles
        if not self.top.reaches(Rung.CYCLE):
            return None if may_stay else self.top
        may_halve = any(own.may_halve for own in self.scenario.controllers)
        return Rung.CYCLE if not may_stay or len(self.cycles) > 1 or may_halve else None

    def _start(self, rung: Rung) -> tuple[float, list[LocalPlan]]:
        """Today's timing, unless the widest bands in today's order come nearer to `min_band`."""
        today, cycle = self.today, self.widest.timing.cycle
        pairs = zip(self.space.cabinets, local_plans_of(self.widest.timing), strict=True)
        wide = [cabinet.in_todays_order(plan) for cabinet, plan in pairs]
        if today is None:
            return cycle, wide
        starts = [(today.cycle, todays := list(local_plans_of(today)))]
        if rung is self._scanning:
            starts.append((cycle, wide))
        elif cycle == today.cycle:
            starts.append(
                (cycle, [LocalPlan(old.phasing, new.zero) for old, new in zip(todays, wide, strict=True)])
            )
        return min(starts, key=lambda start: self.bands.shortfall(start[1], start[0]))

    def _lower_rungs(self, workers: Workers | None, deadline: float) -> dict[Rung, Climbed]:
        """The longest is second, since a worker takes the first."""
        on_todays = [Rung.OFFSETS, Rung.SPLITS] if self.today else []
        rungs = [r for r in (Rung.OFFSETS, Rung.CYCLE, Rung.SPLITS) if r is self._scanning or r in on_todays]
        rungs, done = list(filter(self.top.reaches, rungs)), dict[Rung, Climbed]()
        jobs = [_Job(self, rung, deadline) for rung in rungs]
        for index, own in (workers or Workers(0)).results(jobs, helping=True):
            done[rungs[index]] = self.climb(rungs[index]) if isinstance(own, Crashed) else self._at_home(own)
        return done

    def _last_climb(self, best: Solution | None) -> Solution | None:
        """On the top rung, from the best so far; and from the widest bands where that is no good start."""
        # Which cycles have room for the bands depends on the orders.
        rescans = bool(self.bands.share) and self.top is Rung.ORDERS and len(self.cycles) > 1
        share = max(_EFFORT[Rung.ORDERS], 1 - self.spent / self.effort if rescans else 0.0)
        climb, cycle = self._climb(self.top, share), self.widest.timing.cycle
        if best and not best.shortfall:
            climb.descend(best.cycle, best.plans)
            if rescans:
                climb.scan(best.cycle, best.plans, self.cycles)
        if best is None or best.shortfall or not self.today:
            nearest = min(self.cycles, key=lambda own: abs(own - cycle))
            climb.descend_like(cycle, local_plans_of(self.widest.timing), nearest)
        if climb.found and self.top is Rung.ORDERS:
            climb.reorder()
        return climb.polished() if climb.found else None

    def _climb(self, rung: Rung, share: float) -> Climb:
        def watch(cost: float) -> None:
            self._least = min(self._least, cost / self.volume)
            self._watch(self._least)

        return Climb(self.space, self.bands, rung, share * self.effort, watch)

    def _at_home(self, climbed: Climbed) -> Climbed:
        """With this process's own controllers, in place of a worker's copies."""

        def rebuilt(solution: Solution) -> Solution:
            pairs = zip(self.space.cabinets, solution.plans, strict=True)
            plans = (
                LocalPlan(Phasing(c.controller, p.phasing.splits, p.phasing.orders), p.zero) for c, p in pairs
            )
            return solution._replace(plans=tuple(plans))

        found = {cycle: rebuilt(own) for cycle, own in climbed.found.items()}
        return Climbed(climbed.best and rebuilt(climbed.best), found, climbed.effort)

    def _better(self, lower: Solution | None, higher: Solution) -> Solution:
        if lower is None or lower.shortfall != higher.shortfall:
            return higher if lower is None or higher.shortfall < lower.shortfall else lower
        old, new = (own.cost if lower.cycle == higher.cycle else by_cost(own)[1] for own in (lower, higher))
        return higher if new < (1 - _LEAST_GAIN) * old else lower

    def _only_saves_stops(self, today: Solution | None, lower: Solution | None, higher: Solution) -> bool:
        """On a quiet street a long cycle passes more of the few, and all the others wait for it."""
        if not self._guards_delay or not today or not lower or lower.shortfall or higher.cycle == today.cycle:
            return False
        return higher.delay > max(_MORE_DELAY * today.delay, lower.delay)

    def _in_full(self, cycle: float, plans: Sequence[LocalPlan]) -> Solution:
        return Descent(self.space, self.bands, cycle, full_steps(cycle), plans).best

    def _is_allowed(self, solution: Solution) -> bool:
        """A rung on today's cycle or splits is climbed for the ladder even where the plan may not keep them."""
        pairs = zip(self.space.cabinets, solution.plans, strict=True)
        return solution.cycle in self.cycles and (
            self.top is Rung.OFFSETS
            or all(cabinet.has_usable_arrows(own.phasing.splits) for cabinet, own in pairs)
        )

    def _is_settable(self, solution: Solution) -> bool:
        """Today's splits may stay off the steps of the settings only where they were asked to stay."""
        pairs = zip(self.space.cabinets, solution.plans, strict=True)
        return self.top is Rung.OFFSETS or all(cabinet.are_whole(own.phasing.splits) for cabinet, own in pairs)

    def _may_stay(self, today: Solution) -> bool:
        """Whether today's timing, just as it is, is a plan that the scenario allows."""
        pairs, choices = zip(self.space.cabinets, today.plans, strict=True), self.choices(today)
        return not any(broken_pins(self.scenario, assemble(self.scenario, self.space.network, choices))) and all(
            cabinet.allows(own.phasing.orders) and cabinet.is_safe(own.phasing) for cabinet, own in pairs
        )


class _Job:
    """One rung's climb. Sent to a worker, it takes the scenario along and sets up a search of its own."""

    def __init__(self, search: TrafficSearch, rung: Rung, deadline: float) -> None:
        self.search, self.rung, self.deadline = search, rung, deadline

    def __call__(self) -> Climbed:
        return self.search.climb(self.rung)

    def __reduce__(self) -> tuple[object, ...]:
        search = self.search
        return partial, (_climb_elsewhere, search.scenario, search.widest, search.effort, self.rung, self.deadline)


def _climb_elsewhere(scenario: Scenario, widest: Measured, effort: float, rung: Rung, deadline: float) -> Climbed:
    return TrafficSearch(scenario, widest, effort, lambda: time.monotonic() < deadline, lambda _: None).climb(rung)
