"""Compass words, such as `eastbound` and `NB`."""

import re

from maxband.files.spelling import TURNS, squashed
from maxband.scenario.intersections import COMPASS
from maxband.wording import nearest

_OPPOSITES = {"north": "south", "east": "west", "n": "s", "e": "w"}
_OPPOSITES |= {back: forth for forth, back in _OPPOSITES.items()}
_COMPASS = re.compile(r"((north|south)([ -]?(east|west))?|east|west)([ -]?(bound|wards?))?|([ns][ew]?|[ew])b?")
_MOVEMENT = re.compile(r"(.{2,20})[ _.-]([a-z]+)|([nsew][bew])([ltr])")


def compass_heading(name: str) -> int | None:
    """`Eastbound` and `EB` give 90, in degrees clockwise from north. None for what is not a compass word."""
    if not name.isascii() or not _COMPASS.fullmatch(name.lower()):
        return None
    letters = "".join(word[0] for word in re.findall(_points(name), name.lower())).upper()
    return COMPASS[letters.ljust(2, "B")]


def _points(name: str) -> str:
    return "north|south|east|west" if len(name) > 3 else "[nsew]"


def opposite_name(name: str) -> str | None:
    """`Eastbound` gives `Westbound` and `NB` gives `SB`. None for what is not a compass word."""
    if not name.isascii() or not _COMPASS.fullmatch(name.lower()):
        return None

    def turned(match: re.Match[str]) -> str:
        word = _OPPOSITES[match[0].lower()]
        return word.upper() if match[0].isupper() else word.title() if match[0].istitle() else word

    return re.sub(_points(name), turned, name, flags=re.IGNORECASE)


def approach_named(word: str) -> str | None:
    """`Northbound` and `N/B` as `NB`."""
    heading = compass_heading(squashed(word))
    return next((name for name, own in COMPASS.items() if own == heading), None)


def may_be_a_leg(word: str) -> bool:
    """`north`, unlike `northbound` or `NB`, may as well be a side of the intersection."""
    name = approach_named(word)
    return name is not None and squashed(word) != name.lower() and not squashed(word).endswith(("b", "bound"))


def movement_named(word: str) -> str | None:
    """`nbl`, `NB LT` and `northbound left` as `NBL`. Not `NBLT`, which may be a lane that two movements share."""
    match = _MOVEMENT.fullmatch(word.strip().lower())
    way, turn = (match[1] or match[3], match[2] or match[4]) if match else ("", "")
    approach = approach_named(way)
    return approach + TURNS[turn][0].upper() if approach and turn in TURNS else None


def nearest_compass_word(word: str) -> str | None:
    """`sothbound` is as near to `outbound` as a slip can be, and that may be the opposite way."""
    close = nearest(word, ("northbound", "southbound", "eastbound", "westbound", "outbound", "inbound"))
    return close if close and compass_heading(close) is not None else None
