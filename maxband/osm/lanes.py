"""The lanes and turn bays of an approach, from its arrows and its count of lanes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from maxband.osm.legs import Arm

_STOP_LINE = 10.0
"""Metres from the junction's node."""
_LETTERS = {"left": "L", "sharp_left": "L", "right": "R", "sharp_right": "R", "through": "T"}
_SLIGHT = {"slight_left": "L", "slight_right": "R"}


@dataclass(frozen=True)
class MappedLanes:
    lanes: tuple[str, ...]
    """From left to right, each with its letters of `LTR`."""
    assumed: bool
    bays: dict[str, float] = field(default_factory=dict)
    """Metres, by the turn's letter."""

    @property
    def turns(self) -> set[str]:
        return set("".join(self.lanes))

    def allowing(self, turns: Iterable[str]) -> "MappedLanes":
        """With a lane for turns that are made, though the map has none."""
        missing = set(turns) - self.turns
        return replace(self, lanes=_with(self.lanes, missing), assumed=True) if missing else self


def lanes_of(arm: Arm, exits: Collection[str], barred: Collection[str], across: str) -> MappedLanes:
    """By their letters, `exits` are the turns that have a road to take, `barred` those that would go against a
    one-way road, and `across` is that across traffic."""
    near = [step.back for step in arm.near]
    if painted := next(filter(None, (step.road.arrows(step.forward) for step in near)), None):
        # Before a diamond's first signal, the arrows are for the turn at its second.
        early = {arrow for arrow, turn in _LETTERS.items() if turn in barred and turn != "T" and "T" in exits}
        arrows = [{"through" if arrow in early else arrow for arrow in own} for own in painted]
        lanes = _marked(arrows, exits, across)
        if all("LTR".index(left[-1]) <= "LTR".index(right[0]) for left, right in pairwise(lanes)):
            bays = {turn: bay for turn in "LR" if turn in lanes and "T" in exits and (bay := _bay(arm, turn))}
            is_guess = "T" not in exits and len(exits) > 1 and not all(own & _LETTERS.keys() for own in arrows)
            return MappedLanes(lanes, is_guess or arrows != painted, bays)
    count = next(filter(None, (step.road.lanes(step.forward) for step in near)), None)
    unmarked = [{""}] * (count or 1)
    if across in exits and "T" in exits and any(step.road.has_middle_lane for step in near):
        unmarked = [{"left"}, *unmarked] if across == "L" else [*unmarked, {"right"}]
    return MappedLanes(_marked(unmarked, exits, across), assumed=count is None or len(exits) > 1)


def _marked(arrows: list[set[str]], exits: Collection[str], across: str) -> tuple[str, ...]:
    """A lane with no arrow goes straight on, and at the edge also takes a turn that has no lane."""
    lanes = []
    for i, own in enumerate(arrows):
        letters = {_LETTERS[arrow] for arrow in own if arrow in _LETTERS}
        letters |= {_SLIGHT[arrow] if _SLIGHT[arrow] in exits else "T" for arrow in own if arrow in _SLIGHT}
        nearest = "TLR" if 2 * i < len(arrows) - 1 else "TRL"
        unmarked = across if "reverse" in own else next((turn for turn in nearest if turn in exits), "T")
        lanes.append(_in_order(letters or {unmarked}))
    edges = {"L": arrows[0], "R": arrows[-1]}
    is_open = {
        turn for turn, own in edges.items() if turn in exits and not own & (_LETTERS.keys() | _SLIGHT.keys())
    }
    return _with(tuple(lanes), is_open - set("".join(lanes)))


def _with(lanes: tuple[str, ...], turns: Collection[str]) -> tuple[str, ...]:
    last_left = max((i for i, lane in enumerate(lanes) if "L" in lane), default=0)
    places = {"L": 0, "T": last_left, "R": len(lanes) - 1}
    return tuple(
        _in_order({*lane, *(turn for turn in turns if places[turn] == i)}) for i, lane in enumerate(lanes)
    )


def _in_order(letters: Collection[str]) -> str:
    return "".join(letter for letter in "LTR" if letter in letters)


def _bay(arm: Arm, turn: str) -> float | None:
    """As far back as the turn has a lane to itself. None where that goes on out of sight."""
    begun = False
    for metres, step in arm.marked():
        arrows = step.road.arrows(not step.forward) or []
        has_lane = any(
            {(_LETTERS | _SLIGHT).get(arrow) for arrow in own - {"reverse"}} == {turn} for own in arrows
        )
        if begun and not has_lane:
            return max(metres - _STOP_LINE, _STOP_LINE)
        begun |= has_lane
    return None
