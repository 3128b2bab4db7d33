"""A phase's times as they are written, and those that `calculated` stands for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from maxband.read.document.fields import Fields, Unusable
from maxband.read.document.tree import COUNTED
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Phase
from maxband.scenario.intervals import CALCULATED, PED_TIME_KEYS, IntervalMethod, Intervals, PhaseGeometry
from maxband.timing.intervals import approach_speed, calculated_intervals, clearing_speed
from maxband.wording import listed


class Stated(NamedTuple):
    """Where a signal gives a phase one of its values."""

    remoteness: tuple[bool, int]
    fields: Fields
    path: tuple[str, ...]
    by_name: bool = False
    borrowed: bool = False
    """It is the outbound through's clearance, for want of one of its own."""

    @property
    def value(self) -> Any:
        return self.fields.value(*self.path)

    @property
    def is_for_all(self) -> bool:
        return self.path[1:] in ((), ("other",))

    @property
    def is_assumed(self) -> bool:
        return self.remoteness[1] == COUNTED

    def fault(self, message: str, *, omission: bool = False) -> Unusable:
        report = self.fields.omission if omission else self.fields.fault
        return report(self.fields.mapping.descend(self.path), message)


def with_intervals(
    phase: Phase,
    planned: Mapping[str, Stated],
    today: Mapping[str, Stated],
    entries: Sequence[Entry],
    stand_in: PhaseGeometry,
) -> Phase:
    """The plan keeps a time that is given only for today. A lump with no inputs clears as `stand_in` does."""
    stated = {**today, **planned}
    walked = (own.value for given in (planned, today) for key, own in given.items() if key in PED_TIME_KEYS)
    if not phase.geometry.crosswalk and all(time in (0, CALCULATED) for time in walked):
        stated = _without_crossing(stated, entries)
    times: dict[str, Any] = {key: float(own.value) for key, own in stated.items() if own.value != CALCULATED}
    calculated: dict[str, float] = {}
    if asked := [key for key in stated if key not in times]:
        if (method := entries[0].setting.intervals) is None:
            raise Unusable
        written = Intervals(**{key: times.get(key, 0.0) for key in Intervals._fields if key not in asked})
        own, spare = (calculated_intervals(method, of, written).known for of in (phase.geometry, stand_in))
        calculated = {key: own[key] for key in asked if key in own}
        times |= {
            key: spare[key] for key in asked if key in spare and stated[key].path[-1] != "cross"
        } | calculated
        if faults := [_missing(method, phase, key, stated[key]) for key in asked if key not in times]:
            raise faults[0]
    before = Intervals(**{key: float(own.value) for key, own in today.items() if key in stated})
    phase = replace(phase, **times, calculated=tuple(calculated), today=before)
    if 0 < phase.walk < phase.leading_walk:
        message = (
            f"{phase.subject} has a `walk` of {phase.walk:g} s and a `leading_walk` of {phase.leading_walk:g} s"
        )
        raise stated["walk"].fault(f"{message}; the leading walk is the start of the walk, so give the whole walk")
    return phase


def _without_crossing(stated: Mapping[str, Stated], entries: Sequence[Entry]) -> dict[str, Stated]:
    """Where the scenario says which phases have a crossing, what is meant for all those passes over the others."""

    def has(*keys: str) -> bool:
        return any(entry.fields.node(key) for entry in entries for key in keys)

    def is_passed_over(key: str, own: Stated) -> bool:
        if key == "leading_walk":
            return own.is_for_all and has("crosswalk", *PED_TIME_KEYS)
        return key in PED_TIME_KEYS and own.value == CALCULATED and not own.by_name and has("crosswalk")

    return {key: own for key, own in stated.items() if not is_passed_over(key, own)}


def _missing(method: IntervalMethod, phase: Phase, key: str, stated: Stated) -> Unusable:
    clearings = phase.geometry.clearings
    speed_of = approach_speed if key == "yellow" else clearing_speed
    slow = [own.movement for own in clearings if speed_of(method, own) is None]
    if key in PED_TIME_KEYS:
        lacks = "it has no `crosswalk`; give its length"
    elif not clearings:
        lacks = "no movement is known for it; name one in `phases`"
    elif slow:
        lacks = f"no speed is known for {listed(slow)}; give the artery's `speed_limit` or the `cross_speed_limit`"
    else:
        unmeasured = [own.movement for own in clearings if own.distance is None]
        lacks = f"no distance is known for {listed(unmeasured)}; give its `clearing_distance`"
    message = f"the `{key}` of {phase.subject} cannot be calculated, since {lacks}, or write the time"
    return stated.fault(message, omission=True)
