"""A corridor's links: their lengths and speed limits, and where the map left the way in doubt."""

from collections.abc import Iterator
from typing import NamedTuple

from maxband.osm.corridors import BESIDE, MapCorridor
from maxband.osm.drives import Drive
from maxband.osm.road_map import RoadStep
from maxband.scenario.directions import DIRECTIONS, Both, Direction, each, link_ends
from maxband.scenario.units import US, Units
from maxband.wording import listed

_LEAST_PART = 40.0
"""Metres. A limit or another name over less than this is the junction's, and not the link's."""
_CLOSE = 90.0
_SHARP = 0.5
"""The cosine of a bend that is a turn."""


class MappedLink(NamedTuple):
    distance: Both[float]
    limit: Both[float | None]
    """In m/s. Where it changes on the link, the one speed that takes as long."""
    highest: Both[float | None]
    """A yellow must suit it, wherever on the link it is."""
    is_posted: bool
    """Whether the map has a limit for most of it, in each direction."""


def links_of(corridor: MapCorridor) -> list[MappedLink]:
    return [_link(corridor, i) for i in range(len(corridor.sites) - 1)]


def _link(corridor: MapCorridor, i: int) -> MappedLink:
    def distance(d: Direction) -> float:
        start, end = link_ends(i, d)
        return corridor.stations[end][d] - corridor.stations[start][d]

    steps = each(lambda d: list(_steps(corridor, i, d)))
    own = each(lambda d: _metres_by_limit(steps[d]))
    is_posted = all(
        2 * _metres([p for p in way if p[0].road.speed_limit(p[0].forward)]) >= _metres(way) for way in steps
    )
    limits = Both(own.outbound or own.inbound, own.inbound or own.outbound)
    mean, highest = each(lambda d: _as_long(limits[d])), each(lambda d: max(limits[d], default=None))
    return MappedLink(each(distance), mean, highest, is_posted and bool(mean.outbound))


def _steps(corridor: MapCorridor, link: int, d: Direction) -> Iterator[tuple[RoadStep, float]]:
    drive: Drive | None = corridor.outbound if d == "outbound" else corridor.inbound
    return drive.between(*(corridor.stations[end][d] for end in link_ends(link, d))) if drive else iter(())


def _metres_by_limit(steps: list[tuple[RoadStep, float]]) -> dict[float, float]:
    metres: dict[float, float] = {}
    for step, part in steps:
        if limit := step.road.speed_limit(step.forward):
            metres[limit] = metres.get(limit, 0.0) + part
    return {
        limit: own for limit, own in metres.items() if own > 0 and own >= min(_LEAST_PART, max(metres.values()))
    }


def _as_long(metres: dict[float, float]) -> float | None:
    return sum(metres.values()) / sum(own / limit for limit, own in metres.items()) if metres else None


def link_doubts(corridor: MapCorridor, link: int, units: Units) -> Iterator[str]:
    """Of the link that leads to a signal, and of the way through that signal."""
    steps = [list(_steps(corridor, link, d)) for d in DIRECTIONS]
    off = max(([own for own in way if own[0].road.key != corridor.street.key] for way in steps), key=_metres)
    if any(step.road.is_roundabout for way in steps for step, _ in way):
        yield "a roundabout lies between it and the signal before, and may break up the platoons."
    elif _metres(off) >= _LEAST_PART:
        names = listed(list(dict.fromkeys(step.road.name or "a road with no name" for step, _ in off))[:3])
        length = f"{_metres(off) / units.metres:,.0f} {units.distance}"
        yield f"the street has a gap of {length} before it, which is taken to be driven by {names}."
    posted = (step.road for way in steps for step, _ in way if step.road.speed_limit(step.forward))
    if units == US and not all(road.is_in_mph for road in posted):
        yield "a limit before it has no unit, and so is taken as km/h, though the map's others are in mph."
    if corridor.inbound:
        back = corridor.stations[link + 1].inbound, corridor.stations[link].inbound
        others = (site for site in corridor.street.sites_on(corridor.inbound) if site not in corridor.sites)
        if any(back[0] < corridor.inbound.passing(site.place).along < back[1] for site in others):
            yield "a signal between it and the one before stops only inbound traffic, and is left out."
    site, along = corridor.sites[link + 1], corridor.stations[link + 1].outbound
    if (metres := along - corridor.stations[link].outbound) < _CLOSE:
        length = f"{metres / units.metres:,.0f} {units.distance}"
        yield f"it is only {length} from the signal before, so the two may be one, or share a controller."
    if link + 2 < len(corridor.sites):
        before, after = (corridor.outbound.heading(along + side * 20, 15) for side in (-1, 1))
        if (after / before).real < _SHARP:
            yield "the street turns a corner there, and the artery is taken to follow it as through traffic."
    if corridor.inbound and corridor.inbound.passing(site.place).aside > BESIDE:
        yield "only the outbound carriageway passes it, but it is taken to stop both directions."


def _metres(steps: list[tuple[RoadStep, float]]) -> float:
    return sum(part for _, part in steps)
