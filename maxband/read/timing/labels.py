"""What a label or a heading of a timing sheet says of its figures: their phase, their time and their plan."""

import re
from functools import lru_cache
from typing import NamedTuple

from maxband.files.numbers import in_ascii, unit_named
from maxband.files.spelling import squashed
from maxband.read.timing.actuation import recall_label
from maxband.read.timing.headings import heading_of, is_remark, movement_served
from maxband.tables.footnotes import without_mark

_ROLES = {
    "plan": r"(timing|coord|coordination|tod)?(plan|pattern|dial|period)s?(no|num|number|name|id|#)?",
    "movement": r"(phase)?(movements?|direction|approach)",
    "phase": r"(nema|signal)?(phase|ph|ø|φ)(no|num|number|#)?",
    "label": r"(phase|movement|direction|interval|parameter|label|timing|setting|function|item|plan)+s?",
}
_PERIOD = (
    r"(?:am|pm|md|mid ?day|noon|off ?peak|inter ?peak|morning|evening|night|overnight|weekend|weekday|saturday"
    r"|sunday|school)(?: peak| plan)*"
)
_NUMBERED = r"(?:timing )?(?:plan|pattern|dial)(?!s\b) ?#? ?"
_PLAN = re.compile(rf"\b(?:{_NUMBERED}(?:[a-z]?\d+[a-z]?|[a-z]|free|{_PERIOD})|{_PERIOD})\b")
OF_A_CYCLE = ("offset", "cycle")
PASSED = "#"
_UNUSED = re.compile(
    r"(dynamic)?max(imum)?(green|grn|initial|gap|split|step)?(\d|i+)?|(min(imum)?)?gap|added?initial|redrevert"
    r"|(time|cars)(before|b4|to)reduc\w*|reduceby|dualentry|(non)?lock\w*|coord(inated)?(phases?)?|description"
)
"""Settings of a controller that a coordinated plan does not take from the sheet."""


class Label(NamedTuple):
    phase: str = ""
    key: str = ""
    """A signal's key by phase, `offset` or `cycle`; `movement`; or `PASSED` for what is not read."""
    plan: str = ""
    served: str = ""
    unit: str = ""
    ticked: str = ""
    """The recall for which a tick stands."""

    def under(self, heading: "Label") -> "Label":
        """A row's label with its column's heading."""
        both = Label(*(own or other for own, other in zip(self, heading, strict=True)))
        # The unit in a phase's heading is its split's.
        unit = self.unit if self.key not in ("", "splits") else both.unit
        return both._replace(key=PASSED if heading.key == PASSED else both.key, unit=unit)

    def __str__(self) -> str:
        parts = (self.phase and f"phase {self.phase}", self.served, self.key, self.plan and f"plan {self.plan}")
        return "passed over" if self.key == PASSED else ", ".join(filter(None, parts))


def role_of(heading: str) -> str:
    """What a column of labels names, by its heading. Empty for any other."""
    word = squashed(in_ascii(heading))
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, word[:40])), "")


def plan_words(name: str) -> tuple[str, ...]:
    """`Plan 01` is `1`, and `AM Peak` is `AM`."""
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"\b(off|inter|mid)[ -]", r"\1", in_ascii(name)))
    own = [word.lstrip("0") or "0" for word in words if word not in ("timing", "plan", "pattern", "dial", "peak")]
    return tuple(own or words or [name])


def names_plan(title: str) -> bool:
    """And nothing else, as `School Road` and `Timing Plan Sheet` do."""
    plain = re.sub(r"[_:-] ?", " ", in_ascii(title))
    return bool(re.fullmatch(rf"({_NUMBERED}(\d+|[a-z]|{_PERIOD})|{_PERIOD})( hour| timings?| splits?)?", plain))


@lru_cache(maxsize=4096)
def label_of(text: str, *, numbers_plans: bool = False, lenient: bool = False) -> Label | None:
    """None if it is not known. With `lenient`, a controller's other settings are known, and are not read."""
    text = without_mark(text)
    if is_remark(text) or (lenient and _UNUSED.fullmatch(squashed(text.partition("(")[0]))):
        return Label(key=_key_of(text) or PASSED)
    if (ticked := recall_label(text)) is not None:
        return Label(key="recall", ticked=ticked)
    if role_of(text) == "movement":
        return Label(key="movement")
    plain = re.sub(r"[_-]", " ", in_ascii(text))
    if numbers_plans and (numbered := re.fullmatch(r"(?:splits? ?)?(\d{1,3})", plain)):
        return Label(plan=numbered[1])
    plan = " ".join(_PLAN.findall(plain))
    if not (rest := re.sub(r"\( *\)", "", _PLAN.sub("", plain)).strip(" :,") if plan else text):
        return Label(plan=text)
    plan = plan.upper() if len(plan) == 2 else plan
    if numbers_plans and rest.isdigit():
        return Label(plan=text)
    heading = heading_of(rest)
    match heading.path:
        case ("current", "offset" | "cycle" as key):
            return Label(key=key, plan=plan, unit=heading.unit)
        case (key, phase) if heading_of(f"{key} Ø{phase}").path == heading.path:
            return Label(phase, key * (key != "splits"), plan, heading.served, heading.unit)
    if served := movement_served(rest):
        return Label(plan=plan, served=served)
    if plan and (unit := unit_named(rest.strip("()"))):
        return Label(plan=plan, unit=unit)
    key = _key_of(rest)
    return Label(key=key, plan=plan, unit=heading.unit) if key else None


def _key_of(text: str) -> str:
    return ".".join((heading_of(f"{text} Ø2").path or ())[:-1])
