"""Which lanes of an approach each movement may use. Lanes are counted from 0 at the left."""

from collections.abc import Iterable, Mapping

from maxband.scenario.intersections import Fork, Movement, Turn, Way


def lane_owner(users: Iterable[Way]) -> Way:
    """The movement with which a shared lane is counted: its through, or else its left."""
    return min(users, key=lambda way: (way.turn is not Turn.THROUGH, way.fork is not Fork.MAIN, way.degrees))


def open_lanes(counts: Mapping[Movement, int]) -> dict[Movement, tuple[int, ...]]:
    """`counts` are the own lanes of one approach's movements, and not all 0.

    Unless the scenario describes each lane, a movement with none shares the nearest.
    """
    lanes: dict[Movement, tuple[int, ...]] = {}
    first = 0
    for movement in sorted(counts, key=lambda m: m.way.degrees):
        lanes[movement] = movement.open_lanes or tuple(range(first, first + counts[movement]))
        first += counts[movement]
    hosts = [movement for movement, own in lanes.items() if own]
    for guest in (movement for movement in lanes if movement not in hosts):
        host = min(hosts, key=lambda m: abs(m.way.degrees - guest.way.degrees))
        lanes[guest] = lanes[host][-1:] if host.way.degrees < guest.way.degrees else lanes[host][:1]
    return lanes
