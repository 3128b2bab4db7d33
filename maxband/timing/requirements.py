"""What must hold at a controller at any cycle: every phase's floor, and the time reserved for the cross street."""

from collections.abc import Iterator
from typing import NamedTuple

from maxband.errors import Problem
from maxband.scenario.controllers import LEAST_GREEN, Controller, Phase
from maxband.timing.layout import lay_out
from maxband.timing.splits import Splits


class Requirement(NamedTuple):
    """The seconds that a phase has, or with `outside` the time outside its barrier, and the seconds needed."""

    phase: Phase
    has: float
    needs: float
    outside: bool = False

    @property
    def spare(self) -> float:
        return self.has - self.needs


def requirements(controller: Controller, splits: Splits) -> Iterator[Requirement]:
    """The same requirements, in the same order, whatever the splits."""
    for phase in controller.phases:
        if phase.floor:
            yield Requirement(phase, splits.seconds[phase.name], phase.floor - phase.slack)
    windows = lay_out(controller, splits, controller.todays_orders) if controller.reserves else {}
    for names, seconds in controller.reserves:
        length = max(windows[name].end for name in names) - min(windows[name].start for name in names)
        yield Requirement(controller.phase[names[0]], splits.period - length, seconds, outside=True)


def unmet(controller: Controller, need: Requirement, at: str, enough: int | None = None) -> Problem:
    """`at` says at which cycle it fails, and `enough` at which all of the controller's would hold."""
    phase, origin = need.phase, need.phase.origin
    needed = f". {controller.name} needs a cycle of at least {enough} s" if enough else ""
    if not need.outside and need.has < phase.not_green + LEAST_GREEN > phase.minimum:
        way_out = "lengthen the split" if phase.share is not None else "allow a longer cycle"
        message = (
            f"{phase.subject} is {need.has:.4g} s {at}, which leaves no green after "
            f"{phase.not_green:g} s of {'leading walk, ' * bool(phase.leading_walk)}yellow and all-red; {way_out}"
        )
        return Problem(origin.of("splits", "green", "volumes"), origin.subject + message + needed)
    key = "min_split" if need.outside or phase.min_split >= phase.minimum else _longer_green(phase)
    what = "`walk` and `ped_clearance`" if key in ("walk", "ped_clearance") else f"`{key}`"
    subject = "the cross street" if need.outside else phase.subject
    proportional = controller.shrinks_below is None and not controller.from_volumes and not controller.locked
    untried = "scaling" not in controller.origin.keys and len(controller.ring_groups) == 1
    way_out = ", give `scaling: above-minimums`" if proportional and untried else ""
    message = (
        f"{what} cannot hold: {subject} gets {max(need.has, 0):.4g} s {at}, but needs {need.needs:g} s; "
        f"allow a longer cycle{way_out} or change the splits"
    )
    return Problem(origin.of(key, "splits"), origin.subject + message + needed)


def _longer_green(phase: Phase) -> str:
    if phase.leading_walk + phase.min_green >= phase.ped_time:
        return "min_green"
    return "walk" if phase.walk else "ped_clearance"
