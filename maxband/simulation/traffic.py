"""Each movement's volume and lanes: the scenario's, or else assumed."""

from dataclasses import dataclass, replace
from statistics import fmean

from maxband.scenario.directions import Direction
from maxband.scenario.intersections import Approach, Movement, Turn, across_traffic
from maxband.scenario.lanes import open_lanes
from maxband.scenario.network import network_of
from maxband.scenario.types import Artery, Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Junction, Stream, bare_junction
from maxband.timing.current import current_controller
from maxband.timing.types import ControllerTiming
from maxband.traffic.lane_groups import LANE_OF_CAPACITY, usual_lanes

_THROUGH, _CROSS, _TURNING = 600.0, 200.0, 40.0
_LOAD = 0.6
"""An assumed volume takes at most this share of what its green can serve."""
_MOST_LANES = 12


def junctions_of(scenario: Scenario, assumptions: Assumptions) -> list[Junction]:
    """They depend on the scenario alone, so every timing meets the same streets and traffic."""
    cycle = scenario.cycle.current or scenario.cycle.max
    today = {controller.number: current_controller(controller, cycle) for controller in scenario.controllers}
    junctions = []
    for number, places in enumerate(network_of(scenario).intersections, 1):
        site = _Site(scenario, bare_junction(scenario, number, places), today, assumptions)
        streams = (stream for approach in site.junction.intersection.approaches for stream in site.of(approach))
        junctions.append(replace(site.junction, streams=tuple(streams)))
    return junctions


@dataclass(frozen=True)
class _Site:
    scenario: Scenario
    junction: Junction
    today: dict[int, ControllerTiming]
    assumptions: Assumptions

    def of(self, approach: Approach) -> list[Stream]:
        """An approach's streams that have traffic or a lane, from the kerb outwards."""
        intersection, side = self.junction.intersection, self.scenario.driving_side
        street = [m for m in intersection.movements if m.approach in (approach, intersection.oncoming(approach))]
        own = {s.movement: s for s in self.junction.streams if s.movement.approach == approach}
        if any(m.volume and m.approach == approach and m not in own for m in street):
            self._assume("Volumes against the direction of a one-way artery are left out")
        streams = [own[m] for m in intersection.coming_from(approach) if m in own][:: 1 if side == "left" else -1]
        counted, laned = any(m.volume for m in street), any(m.lanes for m in street)
        volumes = [_peak_rate(s.movement) if counted else self._volume(s, laned) for s in streams]
        unsaid = counted and any(volumes) and all(s.movement.lanes is None for s in streams)
        counts = [self._lanes(s, volume, laned and not unsaid) for s, volume in zip(streams, volumes, strict=True)]
        kept = [
            (replace(stream, volume=volume), count)
            for stream, volume, count in zip(streams, volumes, counts, strict=True)
            if count or volume or self.junction.on_route(stream)
        ]
        if not any(counts):
            return [replace(stream, lanes=(0,)) for stream, _ in kept]
        lanes = open_lanes({stream.movement: count for stream, count in kept})
        from_kerb = sorted({lane for own in lanes.values() for lane in own}, reverse=side == "right")
        return [replace(s, lanes=tuple(sorted(map(from_kerb.index, lanes[s.movement])))) for s, _ in kept]

    def _volume(self, stream: Stream, laned: bool) -> float:
        junction, movement, intersection = self.junction, stream.movement, self.junction.intersection
        for (place, direction), taken in junction.routes.items():
            if taken == movement:
                self._assume(
                    "With no volumes given, an artery carries the mean through volume of its other signals, or "
                    f"else {_THROUGH:g} veh/h (less in the direction that the ratio favours less), and "
                    f"{_TURNING:g} veh/h turn each way; none takes more than {_LOAD:.0%} of what its green can "
                    "serve"
                )
                return self._along(self.scenario.arteries[place.artery], direction)
        never_red = (s for s in junction.streams if s.movement.free and junction.on_route(s))
        if any(junction.conflict(stream, other) for other in never_red):
            return 0.0
        served = _served(movement, self.today[intersection.controller.number])
        if any(taken.approach == movement.approach for taken in junction.routes.values()):
            return min(_TURNING, served)
        surveyed = intersection.counted and any(m.lanes for m in intersection.movements)
        if not movement.lanes and (laned or surveyed):
            return 0.0
        self._assume(
            f"With no volumes given, a cross street carries {_CROSS:g} veh/h each way and {_TURNING:g} veh/h "
            f"on each turn, or {_LOAD:.0%} of what its green can serve if that is less"
        )
        return (_CROSS if movement.turn is Turn.THROUGH else _TURNING) * min(1.0, served / (_CROSS + 2 * _TURNING))

    def _along(self, artery: Artery, direction: Direction) -> float:
        route = [(m, self.today[s.controller.number]) for s in artery.signals if (m := s.route[direction])]
        counted = [_peak_rate(m) for m, _ in route if m.volume]
        share = 1.0 if artery.one_way else min(1.0, artery.ratio if direction == "inbound" else 1 / artery.ratio)
        limits = ((m.lanes or 2) * _served(m, timing) for m, timing in route if not m.volume)
        return min([fmean(counted) if counted else _THROUGH * share, *limits])

    def _lanes(self, stream: Stream, volume: float, laned: bool) -> int:
        movement, on_route = stream.movement, self.junction.on_route(stream)
        if laned:
            return max(movement.lanes or 0, int(on_route and movement.turn is Turn.THROUGH))
        across = movement.turn is across_traffic(self.scenario.driving_side)
        if not (volume or on_route or (across and movement.protected)):
            return 0
        self._assume(
            f"With no lanes given, a movement has a lane for each {LANE_OF_CAPACITY:g} veh/h of capacity; without "
            "that, an artery has two through lanes and a cross street one (more for heavy volumes), turns across "
            "traffic have a bay, and the other turns share the kerb lane"
        )
        # A route and an arrow have lanes even with no traffic.
        count = usual_lanes(self.junction.intersection, movement, max(volume, 1.0), on_route=on_route)
        return min(count, _MOST_LANES)

    def _assume(self, assumption: str) -> None:
        self.assumptions.add(assumption, self.junction.name)


def _peak_rate(movement: Movement) -> float:
    """The measured quarter of an hour is the busiest one, as in the traffic model."""
    return (movement.volume or 0.0) / movement.phf


def _served(movement: Movement, timing: ControllerTiming) -> float:
    """The most that is assumed for one lane. A green loses at least 3 s of its split."""
    phases = (*movement.protected, *movement.permitted)
    spells = zip(timing.greens(phases), timing.splits(phases), strict=True)
    seconds = sum(max(0.0, min(green.length, split.length - 3.0)) for green, split in spells)
    return _LOAD * LANE_OF_CAPACITY * (1.0 if movement.free else seconds / timing.period)
