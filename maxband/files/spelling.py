"""How words are compared, and the other words that people use for keys and keywords."""

import re

from maxband.files.numbers import in_ascii

_SEPARATORS = re.compile(r"[\s_./\-‐-―\u200b\ufeff]+")
_CURLY_QUOTED = re.compile(r"[“„‟”«]([^“„‟”«»]*)[”“»]|[‘‚](.*)[’‘]")
_NOTHING = re.compile(r"-{1,3}|n/?a|n\.a\.?")


def _meanings(words_by_meaning: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in words_by_meaning.items() for word in words.split()}


OTHER_SIGNAL_KEYS = _meanings(
    {
        "name": "intersection intersectionname junction signal signalname crossstreet sidestreet street location",
        "id": "signalid intersectionid",
        "node": "intid nodeid",
        "distance": "spacing length dist linklength linkdistance signalspacing distancefromprevious",
        "station": "sta stationing chainage cumulativedistance cumulative milepost",
        "speed": "designspeed linkspeed progressionspeed",
        "speed_limit": "postedspeed postedspeedlimit",
        "dwell": "dwelltime",
        "green": "split coordinatedsplit coordsplit mainstreetsplit mainstreetgreen",
        "yellow": "amber yellowtime yellowchange yellowclearance yellowclear yellowclr yelclr yel",
        "all_red": "redclearance redclear redclr allredtime allredclearance ar",
        "min_green": "minimumgreen mininitial minimuminitial greenmin mingrn",
        "min_split": "minimumsplit splitmin",
        "walk": "walktime pedwalk pedestrianwalk",
        "ped_clearance": "fdw flashingdontwalk flashdontwalk pedclear pedclr pedestrianclearance "
        "pedestrianclear pedchange pedestrianchange",
        "leading_walk": "lpi leadingpedinterval leadingpedestrianinterval",
        "passage": "passagetime ext extension vehext vehextension vehicleextension unitextension gapext",
        "queue_clearance": "queue",
        "volumes": "volume vol flow count",
        "capacities": "capacity saturationflow satflow",
    }
)
"""A table's heading may be one of these. In YAML they are answered with the key."""

OTHER_KEYWORDS = _meanings(
    {
        "first-green": "ts2 nemats2 ts2firstgreen ts21stgreen 1stgreen lead leadgreen startoffirstgreen "
        "beginoffirstgreen beginningoffirstgreen",
        "later-green": "ts1 nemats1 lag laggreen lastgreen startoflastgreen",
        "yellow": "170 type170 amber startofyellow beginofyellow beginningofyellow beginyellow startyellow "
        "yellowstart endofgreen endgreen endgrn",
        "split-end": "endofsplit endsplit",
    }
)
"""Controllers' names for the offset references. Those that differ between makers are left out."""

TURNS = _meanings({"left": "left l lt", "through": "through thru t th", "right": "right r rt"})

_TO_NEXT = "a row has the link from the previous signal, so move each value one signal on, and call it `distance`"
_NO_SPLIT = "`green` and `splits` take the whole split, so add yellow and all-red, and give it as one of those"
_TODAYS_ORDER = "today's order of the lefts is `current.pattern`, in words such as `lead-lag`"
ADVICE = {
    "intergreen": "give it as `yellow` and `all_red`, which together last from the end of one green to the next",
    "clearance": "give it as `yellow` and `all_red`",
    "redamber": "count it in the `all_red` of the phase before, since no vehicle may move in it",
    "red": "the red clearance is `all_red`; the rest of the red follows from the splits",
    "dontwalk": "did you mean `ped_clearance`?",
    "stages": "give their order as `rings`, such as `A B C`, and their lengths as `splits`",
    "maxgreen": "a coordinated plan has no maximum; give the split as `green` or `splits`",
    "maxsplit": "a coordinated plan has no maximum; give the split as `green` or `splits`",
    "greentime": _NO_SPLIT,
    "effectivegreen": _NO_SPLIT,
    "distancetonext": _TO_NEXT,
    "distancenext": _TO_NEXT,
    "nextdistance": _TO_NEXT,
    "sequence": _TODAYS_ORDER,
    "leadlag": _TODAYS_ORDER,
    "pattern": f"{_TODAYS_ORDER}, and the orders that may be chosen are `patterns`",
}
"""For words whose nearest key means something else."""


def squashed(word: str) -> str:
    """What keys and keywords are compared by, so that `All Red` is `all_red`."""
    return _SEPARATORS.sub("", word).casefold()


def folded(name: str) -> str:
    """What users' own names are compared by, where none matches to the letter."""
    return " ".join(name.casefold().split())


def unquoted(text: str) -> str:
    """Without the curly quotes that a word processor makes of straight ones."""
    match = _CURLY_QUOTED.fullmatch(text.strip())
    return (match[1] or match[2] or "") if match else text


def means_nothing(text: str) -> bool:
    """`-` or `N/A`."""
    return _NOTHING.fullmatch(in_ascii(text)) is not None
