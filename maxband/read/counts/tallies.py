"""What a figure counts, from the headings over it and the labels beside it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from maxband.files.compass import compass_heading
from maxband.files.sheets import Cell
from maxband.read.counts import words
from maxband.read.counts.words import BIKES, DERIVED, MIXED, PEOPLE, TOTAL, NamedApproach, bearing_of
from maxband.scenario.intersections import COMPASS
from maxband.tables.layout import is_ignored
from maxband.wording import listed, shown

SUM, LEFT_OUT = "(sum)", "(left out)"
UNKNOWN = "?"
"""It starts the name of a class that may or may not be of motor vehicles."""
_NO_APPROACH = re.compile(r"unassigned|unknown|unclassified|other")
_LIKE_A_MOVEMENT = re.compile(r"[nsew]b(?!ike)\w+|[nsew][ltr]b")
_LEAVING = re.compile(r"^to\b|\b(exiting|departing|departures?|leaving)\b")
_NOT_ADDED = {
    SUM: "a total, to check the others",
    DERIVED: "worked out from the others, and passed over",
    BIKES: "bicycles, left out",
    LEFT_OUT: "left out",
}
_BY_ANGLE = {0: "T", 90: "R", 180: "U", 270: "L"}
_WAY_OUT = (
    "write `Northbound` or `From South` and so on over each approach's first turn, or headings such as `NBL`"
)


class Tally(NamedTuple):
    """No two figures of an interval may count the same."""

    approach: str
    """For pedestrians, the one whose leg they cross."""
    turn: str
    kind: str
    """A class of motor vehicles, which is empty if none is named; or who else is counted; or `SUM`."""
    scope: str = ""
    """The class that a sheet, a title or a line's label names."""
    part: str = ""
    """What else tells figures apart: a turn on red, or the heading of what is not added."""
    column: int = 0
    """Where nothing else does."""

    @property
    def movement(self) -> str:
        return self.approach + self.turn

    @property
    def is_motor(self) -> bool:
        return self.kind not in (SUM, LEFT_OUT, DERIVED, PEOPLE, BIKES)

    def __str__(self) -> str:
        if self.kind == PEOPLE:
            return f"pedestrians across the leg of {self.approach}"
        if self.is_motor:
            kind = "" if self.kind.startswith(UNKNOWN) else self.kind.strip("()")
            return " ".join(filter(None, [self.movement, kind, "on red" * ("red" in self.part)]))
        return _NOT_ADDED[self.kind]


