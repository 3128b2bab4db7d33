"""What is assumed of a controller that a map knows nothing of: standard phases, and cautious times."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import ceil

from maxband.osm.junctions import MappedJunction
from maxband.osm.legs import AHEAD, BEHIND, LEFT, RIGHT, Arm
from maxband.scenario.intersections import across_traffic
from maxband.scenario.intervals import NCHRP_731, Clearing
from maxband.timing.intervals import ped_clearance_of, yellow_of

ALL_RED, MIN_GREEN, MIN_ARROW, WALK = 2, 10, 5, 7
"""Seconds."""
_PHASES = {AHEAD: ("2", "5"), BEHIND: ("6", "1"), LEFT: ("8", "3"), RIGHT: ("4", "7")}
"""By heading: the through's, and the arrow's."""
_BARRIERS = ((AHEAD, BEHIND), (RIGHT, LEFT))
"""The throughs of the first ring and of the second."""
_ARROW_SHARE = 13
_LANE, _MARGINS, _MEDIAN = 3.6, 3.0, 4.0
"""Metres of a crosswalk."""
_BUSY_TURN, _CROSS_PRODUCTS = 240, (50_000, 90_000)
"""The HCM's planning rule for an arrow: the turn's veh/h, or those times the oncoming, by its lanes."""


@dataclass(frozen=True)
class StandardPhasing:
    rings: list[list[list[str]]]
    """Each ring's phases between each two barriers."""
    splits: dict[str, int]
    """Per cent."""
    phases: dict[str, str]
    """By movement."""
    yellow: float
    ped_clearance: dict[str, int]
    """By the phases that have a crossing."""

    @property
    def stems(self) -> list[str]:
        """The phases of approaches from which nobody goes straight on."""
        throughs = {phase for movement, phase in self.phases.items() if movement.endswith("T")}
        return sorted({phase for phase in self.phases.values() if int(phase) % 2 == 0} - throughs)

    @property
    def shortest_cycle(self) -> int:
        def least(phase: str) -> int:
            green = MIN_ARROW if int(phase) % 2 else max(MIN_GREEN, WALK + self.ped_clearance.get(phase, 0))
            return ceil(green + self.yellow + ALL_RED)

        return sum(max(sum(map(least, ring)) for ring in barrier) for barrier in zip(*self.rings, strict=True))


def standard_phasing(
    junction: MappedJunction, routes: Collection[str], volumes: Mapping[str, float], speed: float
) -> StandardPhasing:
    """`routes` are the arteries' movements, `volumes` the busiest hour's, and `speed` the highest limit here."""
    approaches, phases = junction.approaches, dict[str, str]()
    across = across_traffic(junction.driving_side).letter
    arrows = {heading for heading in approaches if _has_arrow(junction, heading, across, routes, volumes)}
    for heading, lanes in approaches.items():
        name, (through, arrow) = junction.name(heading), _PHASES[heading]
        is_stem = "T" not in lanes.turns and (heading + 2) % 4 not in approaches
        phases |= {
            name + turn: through
            for turn in "LTR"
            if (turn in lanes.turns if is_stem else turn == "T") or name + turn in routes
        }
        phases |= {name + across: arrow} if heading in arrows else {}
    rings, splits = _rings_and_splits(junction, arrows)
    yellow = yellow_of(NCHRP_731, Clearing("", False, speed, None, None, None))
    assert yellow is not None
    ped_clearance = {
        _PHASES[heading][0]: round(ped_clearance_of(NCHRP_731, width, 0.0).set)
        for barrier, crossed in zip(_BARRIERS, _BARRIERS[::-1], strict=True)
        for heading in barrier
        if _PHASES[heading][0] in splits and (width := max(_width(junction, side) for side in crossed))
    }
    return StandardPhasing(rings, splits, phases, yellow.set, dict(sorted(ped_clearance.items())))


def _rings_and_splits(
    junction: MappedJunction, arrows: Collection[int]
) -> tuple[list[list[list[str]]], dict[str, int]]:
    """The two streets share the cycle by their lanes."""
    approaches = junction.approaches
    lanes = [max((len(approaches[h].lanes) for h in own if h in approaches), default=0) for own in _BARRIERS]
    main = min(70, max(40, round(100 * (lanes[0] + 1) / (sum(lanes) + 2))))
    rings, splits = [[list[str]() for _ in _BARRIERS] for _ in range(2)], dict[str, int]()
    for b, (barrier, share) in enumerate(zip(_BARRIERS, (main, 100 - main), strict=True)):
        for ring, heading in zip(rings, barrier, strict=True):
            oncoming = (heading + 2) % 4
            # With no cross street, its first phase is the pedestrians'.
            if heading in approaches or (heading == barrier[0] and oncoming not in approaches):
                own = {_PHASES[oncoming][1]: _ARROW_SHARE} if oncoming in arrows else {}
                own[_PHASES[heading][0]] = share - sum(own.values())
                ring[b] += own
                splits |= own
    return [ring for ring in rings if any(ring)], dict(sorted(splits.items()))


def _has_arrow(
    junction: MappedJunction, heading: int, across: str, routes: Collection[str], volumes: Mapping[str, float]
) -> bool:
    oncoming, turn = junction.approaches.get((heading + 2) % 4), junction.name(heading) + across
    if oncoming is None or turn in routes:
        return oncoming is not None
    own, facing = junction.approaches[heading].lanes.count(across), sum("T" in lane for lane in oncoming.lanes)
    if not own or not facing:
        return False
    product = volumes.get(turn, 0.0) * volumes.get(junction.name(heading + 2) + "T", 0.0)
    return own > 1 or facing > 2 or volumes.get(turn, 0.0) > _BUSY_TURN or product > _CROSS_PRODUCTS[facing - 1]


def _width(junction: MappedJunction, side: int) -> float:
    """Metres across a leg, by its lanes. 0 where there is none."""

    def lanes(arm: Arm) -> int:
        return max(step.road.lanes_across for step in arm.near)

    carriageways = set(filter(None, (junction.legs.entry(side), junction.legs.exit(side))))
    if not carriageways:
        # A count may show a leg that the map lacks.
        used = {junction.leg_taken(h, turn) for h, own in junction.approaches.items() for turn in own.turns}
        return 2 * _LANE + _MARGINS if side in used or (side + 2) % 4 in junction.approaches else 0.0
    return _LANE * sum(map(lanes, carriageways)) + _MARGINS + _MEDIAN * (len(carriageways) > 1)
