"""The chosen corridors as arteries, with each junction described once."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import mode

from maxband.findings.types import Finding
from maxband.osm.corridors import MapCorridor
from maxband.osm.junctions import MappedJunction, cardinal_of, degrees_off, junction_of
from maxband.osm.legs import AHEAD, BEHIND, LEFT, RIGHT, legs_at
from maxband.osm.links import MappedLink, link_doubts, links_of
from maxband.osm.selection import signal_names, streets_at
from maxband.osm.sites import Site
from maxband.runs.projection import projected
from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.scenario.intersections import DrivingSide
from maxband.scenario.units import Units
from maxband.wording import listed

_KEEPS_ITS_NAME = 60.0
"""Degrees off its artery's direction, within which an approach is still called by that."""


@dataclass(frozen=True)
class MappedSignal:
    name: str
    site: Site
    link: MappedLink | None
    """From the signal before."""
    route: Both[str]
    """The artery's movements, such as `NBT`."""
    heading: complex


@dataclass(frozen=True)
class MappedArtery:
    name: str
    corridor: MapCorridor
    cardinal: int
    signals: list[MappedSignal]

    @property
    def usual_limit(self) -> float | None:
        limits = [round(own, 6) for signal in self.signals if signal.link for own in signal.link.limit if own]
        return mode(limits) if limits else None

    def written_limit(self, i: int, d: Direction) -> float | None:
        """The `speed_limit` that the scenario will have for an approach to a signal."""
        links = [own.link for own in self.signals[i + 1 : i + 2] if d == "inbound"] + [self.signals[i or 1].link]
        return next((link.highest[d] for link in links if link and link.is_posted), None)

    def movements(self, signal: MappedSignal) -> list[str]:
        """Outbound, and inbound unless it is one-way."""
        return list(signal.route)[: 2 if self.corridor.inbound else 1]

    def label(self, signal: MappedSignal) -> str:
        return f"{signal.name} on {self.name}"


def lay_out_arteries(
    corridors: Sequence[MapCorridor], side: DrivingSide
) -> tuple[list[MappedArtery], dict[Site, MappedJunction]]:
    """A junction's compass is that of the first artery through it."""
    junctions: dict[Site, MappedJunction] = {}
    arteries: list[MappedArtery] = []
    parts = Counter(corridor.name for corridor in corridors)
    for corridor in corridors:
        names, street = signal_names(corridor), corridor.street
        cardinal, signals = cardinal_of(projected(corridor.sites[-1].place, corridor.sites[0].place)), []
        for name, site, station, link in zip(
            names, corridor.sites, corridor.stations, [None, *links_of(corridor)], strict=True
        ):
            heading, is_first = corridor.outbound.heading(station.outbound), site not in junctions
            if is_first:
                own = cardinal if degrees_off(heading, cardinal) <= _KEEPS_ITS_NAME else cardinal_of(heading)
                junctions[site] = junction_of(legs_at(street.roads, site, street.key, heading), own, side)
            ends = site is corridor.sites[0], site is corridor.sites[-1]
            route = _route(junctions[site], street.key, heading, is_first, *ends)
            signals.append(MappedSignal(name, site, link, route, heading))
        name = f"{corridor.name} ({names[0]} to {names[-1]})"[:280] if parts[corridor.name] > 1 else corridor.name
        name += f" {len(arteries) + 1}" * any(other.name == name for other in arteries)
        arteries.append(MappedArtery(name, corridor, cardinal, signals))
    return arteries, junctions


def _route(
    junction: MappedJunction, street: str, heading: complex, describes: bool, starts: bool, ends: bool
) -> Both[str]:
    """Only at its ends may an artery lack a leg."""
    sides = (BEHIND, AHEAD) if describes else [junction.legs.side_of(street, way) for way in (-heading, heading)]
    behind, ahead = sides
    if behind is None or behind == ahead:
        behind = BEHIND if ahead is None else (ahead + 2) % 4
    ahead = (behind + 2) % 4 if ahead is None or ahead == behind else ahead
    back = None if starts and not junction.legs.arms[behind] else behind
    onward = None if ends and not junction.legs.arms[ahead] else ahead
    route = Both(junction.movement(back, onward), junction.movement(onward, back))
    straight = Both(junction.name(behind + 2) + "T", junction.name(behind) + "T")
    return straight if route.outbound[:2] == route.inbound[:2] else route


