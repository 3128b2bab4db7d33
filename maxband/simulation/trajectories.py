"""Where vehicles were along the arteries during a few cycles."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, zip_longest
from pathlib import Path
from xml.etree.ElementTree import iterparse

from maxband.scenario.directions import Direction
from maxband.simulation.roads import TAPER
from maxband.simulation.study import Study
from maxband.simulation.types import Trajectory

_CYCLES = 4
_MOST_DRAWN = 150
"""For each artery and direction; more would print as a solid block."""
_TOLERANCE = 1.5
"""Metres by which a straight piece of a trajectory may miss a recorded point."""

Point = tuple[float, float]


@dataclass(frozen=True)
class _Stretch:
    """An edge's place on its artery: a vehicle at `pos` on it is at `start + scale * pos`."""

    artery: int
    direction: Direction
    start: float
    scale: float


def recording_options(study: Study, folder: Path, name: str) -> list[str]:
    (folder / "arteries.txt").write_text("".join(f"edge:{edge}\n" for edge in _stretches(study)))
    return (
        f"--fcd-output {name}.fcd.xml --fcd-output.attributes lane,pos --device.fcd.period 1 "
        f"--device.fcd.begin {math.floor(_begin(study, name))} --fcd-output.filter-edges.input-file arteries.txt"
    ).split()


def read_trajectories(study: Study, folder: Path, name: str) -> tuple[Trajectory, ...]:
    stretches, begin = _stretches(study), _begin(study, name)
    seen: dict[tuple[int, Direction], dict[str, list[list[Point]]]] = defaultdict(lambda: defaultdict(list))
    for time, vehicle, edge, pos in _records(
        folder / f"{name}.fcd.xml", begin, _CYCLES * study.timings[name].cycle
    ):
        if (stretch := stretches.get(edge)) is None:
            continue
        visits = seen[stretch.artery, stretch.direction][vehicle]
        metres = stretch.start + stretch.scale * pos
        # A vehicle may leave an artery and join it again elsewhere.
        if not visits or abs(metres - visits[-1][-1][1]) > 100:
            visits.append([])
        visits[-1].append((round(time, 2), round(metres, 1)))
    trajectories = []
    for (artery, direction), vehicles in sorted(seen.items()):
        length = sum(link.distance.outbound for link in study.scenario.arteries[artery].links)
        visits = [visit for own in vehicles.values() for visit in own if sum(0 < y < length for _, y in visit) > 3]
        for visit in visits[:: math.ceil(len(visits) / _MOST_DRAWN) or 1]:
            trajectories.append(Trajectory(artery, direction, tuple(_simplified(visit))))
    return tuple(trajectories)


def _begin(study: Study, name: str) -> float:
    """The last whole cycles before demand ends, so that little is recorded for nothing."""
    cycle = study.timings[name].cycle
    return max(0, math.floor(study.schedule.demand_end / cycle) - _CYCLES) * cycle


def _records(path: Path, begin: float, duration: float) -> Iterator[tuple[float, str, str, float]]:
    with path.open("rb") as file:
        for _, step in iterparse(file):
            if step.tag == "timestep":
                time = float(step.attrib["time"]) - begin
                if time > duration:
                    return
                for car in step if time >= 0 else ():
                    yield time, car.attrib["id"], car.attrib["lane"].rpartition("_")[0], float(car.attrib["pos"])
                step.clear()


def _stretches(study: Study) -> dict[str, _Stretch]:
    roads, stretches = study.roads, {}
    for a, artery in enumerate(study.scenario.arteries):
        at = [0.0, *accumulate(link.distance.outbound for link in artery.links)]
        for d in artery.directions:
            scale = 1.0 if d == "outbound" else -1.0
            lines = at if d == "outbound" else at[::-1]
            for stream, stop_line, next_line in zip_longest(roads.along[a, d], lines, lines[1:]):
                approach, road = roads.approaches[stream.start], roads.exits[stream.end]
                stretches[approach.id] = _Stretch(a, d, stop_line - scale * approach.length, scale)
                across = roads.across[stream.end]
                if next_line is not None:
                    driven = across + road.length + TAPER + roads.approaches[roads.onward[stream.end]].length
                    scale = (next_line - stop_line) / driven
                stretches[road.id] = _Stretch(a, d, stop_line + scale * across, scale)
    return stretches


def _simplified(points: Sequence[Point]) -> list[Point]:
    """The Ramer–Douglas–Peucker method, with errors measured in metres."""
    (t0, y0), (t1, y1) = points[0], points[-1]
    errors = [abs(y - y0 - (y1 - y0) * (t - t0) / (t1 - t0)) for t, y in points]
    worst = errors.index(max(errors))
    if errors[worst] <= _TOLERANCE:
        return [points[0], points[-1]]
    return _simplified(points[: worst + 1])[:-1] + _simplified(points[worst:])
