"""What the words of a count's headings mean."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from maxband.files.compass import compass_heading
from maxband.scenario.intersections import APPROACH_NAMES

STREET = (
    r"(?:street|st|road|rd|avenue|ave|av|boulevard|blvd|drive|dr|way|parkway|pkwy|path|trail|lane|ln|route|highway"
    r"|hwy|freeway|fwy|expressway|expy|pike|bypass|bridge|place|pl|court|ct|terrace|crescent|circle|plaza|square)"
)
STREET_NAME = re.compile(rf"\b\w+ {STREET}\b")
_POINT = r"(?:north|south)(?: ?(?:east|west))?|east|west"
BARE_POINT = re.compile(rf"{_POINT}|[ns][ew]|[nsew]")
_APPROACHES = (
    # Each with the angle from its compass word to the direction of travel. The surest comes first.
    (re.compile(rf"\b({_POINT}|[nsew]) ?(?:bound|bnd)\b(?: approach)?"), 0),
    (re.compile(rf"\bfrom (?:the )?({_POINT}|[nsew])\b(?! {STREET}\b)(?: leg\b)?"), 180),
    (re.compile(r"\b([nsew]b|[ns][ew](?=b\b)|[ns][ew](?= (?:l|t|r|u|lt|th|rt|ut)\b))b?\b(?: approach)?"), 0),
    (re.compile(rf"\b({_POINT}|[nsew]) (?:leg|arm|approach|appr|side|(?=crosswalk))\b(?! {STREET}\b)"), 180),
)
_JOINED = re.compile(r"\b([nsew]b|[ns][ew]b?)(lt?|th?|rt?|ut?|rtor|left|thru|through|right|uturn)\b")
_ARM = rf"(?:(?:arm|leg) )?({_POINT}|[a-hnsw]|[1-6])(?: (?:arm|leg))?"
_ROUTE = re.compile(rf"\b(?:from )?{_ARM} to (?:the )?{_ARM}\b|^([a-h]) ([a-h])\b")
_LONE_ARM = re.compile(r"\b(?:(to|from) (?:arm |leg )?|arm |leg )([a-h1-6])\b")
_EXIT = re.compile(rf"\bto (?:the )?({_POINT}|[nsew])\b(?! {STREET}\b)(?: leg\b| arm\b)?")
_TURNS = {
    **dict.fromkeys(("l", "lt", "lft", "left", "lefts"), "L"),
    **dict.fromkeys(("t", "th", "thr", "thru", "through", "straight", "str", "ahead"), "T"),
    **dict.fromkeys(("r", "rt", "rgt", "right", "rights", "rtor", "ror"), "R"),
    **dict.fromkeys(("u", "ut", "uturn", "uturns"), "U"),
    **{f"exit{heading}": str(heading) for heading in APPROACH_NAMES},
    "exitunknown": "?",
}
ON_RED = frozenset(("rtor", "ror", "red"))
_ONE_WORD = [
    (re.compile(rf"\b(?:{pattern})\b"), word)
    for pattern, word in (
        (r"m c|m ?cycles?|motor (?:cycle|bike)s?", "motorcycles"),
        (r"p c|p ?cycles?|pcl|(?:pedal|push) (?:cycle|bike|cyclist)s?", "bikes"),
        (r"(?:on|in) road", "on"),
        (r"light (?:goods|trucks?|commercials?)", "lgv"),
        (r"heavy (?:goods|trucks?)", "hgv"),
        (r"medium (?:goods|trucks?)", "mediums"),
        (r"(?:single unit|rigid)(?: trucks?)?|su trucks?", "rigids"),
        (r"(?:articulated|artics?|semis?|tractor trailers?)(?: trucks?)?", "articulated"),
        (r"passenger cars?", "cars"),
        (r"work vans?", "vans"),
        (r"pick ?up trucks?", "pickups"),
        (r"(?:number|no) of", "count"),
        (r"ogv ([12])", r"ogv\1"),
        (r"([nsew])x", r"\1 leg crosswalk"),
    )
]
_VEHICLES = r"veh|vehs|vehicles?|motor|motori[sz]ed"
_FILLERS = re.compile(rf"turns?|turning|movements?|{_VEHICLES}|vol|volumes?|counts?|flow|qty|and|on|in|red")
CARS = re.compile(r"cars?|lights?|autos?|passenger|pc|lv|unshifted")
LIGHT = re.compile(rf"{CARS.pattern}|lgvs?|vans?|taxis?|pickups?|motorcycles?|motorbikes?|mcl?")
BUSES = re.compile(r"psvs?|bus|buses|busses|coach|coaches")
HEAVY = re.compile(
    rf"{BUSES.pattern}|trucks?|heavy|heavies|hv|ht|hgvs?|ogv\d?|mgvs?|mediums?|articulated|rigids|goods|lorry|lorries"
)
_PEOPLE = re.compile(r"p|peds?|pedestrians?|people")
_CROSSING = re.compile(r"crosswalks?|xwalk|crossings?|c?cw")
_BIKES = re.compile(r"bikes?|bicycles?|bicyclists?|cyclists?|cycles?")
_DERIVED = re.compile(r"pcus?|pces?|pct|percent|phf|rolling|hourly|hour|hr|cumulative|peak")
_TOTAL = re.compile(r"(?:sub)?totals?|tot|ttl|sum|all|combined|app|int")
_KNOWN = (_FILLERS, LIGHT, HEAVY, _PEOPLE, _CROSSING, _BIKES, _DERIVED, _TOTAL)

TOTAL, DERIVED, PEOPLE, BIKES, MIXED = "(total)", "(derived)", "(pedestrians)", "(bicycles)", "(mixed)"


class NamedApproach(NamedTuple):
    doubt: int
    """0 where the heading says nothing else. A street's name, such as `I-5 NB Ramp`, has the most."""
    approach: str
    """By the direction of travel, such as `NB`."""
    before: str
    after: str


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:300])).lower()
    text = re.sub("->|[>→]", " to ", re.sub(r"\b([nsew])/b\b", r"\1b", text).replace("%", " pct "))
    words = " ".join(re.findall(r"[^\W_]+", text))
    for pattern, word in _ONE_WORD:
        words = pattern.sub(word, words)
    return _JOINED.sub(
        lambda found: found[0] if found[0] == "set" and words != "set" else f"{found[1]} {found[2]}", words
    )


