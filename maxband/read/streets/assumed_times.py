"""Assumed clearances, minimums and pedestrian times, for the phases that are given none."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maxband.files.numbers import phase_named
from maxband.read.document.merge import overlay, written_times
from maxband.read.document.tree import COUNTED, FAULTY, Node, plain
from maxband.read.streets.approaches import STANDARD_PHASES
from maxband.read.streets.assuming_signal import AssumingSignal, given_words
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import Turn
from maxband.scenario.intervals import CALCULATED, INTERVAL_WORDS, PED_TIME_KEYS
from maxband.wording import listed

_TIMES = {
    key: INTERVAL_WORDS.get(key, "minimum green") for key in ("yellow", "all_red", "min_green", *PED_TIME_KEYS)
}
_TURNS = {"L": "left", "T": "through", "R": "right"}


class _Served(NamedTuple):
    """What a phase serves, as far as the keys show before the controller is built."""

    phase: str
    """Empty with `green`."""
    turn: str | None
    """Through if it serves any, and else the turn across traffic before the other."""
    headings: frozenset[int | None]
    has_crossing: bool = True

    @property
    def is_arrow(self) -> bool:
        return self.turn in ("left", "right")


def assume_times(controller: Sequence[AssumingSignal], across: Turn, *, renumbered: bool) -> None:
    """Phase by phase, so that a time given for some phases leaves none of the others without one."""
    phases = list(_phases(controller, across))
    lacking = {key: [own for own in phases if _lacks(own, key, controller)] for key in _TIMES}
    partly = {
        key for key in _TIMES for own in controller if own.given(key) or key in given_words(own.given("current"))
    }
    for signal in controller:
        words = {}
        for key in (key for key in _TIMES if key in signal.assumed):
            times = _stand_ins(signal.assumed[key], key, lacking[key], renumbered)
            left = [own for own in lacking[key] if own.phase in times or not all(map(str.isdigit, times))]
            if left or any(own.value is FAULTY for own in times.values()):
                for other in (own for own in controller if own is signal or key not in own.assumed):
                    _lay_under(other, key, times)
                numbers = [own.phase for own in left if own.phase and key in partly]
                which = f" (phase{'s' * (len(numbers) > 1)} {listed(numbers)})" if numbers else ""
                words[key] = _TIMES[key] + which
        if words:
            detail = f"its {listed(list(words.values()))} {'are' if len(words) > 1 else 'is'} assumed."
            by_phase = ", by the phase's number; 0 where it has none" if partly & words.keys() else ""
            signal.note("assumed-clearances", detail, f"Give {listed([f'`{key}`' for key in words])}{by_phase}.")


def _stand_ins(assumed: Node, key: str, lacking: Sequence[_Served], renumbered: bool) -> dict[str, Node]:
    times = _by_phase(assumed)
    if renumbered and times:
        longest = max(times.values(), key=lambda own: own.value if isinstance(own.value, float) else 0.0)
        times = {"other": longest} | {w: own for w, own in times.items() if not w.isdigit()}
        # The stem of a T has only turns, so its phase would count as an arrow, and have no crossing.
        times |= {own.phase: longest for own in lacking if own.phase and own.is_arrow and key in PED_TIME_KEYS}
    return times


def _by_phase(node: Node | None) -> dict[str, Node]:
    return {"other": node} if node and not node.is_mapping else given_words(node)


def _lay_under(signal: AssumingSignal, key: str, times: dict[str, Node]) -> None:
    """As the remotest of all values, since the nearest wins however vague it is."""

    def remote(node: Node) -> Node:
        value = {word: remote(own) for word, own in node.value.items()} if node.is_mapping else node.value
        return node._replace(value=value, layer=COUNTED)

    given = signal.given(key)
    if given is None or given.value is not FAULTY:
        merged = {word: remote(own) for word, own in times.items()}
        for word, own in _by_phase(given).items():
            merged[word] = overlay(merged[word], own, key) if word in merged and own.value == CALCULATED else own
        signal.take(key, (given or next(iter(times.values()))).holding(merged), as_own=False)


def _lacks(served: _Served, key: str, controller: Sequence[AssumingSignal]) -> bool:
    """In doubt it does: a stand-in displaces nothing that is given."""
    if key in PED_TIME_KEYS and not served.has_crossing:
        return False
    has_crosswalk = key in PED_TIME_KEYS and any(
        _given_to(served, "crosswalk", controller, to_all=not served.is_arrow)
    )
    to_all = has_crosswalk or not (served.is_arrow and key in PED_TIME_KEYS)
    passed_over = key in PED_TIME_KEYS and not has_crosswalk and any(own.given("crosswalk") for own in controller)
    return all(passed_over and time == CALCULATED for time in _given_to(served, key, controller, to_all=to_all))


def _given_to(
    served: _Served, key: str, controller: Sequence[AssumingSignal], *, to_all: bool
) -> Iterator[object]:
    """For the plan or for today. With `to_all`, also what is meant for all phases."""
    for signal in controller:
        sides: set[str] = {d for d in DIRECTIONS if signal.heading(d) in served.headings}
        if not served.phase and not sides and served.headings:
            continue  # With `green`, each artery's block has its own times.
        words = {served.turn or ("through" if key in ("yellow", "all_red") else "cross")}
        if to_all:
            words |= {*(sides or {"cross"}), "other"}
        # An artery's defaults are for its own phases, unless its signal describes the controller.
        takes_defaults = sides or len(controller) == 1 or signal.given("splits") or signal.given("rings")
        given, today = signal.given(key), given_words(signal.given("current")).get(key)
        for path, node in (((key,), given), ((key,), given and written_times(given)), (("current", key), today)):
            for word, time in _by_phase(node).items():
                is_for_it = word in words and (takes_defaults or signal.fields.is_own(*path, word))
                has_it = not time.is_mapping or given_words(time).keys() >= (sides or set(DIRECTIONS))
                if has_it and (is_for_it or phase_named(word) == served.phase):
                    yield time.value


def _phases(controller: Sequence[AssumingSignal], across: Turn) -> Iterator[_Served]:
    for signal in (own for own in controller if own.given("green")):
        for heading in map(signal.heading, DIRECTIONS):
            yield _Served("", "through", frozenset({heading}))
            for turn in (turn for turn in ("left", "right") if signal.given(turn)):
                yield _Served("", turn, frozenset({heading}), has_crossing=False)
        if not signal.given("id") or len(controller) == 1:
            yield _Served("", "through", frozenset())
    yield from _numbered_phases(controller, across.value)


def _numbered_phases(controller: Sequence[AssumingSignal], across: str) -> Iterator[_Served]:
    owner = next((own for own in controller if own.given("splits") or own.given("rings")), None)
    if owner is None:
        return
    splits, rings = given_words(owner.given("splits")), owner.given("rings")
    names = [word for word, split in splits.items() if split.value]
    names = names or re.findall(r"\w+", str(plain(rings)) if rings else "")
    movements = [own for signal in controller for own in _movements(signal)]
    stems = {
        own.heading(word)
        for own in controller
        for word, lanes in given_words(own.given("lane_use")).items()
        if "T" not in str(lanes.value).upper()
    }
    throughs = {phase for phase, turn, _ in movements if turn == "through"}
    for name in dict.fromkeys(filter(None, map(phase_named, names))):
        turns = {turn for phase, turn, _ in movements if phase == name}
        side = next((side for side, pair in STANDARD_PHASES.items() if name in set(pair)), None)
        if turn := next((own for own in ("through", across, *sorted(turns)) if own in turns), None):
            headings = frozenset(heading for phase, own, heading in movements if (phase, own) == (name, turn))
            yield _Served(name, turn, headings, has_crossing=turn == "through" or headings <= stems)
        elif side and int(name) % 2 and throughs <= set("2468"):
            yield _Served(name, across, frozenset({owner.heading(side)}), has_crossing=False)
        elif side and not movements:
            yield _Served(name, "through", frozenset({owner.heading(side)}))
        else:
            yield _Served(name, None, frozenset())


def _movements(signal: AssumingSignal) -> Iterator[tuple[str, str, int | None]]:
    """The phase, turn and heading of each that `phases` names. An overlap stands for its phases."""
    overlaps = {phase_named(word): own for word, own in given_words(signal.given("overlaps")).items()}

    def names(node: Node) -> list[str]:
        return [str(own.value) for own in (node.value if isinstance(node.value, list) else [node])]

    for word, node in given_words(signal.given("phases")).items():
        for turn, own in (given_words(node) or {_TURNS.get(word[2:3], "left"): node}).items():
            for name in names(own):
                for phase in names(overlaps[name]) if name in overlaps else [name]:
                    yield phase, turn, signal.heading(word)
