"""What each rung of change gains over today's timing, and how many controllers it touches."""

from typing import Any, NamedTuple

from maxband.plan.traffic_change import TrafficChange
from maxband.scenario.types import Rung, Scenario
from maxband.timing.cycles import is_whole
from maxband.timing.types import ControllerTiming, Timing
from maxband.traffic.estimate import estimate_traffic
from maxband.tune.types import Tuning


class RungGain(NamedTuple):
    rung: Rung
    change: TrafficChange
    touched: int
    """Controllers in which any setting differs from today's."""
    reordered: int

    def to_dict(self) -> dict[str, Any]:
        new = self.change.new
        stops = new.through_stops_per_vehicle
        return {
            "change": self.rung.value,
            "cycle_s": round(new.cycle, 4),
            "delay_per_vehicle_s": round(new.delay_per_vehicle, 4),
            "through_stops_per_vehicle": None if stops is None else round(stops, 4),
            "controllers_changed": self.touched,
            "controllers_reordered": self.reordered,
        }


def ladder_of(scenario: Scenario, tuning: Tuning, today: Timing) -> tuple[RungGain, ...]:
    before, gains = estimate_traffic(scenario, today), []
    for step in tuning.ladder:
        if before and (after := estimate_traffic(scenario, step.timing)):
            pairs = list(zip(today.controllers, step.timing.controllers, strict=True))
            touched, reordered = (sum(test(*pair) for pair in pairs) for test in (_is_touched, _is_reordered))
            gains.append(RungGain(step.rung, TrafficChange(before, after), touched, reordered))
    return tuple(gains)


def _is_reordered(old: ControllerTiming, new: ControllerTiming) -> bool:
    orders = zip(old.controller.segments, old.orders, new.orders, strict=True)
    return any(segment.today_known and before != after for segment, before, after in orders)


def _is_touched(old: ControllerTiming, new: ControllerTiming) -> bool:
    splits = (abs(window.length - new.phases[name].length) > 1e-5 for name, window in old.phases.items())
    return _is_reordered(old, new) or any(splits) or not is_whole(old.offset - new.offset, old.period)
