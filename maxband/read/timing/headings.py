"""The signal key that a table's heading stands for: `Spacing (ft)`, `NB Green`, `Ø2`, `Yellow 4`, `EBT`."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from maxband.files.compass import approach_named, may_be_a_leg, movement_named, nearest_compass_word
from maxband.files.numbers import in_ascii, unit_named
from maxband.files.spelling import ADVICE, OTHER_SIGNAL_KEYS, TURNS, squashed
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intervals import CROSSING_KEYS
from maxband.scenario.schema import BY_PHASE_KEYS, Schema, keys_of, signal_schema
from maxband.tables.footnotes import without_mark
from maxband.tables.layout import IGNORE
from maxband.wording import nearest, shown

Path = tuple[str, ...]

_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "no", "no#", "total", "sum", IGNORE)
_TABLE_WORDS: dict[str, Path] = {
    "position": ("station",),
    "splits": ("green",),
    **dict.fromkeys(("lat", "latitude"), ("position", "lat")),
    **dict.fromkeys(("lon", "lng", "longitude"), ("position", "lon")),
    **dict.fromkeys(("offset", "existingoffset", "todaysoffset"), ("current", "offset")),
    **dict.fromkeys(("cycle", "cyclelength"), ("current", "cycle")),
}
_BRACKETED = re.compile(r"[(\[]([^(\[\])]*)[)\]]")
_PHASE = re.compile(
    r"(?:(?:\b(?:phase|ph|p|stage)|[øφϕ∅]) ?#?|\b)0?([1-9]|1[0-6])\b|(?:\b(?:phase|stage)|[øφ]) ([a-z])\b"
)
_BY_MOVEMENT = ("volumes", "capacities", "lanes", "phases", "permitted", "clearing_distance")
_SPLIT_KEYS = {"through": "green", "left": "left", "right": "right"}


class Heading(NamedTuple):
    path: Path | None
    """None if it is unknown. A compass word in it is left for the interpreter, as in YAML."""
    unit: str = ""
    volume_path: Path | None = None
    """What a bare `NB Left` stands for among columns of counts."""
    served: str = ""
    """The movement in `Ø2 (WBT)`."""


def is_remark(text: str) -> bool:
    return text.startswith("#") or squashed(_without_unit(text[:200])[0]) in _REMARKS


def heading_of(text: str) -> Heading:
    text, unit = _without_unit(re.sub(r"(?<=\d)(?=[nsew]b)", " ", in_ascii(text[:200])))
    text = " ".join(
        re.sub(
            r"[()\[\]:,_./-]", " ", re.sub(r"['’]|\b([nsew])/b\b", lambda m: f"{m[1]}b" if m[1] else "", text)
        ).split()
    )
    if path := _key(text):
        return Heading(path, unit or ("mi" if squashed(text) == "milepost" else ""))
    if phase := _PHASE.search(text):
        return _by_phase((phase[1] or phase[2]).upper(), text.replace(phase[0], " ", 1), unit)
    return _by_direction(text, unit)


@lru_cache(maxsize=4096)
def path_of(text: str) -> Path:
    """Of a heading that may carry a footnote's mark. Empty if it is unknown."""
    return heading_of(without_mark(text)).path or ()


def unknown_column(text: str) -> str:
    return f"unknown column `{shown(text)}`; {way_out_of(text)} A heading that starts with # is skipped"


def movement_served(text: str, phase: str = "") -> str:
    """What a phase's label says that it serves. A bare `WB` is the through.

    `EBLT` is the left turn for an odd phase. Elsewhere it may be a left and a through together.
    """
    turns = "LT|RT|TH" if phase[-1:] in tuple("13579") else "RT|TH"
    text = re.sub(rf"^([NSEW]B)({turns})$", r"\1 \2", text, flags=re.IGNORECASE)
    approach = approach_named(text) if text[1:] else None
    return movement_named(text) or (f"{approach}T" if approach else "")


