"""A lane group as the detectors of an actuated phase see it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from maxband.scenario.intersections import Turn, at_kerb
from maxband.timing.skipping import may_gap_out
from maxband.traffic import hcm
from maxband.traffic.calls import is_adrift
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.yielding import gap_flow, peak_flow

EXTENSION_SHARE = 0.5
"""The HCM's mean extension is swollen by long runs of vehicles, which a force-off cuts short. Set by Synchro."""
_TURNING_SPEED = 8.0
"""M/s."""
_MOST_BLOCKED = 0.9


class Detection(NamedTuple):
    """Numbers, or arrays of them. Flows and rates are veh/s over all the lanes; phases go by their places."""

    phase: Any
    flow: Any
    extension: Any
    """Seconds of green after its queue has gone."""
    red_rate: Any
    """At which it may turn on red."""
    rate: Any
    """At which its queue leaves in this phase."""
    blocked: Any
    """The share of the cycle for which it must first wait for the oncoming queue."""
    sneakers: Any
    """The vehicles that go as this phase ends."""
    other_phase: Any
    """The longest of its other phases, or this one if it has none. The same three figures follow for that."""
    other_rate: Any
    other_blocked: Any
    other_sneakers: Any


def calling_phases(group: LaneGroup) -> tuple[str, ...]:
    """A turn at the kerb that may go with its through does not call an arrow."""
    main = group.main
    return (
        main.permitted
        if main.permitted and main.turn is at_kerb(group.intersection.driving_side)
        else main.band_phases
    )


def waits_out_red(group: LaneGroup) -> bool:
    """Whether those who meet a red wait for the next green, and do not go through gaps."""
    return group.yielding is None or (group.yielding is not group.main and gaps_out(group))


def gaps_out(group: LaneGroup) -> bool:
    """Whether all the phases that it calls may end early."""
    names, controller = calling_phases(group), group.intersection.controller
    return bool(names) and all(may_gap_out(controller, name) and not is_adrift(controller, name) for name in names)


def least_k(group: LaneGroup) -> float:
    """Of its incremental delay, where its controller is actuated."""
    passages = (group.intersection.controller.phase[name].actuation.passage for name in calling_phases(group))
    return hcm.least_k(max(passages)) if gaps_out(group) else hcm.FIXED_TIME_K


def detection_of(group: LaneGroup, phase: str, groups: Sequence[LaneGroup], speed: float) -> Detection:
    """`groups` are all those of its controller. Conflicting traffic is taken to come evenly."""
    phases, main = group.intersection.controller.phase, group.main
    beside = [other for other in groups if other.intersection is group.intersection]
    met = (other for other in beside if set(other.movements) & set(group.conflicting))
    blocked = min(_MOST_BLOCKED, max((other.flow / other.saturation_flow for other in met), default=0.0))
    conflicting = sum(map(peak_flow, group.conflicting))

    def service(name: str) -> tuple[float, float, float]:
        saturation = group.saturation_flow / 3600
        if group.yielding is None or group.turns_on_red or name not in group.yielding.permitted:
            return saturation, 0.0, 0.0
        gaps = max(gap_flow(conflicting), 1.0) / 3600
        if group.yielding is main:
            return gaps * group.lanes, blocked, hcm.SNEAKERS * group.lanes
        return saturation / (1 + group.shared_turn * max(0.0, saturation / group.lanes / gaps - 1)), 0.0, 0.0

    others = [name for name in main.protected + main.permitted if name != phase]
    other = max(others, key=lambda name: phases[name].share or 0.0, default=phase)
    on_red = gap_flow(conflicting, hcm.TURN_ON_RED) * (1 - blocked) * group.turns_on_red
    together = [own for own in beside if own.main.approach == main.approach and phase in calling_phases(own)]
    return Detection(
        list(phases).index(phase),
        group.flow / 3600,
        _extension(together, phase, speed if main.turn is Turn.THROUGH else min(speed, _TURNING_SPEED)),
        group.lanes * on_red / 3600,
        *service(phase),
        list(phases).index(other),
        *(service(other) if others else (0.0, 0.0, 0.0)),
    )


def _extension(groups: Sequence[LaneGroup], phase: str, speed: float) -> float:
    """Any vehicle of these lane groups holds the phase while it is on a detector, and for the passage time."""
    settings = groups[0].intersection.controller.phase[phase].actuation
    headway = settings.passage + (settings.detector_length + hcm.VEHICLE_LENGTH) / speed
    flow, lanes = sum(group.flow for group in groups) / 3600, sum(group.lanes for group in groups)
    return settings.passage + EXTENSION_SHARE * hcm.green_extension(flow, lanes, headway)
