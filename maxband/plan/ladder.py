"""What each rung of change gains over today's timing, and how many controllers it touches."""

from typing import Any, NamedTuple

from maxband.plan.little_change import has_new_splits, is_reordered, is_touched
from maxband.plan.traffic_change import TrafficChange
from maxband.scenario.types import Rung, Scenario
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
    """A timing that did not need its rung stands on the one below as well, so that no change gets false credit."""
    before, gains = estimate_traffic(scenario, today), list[RungGain]()
    needed = None
    for step in reversed(tuning.ladder):
        if needed and step.rung.reaches(needed):
            gains.append(gains[-1]._replace(rung=step.rung))
        elif before and (after := estimate_traffic(scenario, step.timing)):
            pairs = list(zip(today.controllers, step.timing.controllers, strict=True))
            touched, reordered = (sum(test(*pair) for pair in pairs) for test in (is_touched, is_reordered))
            gains.append(RungGain(step.rung, TrafficChange(before, after), touched, reordered))
            needed = _rung_needed(pairs)
    return tuple(reversed(gains))


def _rung_needed(pairs: list[tuple[ControllerTiming, ControllerTiming]]) -> Rung:
    if any(is_reordered(*pair) for pair in pairs):
        return Rung.ORDERS
    if any(abs(old.period - new.period) > 1e-5 for old, new in pairs):
        return Rung.CYCLE
    return Rung.SPLITS if any(has_new_splits(*pair) for pair in pairs) else Rung.OFFSETS
