"""Build the arteries. What is at fault gets a harmless stand-in, so that the rest can still be checked."""

from dataclasses import replace

from maxband.read.directions import direction_names
from maxband.read.drafts import Draft
from maxband.read.fields import Fields, attempt, written
from maxband.read.signals import Setting, build_link, build_signal
from maxband.scenario.directions import DIRECTIONS, both
from maxband.scenario.types import Artery, GivenSplits, Link, Signal

STAND_IN = Signal("", GivenSplits(both(1.0)))
"""Never red and tied to nothing, so it can cause no further problem."""
_STAND_IN_LINK = Link(both(1.0), both(1.0))


def build_artery(draft: Draft, setting: Setting) -> Artery:
    fields = draft.fields
    attempt(_require_signals, draft)
    one_way = attempt(lambda: bool(fields.value("one_way")))
    # While `one_way` is in doubt, nothing is asked of the inbound direction.
    setting = replace(setting, one_way=one_way is not False)
    signals = [
        attempt(build_signal, signal, name, setting) or STAND_IN
        for signal, name in zip(draft.signals, draft.signal_names, strict=True)
    ]
    if draft.signals:
        attempt(_refuse_first_distance, draft)
    links = [attempt(build_link, signal, setting) or _STAND_IN_LINK for signal in draft.signals[1:]]
    artery = Artery(
        name=draft.name,
        signals=tuple(signals),
        links=tuple(links),
        one_way=setting.one_way,
        direction_names=attempt(direction_names, fields, setting.one_way),
        origin=fields.origin(),
    )
    return attempt(_with_options, artery, fields) or artery


def _with_options(artery: Artery, fields: Fields) -> Artery:
    ratio, weight = fields.value("ratio", default=1.0), fields.value("weight", default=1.0)
    return replace(
        artery,
        ratio=1.0 if ratio == "volumes" else ratio,
        weight=1.0 if weight == "volumes" else weight,
        ratio_from_volumes=ratio == "volumes" and not artery.one_way,
        weight_from_volumes=weight == "volumes",
        speed_change=fields.value("speed_change", default=0.1),
        sections=fields.value("sections", default=1),
    )


def _require_signals(draft: Draft) -> None:
    fields, given = draft.fields, draft.fields.node("signals")
    if not draft.signals:
        raise fields.omission(given, "there are no `signals`; list two or more, or name a CSV table")
    if given and len(draft.signals) == 1:
        raise fields.fault(given, "there is only one signal, and a band needs two; add one, or remove the artery")


def _refuse_first_distance(draft: Draft) -> None:
    """It betrays distances measured to the next signal, or from an origin, which would give a wrong plan."""
    first = draft.fields.mapping.items_of("signals")[0]
    fields = draft.signals[0].about(first, draft.signals[0].subject)
    for node in (fields.way(d, "distance") for d in DIRECTIONS):
        if node and node.value:
            message = f"`distance` is {written(node)}, but the first signal has no link before it"
            raise fields.fault(node, f"{message}; remove it, and measure each from the previous signal")
