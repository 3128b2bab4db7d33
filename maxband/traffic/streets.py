"""The scenario as the traffic model sees it: lane groups, the roads that join them, and the arteries' routes."""

from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from maxband.scenario.directions import Direction, travel_order
from maxband.scenario.intersections import Approach, Intersection, Movement
from maxband.scenario.types import Scenario, Signal
from maxband.traffic.calls import actuation_assumptions
from maxband.traffic.lane_groups import LaneGroup, lane_groups_of
from maxband.traffic.yielding import joins, peak_flow

MOST_END_TO_END = 120.0
"""Veh/h. Counts do not tell who drives a whole artery: it is half the least through volume, up to this."""
_TRICKLE = 0.001
"""Veh/h on a route's movement that has no volume, where its approach has."""
_MOST_FED = 0.999
"""Some traffic always joins on the way, so that every step of a profile has arrivals to put a price on."""
_USUAL_SPEED = 15.6
"""M/s, or 35 mph, on an approach of no artery."""
_MOST_NAMED = 5


class Feed(NamedTuple):
    """A link in one direction, which brings an approach its platoons."""

    sources: dict[int, float]
    """The lane groups upstream, each with its share of what enters."""
    fed: float
    """The share of the approach's traffic that comes from them. The rest joins on the way, evenly."""
    running_time: float
    length: float
    lane_flow: float
    """Veh/h, of all its traffic over the lanes that the artery has at its end."""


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
    groups_of: dict[tuple[int, Movement], dict[int, float]]
    """By the intersection's number: the lane groups of each movement that has traffic, with its veh/h in each."""
    speeds: tuple[float, ...]
    """For each lane group, in m/s."""
    feeds: tuple[Feed, ...]
    feed_of: tuple[int | None, ...]
    """For each lane group. None where its traffic arrives evenly."""
    route_signals: tuple[RouteSignal, ...]
    routes: dict[tuple[int, Direction], range]
    """The route signals of each artery and direction that has volumes, in a driver's order."""
    actuated: frozenset[int]
    """The numbers of the controllers that are actuated, and have volumes to go by."""
    assumptions: tuple[str, ...]

    def storage(self, index: int) -> tuple[float | None, bool]:
        """The metres in which a lane group may queue, and whether they are those of a bay."""
        group, feed = self.groups[index], self.feed_of[index]
        if group.in_bay:
            return group.main.storage, True
        return None if feed is None else self.feeds[feed].length, False


_LATEST: deque[tuple[Scenario, bool, Streets]] = deque(maxlen=1)
"""The search and each estimate of a plan ask for the same."""


def streets_of(scenario: Scenario, *, fixed_times: bool = False) -> Streets:
    for other, was_fixed, streets in tuple(_LATEST):
        if other is scenario and was_fixed == fixed_times:
            return streets
    _LATEST.append((scenario, fixed_times, streets := _streets_of(scenario, fixed_times)))
    return streets


def _streets_of(scenario: Scenario, fixed_times: bool) -> Streets:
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
    groups_of: dict[tuple[int, Movement], dict[int, float]] = {}
    for i, group in enumerate(groups):
        for movement, flow in zip(group.movements, group.flows, strict=True):
            groups_of.setdefault((group.intersection.number, movement), {})[i] = flow
    feeds = _feeds(scenario, groups, groups_of)
    places = {key: i for i, key in enumerate(feeds)}
    signals: list[RouteSignal] = []
    routes = {}
    for key, steps in driven.items():
        routes[key] = own = range(len(signals), len(signals) + len(steps))
        flow = min(MOST_END_TO_END, least[key] / 2)
        for n, (intersection, movement) in zip(own, steps, strict=True):
            carrying = groups_of[intersection.number, movement]
            signals.append(
                RouteSignal(max(carrying, key=carrying.__getitem__), n - 1 if n > own[0] else None, flow)
            )
    speeds = _speeds(scenario)
    detecting: dict[int, dict[int, Intersection]] = defaultdict(dict)
    for site in (
        g.intersection for g in groups if g.counted and g.intersection.controller.actuated and not fixed_times
    ):
        detecting[site.controller.number][site.number] = site
    for sites in (list(run.values()) for run in detecting.values()):
        for sentence in actuation_assumptions(sites):
            assumed[sentence][sites[0].name] = None
    return Streets(
        groups=groups,
        groups_of=groups_of,
        speeds=tuple(speeds.get((g.intersection.number, g.main.approach), _USUAL_SPEED) for g in groups),
        feeds=tuple(feeds.values()),
        feed_of=tuple(places.get((g.intersection.number, g.main.approach)) for g in groups),
        route_signals=tuple(signals),
        routes=routes,
        actuated=frozenset(detecting),
        assumptions=tuple(f"{sentence} ({_named(list(names))})." for sentence, names in assumed.items()),
    )


def _steps(signals: tuple[Signal, ...], direction: Direction) -> list[tuple[Intersection, Movement]]:
    along = (signals[i] for i in travel_order(len(signals), direction))
    return [(signal.intersection, movement) for signal in along if (movement := signal.route[direction])]


def _speeds(scenario: Scenario) -> dict[tuple[int, Approach], float]:
    """That of the link on which an artery's traffic comes, or at its first signal, of the one on which it goes."""
    speeds = {}
    for artery in scenario.arteries:
        for d in artery.directions:
            links = [artery.links[i] for i in travel_order(len(artery.links), d)]
            for (intersection, movement), link in zip(
                _steps(artery.signals, d), [*links[:1], *links], strict=False
            ):
                speeds[intersection.number, movement.approach] = link.speed[d]
    return speeds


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
    scenario: Scenario, groups: tuple[LaneGroup, ...], groups_of: dict[tuple[int, Movement], dict[int, float]]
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
                    if movement == route or joins(movement, route):
                        for index, flow in groups_of.get((start.number, movement), {}).items():
                            flows[index] += flow
                key, entering = (end.number, onward.approach), sum(flows.values())
                if entering and arriving.get(key):
                    fed = min(_MOST_FED, entering / arriving[key])
                    sources = {index: flow / entering for index, flow in flows.items() if flow}
                    lanes = max((groups[i].lanes for i in groups_of.get((end.number, onward), ())), default=1)
                    feeds.setdefault(
                        key, Feed(sources, fed, link.design_time(d), link.distance[d], arriving[key] / lanes)
                    )
    return feeds


def _named(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names if more < 2 else [*names[:_MOST_NAMED], f"and {more} more"])
