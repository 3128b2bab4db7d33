"""A phase's times as they are written, and those that `calculated` stands for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from maxband.read.document.fields import Fields, Unusable
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Phase
from maxband.scenario.intervals import CALCULATED, IntervalMethod, Intervals, PhaseGeometry
from maxband.timing.intervals import approach_speed, calculated_intervals, clearing_speed
from maxband.wording import listed

_PEDESTRIAN = ("walk", "ped_clearance")


class Stated(NamedTuple):
    """Where a signal gives a phase one of its values."""

    remoteness: tuple[bool, int]
    fields: Fields
    path: tuple[str, ...]
    by_name: bool = False

    @property
    def value(self) -> Any:
        return self.fields.value(*self.path)

    def fault(self, message: str, *, omission: bool = False) -> Unusable:
        report = self.fields.omission if omission else self.fields.fault
        return report(self.fields.mapping.descend(self.path), message)


def with_intervals(phase: Phase, stated: Mapping[str, Stated], entry: Entry, stand_in: PhaseGeometry) -> Phase:
    """A lump's clearances are on no sheet. Without inputs of its own, it clears as `stand_in` does."""
    times: dict[str, Any] = {key: float(own.value) for key, own in stated.items() if own.value != CALCULATED}
    asked = [key for key in stated if key not in times]
    has_crossing = phase.geometry.crosswalk or any(
        times.get(key) or getattr(phase.today, key) for key in _PEDESTRIAN
    )
    if not has_crossing and entry.fields.node("crosswalk"):
        asked = [key for key in asked if key not in _PEDESTRIAN or stated[key].by_name]
    if (lead := stated.get("leading_walk")) and not has_crossing and lead.path[-1] in ("leading_walk", "other"):
        times["leading_walk"] *= not any(entry.fields.node(key) for key in (*_PEDESTRIAN, "crosswalk"))
    if asked:
        if (method := entry.setting.intervals) is None:
            raise Unusable
        in_force = Intervals(**{key: times.get(key, 0.0) for key in Intervals._fields if key not in asked})
        found = calculated_intervals(method, stand_in, in_force).known
        found |= calculated_intervals(method, phase.geometry, in_force).known
        if faults := [_missing(method, phase, key, stated[key]) for key in asked if key not in found]:
            raise faults[0]
        times |= {key: found[key] for key in asked}
    today = phase.today
    if today.leading_walk and not times.get("leading_walk") and not has_crossing:
        today = today._replace(leading_walk=None)
    phase = replace(phase, **times, calculated=tuple(asked), today=today)
    if 0 < phase.walk < phase.leading_walk:
        message = (
            f"{phase.subject} has a `walk` of {phase.walk:g} s and a `leading_walk` of {phase.leading_walk:g} s"
        )
        raise stated["walk"].fault(f"{message}; the leading walk is the start of the walk, so give the whole walk")
    return phase


def _missing(method: IntervalMethod, phase: Phase, key: str, stated: Stated) -> Unusable:
    clearings = phase.geometry.clearings
    speed_of = approach_speed if key == "yellow" else clearing_speed
    slow = [own.movement for own in clearings if speed_of(method, own) is None]
    if key in _PEDESTRIAN:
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
