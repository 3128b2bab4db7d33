"""The scenario as the traffic model sees it: lane groups, the roads that join them, and the arteries' routes."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from maxband.scenario.directions import Direction, travel_order
from maxband.scenario.intersections import Approach, Intersection, Movement, Turn
from maxband.scenario.types import Scenario, Signal
from maxband.traffic.lane_groups import LaneGroup, joins, lane_groups_of, peak_flow

MOST_END_TO_END = 120.0
"""Veh/h. Counts do not tell who drives a whole artery: it is half the least through volume, up to this."""
_TRICKLE = 0.001
"""Veh/h on a route's movement that has no volume, where its approach has."""
_MOST_FED = 0.999
"""Some traffic always joins on the way, so that every step of a profile has arrivals to put a price on."""
_MOST_NAMED = 5


class Feed(NamedTuple):
    """A link in one direction, which brings an approach its platoons."""

    sources: dict[int, float]
    """The lane groups upstream, each with its share of what enters."""
    fed: float
    """The share of the approach's traffic that comes from them. The rest joins on the way, evenly."""
    running_time: float
    length: float


class RouteSignal(NamedTuple):
    """One signal on the route of the vehicles that drive an artery from end to end."""

    group: int
    """The lane group that they take."""
    previous: int | None
    """The route's signal before it."""
    flow: float
    """Of the vehicles that drive the whole route."""


@dataclass(frozen=True)
class Streets:
    """Lane groups, feeds and route signals go by their places in these tuples."""

    groups: tuple[LaneGroup, ...]
    group_of: dict[tuple[int, Movement], int]
    """By the intersection's number."""
    feeds: tuple[Feed, ...]
    feed_of: tuple[int | None, ...]
    """For each lane group. None where its traffic arrives evenly."""
    route_signals: tuple[RouteSignal, ...]
    routes: dict[tuple[int, Direction], range]
    """The route signals of each artery and direction that has volumes, in a driver's order."""
    assumptions: tuple[str, ...]

    def storage(self, index: int) -> tuple[float | None, bool]:
        """The metres in which a lane group may queue, and whether they are those of a bay."""
        main, feed = self.groups[index].main, self.feed_of[index]
        if main.storage and main.turn is not Turn.THROUGH:
            return main.storage, True
        return None if feed is None else self.feeds[feed].length, False


def streets_of(scenario: Scenario) -> Streets:
    ways = {(a, d): _steps(own.signals, d) for a, own in enumerate(scenario.arteries) for d in own.directions}
    driven = {key: steps for key, steps in ways.items() if any(m.volume for _, m in steps)}
    least = {key: min(peak_flow(m) for _, m in steps if m.volume) for key, steps in driven.items()}
    taken: dict[int, dict[Movement, float]] = defaultdict(dict)
    for key, steps in driven.items():
        for intersection, movement in steps:
            counted = any(m.volume and m.approach == movement.approach for m in intersection.movements)
            taken[intersection.number][movement] = _TRICKLE if counted else least[key]
    assumed: dict[str, dict[str, None]] = defaultdict(dict)
    groups = tuple(g for own in scenario.intersections for g in _groups(own, taken[own.number], assumed))
    group_of = {(g.intersection.number, m): i for i, g in enumerate(groups) for m in g.movements}
    feeds = _feeds(scenario, groups, group_of)
    places = {key: i for i, key in enumerate(feeds)}
    signals: list[RouteSignal] = []
    routes = {}
    for key, steps in driven.items():
        routes[key] = own = range(len(signals), len(signals) + len(steps))
        flow = min(MOST_END_TO_END, least[key] / 2)
        for n, (intersection, movement) in zip(own, steps, strict=True):
            signals.append(
                RouteSignal(group_of[intersection.number, movement], n - 1 if n > own[0] else None, flow)
            )
    return Streets(
        groups=groups,
        group_of=group_of,
        feeds=tuple(feeds.values()),
        feed_of=tuple(places.get((g.intersection.number, g.main.approach)) for g in groups),
        route_signals=tuple(signals),
        routes=routes,
        assumptions=tuple(f"{sentence} ({_named(list(names))})." for sentence, names in assumed.items()),
    )


def _steps(signals: tuple[Signal, ...], direction: Direction) -> list[tuple[Intersection, Movement]]:
    along = (signals[i] for i in travel_order(len(signals), direction))
    return [(signal.intersection, movement) for signal in along if (movement := signal.route[direction])]


def _groups(
    intersection: Intersection, routes: dict[Movement, float], assumed: dict[str, dict[str, None]]
) -> list[LaneGroup]:
    def assume(sentence: str) -> None:
        assumed[sentence][intersection.name] = None

    groups = lane_groups_of(intersection, routes, assume)
    phases = intersection.controller.phase
    if not any(group.counted for group in groups):
        assume("A signal with no volumes has no figures, but its reds hold up the artery's traffic")
    elif any(not phases[name].clearance for group in groups for name in group.main.band_phases):
        assume("With no yellow or all-red given, a phase loses 4 s of its split")
    return groups


def _feeds(
    scenario: Scenario, groups: tuple[LaneGroup, ...], group_of: dict[tuple[int, Movement], int]
) -> dict[tuple[int, Approach], Feed]:
    arriving: dict[tuple[int, Approach], float] = defaultdict(float)
    for group in groups:
        arriving[group.intersection.number, group.main.approach] += group.flow
    feeds: dict[tuple[int, Approach], Feed] = {}
    for artery in scenario.arteries:
        for d in artery.directions:
            links = (artery.links[i] for i in travel_order(len(artery.links), d))
            for ((start, route), (end, onward)), link in zip(
                pairwise(_steps(artery.signals, d)), links, strict=True
            ):
                flows: dict[int, float] = defaultdict(float)
                for movement in start.movements:
                    index = group_of.get((start.number, movement))
                    if index is not None and (movement == route or joins(movement, route)):
                        flows[index] += groups[index].flows[groups[index].movements.index(movement)]
                key, entering = (end.number, onward.approach), sum(flows.values())
                if entering and arriving.get(key):
                    fed = min(_MOST_FED, entering / arriving[key])
                    sources = {index: flow / entering for index, flow in flows.items() if flow}
                    feeds.setdefault(key, Feed(sources, fed, link.design_time(d), link.distance[d]))
    return feeds


def _named(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names if more < 2 else [*names[:_MOST_NAMED], f"and {more} more"])
