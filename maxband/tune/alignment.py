"""New offsets and orders for whole arteries at once, which no change at one signal could reach.

Each link is priced for every shift of its platoons against the greens that they meet, all else staying as it is.
Dynamic programming along each artery then finds the shifts and orders whose links cost least in sum. That is only
a proposal, since a change on one link alters the platoons on the next.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from maxband.scenario.types import Place
from maxband.timing.local_plan import LocalPlan, Phasing
from maxband.traffic.profiles import Floats, Indices
from maxband.tune.costs import DownstreamCosts
from maxband.tune.space import SearchSpace

_MOST_STEPS = 200_000
"""In one batch of profiles, to bound the memory."""
_MOST_ORDERS = 4


class Alignment:
    def __init__(
        self, space: SearchSpace, downstream: DownstreamCosts, plans: Sequence[LocalPlan], *, reorders: bool
    ) -> None:
        self.space, self.plans, self._reorders = space, plans, reorders
        self.steps, self.step = downstream.flow.steps, downstream.flow.cycle / downstream.flow.steps
        self._circle = np.arange(self.steps)
        self.links: dict[int, dict[int, list[tuple[int, int, Floats]]]] = defaultdict(lambda: defaultdict(list))
        """By the controllers at each end, either way round: the main source, the lane group, and its costs."""
        streets, owners = space.streets, space.owners
        for row, costs in zip(space.linked.rows.tolist(), _costs_by_shift(space, downstream), strict=True):
            sources = streets.feeds[streets.feed_of[row] or 0].sources
            source = max(sources, key=sources.__getitem__)
            if owners[source] != owners[row]:
                self.links[owners[source]][owners[row]].append((source, row, costs))
                self.links[owners[row]][owners[source]].append((source, row, costs))
        self._phasings: dict[int, list[Phasing]] = {}
        self._moved: dict[int, Indices] = {}

    def proposal(self, change_penalty: float, *, priced: bool = True) -> list[LocalPlan]:
        """`change_penalty` is the cost of any change on a link, and keeps all but the best of them back."""
        space, count = self.space, len(self.plans)
        orders, shifts = [0] * count, [0] * count
        for a, artery in enumerate(space.scenario.arteries):
            chain = list(
                dict.fromkeys(space.network.controller_index[Place(a, i)] for i in range(len(artery.signals)))
            )
            self._along(chain, orders, shifts, change_penalty, priced)
        return [
            cabinet.placed(self._options(c)[orders[c]], old.zero + shifts[c] * self.step)
            if orders[c] or shifts[c]
            else old
            for c, (cabinet, old) in enumerate(zip(space.cabinets, self.plans, strict=True))
        ]

    def _along(
        self, chain: list[int], orders: list[int], shifts: list[int], change_penalty: float, priced: bool
    ) -> None:
        circle, steps = self._circle, self.steps
        beside = [set(chain[max(0, i - 1) : i + 2]) for i in range(len(chain))]
        options = [self._distinct(c, near, orders[c]) for c, near in zip(chain, beside, strict=True)]
        alone = []
        for c, near, own in zip(chain, beside, options, strict=True):
            costs = (
                np.zeros((len(own), steps)) + (change_penalty / 2 + 1.0) * (own > 0)[:, None] + 1e-3 * (circle > 0)
            )
            costs += (
                priced
                * np.array([self.space.cabinets[c].price(self._options(c)[option]) for option in own])[:, None]
            )
            for other in self.links[c].keys() - near:
                pair = self._pair(c, own, other, np.array([orders[other]]), change_penalty)
                costs += pair[:, 0, (circle - shifts[other]) % steps]
            if self.space.cabinets[c].controller.on_the_clock:
                costs[:, 1:] = np.inf
            alone.append(costs)
        best, came_from = alone[0], []
        apart = (circle[:, None] - circle) % steps
        for i, (c, following) in enumerate(pairwise(chain)):
            pair = self._pair(c, options[i], following, options[i + 1], change_penalty)
            ways = (best[:, :, None, None] + pair[:, :, apart].transpose(0, 2, 1, 3)).reshape(best.size, -1)
            came_from.append(ways.argmin(axis=0))
            best = ways.min(axis=0).reshape(-1, steps) + alone[i + 1]
            self.space.spend(0.5, ways.size / 15)
        state = int(best.argmin())
        for i in reversed(range(len(chain))):
            orders[chain[i]], shifts[chain[i]] = int(options[i][state // steps]), state % steps
            state = int(came_from[i - 1][state]) if i else 0

    def _pair(self, one: int, own: Indices, other: int, others: Indices, change_penalty: float) -> Floats:
        """The cost of the links between two controllers, by their orders and how much later the first is."""
        total = np.zeros((len(own), len(others), self.steps))
        for source, row, costs in self.links[one].get(other, ()):
            outward = self.space.owners[source] == one
            mine, its = (source, row) if outward else (row, source)
            later = self._circle + self._displaced(mine)[own, None, None] - self._displaced(its)[others, None]
            total += costs[(later if outward else -later) % self.steps]
        return total + change_penalty * (self._circle > 0)

    def _options(self, controller: int) -> list[Phasing]:
        """The present phasing first."""
        if controller not in self._phasings:
            cabinet, phasing = self.space.cabinets[controller], self.plans[controller].phasing
            others = [] if cabinet.controller.on_the_clock else cabinet.reordered(phasing, freely=self._reorders)
            self._phasings[controller] = [phasing, *filter(cabinet.is_safe, others)]
            self.space.spend(len(others) / 5)
        return self._phasings[controller]

    def _displaced(self, row: int) -> Indices:
        """The steps by which each order moves a lane group's longest phase."""
        if row not in self._moved:
            phasings, main = self._options(self.space.owners[row]), self.space.streets.groups[row].main
            name = max(main.protected + main.permitted, key=phasings[0].splits.seconds.__getitem__, default=None)
            starts = np.array([phasing.windows[name].start if name else 0.0 for phasing in phasings])
            self._moved[row] = np.rint((starts - starts[0]) / self.step).astype(np.intp)
        return self._moved[row]

    def _distinct(self, controller: int, near: set[int], present: int) -> Indices:
        """The orders that differ for the links to the controllers near it."""
        links = (link for other in sorted(near) for link in self.links[controller].get(other, ()))
        rows = {row for link in links for row in link[:2] if self.space.owners[row] == controller}
        moves = [self._displaced(row).tolist() for row in sorted(rows)]
        found: dict[tuple[int, ...], int] = {}
        for option in (present, *range(len(self._options(controller)))):
            found.setdefault(tuple(own[option] for own in moves), option)
        return np.array(list(found.values())[:_MOST_ORDERS], dtype=np.intp)


def _costs_by_shift(space: SearchSpace, downstream: DownstreamCosts) -> Floats:
    """For each lane group that gets platoons, what it costs more if they come later by each number of steps."""
    flow, area, steps = downstream.flow, space.linked, downstream.flow.steps
    if not len(area.rows):
        return np.zeros((0, steps))
    arrivals, filtering = flow.arrivals(area, *flow.upstream_of(area))
    batches = []
    for shifts in np.array_split(np.arange(steps), min(steps, 1 + steps * arrivals.size // _MOST_STEPS)):
        earlier = (np.arange(steps) - shifts[:, None]) % steps
        shifted, coming = (
            own[:, earlier].swapaxes(0, 1).copy()
            for own in (arrivals[0], flow.through_arrivals[area.route_signals])
        )
        batches.append(downstream.from_here(flow.traffic_in(area, None, shifted, filtering, coming)))
    space.spend(len(batches), steps * arrivals.size)
    costs = np.concatenate(batches).T
    return np.asarray(costs - costs[:, :1])
