"""Vehicles whose routes reproduce the turning volumes."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from maxband.scenario.types import Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Leg, Stream
from maxband.simulation.markup import element
from maxband.simulation.roads import Roads

_RESERVED, _LEAST_RESERVED = 120.0, 30.0
"""Veh/h that are sent from end to end of each artery, so that there are enough of them to measure."""
_SPEED_SPREAD = 0.1
_DRIVEWAY = 0.5
"""How far along a road vehicles join or leave it."""


@dataclass(frozen=True)
class Flows:
    """Veh/h. The volumes less the end-to-end traffic, and what it takes to balance them along each link."""

    end_to_end: dict[tuple[str, ...], float]
    turning: dict[Leg, dict[Stream, float]]
    entering: dict[Leg, float]
    """Traffic that begins on the way to this stop line: outside the network, or at a driveway."""
    staying: dict[Leg, float]
    """The share of the traffic on the link to this stop line that does not leave at a driveway."""
    off_peak: float
    """The hour's mean rate as a share of these, which are the busiest 15 minutes'."""


@dataclass(frozen=True)
class Vehicle:
    depart: int
    route: tuple[str, ...]
    speed_factor: float
    through: bool
    """It follows an artery through every one of its signals."""
    joins_at: float | None = None
    leaves_at: float | None = None


def flows_of(scenario: Scenario, roads: Roads, assumptions: Assumptions) -> Flows:
    streams = [stream for junction in roads.junctions for stream in junction.streams]
    turning: dict[Leg, dict[Stream, float]] = defaultdict(dict)
    for stream in streams:
        turning[stream.start][stream] = stream.volume
    end_to_end: dict[tuple[str, ...], float] = defaultdict(float)
    for a, artery in enumerate(scenario.arteries):
        for direction in artery.directions:
            least = min(turning[stream.start][stream] for stream in roads.along[a, direction])
            reserved = max(_LEAST_RESERVED, min(_RESERVED, least / 2))
            if reserved > least:
                assumptions.add(
                    f"{_LEAST_RESERVED:g} veh/h drive from end to end, which is more than some through volumes",
                    f"{artery.name} {artery.direction_name(direction)}",
                )
            end_to_end[roads.route(a, direction)] += reserved
            for stream in roads.along[a, direction]:
                turning[stream.start][stream] = max(0.0, turning[stream.start][stream] - reserved)
    arriving: dict[Leg, float] = defaultdict(float)
    for stream in streams:
        if stream.end in roads.onward:
            arriving[roads.onward[stream.end]] += turning[stream.start][stream]
    leaving = {leg: sum(volumes.values()) for leg, volumes in turning.items()}
    if any(abs(leaving[leg] - flow) > 1 for leg, flow in arriving.items()):
        assumptions.add("Where neighbouring signals' volumes differ, vehicles join or leave between them")
    return Flows(
        end_to_end=dict(end_to_end),
        turning=dict(turning),
        entering={leg: max(0.0, flow - arriving.get(leg, 0.0)) for leg, flow in leaving.items()},
        staying={leg: min(1.0, leaving[leg] / flow) for leg, flow in arriving.items() if flow},
        off_peak=sum(s.volume * s.movement.phf for s in streams) / (sum(s.volume for s in streams) or 1.0) or 1.0,
    )


def vehicles_of(
    roads: Roads, flows: Flows, seed: int, duration: float, peak: range | None = None
) -> list[Vehicle]:
    """Random arrivals, in order of departure. At each signal a vehicle turns in proportion to the volumes.

    Outside the seconds of any `peak` they come at the hour's mean rate, or an overload would begin too soon.
    """
    chance = random.Random(seed)
    upstream = {onward: leg for leg, onward in roads.onward.items()}

    def departures(flow: float) -> Iterator[int]:
        time = 0.0
        while flow > 1e-6 and (time := time + chance.expovariate(flow / 3600)) < duration:
            if peak is None or int(time) in peak or flows.off_peak == 1 or chance.random() < flows.off_peak:
                yield int(time)

    def speed_factor() -> float:
        return min(max(chance.gauss(1.0, _SPEED_SPREAD), 1 - 2 * _SPEED_SPREAD), 1 + 2 * _SPEED_SPREAD)

    def wander(leg: Leg, depart: int) -> Vehicle:
        road = roads.exits[upstream[leg]] if leg in upstream else None
        route, leaves_at = [road.id] if road else [], None
        while True:
            volumes = flows.turning[leg]
            onto = chance.choices(list(volumes), list(volumes.values()))[0].end
            route += [roads.approaches[leg].id, roads.exits[onto].id]
            if onto not in roads.onward:
                break
            leg = roads.onward[onto]
            if chance.random() >= flows.staying[leg]:
                leaves_at = _DRIVEWAY * roads.exits[onto].length
                break
        through = tuple(route) in flows.end_to_end
        joins_at = _DRIVEWAY * road.length if road else None
        return Vehicle(depart, tuple(route), speed_factor(), through, joins_at, leaves_at)

    vehicles = [
        Vehicle(depart, route, speed_factor(), through=True)
        for route, flow in flows.end_to_end.items()
        for depart in departures(flow)
    ]
    vehicles += [wander(leg, depart) for leg, flow in flows.entering.items() for depart in departures(flow)]
    return sorted(vehicles, key=lambda vehicle: vehicle.depart)


def vehicle_elements(vehicles: Sequence[Vehicle]) -> Iterator[Element]:
    """A vehicle's id is its index."""
    yield element("vType", id="car")
    for index, vehicle in enumerate(vehicles):
        places = {"departPos": vehicle.joins_at, "arrivalPos": vehicle.leaves_at}
        yield element(
            "vehicle",
            [element("route", edges=" ".join(vehicle.route))],
            id=index,
            type="car",
            depart=vehicle.depart,
            departLane="best",
            departSpeed="max",
            speedFactor=vehicle.speed_factor,
            **{key: value for key, value in places.items() if value is not None},
        )
