"""Finds orders and loop integers for a large network, by cooling many trial plans at once in NumPy.

A trial is a cycle, a zero for each controller, a phase for each band and a pace for each link. First every band is
drawn towards the middle of its greens by a sine, which has no edge to catch on, while random kicks die away. So
whole streets slip past one another by a cycle, which no small change of integers can do. Then only the signals
that pinch are heeded, which ranks the trials much as their bands would. The best is a guess, for SCIP to solve.

Times are in cycles. A pass is one band at one signal. There the middle of the band comes x after the middle of a
green that is 2h long and repeats every p. The weight of its artery is a.

Drawing lowers −Σ a·r·cos(2π·x ÷ p), with r = p − 2h the red. A step moves each zero by the mean of
p·sin(2π·x ÷ p) ÷ 2π over its passes, weighted by a·r.

Pinching climbs towards a higher Σ a·S over the arteries, with a doubled where S < 0. With σ the softness and f the
band's share of its artery's wider one, L = exp((x − h) ÷ (σ·f)) and E = exp((−x − h) ÷ (σ·f)) say how near the
band is to the end and to the start of the green. S = min(½, −σ·ln Σ(L + E)), over an artery's passes, is a smooth
stand-in for the least green to spare. A step moves each zero by Σ u·σ·(L − E) ÷ Σ u·(L + E) over its passes, with
u = a ÷ Σ(L + E) of each one's artery. That follows the slope exactly only where the two bands are equal.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from maxband.model.openings import clock_line
from maxband.model.runner import Work
from maxband.model.search.passes import Greens, Passes, Table
from maxband.scenario.controllers import Order
from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.timing.assemble import Choices
from maxband.timing.splits import splits_at

STEPS = 5
"""Between choices of the orders."""
KICKS = np.linspace(0.13, 0.025, 50).tolist()
"""For each round of drawing, the spread of the random kicks, in cycles."""
SOFTNESS = np.geomspace(0.08, 0.012, 16).tolist()
"""For each round of pinching, how much more green to spare makes a signal matter e times less, in cycles."""
PACE_GAIN = 0.2
"""While drawing, speeds follow slowly, or they would chase the kicks."""
TURN = 2 * np.pi


class Annealer:
    def __init__(self, passes: Passes, greens: Greens, cycles: Sequence[float], seed: int) -> None:
        self.passes, self.greens, self.random = passes, greens, np.random.default_rng(seed)
        instance, count = passes.instance, len(cycles)
        self.cycles, self.z = cycles, 1 / np.array(cycles, np.float32)
        self.phase = self.random.random((len(passes.middles), count), np.float32)
        self.zero = self.random.random((len(passes.movable), count), np.float32)
        self.pace = np.zeros((len(passes.each), count), np.float32)
        self.spare = np.zeros((len(instance.streets), count), np.float32)
        """Half of each artery's wider band, a little understated."""
        for c, zero in instance.locked_zeros.items():
            self.zero[c] = zero
        for own in instance.sequencings:
            line = clock_line(own.controller)
            for k in own.offers[0].get(line, ()):
                self.zero[own.controller] = [own.openings[line][k].start.at(1 / cycle) for cycle in cycles]

        self._running = passes.running * self.z
        self._leverage = self._running / (passes.bands.total(self._running**2)[passes.bands.of] + 1e-9)
        self._due = (np.cumsum(passes.travel.at(self.z), axis=0, dtype=float) % 1).astype(np.float32)
        self._halves = greens.room.at(self.z) / 2
        self._middles = greens.start.at(self.z) + self._halves

    def cooling(self) -> Iterator[Work]:
        """Does one round at a time, and says what it cost."""
        work = Work(effort=STEPS * (1e-4 + 3e-8 * self.pace.size))
        for kick in KICKS:
            self._draw(kick)
            yield work
        for softness in SOFTNESS:
            self._pinch(softness)
            yield work + work

    def worths(self) -> Table:
        """An estimate of each trial's score, in which a band that does not get through costs little."""
        worths: Table = (2 * self.passes.weight * (self.spare + np.minimum(self.spare, 0))).sum(axis=0)
        return worths

    def choices(self, trial: int) -> Choices:
        """Its speeds may change a little too sharply."""
        instance, cycle = self.passes.instance, self.cycles[trial]
        orders: list[list[Order]] = [[] for _ in instance.network.controllers]
        for own, ways, k in zip(instance.sequencings, self.greens.ways, self._ways[:, trial], strict=True):
            orders[own.controller].append(ways[k].order)
        times = {
            (at.line[0].artery, at.link, at.line[1]): at.design + at.running * pace
            for at, pace in zip(self.passes.each, self.pace[:, trial].tolist(), strict=True)
        }

        def time(a: int, i: int, d: Direction) -> float:
            return times.get((a, i, d)) or instance.scenario.arteries[a].links[i].usual_time(d)

        return Choices(
            cycle=cycle,
            splits=[splits_at(controller, cycle) for controller in instance.network.controllers],
            orders=[tuple(own) for own in orders],
            zeros=[zero * cycle for zero in self.zero[:, trial].tolist()],
            travel_times=[
                [Both(*(time(a, i, d) for d in DIRECTIONS)) for i in range(len(artery.links))]
                for a, artery in enumerate(instance.scenario.arteries)
            ],
        )

    def _draw(self, kick: float) -> None:
        """The longer a red, the harder it pushes a band away."""
        passes, rows = self.passes, self.greens.rows
        reds = np.maximum(passes.period[rows] - 2 * self._halves[:-1], 0)
        misses = self._arrivals()[rows] - self._middles[:-1]
        middles, halves = self._choose_orders(-reds * np.cos(TURN / passes.period[rows] * misses))
        pull = np.maximum(passes.period - 2 * halves, 0) * passes.weight[passes.artery_of]
        on_zero, on_band = (
            pull * passes.period / TURN / (group.total(pull)[group.of] + 1e-9)
            for group in (passes.controllers, passes.bands)
        )
        for _ in range(STEPS):
            self.phase += self._kicks(self.phase, kick)
            self.zero += passes.movable * self._kicks(self.zero, kick)
            late = np.sin(TURN / passes.period * (self._arrivals() - middles))
            self.zero += passes.movable * passes.controllers.total(on_zero * late)
            self._hasten(on_band * late, PACE_GAIN)

    def _pinch(self, softness: float) -> None:
        """L is `near_end`, E is `near_start`, and S is `spare`."""
        passes, rows = self.passes, self.greens.rows
        misses = np.abs(_wrapped(self._arrivals()[rows] - self._middles[:-1], passes.period[rows]))
        lacking = (misses - self._halves[:-1]) / passes.share[rows] + self.spare[passes.artery_of[rows]]
        middles, halves = self._choose_orders(_exp(lacking / softness))
        sharpness = 1 / (softness * passes.share)
        for _ in range(STEPS):
            miss = _wrapped(self._arrivals() - middles, passes.period)
            near_end, near_start = _exp((miss - halves) * sharpness), _exp((-miss - halves) * sharpness)
            tightness, lateness = near_end + near_start, softness * (near_end - near_start)
            by_band = passes.bands.total(tightness)
            by_artery = passes.arteries.total(by_band)
            self.spare = np.minimum(-softness * np.log(by_artery), 0.5)
            weights = passes.weight * np.where(self.spare < 0, 2, 1).astype(np.float32)
            u, by_controller = (weights / by_artery)[passes.artery_of], passes.controllers.total
            self.zero += passes.movable * (by_controller(u * lateness) / (by_controller(u * tightness) + 1e-30))
            self._hasten(lateness / by_band[passes.bands.of], 1.0)

    def _choose_orders(self, costs: Table) -> tuple[Table, Table]:
        """The middle and half the room of each pass's green."""
        self._ways, greens = self.greens.cheapest(costs)
        return np.take_along_axis(self._middles, greens, axis=0), np.take_along_axis(self._halves, greens, axis=0)

    def _arrivals(self) -> Table:
        """When the middle of each band passes, on the controller's own clock."""
        passes = self.passes
        behind = np.cumsum(self.pace * self._running, axis=0)
        phases = (self.phase - behind[passes.middles])[passes.bands.of]
        arrivals: Table = self._due + behind + phases - self.zero[passes.controllers.of]
        return arrivals

    def _hasten(self, late: Table, gain: float) -> None:
        """Move each band earlier where it is late: all of it, and by the pace of each link, about its middle."""
        passes = self.passes
        net = passes.bands.total(late)
        self.phase -= net
        before = np.cumsum(late, axis=0) - late
        beyond = net[passes.bands.of] * passes.past_middle - (before - before[passes.first_of])
        pace = self.pace - gain * self._leverage * beyond
        change = pace[1:] - pace[:-1]
        excess = (change - np.minimum(np.maximum(change, -passes.change), passes.change)) / 2
        pace[1:] -= excess
        pace[:-1] += excess
        self.pace = np.minimum(np.maximum(pace, passes.least_pace), passes.most_pace)

    def _kicks(self, like: Table, spread: float) -> Table:
        return (self.random.random(like.shape, np.float32) - 0.5) * (spread * 12**0.5)


def _exp(values: Table) -> Table:
    powers: Table = np.exp(np.clip(values, -35, 35))
    return powers


def _wrapped(times: Table, period: Table) -> Table:
    wrapped: Table = times - period * np.rint(times / period)
    return wrapped
