"""How often an actuated phase is called."""

import math
from collections.abc import Sequence

from maxband.scenario.controllers import Phase, Recall
from maxband.scenario.intersections import Intersection, at_kerb

ASSUMED_MIN_GREEN = 5.0
"""Seconds, for a phase that has none given."""


def ped_call_share(phase: Phase, intersections: Sequence[Intersection], period: float) -> float:
    """1 − exp(−q·C): the share of its cycles in which it must give pedestrians their walk and clearance."""
    if not phase.walk + phase.ped_clearance:
        return 0.0
    if phase.actuation.recall is Recall.PED:
        return 1.0
    calls = phase.actuation.ped_calls
    if calls is None:
        turns = (m for own in intersections for m in own.movements if m.turn is at_kerb(own.driving_side))
        calls = sum(m.conflicting_peds for m in turns if phase.name in (m.permitted or m.protected))
    return -math.expm1(-calls * period / 3600)
