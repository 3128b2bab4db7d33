"""How messages repeat, list and correct the words that users write."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


def shown(text: str, most: int = 60) -> str:
    """A user's text as a message may repeat it: short, and with nothing that a terminal would act on."""
    short = text if len(text) <= most else text[:most] + "…"
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in short)


def one_line(text: str) -> str:
    """A name with each run of spaces, line breaks and control codes made one space."""
    text = unicodedata.normalize("NFC", text)
    return " ".join("".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in text).split())


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


def nearest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(word.casefold()[:100], by_folded, n=1, cutoff=0.7)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Sequence[str]) -> str:
    """The way out of a name that matches nothing."""
    if close := nearest(word, known[:300]):
        return f"did you mean `{shown(close)}`?"
    names = [f"`{shown(name)}`" for name in dict.fromkeys(known)]
    return f"choose from {', '.join(names[:8])}{', …' if len(names) > 8 else ''}" if names else "there are none"


def how_signals_run(actuated: Iterable[bool]) -> str:
    """From whether each controller is, to follow "estimates for"."""
    kinds = set(actuated)
    return (
        "fixed times"
        if True not in kinds
        else "actuated and fixed-time signals"
        if False in kinds
        else "actuated signals"
    )


def by_name(items: Iterable[T], name: Callable[[T], str]) -> dict[tuple[str, int], T]:
    """Namesakes, such as two intersections with one cross street, are told apart by their order."""
    seen: Counter[str] = Counter()
    keyed = {}
    for item in items:
        seen[own := name(item)] += 1
        keyed[own, seen[own]] = item
    return keyed