def by_compass(words: str, arms: Mapping[str, str]) -> tuple[str, list[str]]:
    """`a to c` as a leg and the heading by which it is left. Then the arms whose sides are not known."""
    unknown: list[str] = []

    def side(arm: str) -> str:
        is_lettered = re.search(r"\b[a-dfgh1-6]\b", words) and len(arm) == 1
        if arm not in arms and (is_lettered or not BARE_POINT.fullmatch(arm)):
            unknown.append(arm.upper())
            return "north"
        return arms.get(arm, arm)

    text = _ROUTE.sub(lambda m: f"from {side(m[1] or m[3])} to {side(m[2] or m[4])}", words)
    if text == words:
        text = _LONE_ARM.sub(lambda m: f"{m[1] or 'from'} {side(m[2])}", words)
    return _EXIT.sub(lambda m: f"exit{'unknown' if unknown else compass_heading(m[1])}", text), unknown


def bearing_of(words: str) -> NamedApproach | None:
    """`Southbound`, `From North` and `North Leg` are all `SB`. A bare `North` could be either way, and is None."""
    for doubt, (pattern, angle) in enumerate(_APPROACHES, 1):
        if found := next(reversed(list(pattern.finditer(words))), None):
            approach = APPROACH_NAMES[((compass_heading(found[1]) or 0) + angle) % 360]
            before, after = words[: found.start()].strip(), words[found.end() :].strip()
            return NamedApproach(doubt if before or after else 0, approach, before, after)
    return None


def own_words(words: str) -> str:
    """Without the approach, and without a street's name before it."""
    if not (bearing := bearing_of(words)):
        return re.sub(r"^[nsew]([ltru])$", r"\1", words)
    before = bearing.before
    if unknown_in(before):
        before = last if class_in(last := before.split()[-1]) in (PEOPLE, BIKES) else ""
    return f"{before} {bearing.after}".strip()


def turns_in(words: str) -> set[str]:
    """Each as its letter, or as the heading in which it leaves."""
    return {_TURNS[word] for word in words.split() if word in _TURNS}


def unknown_in(words: str) -> list[str]:
    return [word for word in words.split() if word not in _TURNS and not any(p.fullmatch(word) for p in _KNOWN)]


def motor_in(words: str) -> str:
    return " ".join(word for word in words.split() if LIGHT.fullmatch(word) or HEAVY.fullmatch(word))


def others_in(words: str) -> set[str]:
    """Who is named that is no motor vehicle."""
    kinds = {PEOPLE: _PEOPLE, BIKES: _BIKES}
    found = {kind for kind, pattern in kinds.items() if any(map(pattern.fullmatch, words.split()))}
    return found or ({PEOPLE} if any(map(_CROSSING.fullmatch, words.split())) else set())


def others_beside_streets(words: str) -> set[str]:
    """`Bike Path` may be a street, but a bike lane is none."""
    return others_in(STREET_NAME.sub("", re.sub(r"\b(p|c?cw|crossings?|lane|ln)\b", "", words)))


def names_vehicles(words: str) -> bool:
    return bool(motor_in(words) or re.search(rf"\b({_VEHICLES})\b", words))


def class_in(words: str) -> str:
    """A class of motor vehicles in its own words, or one of the constants. Empty if none is named."""
    if others := others_in(words):
        return MIXED if motor_in(words) else PEOPLE if PEOPLE in others else BIKES
    if any(map(_DERIVED.fullmatch, words.split())):
        return DERIVED
    return motor_in(words) or (TOTAL if any(map(_TOTAL.fullmatch, words.split())) else "")


def only_class(words: str) -> str:
    """For a heading that could also be a street's name, such as `Bike Path`."""
    return "" if unknown_in(words) or turns_in(words) else class_in(words)
