"""An intersection's movements: the figures that its signals give, with the phases that serve each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from maxband.read.document.fields import Unusable
from maxband.read.document.tree import COUNTED, FAULTY, Node
from maxband.read.streets.approaches import Frame, Way
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import Approach, Movement, Turn, at_kerb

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
    """A turn with no phase of its own goes with its through: at the kerb freely, and across traffic yielding."""
    volumes, capacities, lanes = (figures(frames, key) for key in ("volumes", "capacities", "lanes"))
    labels, yields = figures(frames, "phases"), _stated_yielding(frames)
    flashing = _flashing(frames, service)
    phfs, bays, on_red = figures(frames, "phf"), _bays(frames), _turns_on_red(frames)
    phf = next((v for frame in frames if isinstance(v := frame.entry.fields.value("phf"), int | float)), 1.0)
    routes = {frame.route[d] for frame in frames for d in frame.entry.setting.directions}
    setting = frames[0].entry.setting
    counted = any(frame.entry.fields.value("volumes") for frame in frames)
    turns_counted = any(way.turn is not Turn.THROUGH for way in volumes)
    laned = {way.approach for way in lanes}
    movements = []
    for approach in dict.fromkeys(way.approach for way in (*service.protected, *service.permitted, *service.free)):
        through = Way(approach, Turn.THROUGH)
        oncoming = facing.get(approach)
        for turn in Turn:
            way = Way(approach, turn)
            protected, permitted = service.protected.get(way, ()), service.permitted.get(way, ())
            free, volume = way in service.free, float(volumes[way].value) if way in volumes else 0.0
            named = bool(protected or permitted or free)
            if turn is at_kerb(setting.driving_side) and not named:
                protected, free = service.protected.get(through, ()), through in service.free
                permitted = service.permitted.get(through, ())
            elif turn is setting.across and not (permitted or free):
                usual = not (service.complete or protected or way in service.arrowed)
                if way in flashing or yields.get(way, usual):
                    follows = Way(oncoming, Turn.THROUGH) if way in flashing and oncoming else through
                    permitted, free = service.phases(follows), follows in service.free and not protected
            faces_arrow = bool(oncoming and not turns_counted and Way(oncoming, turn) in service.protected)
            likely = way in yields or (turn is setting.across and faces_arrow)
            known = named or volume > 0 or likely or way in routes or bool(way in lanes and lanes[way].value)
            if protected or permitted or free or volume:
                movements.append(
                    Movement(
                        approach=approach,
                        turn=turn,
                        protected=protected,
                        permitted=permitted,
                        free=free,
                        flashing_yellow=way in flashing,
                        labels=phase_names(labels[way]) if way in labels else (),
                        volume=volume if counted else None,
                        saturation_flow=float(capacities[way].value) or None if way in capacities else None,
                        lanes=(int(lanes[way].value) if way in lanes else 0) if approach in laned else None,
                        presumed=not known,
                        phf=float(phfs[way].value if way in phfs else phf),
                        storage=bays.get(way),
                        turn_on_red=turn is at_kerb(setting.driving_side) and (on_red is True or way in on_red),
                    )
                )
    return tuple(movements)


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
