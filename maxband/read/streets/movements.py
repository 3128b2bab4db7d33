"""An intersection's movements: the figures that its signals give, with the phases that serve each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from maxband.read.document.fields import Unusable
from maxband.read.document.tree import COUNTED, FAULTY, Node
from maxband.read.streets.approaches import Frame
from maxband.read.streets.entries import Setting
from maxband.read.streets.lane_use import lane_use, own_lanes
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import Approach, Fork, Movement, Turn, Way, at_kerb, ways_from

FREE = "FREE"
"""In place of a phase: the movement is never red."""


@dataclass
class Service:
    """The phases of an intersection's movements, as far as the controller's description gives them."""

    protected: dict[Way, tuple[str, ...]] = field(default_factory=dict)
    permitted: dict[Way, tuple[str, ...]] = field(default_factory=dict)
    free: set[Way] = field(default_factory=set)
    complete: bool = False
    """Whether `permitted` lists every movement that yields."""
    arrowed: set[Way] = field(default_factory=set)
    """Turns whose arrow is not in use. They are still not permitted unless the scenario says so."""

    def phases(self, way: Way) -> tuple[str, ...]:
        return self.protected.get(way) or self.permitted.get(way, ())

    def names(self, way: Way) -> bool:
        return bool(self.phases(way)) or way in self.free


def phase_names(node: Node) -> tuple[str, ...]:
    items = node.value if isinstance(node.value, list) else [node]
    if any(item.value is FAULTY for item in items):
        raise Unusable
    return tuple(dict.fromkeys(str(item.value) for item in items))


def figures(frames: Sequence[Frame], key: str) -> dict[Way, Node]:
    """An artery's own approaches are as its signal gives them, and as the others' do if it has no such key."""
    merged: dict[Way, Node] = {}
    for frame in reversed(frames):
        merged |= frame.stated(key)
    for frame in reversed(frames):
        if frame.entry.fields.node(key) and len(frames) > 1:
            own = {way.approach for way in frame.route}
            stated = {way: node for way, node in frame.stated(key).items() if way.approach in own}
            merged = {way: node for way, node in merged.items() if way.approach not in own or not stated} | stated
    for frame in frames if len(frames) > 1 else ():
        counted = {way for way, node in merged.items() if node.layer == COUNTED}
        merged |= {way: n for way, n in frame.stated(key).items() if way in counted and n.layer != COUNTED}
    return merged


def movements_of(
    frames: Sequence[Frame], service: Service, facing: Mapping[Approach, Approach]
) -> tuple[Movement, ...]:
    _refuse_misplaced(frames)
    volumes, lanes, labels = (figures(frames, key) for key in ("volumes", "lanes", "phases"))
    described, yields, flashing = lane_use(frames, volumes), _stated_yielding(frames), _flashing(frames, service)
    capacity, permitted_capacity = _figure(frames, "capacities"), _figure(frames, "permitted_capacities")
    phf, heavy_share = _figure(frames, "phf"), _figure(frames, "heavy_vehicles")
    peds, adjust = _figure(frames, "conflicting_peds"), _figure(frames, "lost_time_adjust")
    bays, on_red = _bays(frames), _turns_on_red(frames)
    routes = {frame.route[d] for frame in frames for d in frame.entry.setting.directions}
    setting = frames[0].entry.setting
    counted = any(frame.entry.fields.value("volumes") for frame in frames)
    turns_counted = any(way.turn is not Turn.THROUGH for way in volumes)
    laned = {way.approach for way in lanes} | described.keys()
    movements = []
    for approach in dict.fromkeys(way.approach for way in (*service.protected, *service.permitted, *service.free)):
        oncoming, own = facing.get(approach), described.get(approach)
        for way in ways_from(approach, setting.driving_side).values():
            volume = float(volumes[way].value) if way in volumes else 0.0
            open_lanes = tuple(i for i, lane in enumerate(own or ()) if way in lane)
            count = own_lanes(own, way) if own else int(lanes[way].value) if way in lanes else 0
            stated = service.names(way) or volume > 0 or way in routes or count > 0 or bool(open_lanes)
            if not stated and way.fork is not Fork.MAIN:
                continue
            like = way if service.names(way) else Way(approach, way.turn)
            protected, permitted, free = _served(like, service, oncoming, yields.get(like), flashing, setting)
            faces_arrow = bool(oncoming and not turns_counted and Way(oncoming, way.turn) in service.protected)
            likely = way in yields or (way.turn is setting.across and faces_arrow)
            at_the_kerb = way.turn is at_kerb(setting.driving_side)
            if protected or permitted or free or volume:
                movements.append(
                    Movement(
                        approach=approach,
                        turn=way.turn,
                        fork=way.fork,
                        protected=protected,
                        permitted=permitted,
                        free=free,
                        flashing_yellow=like in flashing,
                        labels=phase_names(labels[like]) if like in labels else (),
                        volume=volume if counted else None,
                        saturation_flow=capacity(way) or None,
                        permitted_saturation_flow=permitted_capacity(way) or None,
                        lanes=count if approach in laned else None,
                        open_lanes=open_lanes if own else None,
                        presumed=not (stated or likely),
                        phf=phf(way) or 1.0,
                        heavy_share=heavy_share(way),
                        conflicting_peds=peds(way),
                        lost_time_adjust=adjust(way),
                        storage=bays.get(way),
                        turn_on_red=at_the_kerb and (on_red is True or way in on_red),
                    )
                )
    return tuple(movements)


def _refuse_misplaced(frames: Sequence[Frame]) -> None:
    """A figure for a movement that it cannot bear on would be lost in silence."""
    for frame in frames:
        fields, kerb = frame.entry.fields, at_kerb(frame.entry.setting.driving_side)
        for way, node in frame.stated("permitted_capacities").items():
            if node.value and way.turn is not kerb:
                message = f"`permitted_capacities` is for {kerb} turns, and not for the {way.words}"
                raise fields.fault(node, f"{message}; remove it, since gaps are worked out from the volumes")
        for way, node in frame.stated("conflicting_peds").items():
            if node.value and way.turn is Turn.THROUGH:
                message = f"`conflicting_peds` is for turns, and not for the {way.words}"
                raise fields.fault(node, f"{message}; give them to the turn that crosses their crosswalk")


def _served(
    way: Way,
    service: Service,
    oncoming: Approach | None,
    yields: bool | None,
    flashing: set[Way],
    setting: Setting,
) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """Its protected and permitted phases, and whether it is free.

    A turn with no phase of its own goes with its through: at the kerb freely, and across traffic yielding.
    """
    through = Way(way.approach, Turn.THROUGH)
    like = through if way.turn is at_kerb(setting.driving_side) and not service.names(way) else way
    protected, permitted = service.protected.get(like, ()), service.permitted.get(like, ())
    if way.turn is setting.across and not (permitted or way in service.free):
        usual = not (service.complete or protected or way in service.arrowed)
        if way in flashing or (usual if yields is None else yields):
            follows = Way(oncoming, Turn.THROUGH) if way in flashing and oncoming else through
            return protected, service.phases(follows), follows in service.free and not protected
    return protected, permitted, like in service.free


def _figure(frames: Sequence[Frame], key: str) -> Callable[[Way], float]:
    """Of a key by movement. One value for the whole signal holds for those that have none of their own."""
    stated = figures(frames, key)
    common = (frame.entry.fields.node(key, "other") or frame.entry.fields.node(key) for frame in frames)
    rest = next((node.value for node in common if node and not node.is_mapping), 0.0)
    return lambda way: float(stated[way].value if way in stated else rest)


def _stated_yielding(frames: Sequence[Frame]) -> dict[Way, bool]:
    stated: dict[Way, bool] = {}
    for frame in frames:
        across = frame.entry.setting.across
        given = frame.entry.fields.both(f"permissive_{across}", default=None)
        stated |= {Way(frame.sides[d], across): given[d] for d in DIRECTIONS if given[d] is not None}
    return stated


def _flashing(frames: Sequence[Frame], service: Service) -> set[Way]:
    ways = set()
    for frame in frames:
        fields, across = frame.entry.fields, frame.entry.setting.across
        node = fields.node("flashing_yellow")
        if node and node.value is True:
            ways |= {way for way in service.protected if way.turn is across}
        elif node and node.value:
            for word in fields.values("flashing_yellow"):
                if word not in frame.sides:
                    frame.require_compass(node, f"`{word}` in `flashing_yellow`")
                ways.add(Way(frame.sides[word], across) if word in frame.sides else frame.way(word))
    return ways


def _bays(frames: Sequence[Frame]) -> dict[Way, float]:
    units = frames[0].entry.setting.units
    bays = {}
    for way, node in figures(frames, "storage").items():
        if units is None:
            raise Unusable
        if node.value:
            bays[way] = float(node.value * units.metres)
    return bays


def _turns_on_red(frames: Sequence[Frame]) -> set[Way] | Literal[True]:
    """True for all the turns at the kerb."""
    ways = set()
    for frame in frames:
        fields, kerb = frame.entry.fields, at_kerb(frame.entry.setting.driving_side)
        node = fields.node("turn_on_red")
        if node is None or not node.value:
            continue
        if node.value is True:
            return True
        for word in fields.values("turn_on_red"):
            if word not in frame.sides:
                frame.require_compass(node, f"`{word}` in `turn_on_red`")
            way = Way(frame.sides[word], kerb) if word in frame.sides else frame.way(word)
            if way.turn is not kerb:
                raise fields.fault(node, f"`{word}` in `turn_on_red` crosses the traffic; name only {kerb} turns")
            ways.add(way)
    return ways
