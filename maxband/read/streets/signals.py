"""A signal's own values, and the link that leads to it, in metres and seconds."""

from dataclasses import replace

from maxband.read.document.fields import Fields, Unusable, attempt, written
from maxband.read.document.tree import Node
from maxband.read.streets.cycle import within_cycle
from maxband.read.streets.entries import Entry, Setting
from maxband.scenario.directions import Both, Direction, both, each
from maxband.scenario.types import Duration, Link
from maxband.scenario.units import Units

_FASTEST = 200 / 3.6


def build_link(fields: Fields, setting: Setting) -> Link:
    distance = attempt(_measure, fields, "distance", setting)
    dwell = fields.both("dwell")
    dwell = both(dwell.outbound) if setting.one_way else dwell
    speed = _running_speed(fields, setting, distance, dwell)
    if distance is None:
        raise Unusable
    link = Link(
        distance,
        speed,
        fields.value("speed_tolerance", default=0.1),
        dwell=dwell,
        pinned_speed=_pinned_speed(fields, setting),
    )
    return _within_limit(link, fields, setting) if fields.node("speed_limit") else link


def _within_limit(link: Link, fields: Fields, setting: Setting) -> Link:
    limit = _measure(fields, "speed_limit", setting)
    for d in setting.directions:
        if (node := fields.way(d, "pinned", "speed")) and (link.pinned_speed[d] or 0.0) > limit[d] + 1e-9:
            raise fields.fault(node, f"the pinned speed of {written(node)} is above `speed_limit`; lower it")
    return replace(
        link,
        speed=each(lambda d: min(link.speed[d], limit[d])),
        speed_limit=Both(*limit),
        lowered=any(link.speed[d] > limit[d] + 1e-9 for d in setting.directions),
    )


def _pinned_speed(fields: Fields, setting: Setting) -> Both[float | None]:
    def speed(direction: Direction) -> float | None:
        node, units = fields.way(direction, "pinned", "speed"), setting.units
        if node is None or units is None or direction not in setting.directions:
            return None
        return float(node.value * units.metres_per_second)

    return each(speed)


def _running_speed(
    fields: Fields, setting: Setting, distance: Both[float] | None, dwell: Both[float]
) -> Both[float]:
    """Of `speed` and `travel_time`, the one given nearer to hand counts."""

    def nearness(key: str, direction: Direction) -> tuple[bool, int]:
        return fields.remoteness(key, direction) if fields.node(key, direction) else fields.remoteness(key)

    def speed(direction: Direction) -> float:
        time, given = fields.way(direction, "travel_time"), fields.way(direction, "speed")
        if time and given and nearness("travel_time", direction) == nearness("speed", direction):
            raise fields.fault(
                time, "`speed` and `travel_time` are both given, and each fixes the other; keep one"
            )
        if not time or (given and nearness("speed", direction) < nearness("travel_time", direction)):
            return _measure(fields, "speed", setting, direction)[direction]
        if distance is None:
            raise Unusable
        if distance[direction] > _FASTEST * (time.value - dwell[direction]):
            less = f", less {dwell[direction]:g} s of `dwell`," if dwell[direction] else ""
            message = f"`travel_time` of {written(time)}{less} is too short for the distance"
            raise fields.fault(time, f"{message}; give the seconds from stop line to stop line, stops included")
        return float(distance[direction] / (time.value - dwell[direction]))

    has_inbound = fields.way("inbound", "speed") and not fields.node("travel_time")
    return both(speed("outbound")) if setting.one_way and not has_inbound else each(speed)


def _measure(fields: Fields, key: str, setting: Setting, only: Direction | None = None) -> Both[float]:
    """A link's distance, speed or speed limit. A one-way artery needs only the outbound one."""
    given, units = fields.node(key), setting.units
    if given is None:
        way_out = (
            "give the distance from the previous signal" if key == "distance" else "give it here or in `defaults`"
        )
        raise fields.omission(None, f"`{key}` is missing; {way_out}")
    if units is None:
        raise Unusable
    scale = units.metres if key == "distance" else units.metres_per_second

    def measure(direction: Direction) -> float:
        node = fields.way(direction, key)
        if setting.one_way and direction == "inbound" and not (node and node.value):
            return measure("outbound")
        if node is None:
            raise fields.omission(given, f"`{key}` has no `{direction}`; add it, or give one value for both")
        if not node.value:
            message = (
                f"`distance` is {written(node)}, which only the first signal may have; give the distance from"
            )
            way_out = f"the previous signal, at least 1 {units.distance} even for two stop lines side by side"
            raise fields.fault(node, f"{message} {way_out}")
        return float(node.value * scale)

    return both(measure(only)) if only else each(measure)


def queue_clearance(entry: Entry) -> Both[Duration]:
    """An estimate from volumes needs the neighbours, so it is filled in with the artery."""
    nodes = each(lambda d: entry.fields.way(d, "queue_clearance"))
    given = (None if node and node.value == "volumes" else node for node in nodes)
    return Both(*(within_cycle(entry.fields, "queue_clearance", node, entry.setting.cycle) for node in given))


def position_of(fields: Fields, units: Units | None) -> tuple[float, float] | None:
    position: Node | None = fields.node("position")
    if position is None or units is None:
        return None
    x, y = fields.value("position", "x"), fields.value("position", "y")
    if x is None and y is None and (fields.node("position", "lat") or fields.node("position", "lon")):
        return None
    if x is None or y is None:
        raise fields.omission(position, f"`position` has no `{'x' if x is None else 'y'}`; give both `x` and `y`")
    return x * units.metres, y * units.metres