def way_out_of(text: str, *, of_phase: bool = False) -> str:
    """For an unknown heading, or the label of a row of phases' times."""
    bare = _without_unit(in_ascii(text[:200]))[0]
    words = re.findall(r"\w+", bare)
    if advice := ADVICE.get(squashed(bare)) or ("next" in words and ADVICE["distancetonext"]):
        return f"{advice}."
    if of_phase:
        return "a phase has `Split`, which includes its yellow and all-red, `Yellow`, `Red`, `Walk` and the like."
    if "crosswalk" in words:
        return "head it by the phase that it walks with, as in `Ø4 Crosswalk`."
    if _PHASE.search(re.sub(r"(?<=\d)(?=[nsew]b)", " ", bare)):
        return "by phase, write as in `Ø2` or `Ø2 (NBT)` for a split with its yellow and all-red, or `Ø2 Yellow`."
    if any(
        approach_named(word) or movement_named(word) or nearest_compass_word(word) for word in words if word[1:]
    ):
        return "by compass, write as in `NB Green (s)`, `NB Left (s)`, or `NBT` for a volume."
    close = nearest(bare, (".".join(path) for path in _schema_paths().values()))
    return f"did you mean `{close}`?" if close else "name it after a signal key."


@cache
def _schema_paths() -> dict[str, Path]:
    def paths(schema: Schema, path: Path) -> Iterator[Path]:
        for key, child in keys_of(schema).items():
            yield (*path, key)
            yield from paths(child, (*path, key))

    return {squashed("".join(path)): path for path in paths(signal_schema(), ())}


def _key(text: str) -> Path | None:
    word = squashed(text).replace("clearence", "clearance")
    return _TABLE_WORDS.get(word) or _schema_paths().get(squashed(OTHER_SIGNAL_KEYS.get(word, word)))


def _without_unit(text: str) -> tuple[str, str]:
    """`min` is a minimum here, except beside a travel time or a dwell."""
    last_word = re.search(r"(?:[ ,_]+(?:in )?|(?=%))([^ ,_]+)$", text)
    for match in (*_BRACKETED.finditer(text), *filter(None, [last_word])):
        unit = unit_named(match[1])
        if unit and (unit != "min" or re.search("travel|dwell", text)):
            return f"{text[: match.start()]} {text[match.end() :]}".strip(), unit
    return text, ""


def _by_phase(phase: str, text: str, unit: str) -> Heading:
    rest = text.strip().removeprefix("phase").strip()
    label = re.sub(r"\bsplits?\b", "", rest).strip()
    if not label or movement_served(label, phase):
        return Heading(("splits", phase), unit, served=movement_served(label, phase))
    key = ("all_red",) if rest == "red" else _key(rest)
    return Heading((*key, phase) if key and key[-1] in BY_PHASE_KEYS else None, unit)


def _by_direction(text: str, unit: str) -> Heading:
    side, turn, rest, spelt_out = "", "", [], True
    words = re.sub(r"(north|south|east|west) (bound)", r"\1\2", text).split()
    for word in words:
        if not side and not turn and (movement := movement_named(word)):
            side, turn, spelt_out = movement[:2], TURNS[movement[2].lower()], False
        elif not side and (named := word if word in DIRECTIONS else word[1:] and approach_named(word)):
            side = named
        elif not turn and word in TURNS:
            turn = TURNS[word]
        elif not (turn and word == "turn"):
            rest.append(word)
    key = ("phases",) if rest == ["phase"] else _key("".join(rest))
    if not (side or turn) or (rest and (key is None or len(key) > 1)):
        return Heading(None)
    sides = (side,) if side else ()
    movement_path = (side + turn[:1].upper(),) if side not in DIRECTIONS else (side, turn)
    name = key[0] if key else "green" if unit in ("s", "%") or not side else "volumes"
    if name in _BY_MOVEMENT:
        path = (name, *movement_path) if side and turn else None
        if path and spelt_out and not rest and not unit:
            return Heading(path if turn == "through" else (turn, side), unit, path)
        return Heading(path, unit)
    if name == "green":
        return Heading((_SPLIT_KEYS[turn or "through"], *sides), unit)
    if name in CROSSING_KEYS and any(may_be_a_leg(word) for word in words):
        return Heading(None)
    if name in BY_PHASE_KEYS:
        return Heading((name, *filter(None, [turn]), *sides), unit)
    takes_sides = "outbound" in keys_of(keys_of(signal_schema())[name])
    return Heading((name, side) if takes_sides and not turn else None, unit)
