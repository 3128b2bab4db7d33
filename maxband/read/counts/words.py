"""What the words of a count's headings mean."""

import re
import unicodedata
from typing import NamedTuple

from maxband.files.compass import compass_heading
from maxband.scenario.intersections import COMPASS

_NAMES = {heading: name for name, heading in COMPASS.items()}
_POINT = r"(?:north|south)(?: ?(?:east|west))?|east|west"
_APPROACHES = (
    # Each with the angle from its compass word to the direction of travel. The surest comes first.
    (re.compile(rf"\b({_POINT}|[nsew]) ?(?:bound|bnd)\b(?: approach)?"), 0),
    (re.compile(rf"\bfrom (?:the )?({_POINT}|[nsew])\b"), 180),
    (re.compile(r"\b([nsew]b|[ns][ew](?=b\b)|[ns][ew](?= (?:l|t|r|u|lt|th|rt|ut)\b))b?\b(?: approach)?"), 0),
    (re.compile(rf"\b({_POINT}|[nsew]) (?:leg|arm|approach)\b"), 180),
)
_JOINED = re.compile(r"\b([nsew]b|[ns][ew]b?)(lt?|th?|rt?|ut?|rtor|left|thru|through|right|uturn)\b")
_TURNS = {
    **dict.fromkeys(("l", "lt", "lft", "left", "lefts"), "L"),
    **dict.fromkeys(("t", "th", "thr", "thru", "through", "straight", "str", "ahead"), "T"),
    **dict.fromkeys(("r", "rt", "rgt", "right", "rights", "rtor", "ror"), "R"),
    **dict.fromkeys(("u", "ut", "uturn", "uturns"), "U"),
}
ON_RED = frozenset(("rtor", "ror", "red"))
_FILLERS = re.compile(
    r"turns?|turning|movements?|veh|vehs|vehicles?|motor|vol|volumes?|counts?|and|on|in|road|red"
)
LIGHT = re.compile(r"cars?|lights?|autos?|passenger|pc|lv")
_MOTOR = re.compile(
    rf"{LIGHT.pattern}|trucks?|heavy|heavies|hv|hgvs?|lgvs?|ogv\d?|psv|bus|buses|mediums?|articulated|single|unit"
    r"|goods|vans?|taxis?|motorcycles?|motorbikes?|mcl?|semis?|lorry|lorries"
)
_NOT_MOTOR = re.compile(
    r"p|peds?|pedestrians?|bikes?|bicycles?|bicyclists?|cyclists?|p?cycles?|pcl|crosswalks?|xwalk|c?cw"
)
_DERIVED = re.compile(r"pcus?|pces?|pct|percent|phf|rolling|hourly|hour|hr|cumulative|peak")
_TOTAL = re.compile(r"(?:sub)?totals?|tot|ttl|sum|all|combined|app|int")

TOTAL, NOT_MOTOR, DERIVED = "(total)", "(not motor)", "(derived)"


class NamedApproach(NamedTuple):
    doubt: int
    """0 where the heading says nothing else. A street's name, such as `I-5 NB Ramp`, has the most."""
    approach: str
    """By the direction of travel, such as `NB`."""
    before: str
    after: str


def plain_words(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text)).lower()
    text = re.sub(r"\b([nsew])/b\b", r"\1b", text).replace("%", " pct ")
    words = " ".join(re.findall(r"[^\W_]+", text))
    return _JOINED.sub(
        lambda found: found[0] if found[0] == "set" and words != "set" else f"{found[1]} {found[2]}", words
    )


def bearing_of(words: str) -> NamedApproach | None:
    """`Southbound`, `From North` and `North Leg` are all `SB`. A bare `North` could be either way, and is None."""
    for doubt, (pattern, angle) in enumerate(_APPROACHES, 1):
        if found := next(reversed(list(pattern.finditer(words))), None):
            heading = compass_heading(found[1]) or 0
            before, after = words[: found.start()].strip(), words[found.end() :].strip()
            return NamedApproach(doubt if before or after else 0, _NAMES[(heading + angle) % 360], before, after)
    return None


def turns_in(words: str) -> set[str]:
    return {_TURNS[word] for word in words.split() if word in _TURNS}


def unknown_in(words: str) -> list[str]:
    known = (_FILLERS, _MOTOR, _NOT_MOTOR, _DERIVED, _TOTAL)
    return [word for word in words.split() if word not in _TURNS and not any(p.fullmatch(word) for p in known)]


def class_in(words: str) -> str:
    """A class of motor vehicles in its own words, or one of the three constants. Empty if none is named."""
    each = words.split()
    for pattern, kind in ((_NOT_MOTOR, NOT_MOTOR), (_DERIVED, DERIVED)):
        if any(map(pattern.fullmatch, each)):
            return kind
    return " ".join(filter(_MOTOR.fullmatch, each)) or (TOTAL if any(map(_TOTAL.fullmatch, each)) else "")


def only_class(words: str) -> str:
    """For a heading that could also be a street's name, such as `Bike Path`."""
    return "" if unknown_in(words) or turns_in(words) else class_in(words)
