"""The key `assumed`: values that stand in for a signal's until they are given, and the findings of those left."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from maxband.read.streets.assumed_times import assume_times
from maxband.read.streets.assuming_signal import AssumingSignal, given_words
from maxband.read.streets.drafts import Draft
from maxband.scenario.intersections import Turn
from maxband.wording import listed

_FORMS = ("splits", "rings", "green")
_PHASING = ("splits", "rings", "orders", "phases")


def with_assumed(drafts: list[Draft], across: Turn) -> list[Draft]:
    """What one signal gives for an intersection or a controller replaces what another assumes for it."""
    if not any(fields.mapping.get("assumed") for draft in drafts for fields in draft.signals):
        return drafts
    arteries = [
        [AssumingSignal(own, draft.fields.mapping.get("directions")) for own in draft.signals] for draft in drafts
    ]
    meetings = _grouped([[signal] for signals in arteries for signal in signals], "id")
    for meeting in meetings:
        for signal in meeting:
            _assume_speed(signal)
            _assume_lanes(signal, meeting)
    for controller in _grouped(meetings, "controller"):
        assume_times(controller, across, renumbered=_assume_phasing(controller))
    return [
        replace(draft, signals=tuple(signal.fields for signal in signals))
        for draft, signals in zip(drafts, arteries, strict=True)
    ]


def _grouped(parts: list[list[AssumingSignal]], key: str) -> list[list[AssumingSignal]]:
    groups: dict[str | int, list[AssumingSignal]] = defaultdict(list)
    for i, part in enumerate(parts):
        groups[next(filter(None, (own.fields.mapping.text_of(key) for own in part)), i)] += part
    return list(groups.values())


def _assume_speed(signal: AssumingSignal) -> None:
    if (speed := signal.assumed.get("speed")) and not (signal.given("speed") or signal.given("travel_time")):
        signal.take("speed", speed)
        signal.note("assumed-speed", "the speed from the signal before is assumed.", "Give `speed`.")


def _assume_lanes(signal: AssumingSignal, meeting: Sequence[AssumingSignal]) -> None:
    """Approach by approach."""
    if (lanes := signal.assumed.get("lane_use")) is None:
        return
    given = {
        own.heading(w) for own in meeting for key in ("lane_use", "lanes") for w in given_words(own.given(key))
    }
    left = {word: own for word, own in given_words(lanes).items() if signal.heading(word) not in given}
    known = signal.given("lane_use")
    if left and (known is None or known.is_mapping):
        signal.take("lane_use", lanes.holding(left | given_words(known)))
        approaches = listed([word.replace("_", " ") for word in left])
        signal.note("assumed-lanes", f"the {approaches} lanes are assumed.", "Give `lane_use`.")


def _assume_phasing(controller: Sequence[AssumingSignal]) -> bool:
    """Returns whether assumed phase numbers have lost their meaning. Beside the real splits, they would pair those
    with the wrong movements."""
    given = {key for own in controller for key in (*_FORMS, *_PHASING) if own.given(key)}
    replaced = given if given.isdisjoint(_FORMS) else set(_PHASING)
    for signal in controller:
        if left := {key: own for key, own in signal.assumed.items() if key in _PHASING and key not in replaced}:
            for key, node in left.items():
                signal.take(key, node)
            advice = "Give the controller's `splits` and `phases`, or its `timing_sheet`."
            signal.note("assumed-phasing", "its phases are standard ones, and not the controller's.", advice)
    return "phases" in replaced and any("phases" in own.assumed for own in controller)
