"""The traffic model as one pure function."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING

from maxband.timing.current import as_timed

if TYPE_CHECKING:
    from maxband.scenario.types import Scenario
    from maxband.timing.types import Timing
    from maxband.traffic.types import TrafficEstimate

_LATEST: deque[tuple[Scenario, Timing, bool, TrafficEstimate | None]] = deque(maxlen=6)
"""A plan's warnings, its JSON and its report all ask for the same few."""


def estimate_traffic(scenario: Scenario, timing: Timing, *, fixed_times: bool = False) -> TrafficEstimate | None:
    """None where the scenario has no volumes. Traffic goes by the design speeds, whatever the timing's.

    With `fixed_times`, actuated controllers too run as they are programmed.
    """
    if not any(movement.volume for own in scenario.intersections for movement in own.movements):
        return None
    scenario = as_timed(scenario, timing)
    for other, timed, was_fixed, estimate in tuple(_LATEST):
        if other is scenario and timed is timing and was_fixed == fixed_times:
            return estimate
    # NumPy is loaded only where there is traffic to estimate.
    from maxband.traffic.figures import figures_of
    from maxband.traffic.streets import streets_of

    streets = streets_of(scenario, fixed_times=fixed_times)
    estimate = figures_of(scenario, streets, timing) if any(group.counted for group in streets.groups) else None
    _LATEST.append((scenario, timing, fixed_times, estimate))
    return estimate
