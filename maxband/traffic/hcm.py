"""The formulas of the Highway Capacity Manual, a function for each. Those of arrays work item by item.

Where the manual has one figure for a cycle and the model a profile, as for capacity and uniform delay, the
function is in `stop_lines.py`. Platoon dispersion is in `profiles.py`, and the levels of service in `types.py`.
"""

import math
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
VEHICLE_SPACE, VEHICLE_LENGTH = 7.62, 5.18
"""Metres of a queue, and of a car."""
LANE_SATURATION = 1900.0
"""Veh/h of green."""
ACROSS_EQUIVALENT, KERB_EQUIVALENT, HEAVY_EQUIVALENT = 1.05, 1.18, 2.0
"""The through cars that one turning vehicle counts for, and one truck or bus."""
_CRAWL, _ACCELERATION, _DECELERATION = 2.24, 1.07, 1.22
"""A vehicle slower than 5 mph is stopped. In m/s and m/s²."""


class GapAcceptance(NamedTuple):
    """In seconds."""

    critical_headway: float
    """The gap that a turn needs."""
    follow_up_headway: float
    """Between the turns that follow it through the same gap."""


PERMITTED_TURN, TURN_ON_RED = GapAcceptance(4.5, 2.5), GapAcceptance(6.2, 3.3)


def clearance_lost(clearance: float) -> float:
    """l₂ = Y + R − e: the seconds of the yellow and the all-red that go unused."""
    return max(0.0, clearance - EXTENSION)


def green_extension(flow: float, lanes: int, allowable_headway: float) -> float:
    """gₑ = p² ÷ (q·(1 − p)), in seconds after the queue has gone, for a flow of q veh/s.

    p = 1 − φ·exp(−λ·(MAH − Δ)) is the chance that the next vehicle comes in time; φ of them come freely.
    """
    bunched_headway, bunching = (1.5, 0.6) if lanes == 1 else (0.5, 0.5 if lanes == 2 else 0.8)
    flow = min(flow, 0.98 / bunched_headway)
    free = math.exp(-bunching * bunched_headway * flow)
    rate = free * flow / (1 - bunched_headway * flow)
    gaps_out = max(1e-6, free * math.exp(-rate * max(0.0, allowable_headway - bunched_headway)))
    return (1 - gaps_out) ** 2 / (flow * gaps_out) if flow else 0.0


def pedestrian_occupancy(on_green: Floats) -> Floats:
    """The share of a green in which a crosswalk is in use, from the pedestrians an hour of green."""
    return np.asarray(np.minimum(np.minimum(on_green / 2000, 0.4 + on_green / 10_000), 0.9))


def full_stop_delay(speed: float) -> float:
    """dₐ: the seconds that a vehicle loses by slowing from this speed, in m/s, to a crawl and regaining it."""
    return max(0.0, speed - _CRAWL) ** 2 / (2 * speed) * (1 / _ACCELERATION + 1 / _DECELERATION)


def flow_through_gaps(conflicting: Floats, critical_headway: Floats, follow_up_headway: Floats) -> Floats:
    """s = v·exp(−tc·v) ÷ (1 − exp(−tf·v)), in veh/s a lane, across a conflicting flow of v veh/s."""
    v = np.maximum(conflicting, 1e-9)
    return np.asarray(v * np.exp(-critical_headway * v) / -np.expm1(-follow_up_headway * v))


def upstream_filtering(upstream_v_c: Floats, from_upstream: Floats) -> Floats:
    """I = 1 − 0.91·Xu^2.68, for the share of the traffic that a signal upstream has metered; 1 for the rest."""
    return np.asarray(1 - from_upstream * 0.91 * np.minimum(upstream_v_c, 1.0) ** 2.68)


def least_k(passage: float) -> float:
    """k of an actuated phase with little traffic, by its passage time in seconds."""
    return min(FIXED_TIME_K, max(0.04, -0.375 + 0.354 * passage - 0.091 * passage**2 + 0.00889 * passage**3))


def actuated_k(least: Floats, v_c: Floats) -> Floats:
    """k = (1 − 2·kmin)·(X − 0.5) + kmin, from kmin to 0.5, with X at the longest green that the phase can take."""
    return np.asarray(np.minimum(least + (1 - 2 * least) * np.maximum(v_c - 0.5, 0.0), FIXED_TIME_K))


def random_term(v_c: Floats, capacity: Floats, filtering: Floats, k: Floats) -> Floats:
    """8·k·I·X ÷ (c·T), with the capacity c in veh/h."""
    return np.asarray(8 * k * filtering * v_c / (capacity * ANALYSIS_PERIOD))


def incremental_delay(v_c: Floats, random: Floats) -> Floats:
    """d₂ = 900·T·[X − 1 + √((X − 1)² + the random term)], in seconds a vehicle.

    It comes of random arrivals, and of demand over capacity.
    """
    return np.asarray(900 * ANALYSIS_PERIOD * (v_c - 1 + np.sqrt((v_c - 1) ** 2 + random)))


def overflow_queue(capacity: Floats, delay: Floats) -> Floats:
    """Q₂ = c·d₂ ÷ 3600, in vehicles over all lanes, from the capacity in veh/h and the incremental delay."""
    return capacity * delay / 3600


def queue_95(mean: Floats, filtering: Floats) -> Floats:
    """Q·min(1.8, 1 + 1.64·√(I ÷ Q)): the vehicles a lane that the back of the queue passes in 1 cycle of 20."""
    return np.asarray(np.minimum(1.8 * mean, mean + 1.64 * np.sqrt(filtering * mean)))
