"""Build a signal, and the link that leads to it, in metres and seconds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from maxband.read.cycle import todays_cycle, within_cycle
from maxband.read.faults import listed
from maxband.read.fields import Fields, Unusable, attempt, written
from maxband.read.splits import SignalClock, given_splits
from maxband.read.tree import Node
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.types import (
    Approaches,
    CycleRange,
    Duration,
    GivenSplits,
    Link,
    MinimumSplits,
    OffsetReference,
    Pattern,
    Signal,
    Turns,
)
from maxband.scenario.units import Units

T = TypeVar("T")

APPROACHES = ("outbound", "inbound", "cross_outbound", "cross_inbound")
SHORTEST_LINK = 1.0
"""In the scenario's unit of distance."""


@dataclass(frozen=True)
class Setting:
    """What a signal takes from the scenario and its artery. None stands for a value that is at fault."""

    units: Units | None
    cycle: CycleRange | None
    offset_reference: str
    one_way: bool = False


def build_signal(fields: Fields, name: str, setting: Setting) -> Signal:
    clock = SignalClock(fields, setting.cycle)
    # Each of these reports its own faults, so all are tried before any gives up.
    splits = attempt(lambda: [_splits(clock, setting.one_way)])
    queue = attempt(each, lambda d: _queue(fields, d, setting.cycle))
    start = attempt(lambda: clock.share("block_start", fields.node("block_start")))
    offset = attempt(lambda: [_current_offset(fields, setting.cycle)])
    position = _position(fields, setting.units)
    if splits is None or queue is None or start is None or offset is None:
        raise Unusable
    pattern = fields.value("current", "pattern")
    return Signal(
        name=name,
        splits=splits[0],
        id=fields.value("id"),
        controller=fields.value("controller"),
        coordinated=fields.value("coordinated", default=False),
        block_start=start % 1 if fields.node("block_start") else None,
        half_cycle=fields.value("half_cycle", default=False),
        patterns=_patterns(fields),
        yellow=fields.both("yellow"),
        all_red=fields.both("all_red"),
        queue_clearance=queue,
        min_split=MinimumSplits(
            fields.both("min_split", "through"),
            fields.both("min_split", "left"),
            fields.value("min_split", "cross", default=0.0),
        ),
        volumes=_flows(fields, "volumes"),
        capacities=_flows(fields, "capacities"),
        lanes=_by_movement(fields, "lanes", lambda path: int(fields.value(*path, default=0))),
        phases=_by_movement(fields, "phases", lambda path: tuple(dict.fromkeys(fields.values(*path)))),
        permissive_left=fields.both("permissive_left", default=None),
        offset_reference=OffsetReference(fields.value("offset_reference", default=setting.offset_reference)),
        current_offset=offset[0],
        current_pattern=_pattern(pattern) if pattern else None,
        locked=fields.value("locked", default=False),
        node=fields.value("node"),
        position=position,
        origin=fields.origin(),
    )


def build_link(fields: Fields, setting: Setting) -> Link:
    distance, speed = (attempt(_measure, fields, key, setting) for key in ("distance", "speed"))
    if distance is None or speed is None:
        raise Unusable
    return Link(distance, speed, fields.value("speed_tolerance", default=0.1))


def _measure(fields: Fields, key: str, setting: Setting) -> Both[float]:
    """A link's distance or speed. A one-way artery needs only the outbound one."""
    given, units = fields.node(key), setting.units
    if given is None:
        way_out = (
            "give the distance from the previous signal" if key == "distance" else "give it here or in `defaults`"
        )
        raise fields.omission(None, f"`{key}` is missing; {way_out}")
    if units is None:
        raise Unusable
    unit, scale = (units.distance, units.metres) if key == "distance" else (units.speed, units.metres_per_second)

    def measure(direction: Direction) -> float:
        node = fields.way(direction, key)
        if setting.one_way and direction == "inbound" and not (node and node.value):
            return measure("outbound")
        if node is None:
            raise fields.omission(given, f"`{key}` has no `{direction}`; add it, or give one value for both")
        if node.unit not in ("", unit):
            message = f"`{key}` is {written(node)}, but with `units: {units.name}` it must be in {unit}"
            raise fields.fault(node, f"{message}; convert it, or change `units`")
        if key == "distance" and node.value < SHORTEST_LINK:
            message = f"`distance` is {written(node)}; give the distance from the previous signal, in {unit}"
            raise fields.fault(node, f"{message} and at least {SHORTEST_LINK:g}")
        return float(node.value * scale)

    return each(measure)


def _splits(clock: SignalClock, one_way: bool) -> GivenSplits | None:
    splits = given_splits(clock, one_way)
    if splits is None:
        _require_webster_input(clock.fields)
    return splits


def _require_webster_input(fields: Fields) -> None:
    if fields.node("volumes") is None:
        message = "`green` is missing; give it, or `volumes` and `capacities` for Webster's rule"
        raise fields.omission(None, message)
    lacking = [
        f"`{approach}.{turn}`"
        for approach in APPROACHES
        for turn in ("through", "left")
        if fields.value("volumes", approach, turn) and not fields.value("capacities", approach, turn)
    ]
    if lacking:
        message = f"Webster's rule needs a saturation flow above zero for {listed(lacking)}"
        at = fields.node("capacities") or fields.node("volumes")
        raise fields.omission(at, f"{message}; add it to `capacities`, or give `green`")


def _queue(fields: Fields, direction: Direction, cycle: CycleRange | None) -> Duration:
    """An estimate from volumes needs the neighbours, so it is filled in with the artery."""
    node = fields.way(direction, "queue_clearance")
    return Duration() if node and node.value == "volumes" else within_cycle(fields, "queue_clearance", node, cycle)


def _current_offset(fields: Fields, cycle: CycleRange | None) -> float | None:
    offset = fields.node("current", "offset")
    if offset is None:
        return None
    todays_cycle(fields, cycle, offset, f"today's offset of {written(offset)} needs today's cycle")
    return float(offset.value)


def _position(fields: Fields, units: Units | None) -> tuple[float, float] | None:
    position: Node | None = fields.node("position")
    if position is None or units is None:
        return None
    x, y = fields.value("position", "x"), fields.value("position", "y")
    if x is None or y is None:
        raise fields.omission(position, f"`position` has no `{'x' if x is None else 'y'}`; give both `x` and `y`")
    return x * units.metres, y * units.metres


def _pattern(value: str | int) -> Pattern:
    return tuple(Pattern)[value - 1] if isinstance(value, int) else Pattern(value)


def _patterns(fields: Fields) -> tuple[Pattern, ...]:
    allowed = {_pattern(value) for value in fields.values("patterns") if value != "all"}
    return tuple(pattern for pattern in Pattern if pattern in allowed or not allowed)


def _flows(fields: Fields, key: str) -> Approaches[float] | None:
    return _by_movement(fields, key, lambda path: float(fields.value(*path, default=0.0)))


def _by_movement(fields: Fields, key: str, read: Callable[[tuple[str, str, str]], T]) -> Approaches[T] | None:
    if not fields.value(key):
        return None
    return Approaches(
        *(
            Turns(*(read((key, approach, turn)) for turn in ("through", "left", "right")))
            for approach in APPROACHES
        )
    )