def doubts_of(artery: MappedArtery, junctions: dict[Site, MappedJunction], units: Units) -> Iterator[Finding]:
    corridor = artery.corridor
    for i, signal in enumerate(artery.signals):
        details = list(link_doubts(corridor, i - 1, units)) if i else []
        details += _junction_doubts(artery, signal, junctions[signal.site])
        yield from (Finding("doubtful-map", artery.label(signal), detail) for detail in details)
        yield from _faster_approaches(artery, i, junctions[signal.site])
    if corridor.inbound is None and _has_oncoming_traffic(artery, junctions):
        detail = "only part of it is one-way, but no way leads back past the same signals, so it has one band."
        yield Finding("doubtful-map", artery.name, detail, "Import its two-way part with `--from` and `--to`.")


def _faster_approaches(artery: MappedArtery, i: int, junction: MappedJunction) -> Iterator[Finding]:
    signal = artery.signals[i]
    for d, movement in zip(DIRECTIONS, artery.movements(signal), strict=False):
        if (written := artery.written_limit(i, d)) and junction.limit(junction.heading(movement)) > written:
            detail = f"the limit at its {movement[:2]} stop line is higher than that of the link beside it."
            advice = "Give its `approach_speed`, or a calculated yellow will be too short."
            yield Finding("doubtful-map", artery.label(signal), detail, advice)


def _junction_doubts(artery: MappedArtery, signal: MappedSignal, junction: MappedJunction) -> Iterator[str]:
    site, has_side_road = signal.site, junction.legs.arms[LEFT] or junction.legs.arms[RIGHT]
    if names := junction.legs.left_out:
        yield f"it has more than four legs, and the traffic from {listed(names)} is left out."
    if has_side_road and not site.has_lights:
        yield "the map marks only a crossing there, but the whole junction is taken to have signals."
    if not has_side_road and not site.has_crossing:
        yield "the map has lights there, but no side road or crossing, so they are taken to be for pedestrians."
    if turns := [own for own in artery.movements(signal) if not own.endswith("T")]:
        yield f"the street does not go on there in the map, so the artery is taken to turn, as {listed(turns)}."


def _has_oncoming_traffic(artery: MappedArtery, junctions: dict[Site, MappedJunction]) -> bool:
    """On the street itself, or on a second carriageway of its name."""
    oncoming = (
        arm.comes_in and arm.road.key == artery.corridor.street.key and (arm.bearing / signal.heading).real > 0.5
        for signal in artery.signals[:-1]
        for arms in junctions[signal.site].legs.arms.values()
        for arm in arms
    )
    return not all(step.road.is_one_way for step in artery.corridor.outbound.steps) or any(oncoming)


def parts_of(chosen: Sequence[MapCorridor]) -> Iterator[Finding]:
    """What became of a whole street that forks or breaks."""
    street, taken = chosen[0].street, {site for own in chosen for site in own.sites}
    if len(chosen) > 1:
        detail = f"it forks, breaks or is one-way in parts, so it is taken as {len(chosen)} arteries."
        yield Finding("link-left-out", street.name, detail, "Choose one route with `--from` and `--to`.")
    for site in (site for site in street.sites if site not in taken):
        names = " and ".join(streets_at(street.roads, site)[:3])
        place = f"{site.place[0]:.5f}, {site.place[1]:.5f}"
        detail = f"its signal at {place} ({names}) is beyond a gap or on a branch, and is left out."
        yield Finding("doubtful-map", street.name, detail, "Choose a route to it with `--from` and `--to`.")
