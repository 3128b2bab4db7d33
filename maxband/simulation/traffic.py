"""Each movement's volume and lanes: the scenario's, or else assumed."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from statistics import fmean

from maxband.scenario.directions import Direction
from maxband.scenario.network import network_of
from maxband.scenario.types import Approaches, Artery, Place, Scenario, Signal
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import TURNS, Junction, Movement, Turn, Way, bare_junctions, by_turn
from maxband.timing.splits import Splits, splits_at

LANE_FLOW = 1800.0
"""Saturation flow of a lane, veh/h."""
_THROUGH, _CROSS, _TURNING = 600.0, 200.0, 40.0
_LOAD = 0.6
"""An assumed volume takes at most this share of what its green can serve."""
_MOST_LANES = 12

Figures = Callable[[Signal], Approaches[float] | Approaches[int] | None]


def junctions_of(scenario: Scenario, assumptions: Assumptions) -> list[Junction]:
    """They depend on the scenario alone, so every timing meets the same streets and traffic."""
    network = network_of(scenario)
    splits = splits_at(scenario, network, scenario.cycle.current or scenario.cycle.max)
    return [
        replace(junction, movements=_Site(scenario, junction, splits, assumptions).movements())
        for junction in bare_junctions(scenario, network)
    ]


def is_closed(scenario: Scenario, way: Way) -> bool:
    return not way.cross and way.direction not in scenario.arteries[way.place.artery].directions


@dataclass(frozen=True)
class _Site:
    scenario: Scenario
    junction: Junction
    splits: Mapping[Place, Splits]
    assumptions: Assumptions

    def movements(self) -> tuple[Movement, ...]:
        return tuple(movement for way in self.junction.ways for movement in self._approach(way))

    def _approach(self, way: Way) -> list[Movement]:
        possible = [
            movement
            for movement in (self.junction.movement(way, turn) for turn in TURNS)
            if not is_closed(self.scenario, way) and not is_closed(self.scenario, movement.onto)
        ]
        lanes = self._given(way, lambda signal: signal.lanes)
        volumes = self._given(way, lambda signal: signal.volumes)
        if volumes is None:
            volumes = {movement.turn: self._assumed_volume(movement, lanes) for movement in possible}
        elif sum(volumes.values()) > sum(volumes[movement.turn] for movement in possible):
            self._assume("Volumes against the direction of a one-way artery are left out")
        if lanes is None:
            lanes = {m.turn: self._assumed_lanes(m, volumes[m.turn]) for m in possible}
        counts = {m.turn: min(round(lanes[m.turn]), _MOST_LANES) for m in possible}
        if possible and not way.cross:
            counts["through"] = max(1, counts["through"])
        return [
            replace(movement, volume=volumes[movement.turn], lanes=_lanes_used(counts, movement.turn))
            for movement in possible
            if counts[movement.turn] or volumes[movement.turn]
        ]

    def _given(self, way: Way, figures: Figures) -> dict[Turn, float] | None:
        """An approach's figures, from its own artery or the one it crosses. None if its street has only zeros."""
        ways = self.junction.ways
        pair = (way, self.junction.facing(way))
        candidates = []
        if own := figures(self.scenario.signal(way.place)):
            candidates.append([own.cross(w.direction) if way.cross else own[w.direction] for w in pair])
        if len(ways) == 4 and not way.cross:
            crossed = [ways[w.slot - 1] for w in pair]
            if others := figures(self.scenario.signal(crossed[0].place)):
                candidates.append([others.cross(w.direction) for w in crossed])
        for this, facing in candidates:
            if any(by_turn(this).values()) or any(by_turn(facing).values()):
                return by_turn(this)
        return None

    def _assumed_volume(self, movement: Movement, lanes: Mapping[Turn, float] | None) -> float:
        way, signal = movement.way, self.scenario.signal(movement.way.place)
        if not way.cross and movement.turn == "through":
            self._assume(
                f"With no volumes given, an artery carries the mean through volume of its other signals, or else "
                f"{_THROUGH:g} veh/h (less in the direction that the ratio favours less), and {_TURNING:g} veh/h "
                f"turn each way; none takes more than {_LOAD:.0%} of what its green can serve"
            )
            return _assumed_through(self.scenario, self.splits, way.place.artery, way.direction)
        if way.cross and (not lanes[movement.turn] if lanes else signal.lanes and signal.volumes):
            # It has no lane, or neither `lanes` nor `volumes` knows of a cross street.
            return 0.0
        if self._meets_never_red(movement):
            return 0.0
        splits = self.splits[way.place]
        if way.cross:
            self._assume(
                f"With no volumes given, a cross street carries {_CROSS:g} veh/h each way and {_TURNING:g} veh/h "
                f"on each turn, or {_LOAD:.0%} of what its green can serve if that is less"
            )
            served = _served(signal, splits.period - splits.block, splits.period) / (_CROSS + 2 * _TURNING)
            return (_CROSS if movement.turn == "through" else _TURNING) * min(1.0, served)
        split = (movement.turn == "left" and splits.left[way.direction]) or splits.through[way.direction]
        return min(_TURNING, _served(signal, split, splits.period))

    def _meets_never_red(self, movement: Movement) -> bool:
        return any(
            self.junction.conflict(movement, self.junction.movement(way, "through"))
            for way in self.junction.ways
            if not way.cross and not is_closed(self.scenario, way)
            if self.scenario.signal(way.place).never_red(way.direction)
        )

    def _assumed_lanes(self, movement: Movement, volume: float) -> int:
        way = movement.way
        has_phase = movement.turn == "left" and not way.cross and self.splits[way.place].left[way.direction] > 0
        if not volume and not has_phase and (way.cross or movement.turn != "through"):
            return 0
        self._assume(
            f"With no lanes given, a movement has a lane for each {LANE_FLOW:g} veh/h of capacity; without that, "
            "an artery has two through lanes and a cross street one (more for heavy volumes), lefts have a bay, "
            "and rights share the kerb lane"
        )
        capacities = self._given(way, lambda signal: signal.capacities)
        if capacities and capacities[movement.turn]:
            return max(1, round(capacities[movement.turn] / LANE_FLOW))
        if movement.turn == "through":
            return max(1, math.ceil(volume / 500)) if way.cross else max(2, math.ceil(volume / 700))
        return max(1, math.ceil(volume / 300)) if movement.turn == "left" else int(volume > 300)

    def _assume(self, assumption: str) -> None:
        self.assumptions.add(assumption, self.junction.name)


