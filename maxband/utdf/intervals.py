"""A plan's new yellows, all-reds and pedestrian times in a file's controller."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from maxband.scenario.controllers import Controller, Phase
from maxband.scenario.intervals import CALCULABLE, INTERVAL_WORDS, PED_TIME_KEYS
from maxband.utdf.fit import UnwritableError
from maxband.utdf.types import listed, tenths

INTERVAL_ROWS = {"yellow": "Yellow", "all_red": "AllRed", "walk": "Walk", "ped_clearance": "DontWalk"}


def new_intervals(phase: Phase) -> dict[str, float]:
    """Those that are calculated, or that the scenario gives apart from today's."""
    return {key: getattr(phase, key) for key in CALCULABLE if key in phase.calculated or key in phase.today.known}


def with_new_intervals(own: Controller, plan: Controller) -> Controller:
    """The file's `own` controller, whose phases are the plan's. Raises `UnwritableError`."""
    return replace(own, phases=tuple(_renewed(phase, plan.phase[phase.name]) for phase in own.phases))


def _renewed(old: Phase, plan: Phase) -> Phase:
    times: dict[str, Any] = new_intervals(plan)
    for key, time in times.items():
        if abs(10 * time - tenths(time)) > 1e-6:
            fault = f"phase {old.name} has a {INTERVAL_WORDS[key]} of {time:g} s"
            raise UnwritableError(
                f"{fault}, but UTDF holds only tenths of a second; give it, or its step, in tenths"
            )
    if (new := replace(old, **times)) == old:
        return old
    if old.min_split:
        new = replace(new, min_split=round(_min_split(old, new), 1))
    return replace(new, floor=min(new.full_floor, old.floor + max(0.0, new.full_floor - old.full_floor)))


def _min_split(old: Phase, new: Phase) -> float:
    """One that was just the sum of the intervals follows them. Any other holds what it held before."""
    needed, was = (replace(own, min_split=0.0).minimum for own in (new, old))
    if abs(old.min_split - was) < 0.05:
        return needed
    return max(old.min_split, needed if old.min_split > was else new.min_green + new.clearance)


def unwritten_times(own: Controller, plan: Controller) -> Iterator[str]:
    """The pedestrian times that the plan gives, and that the file's `own` controller will not have."""
    for key in PED_TIME_KEYS:
        times = {name: getattr(phase, key) for phase in plan.phases for name in phase.numbers if name in own.phase}
        if names := [
            n for n, time in times.items() if time and tenths(time) != tenths(getattr(own.phase[n], key))
        ]:
            yield f"the {INTERVAL_WORDS[key]} of {listed(names)}"
