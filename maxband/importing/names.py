"""Streets' names, as they are compared."""

import re

from maxband.wording import one_line

_SHORT = {"avenue": "ave", "av": "ave", "boulevard": "blvd", "drive": "dr", "freeway": "fwy", "highway": "hwy"}
_SHORT |= {"lane": "ln", "parkway": "pkwy", "place": "pl", "road": "rd", "street": "st"}
KINDS_OF_STREET = frozenset(_SHORT.values())
ALL_KINDS = KINDS_OF_STREET | {"circle", "court", "crescent", "loop", "square", "terrace", "trail", "way"}
QUARTERS = frozenset(("north", "south", "east", "west", "northeast", "northwest", "southeast", "southwest"))
QUARTERS |= {"n", "s", "e", "w", "ne", "nw", "se", "sw"}


def plain_name(name: str, *, without_kind: bool = False) -> str:
    """The same for `Rural Road` and `rural rd.`; `without_kind`, also for `Rural`."""
    words = [_SHORT.get(word, word) for word in re.findall(r"[^\s.,]+", one_line(name).casefold())]
    return " ".join(words[:-1] if without_kind and len(words) > 1 and words[-1] in KINDS_OF_STREET else words)


def without_quarter(name: str) -> str:
    """`East Main Street` and `Main Street NW` are Main Street. `West Street` and `Avenue N` stay as they are."""
    words = one_line(name).split()
    # In `N Street NW` and `East Avenue S`, the single letter is the name.
    for end in (0, -1) if words and len(words[-1]) == 1 else (-1, 0):
        rest = words[1:] if end == 0 else words[:-1]
        if rest and plain_name(words[end]) in QUARTERS and plain_name(" ".join(rest)) not in ALL_KINDS:
            words = rest
    return " ".join(words)
