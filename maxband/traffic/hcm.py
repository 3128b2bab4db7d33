"""The formulas of the Highway Capacity Manual, a function for each. Those of arrays work item by item.

Where the manual has one figure for a cycle and the model a profile, as for capacity and uniform delay, the
function is in `stop_lines.py`. Platoon dispersion is in `profiles.py`, and the levels of service in `types.py`.
"""

from typing import NamedTuple

import numpy as np

from maxband.traffic.profiles import Floats

START_UP_LOSS, EXTENSION = 2.0, 2.0
"""Seconds of the green that go unused, and of the yellow that are used."""
SNEAKERS = 2.0
"""Vehicles a lane that turn across traffic as a permitted green ends."""
ANALYSIS_PERIOD = 0.25
"""T, in hours."""
FIXED_TIME_K = 0.5
"""k, the incremental delay factor of a phase that does not gap out."""
VEHICLE_SPACE = 7.62
"""Metres of a queue."""


class GapAcceptance(NamedTuple):
    """In seconds."""

    critical_headway: float
    """The gap that a turn needs."""
    follow_up_headway: float
    """Between the turns that follow it through the same gap."""


PERMITTED_TURN, TURN_ON_RED = GapAcceptance(4.5, 2.5), GapAcceptance(6.2, 3.3)


def effective_green(split: float, clearance: float) -> float:
    """g = split − l₁ − (Y + R − e), in seconds. `clearance` is the yellow and the all-red."""
    return split - START_UP_LOSS - max(0.0, clearance - EXTENSION)


def flow_through_gaps(conflicting: Floats, critical_headway: Floats, follow_up_headway: Floats) -> Floats:
    """s = v·exp(−tc·v) ÷ (1 − exp(−tf·v)), in veh/s a lane, across a conflicting flow of v veh/s."""
    v = np.maximum(conflicting, 1e-9)
    return np.asarray(v * np.exp(-critical_headway * v) / -np.expm1(-follow_up_headway * v))


def upstream_filtering(upstream_v_c: Floats, from_upstream: Floats) -> Floats:
    """I = 1 − 0.91·Xu^2.68, for the share of the traffic that a signal upstream has metered; 1 for the rest."""
    return np.asarray(1 - from_upstream * 0.91 * np.minimum(upstream_v_c, 1.0) ** 2.68)


def incremental_delay(v_c: Floats, capacity: Floats, filtering: Floats) -> Floats:
    """d₂ = 900·T·[X − 1 + √((X − 1)² + 8·k·I·X ÷ (c·T))], in seconds a vehicle, with the capacity c in veh/h.

    It comes of random arrivals, and of demand over capacity.
    """
    random = 8 * FIXED_TIME_K * filtering * v_c / (capacity * ANALYSIS_PERIOD)
    return np.asarray(900 * ANALYSIS_PERIOD * (v_c - 1 + np.sqrt((v_c - 1) ** 2 + random)))


def overflow_queue(capacity: Floats, delay: Floats) -> Floats:
    """Q₂ = c·d₂ ÷ 3600, in vehicles over all lanes, from the capacity in veh/h and the incremental delay."""
    return capacity * delay / 3600


def queue_95(mean: Floats, filtering: Floats) -> Floats:
    """Q·min(1.8, 1 + 1.64·√(I ÷ Q)): the vehicles a lane that the back of the queue passes in 1 cycle of 20."""
    return np.asarray(np.minimum(1.8 * mean, mean + 1.64 * np.sqrt(filtering * mean)))
