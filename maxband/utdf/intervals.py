"""A plan's new yellows, all-reds and pedestrian times in a file's controller."""

from dataclasses import replace
from typing import Any

from maxband.scenario.controllers import Controller, Phase
from maxband.scenario.intervals import CALCULABLE, INTERVAL_WORDS
from maxband.utdf.fit import UnwritableError
from maxband.utdf.types import tenths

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
    # A MinSplit that was just the sum of the old intervals goes down with them, as it goes up.
    needed, was = (replace(own, min_split=0.0).minimum for own in (new, old))
    least = needed if abs(old.min_split - was) < 0.05 else old.min_split
    floor = min(max(least, needed), old.floor + max(0.0, needed - was))
    return replace(new, min_split=round(max(least, floor), 1) if old.min_split else 0.0, floor=floor)
