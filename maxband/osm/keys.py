"""The keys of a signal that is taken from a map. All that the map does not say goes under `assumed`."""

from typing import NamedTuple

from maxband.importing.scenario_text import Keys
from maxband.importing.yaml_text import flow, number, pair, ring_list, sequence
from maxband.osm.junctions import CARDINALS, MappedJunction
from maxband.osm.layout import MappedArtery, MappedSignal
from maxband.osm.phasing import ALL_RED, MIN_ARROW, MIN_GREEN, WALK, StandardPhasing
from maxband.scenario.directions import each
from maxband.scenario.intersections import across_traffic
from maxband.scenario.units import METRIC, US, Units


class MapUnits(NamedTuple):
    units: Units
    in_mph: bool
    """Whether the limits are, as in Britain they are beside metres."""

    @property
    def usual_speed(self) -> float:
        """In m/s, for a street with no limit on the map."""
        return 35 * US.metres_per_second if self.in_mph else 50 * METRIC.metres_per_second

    def distance(self, metres: float) -> str:
        return str(max(1, round(metres / self.units.metres)))

    def speed(self, metres_per_second: float) -> str:
        figure = number(round(metres_per_second / (US if self.in_mph else METRIC).metres_per_second, 1))
        return figure + " mph" * (self.in_mph and self.units != US)


class SignalKeys(NamedTuple):
    known: dict[str, "str | Keys"]
    assumed: dict[str, "str | Keys"]


def link_keys(artery: MappedArtery, signal: MappedSignal, measures: MapUnits) -> SignalKeys:
    keys, link = SignalKeys({}, {}), signal.link
    directions = ("outbound", "inbound") if artery.corridor.inbound else ("outbound",)
    if link:
        keys.known["distance"] = pair(each(lambda d: measures.distance(link.distance[d])))
    posted = link or artery.signals[1].link
    if posted and posted.is_posted:
        if link:
            keys.known["speed"] = pair(each(lambda d: measures.speed(posted.limit[d] or 0.0)))
        keys.known["speed_limit"] = pair(each(lambda d: measures.speed(posted.highest[d] or 0.0)))
    elif link:
        keys.assumed["speed"] = measures.speed(link.limit.outbound or artery.usual_limit or measures.usual_speed)
    straight = [f"{CARDINALS[(artery.cardinal + turned) % 4]}T" for turned in (0, 2)]
    if any(own != usual for own, usual, _ in zip(signal.route, straight, directions, strict=False)):
        keys.known["movements"] = flow(dict(zip(directions, signal.route, strict=False)))
    return keys


def junction_keys(junction: MappedJunction, phasing: StandardPhasing, measures: MapUnits) -> SignalKeys:
    keys, approaches = SignalKeys({}, {}), sorted(junction.approaches.items())
    for own, assumed in zip(keys, (False, True), strict=True):
        if lanes := {junction.name(h): " ".join(it.lanes) for h, it in approaches if it.assumed == assumed}:
            own["lane_use"] = flow(lanes)
    if bays := {
        junction.name(h) + turn: measures.distance(bay) for h, it in approaches for turn, bay in it.bays.items()
    }:
        keys.known["storage"] = flow(bays)
    swaps = [" ".join(ring[0][::-1]) for ring in phasing.rings if ring[0][1:]]
    arrow = across_traffic(junction.driving_side).value
    keys.assumed.update(
        splits=flow({phase: f"{share}%" for phase, share in phasing.splits.items()}),
        rings=ring_list(phasing.rings),
        **({"orders": sequence(swaps)} if swaps else {}),
        phases=flow(dict(sorted(phasing.phases.items(), key=lambda item: item[::-1]))),
        yellow=number(phasing.yellow),
        all_red=str(ALL_RED),
        # A phase with only turns would count as an arrow.
        min_green=flow({arrow: str(MIN_ARROW), **dict.fromkeys((*phasing.stems, "other"), str(MIN_GREEN))}),
        walk=flow(dict.fromkeys(phasing.ped_clearance, str(WALK))),
        ped_clearance=flow({phase: str(time) for phase, time in phasing.ped_clearance.items()}),
    )
    return keys
