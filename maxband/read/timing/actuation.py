"""A phase's recall and force-off, in the words and marks of timing sheets."""

import re

from maxband.files.numbers import in_ascii, parse_quantity
from maxband.files.spelling import means_nothing, squashed
from maxband.scenario.controllers import Recall

_RECALLS = {
    # A soft recall acts only while no other phase has a call, and a coordinated phase holds without any.
    Recall.NONE: "none|no|off|soft|sf|coord|coordinated",
    Recall.MIN: "c?min|minimum|mn|veh|vehicle",
    Recall.PED: "peds?|pedestrian|pd",
    Recall.MAX: "c?max|maximum|mx",
}
_LABEL = re.compile(r"(?:phase)?(\w*?)(?:recalls?|rcall|rcl)(?:mode|type)?")
_TICKED = re.compile(r"[xy1✓✔√•●*]|yes|on|true")
_UNTICKED = re.compile(r"[n0.]|no|off|false")


def recall_label(text: str) -> str | None:
    """What a tick means under such a label: `min` for `Min Recall`, empty for `Recall`. None for others."""
    if not (found := _LABEL.fullmatch(squashed(text[:40]))):
        return None
    return _named(found[1]) if found[1] else ""


def recall_in(text: str, ticked: str, phase: str) -> Recall | None:
    """None if it is not understood. Makers number the recalls differently, so a number is none of them."""
    text = in_ascii(text)
    if not text or means_nothing(text) or _UNTICKED.fullmatch(text):
        return Recall.NONE
    if ticked and (_TICKED.fullmatch(text) or text == phase):
        return Recall(ticked)
    words = re.findall(r"\w+|[^\w\s,+&/-]", re.sub(r"\bc-|recall|\band\b", " ", text))
    named = [own for word in words if (own := _named(word))]
    return strongest(named) if words and len(named) == len(words) else None


def strongest(recalls: list[Recall]) -> Recall:
    return max(recalls, key=list(Recall).index)


def force_off_in(text: str) -> str:
    """Empty for a point in the cycle, which follows from the splits."""
    return "" if parse_quantity(text) else "floating" if squashed(text) == "float" else text


def _named(word: str) -> Recall | None:
    return next((recall for recall, pattern in _RECALLS.items() if re.fullmatch(pattern, word)), None)
