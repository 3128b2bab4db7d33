"""The roads that meet at a signal, sorted into four legs."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import degrees

from maxband.osm.road_map import RoadMap, RoadStep
from maxband.osm.roads import Road
from maxband.osm.sites import Site, meeting_at

AHEAD, RIGHT, BEHIND, LEFT = SIDES = range(4)
"""The legs, clockwise, as the first artery's outbound driver sees them."""
_WITHIN_JUNCTION, _BEARING_OVER, _LONGEST_ARM = 25.0, 30.0, 250.0
"""Metres."""
_TURN_LANES_WITHIN = 45.0
"""Metres from the junction's node. The way that has them often ends at the stop line."""


@dataclass(frozen=True, eq=False)
class Arm:
    """One carriageway, from the junction outwards."""

    steps: Sequence[RoadStep]

    @property
    def road(self) -> Road:
        return self.steps[0].road

    @property
    def comes_in(self) -> bool:
        return self.steps[0].back.is_open

    @property
    def goes_out(self) -> bool:
        return self.steps[0].is_open

    @property
    def bearing(self) -> complex:
        course = sum(step.offset for metres, step in self.marked() if metres < _BEARING_OVER)
        return course / abs(course) if course else 1j

    @property
    def near(self) -> list[RoadStep]:
        """The steps that tell its lanes."""
        return [step for metres, step in self.marked() if metres <= _TURN_LANES_WITHIN]

    def marked(self) -> Iterator[tuple[float, RoadStep]]:
        """Each step, after the metres to its start."""
        metres = 0.0
        for step in self.steps:
            yield metres, step
            metres += step.length


@dataclass(frozen=True)
class Legs:
    arms: dict[int, list[Arm]]
    """By side, the most important first."""

    def entry(self, side: int) -> Arm | None:
        return next((arm for arm in self.arms[side % 4] if arm.comes_in), None)

    def exit(self, side: int) -> Arm | None:
        return next((arm for arm in self.arms[side % 4] if arm.goes_out), None)

    def side_of(self, street: str, bearing: complex) -> int | None:
        """Where the street of that plain name leaves in about that direction."""
        own = [
            ((arm.bearing / bearing).real, side)
            for side in SIDES
            for arm in self.arms[side]
            if arm.road.key == street
        ]
        return max(own)[1] if own and max(own)[0] > 0 else None

    @property
    def left_out(self) -> list[str]:
        """Streets that bring traffic from a side that another has."""
        names = []
        for side in SIDES:
            coming = [arm.road for arm in self.arms[side] if arm.comes_in]
            names += [
                r.name for r in coming[1:] if r.key and r.key != coming[0].key and not (r.is_service or r.is_link)
            ]
        return list(dict.fromkeys(names))


def legs_at(roads: RoadMap, site: Site, street: str, heading: complex) -> Legs:
    """`street` is the plain name of the artery that passes on that heading."""
    arms = list(_arms(roads, site))
    angles = {arm: degrees(cmath.phase(heading / arm.bearing)) for arm in arms}
    sides = {
        arm: AHEAD if abs(angle) < 90 else BEHIND
        for arm, angle in angles.items()
        if arm.road.key == street and abs(abs(angle) - 90) > 20
    }
    taken = set(sides.values())
    for arm, angle in ((arm, angle) for arm, angle in angles.items() if arm not in sides):
        side = round(angle / 90) % 4
        sides[arm] = side if side not in taken else RIGHT if angle > 0 else LEFT

    def importance(arm: Arm) -> tuple[bool, bool, int, float]:
        is_artery = arm.road.key == street and sides[arm] in taken
        return (
            not is_artery,
            arm.road.is_link or arm.road.is_service,
            arm.road.rank,
            abs((angles[arm] - 90 * sides[arm] + 180) % 360 - 180),
        )

    return Legs({side: sorted((arm for arm in arms if sides[arm] == side), key=importance) for side in SIDES})


def _arms(roads: RoadMap, site: Site) -> Iterator[Arm]:
    near = (steps[-1].end for node in site.nodes for _, steps in roads.around(node, _WITHIN_JUNCTION) if steps)
    inner = site.nodes | {node for node in near if meeting_at(roads, node) == 2}
    for first in (step for node in sorted(inner) for step in roads.steps_from(node)):
        steps, metres = [first], first.length
        while steps[-1].end not in inner and metres < _LONGEST_ARM and (onward := _onward(roads, steps)):
            steps.append(onward)
            metres += onward.length
        if steps[-1].end not in inner:
            yield Arm(steps)


def _onward(roads: RoadMap, steps: Sequence[RoadStep]) -> RoadStep | None:
    """Along the same road, on the carriageway that can be driven as the arm can."""
    last, seen = steps[-1], {step.start for step in steps}
    comes_in = steps[0].back.is_open

    def straightness(step: RoadStep) -> float:
        return (step.offset * last.offset.conjugate()).real / (step.length * last.length or 1.0)

    options = [
        step
        for step in roads.steps_from(last.end)
        if step.end not in seen and (step.back if comes_in else step).is_open
    ]
    options = [step for step in options if straightness(step) > 0.5 or len(roads.steps_from(last.end)) == 2]
    return max(options, key=lambda step: (step.road.key == last.road.key, straightness(step)), default=None)