class Unclear(Exception):
    """A cell needs a meaning, or `arms` their sides. Without a cell, the whole column does."""

    def __init__(self, cell: Cell | None, message: str, arms: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.cell, self.message, self.arms = cell, message, arms


class Stack(NamedTuple):
    own: Sequence[Cell]
    """Cells of which every word must be known: the turn, the class below it, a line's movement."""
    over: Sequence[Cell]
    """Cells that may be streets' names, the nearest first."""
    group: Cell | None
    """The one of those that stands in the row or the column of approaches."""
    is_stated: bool = False
    """The layout gives it a meaning, so it is not to be left out for want of one."""


def tally_of(stack: Stack, scope: str, arms: Mapping[str, str]) -> Tally:
    """Raises `Unclear`."""
    cell, heading = stack.own[0], " ".join(cell.text for cell in stack.own)
    if ignored := [own for own in (*stack.own, *stack.over) if is_ignored(own.text)]:
        return Tally("", "", LEFT_OUT, scope, ignored[0].text)
    said = {own: words.by_compass(words.plain_words(own.text), arms) for own in (*stack.own, *stack.over)}
    texts = {own: text for own, (text, _) in said.items()}
    own = " ".join(words.own_words(texts[c]) for c in stack.own).strip()
    kinds = {c: words.class_in(words.own_words(texts[c])) for c in stack.own}
    kinds |= {c: words.only_class(words.own_words(texts[c])) for c in stack.over}
    turns, found = words.turns_in(own), set(kinds.values())
    if not turns and set(map(kinds.get, stack.own)) != {TOTAL}:
        above = [words.own_words(texts[c]) for c in stack.over]
        turns = next(filter(None, (words.turns_in(text) for text in above if not words.unknown_in(text))), turns)
    if DERIVED in (*found, scope):
        return Tally("", "", DERIVED, scope, heading)
    if mixed := next((c for c, kind in kinds.items() if kind == MIXED), None):
        message = f"`{shown(mixed.text)}` names motor vehicles together with people or bicycles"
        raise Unclear(mixed, f"{message}; say which of them its figures are")
    others = [c.text for c, kind in kinds.items() if kind in (PEOPLE, BIKES)]
    if others or scope in (PEOPLE, BIKES):
        tally = _not_motor(stack, texts, own, turns, rides=BIKES in (*found, scope))
        return tally._replace(scope=scope, part=tally.part or "".join(others[:1]))
    bearing = next(filter(None, (bearing_of(texts[c]) for c in stack.own)), None)
    if unknown := [arm for c in (stack.own if bearing else said) for arm in said[c][1]]:
        message = f"it is not known on which side of the intersection arm {listed(sorted(set(unknown)))} lies"
        raise Unclear(cell, f"{message}; give the arms in a layout, or headings such as `NBL`", unknown)
    named = " ".join(sorted(found - {"", TOTAL}))
    group = texts[stack.group] if stack.group else ""
    if not turns and (TOTAL in found or not own):
        approach = bearing or bearing_of(group)
        return Tally(approach.approach if approach else "", "", SUM, named or scope, heading)
    if not turns and not (bearing or bearing_of(group) or _LIKE_A_MOVEMENT.match(own) or stack.is_stated):
        return Tally("", "", LEFT_OUT, scope, heading)
    if len(turns) != 1 or words.unknown_in(own):
        odd = next((c for c in stack.own[::-1] if words.unknown_in(words.own_words(texts[c]))), cell)
        if odd is not cell and len(turns) == 1:
            raise Unclear(odd, f"`{shown(odd.text)}` is not known to be motor vehicles; say what it counts")
        raise Unclear(cell, f"the heading `{shown(heading)}` is not one left, through, right or U-turn; rename it")
    turn = min(turns)
    if not bearing and stack.group and not bearing_of(group):
        if words.only_class(group) == TOTAL or group.endswith("total"):
            return Tally("", turn, SUM, named or scope, f"{stack.group.text} {heading}")
        if _NO_APPROACH.fullmatch(group):
            return Tally("", turn, LEFT_OUT, scope, stack.group.text)
    for upper in stack.over:
        if words.others_beside_streets(texts[upper]) and not words.names_vehicles(texts[upper]):
            message = (
                f"`{shown(upper.text)}` may mean that people or bicycles are counted here; say what it counts"
            )
            raise Unclear(upper, message)
    way = (bearing or _approach(stack, texts)).approach
    if not (turn := _letter(way, turn)):
        raise Unclear(
            cell, f"`{shown(heading)}` is at a skew, so it is not clear which turn it is; name its movement"
        )
    part = "red" if words.ON_RED & set(own.split()) else ""
    if scope.startswith(UNKNOWN):
        return Tally(way, turn, scope, scope, part + (named or TOTAL * (TOTAL in found)))
    kind = named or (scope if scope not in ("", TOTAL) else TOTAL if TOTAL in (*found, scope) else "")
    return Tally(way, turn, kind, scope, part)


def _not_motor(stack: Stack, texts: Mapping[Cell, str], own: str, turns: set[str], *, rides: bool) -> Tally:
    """Under an approach, pedestrians are those who cross its leg. So they are under a bare `North`."""
    bare = re.sub(rf"^({words.BARE_POINT.pattern})\b", r"from \1", re.sub(r"^peds? |^pedestrians? ", "", own))
    bearing = next(filter(None, (bearing_of(texts[c]) for c in stack.own)), None) or bearing_of(bare)
    is_clear = not set(words.unknown_in(words.own_words(bare))) - {"cross"}
    try:
        way = (bearing or _approach(stack, texts)).approach
    except Unclear:
        way = ""
    if way and is_clear and not turns and not rides:
        return Tally(way, "", PEOPLE, part=" ".join(cell.text for cell in stack.own))
    return Tally(way, _letter(way, min(turns, default="")), BIKES if rides else LEFT_OUT)


def _letter(approach: str, turn: str) -> str:
    """Of a turn that may be given by the heading in which it leaves. Empty if that is at a skew."""
    return _BY_ANGLE.get((int(turn) - COMPASS[approach]) % 360, "") if approach and turn.isdigit() else turn


def _approach(stack: Stack, texts: Mapping[Cell, str]) -> NamedApproach:
    if stack.group and bearing_of(texts[stack.group]):
        others = [(other, upper) for upper in stack.over if (other := bearing_of(texts[upper]))]
        surest = min(other.doubt for other, _ in others)
        ways = {other.approach: (other, upper) for other, upper in others if other.doubt == surest}
        way, upper = next(iter(ways.values()))
        # `I-5 NB Ramp` under `East` is a street's name, and `To I-5 NB` an exit.
        points = (compass_heading(texts[c]) for c in stack.over if words.BARE_POINT.fullmatch(texts[c]))
        is_across = any(point is not None and (point - COMPASS[way.approach]) % 180 for point in points)
        if way.doubt and (is_across or _LEAVING.search(texts[upper])):
            raise Unclear(upper, f"`{shown(upper.text)}` may not be the way in which traffic arrives; {_WAY_OUT}")
        if len(ways) == 1:
            return way
        both = " and ".join(f"`{shown(upper.text)}`" for _, upper in ways.values())
        raise Unclear(stack.group, f"{both} stand over one column, but are different approaches; mend one")
    bare = [upper for upper in stack.over if words.BARE_POINT.fullmatch(texts[upper])]
    if (heading := stack.group or next(iter([*bare, *stack.over]), None)) is None:
        raise Unclear(stack.own[0], f"the turn `{shown(stack.own[0].text)}` stands under no approach; {_WAY_OUT}")
    fault = (
        "could be where traffic comes from or where it heads"
        if heading in bare
        else "does not say which way traffic heads"
    )
    raise Unclear(heading, f"`{shown(heading.text)}` {fault}; {_WAY_OUT}")
