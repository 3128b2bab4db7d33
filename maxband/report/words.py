"""The report's names for directions, phases, sequences and offset references."""

import re
from typing import Literal

from maxband.scenario.directions import DIRECTIONS, Direction
from maxband.scenario.types import Artery, OffsetReference, Signal
from maxband.timing.types import SignalTiming

Movement = Literal["through", "left"]

REFERENCES = {
    OffsetReference.FIRST_GREEN: "start of the first through green",
    OffsetReference.LATER_GREEN: "start of the later through green",
    OffsetReference.YELLOW: "start of the first through yellow",
    OffsetReference.SPLIT_END: "end of the first through split to end",
}

_COMPASS = re.compile(r"(north|south)?(east|west)?(?:bound|wards?)?|([ns])?([ew])?b?")


def compass(artery: Artery, direction: Direction) -> str:
    """N, NE, E and so on where the direction is named for a point of the compass, or else nothing."""
    match = _COMPASS.fullmatch(re.sub(r"[\s-]", "", artery.direction_name(direction).lower()))
    return "".join(part[0].upper() for part in match.groups() if part) if match else ""


def short_direction(artery: Artery, direction: Direction) -> str:
    """EB, NB and so on, or else Out and In. It is never a user's text, so a drawing can hold it."""
    points = [compass(artery, d) for d in DIRECTIONS]
    if compass(artery, direction) and points[0] != points[1]:
        return compass(artery, direction) + "B"
    return "Out" if direction == "outbound" else "In"


def phase_numbers(signal: Signal, direction: Direction, movement: Movement) -> tuple[int, ...]:
    if signal.phases is None:
        return ()
    return signal.phases[direction].through if movement == "through" else signal.phases[direction].left


def cross_phase_numbers(signal: Signal) -> tuple[int, ...]:
    if signal.phases is None:
        return ()
    turns = [signal.phases.cross(d) for d in DIRECTIONS]
    own = {n for d in DIRECTIONS for n in signal.phases[d].through + signal.phases[d].left}
    return tuple(sorted({n for turn in turns for n in turn.through + turn.left} - own))


def phase_label(numbers: tuple[int, ...]) -> str:
    return "Ø" + "+".join(map(str, numbers)) if numbers else ""


def has_fixed_sequence(signal: Signal) -> bool:
    return signal.splits is not None and signal.splits.inbound_lag is not None


def sequence(artery: Artery, signal: Signal, timing: SignalTiming) -> str:
    """The pattern's name where both lefts have a phase; with one, only what that left does."""
    turning = [d for d in DIRECTIONS if timing.left[d]]
    if timing.pattern is None or not turning:
        return "fixed" if has_fixed_sequence(signal) else "–"
    if len(turning) == 2:
        return timing.pattern.value
    return f"{short_direction(artery, turning[0])} left {'lags' if timing.pattern.lags(turning[0]) else 'leads'}"