def _lanes_used(counts: Mapping[Turn, int], turn: Turn) -> tuple[int, ...]:
    """A movement with no lane of its own shares the nearest."""
    first = sum(counts.get(other, 0) for other in TURNS[: TURNS.index(turn)])
    return tuple(range(first, first + counts[turn])) or (min(first, max(0, sum(counts.values()) - 1)),)


def _assumed_through(scenario: Scenario, splits: Mapping[Place, Splits], a: int, direction: Direction) -> float:
    artery = scenario.arteries[a]
    counted = [s.volumes[direction].through for s in artery.signals if s.volumes and s.volumes[direction].through]
    wanted = fmean(counted) if counted else _THROUGH * _share_by_ratio(artery, direction)
    for s, signal in enumerate(artery.signals):
        if not (signal.volumes and signal.volumes[direction].through):
            own = splits[Place(a, s)]
            lanes = signal.lanes[direction].through if signal.lanes else 0
            wanted = min(wanted, (lanes or 2) * _served(signal, own.through[direction], own.period))
    return wanted


def _share_by_ratio(artery: Artery, direction: Direction) -> float:
    return 1.0 if artery.one_way else min(1.0, artery.ratio if direction == "inbound" else 1 / artery.ratio)


def _served(signal: Signal, split: float, period: float) -> float:
    """The most that is assumed for one lane."""
    lost = max(3.0, signal.clearance("outbound"), signal.clearance("inbound"))
    return _LOAD * LANE_FLOW * max(0.0, split - lost) / period
