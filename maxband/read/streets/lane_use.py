"""An approach's lanes one by one, as in `L LT T TR`."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from maxband.files.numbers import in_ascii
from maxband.read.document.fields import Fields, written
from maxband.read.document.tree import Node
from maxband.read.streets.approaches import Frame
from maxband.scenario.intersections import Approach, Way
from maxband.scenario.lanes import lane_owner
from maxband.wording import shown

Lanes = tuple[tuple[Way, ...], ...]
"""From left to right, each with the movements that may use it."""

_MOST_LANES = 12
_LETTERS = r"U|L2?|T|R2?"


def lane_use(frames: Sequence[Frame], volumes: Mapping[Way, Node]) -> dict[Approach, Lanes]:
    """An artery's own approaches are as its signal has them, here or in `lanes`, and others as the first has."""
    counted = {way.approach for frame in frames for way in frame.stated("lanes") if _takes(frame, way.approach)}
    given = [
        (frame, approach, word) for frame in frames for approach, word in frame.approach_words("lane_use").items()
    ]
    found: dict[Approach, Lanes] = {}
    for frame, approach, word in sorted(given, key=lambda item: not _takes(*item[:2])):
        if approach not in found and (_takes(frame, approach) or approach not in counted):
            fields = frame.entry.fields
            node = fields.mapping.descend(("lane_use", word))
            found[approach] = lanes = _lanes(fields, node, frame.ways(word))
            _refuse_laneless(fields, node, lanes, volumes)
            _refuse_other_counts(frame, word, node, lanes)
    return found


def own_lanes(lanes: Lanes, way: Way) -> int:
    return sum(lane_owner(lane) == way for lane in lanes)


def _takes(frame: Frame, approach: Approach) -> bool:
    return any(frame.route[d].approach == approach for d in frame.entry.setting.directions)


def _is_one_lane(word: str) -> bool:
    """`LT` or `L/T`. `LTTR` and `L/TR` are likelier several lanes than one."""
    letters = re.findall(_LETTERS, word)
    return len(set(letters)) == len(letters) and word in (mark.join(letters) for mark in ("", "/", "+"))


def _lanes(fields: Fields, node: Node, ways: Mapping[str, Way]) -> Lanes:
    words = re.findall(r"[^\s,;|]+", re.sub(r" *[+] *", "+", in_ascii(node.value).upper())) or [node.value]
    if odd := [word for word in words if not _is_one_lane(word)]:
        way_out = "write each with the letters U, L2, L, T, R and R2, and a space between lanes, as in `L LT T TR`"
        raise fields.fault(node, f"`{shown(odd[0])}` in `lane_use` is not one lane; {way_out}")
    if len(words) > _MOST_LANES:
        raise fields.fault(node, f"`lane_use` gives an approach {len(words)} lanes; the most is {_MOST_LANES}")
    lanes = tuple(tuple(way for own, way in ways.items() if own in re.findall(_LETTERS, word)) for word in words)
    for left, right in pairwise(lanes):
        if left[-1].degrees > right[0].degrees:
            message = f"in `lane_use` {written(node)} the {left[-1].turn_words} crosses the {right[0].turn_words}"
            raise fields.fault(node, f"{message}; list the lanes from left to right, as a driver sees them")
    return lanes


def _refuse_laneless(fields: Fields, node: Node, lanes: Lanes, volumes: Mapping[Way, Node]) -> None:
    for way, volume in volumes.items():
        if volume.value and way.approach == lanes[0][0].approach and not any(way in lane for lane in lanes):
            message = f"the {way.words} has {volume.value:g} veh/h, but no lane in `lane_use` {written(node)}"
            raise fields.omission(node, f"{message}; add `{way.letters}` to one")


def _refuse_other_counts(frame: Frame, word: str, node: Node, lanes: Lanes) -> None:
    """`lane_use` overrides the `lanes` of defaults and bases. Any nearer to hand would be lost in silence."""
    fields = frame.entry.fields
    for way, path in frame.paths("lanes"):
        count = fields.node("lanes", *path)
        near = fields.remoteness("lanes", *path) <= fields.remoteness("lane_use", word)
        if count and near and way.approach == frame.approach(word) and count.value != own_lanes(lanes, way):
            message = f"`lanes` gives the {way.words} {count.value}, but `lane_use` has {written(node)}"
            raise fields.fault(count, f"{message}; describe that approach in `lane_use` alone")
