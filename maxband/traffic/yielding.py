"""Whom a turn gives way to: other traffic, and pedestrians."""

import numpy as np

from maxband.scenario.controllers import phases_in
from maxband.scenario.intersections import Intersection, Movement, Turn, across_traffic, at_kerb
from maxband.traffic import hcm

_ROOM_TO_PASS = 0.6
"""The share of their time that pedestrians cost a turn which has a spare lane to turn into."""


def peak_flow(movement: Movement) -> float:
    return (movement.volume or 0.0) / movement.phf


def joins(movement: Movement, other: Movement) -> bool:
    """Whether it leaves by the same road as another that comes from elsewhere, or turns back on to it."""
    if abs((movement.leaves - other.leaves + 180) % 360 - 180) > 45:
        return False
    comes_back = abs((movement.approach.heading - other.leaves + 180) % 360 - 180) > 135
    return movement.approach != other.approach and comes_back == (abs(movement.way.degrees) == 180)


def oncoming_to(intersection: Intersection, turn: Movement) -> list[Movement]:
    """The movements in which a turn across traffic seeks its gaps. The oncoming turn at the kerb is one of them
    unless it is free, or the road that both take has a lane for each."""
    if turn.turn is not across_traffic(intersection.driving_side) or not (turn.permitted or turn.free):
        return []

    def is_met(other: Movement) -> bool:
        merges = not other.free and (not other.lanes or not has_spare_lane(intersection, turn))
        return other.turn is Turn.THROUGH or (other.turn is not turn.turn and merges)

    oncoming = intersection.coming_from(intersection.oncoming(turn.approach))
    met = [m for m in oncoming if is_met(m) and _run_together(intersection, turn, m)]
    # Where nobody goes straight on, as between two ramps, the turns have islands and lanes of their own.
    return met if any(m.turn is Turn.THROUGH for m in met) else [m for m in met if not m.lanes]


def has_spare_lane(intersection: Intersection, turn: Movement) -> bool:
    """Whether the road that it takes has more lanes than the turn, to judge by the others that take it."""
    return any((m.lanes or 1) > (turn.lanes or 1) for m in intersection.movements if joins(m, turn))


def crosswalk_phases(intersection: Intersection, turn: Movement) -> tuple[str, ...]:
    """Those in which a turn at the kerb has no arrow, and so gives way to pedestrians."""
    if turn.turn is not at_kerb(intersection.driving_side):
        return ()
    through = intersection.movement(turn.approach, Turn.THROUGH)
    phases = intersection.controller.phase
    plain = through.protected if through else [name for name in turn.protected if phases[name].walk]
    return turn.permitted + tuple(name for name in turn.protected if name in plain)


def pedestrians_weight(intersection: Intersection, turn: Movement) -> float:
    """The share of the time in which its crosswalk is in use that the turn loses."""
    return _ROOM_TO_PASS if has_spare_lane(intersection, turn) else 1.0


def gap_flow(conflicting: float, acceptance: hcm.GapAcceptance = hcm.PERMITTED_TURN) -> float:
    """Veh/h a lane, across an even flow in veh/h."""
    return 3600 * float(hcm.flow_through_gaps(np.array(conflicting / 3600), *map(np.array, acceptance)))


def _run_together(intersection: Intersection, turn: Movement, other: Movement) -> bool:
    """Under split phasing the oncoming traffic has red whenever the turn may go."""
    own, its = set(turn.permitted), {*other.protected, *other.permitted}
    if turn.free or other.free or own & its or len(intersection.controller.ring_groups) > 1:
        return True
    barriers = (barrier for order in intersection.controller.todays_orders for barrier in order)
    return any(
        own.intersection(ring) and its.intersection(phases_in((barrier[:i] + barrier[i + 1 :],)))
        for barrier in barriers
        for i, ring in enumerate(barrier)
    )
