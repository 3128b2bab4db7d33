"""How long pedestrians wait at each crossing."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.phasing import known_today, sheet_phases
from maxband.plan.wording import listed
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.types import ControllerTiming, Timing

LATE_START = 4.0
"""Seconds of the pedestrian clearance in which people still step off, by the Highway Capacity Manual."""
LONG_WAIT, MUCH_LONGER = 30.0, 10.0
"""Seconds. From such a wait on, the HCM expects many to cross against the signal."""


def mean_wait(timing: ControllerTiming, name: str) -> float | None:
    """(C − g)² ÷ 2C, for people who come at random. None where the phase has no walk."""
    phase = timing.controller.phase[name]
    if not phase.walk:
        return None
    return max(0.0, timing.period - phase.walk - min(LATE_START, phase.ped_clearance)) ** 2 / (2 * timing.period)


def longer_waits(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    for lead, new in zip(network_of(scenario).leads, timing.controllers, strict=True):
        today, longer = known_today(scenario, new.controller), dict[tuple[int, int], list[str]]()
        for phase in sheet_phases(new.controller):
            before, after = mean_wait(today, phase.name) if today else None, mean_wait(new, phase.name)
            if before is not None and after is not None and LONG_WAIT < after >= before + MUCH_LONGER:
                longer.setdefault((round(before), round(after)), []).append(phase.subject)
        if parts := [f"from {old} to {wait} s with {listed(names)}" for (old, wait), names in longer.items()]:
            detail = f"the mean wait to cross goes {listed(parts)}."
            yield Finding("longer-ped-wait", scenario.label(lead), detail, "Try a shorter `cycle`.")
