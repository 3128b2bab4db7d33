"""What a new timing is estimated to do for traffic, against today's."""

from dataclasses import dataclass
from typing import NamedTuple

from maxband.traffic.types import IntersectionEstimate, LaneGroupEstimate, TrafficEstimate

_LEAST_DELAY, _LEAST_STOPS, _LEAST_SHARE = 0.5, 0.1, 0.02
"""A smaller change, in seconds, in stops or as a share of today's figure, is no change worth a verdict."""
LEAST_LOSS = 5.0
"""Seconds of delay by which a lane group must be worse off to be named."""
MODEL_ERROR = 0.03
"""The share of today's delay by which the model's change usually misses SUMO's, beyond what is in doubt."""
_LARGE_GAIN, _FEW_LANE_GROUPS = 0.05, 12
"""Of a smaller gain, or among fewer lane groups, it is no surprise that one has most."""


class LaneGroupChange(NamedTuple):
    """A lane group under both timings."""

    at: IntersectionEstimate
    today: LaneGroupEstimate
    new: LaneGroupEstimate

    @property
    def vehicle_hours(self) -> float:
        """Those that it loses."""
        return self.new.volume * (self.new.delay - self.today.delay) / 3600


@dataclass(frozen=True)
class TrafficChange:
    today: TrafficEstimate
    new: TrafficEstimate

    @property
    def hours_saved(self) -> float:
        """Vehicle-hours of delay in an hour. Negative where they are lost."""
        return self.today.vehicle_hours - self.new.vehicle_hours

    @property
    def delay_change(self) -> float:
        """As a share of today's delay. A gain is negative."""
        return _change(self.today.delay_per_vehicle, self.new.delay_per_vehicle)

    @property
    def delay_range(self) -> tuple[float, float]:
        """The least and the most that it may be, with other traffic and drivers, and the model's own error."""
        changes = [self.delay_change, *map(_change, self.today.delays_if, self.new.delays_if)]
        margin = MODEL_ERROR * any(changes)
        return round(max(-1.0, min(changes) - margin), 4), round(max(changes) + margin, 4)

    @property
    def clear_gain(self) -> bool:
        """Whether delay falls over the whole of its range."""
        return round(100 * self.delay_range[1]) < 0

    @property
    def outlook(self) -> str:
        return outlook(*self.delay_range)

    @property
    def worse(self) -> bool:
        """In delay or in stops."""
        return 1 in self._signs

    @property
    def verdict(self) -> str:
        """A sentence's first half."""
        if self.worse:
            return "The plan is predicted to be worse than today" + " in one way and better in another" * (
                -1 in self._signs
            )
        if -1 in self._signs and self.delay_change > 0:
            return "The plan is predicted to save stops, but not delay"
        if -1 in self._signs:
            return "The plan is predicted to be better than today"
        return "The plan is predicted to differ little from today"

    @property
    def figures(self) -> str:
        """The second half."""
        old, new = (round(own.delay_per_vehicle, 4) for own in (self.today, self.new))
        words = f"delay at a signal goes from {old:.1f} to {new:.1f} s a vehicle"
        if stops := self._stops:
            words += ", and stops from end to end from {:.2f} to {:.2f}".format(*(round(x, 4) for x in stops))
        return words

    @property
    def losers(self) -> list[LaneGroupChange]:
        """Those that lose the most time in all come first."""
        losing = (own for own in self.lane_groups if own.new.delay - own.today.delay >= LEAST_LOSS)
        return sorted(losing, key=lambda loser: -loser.vehicle_hours)

    @property
    def main_winner(self) -> LaneGroupChange | None:
        """The lane group that gains more than all the others together, where the gain is large."""
        groups = self.lane_groups
        if self.delay_change > -_LARGE_GAIN or len(groups) < _FEW_LANE_GROUPS:
            return None
        winners = [own for own in groups if own.vehicle_hours < 0]
        best = min(winners, key=lambda own: own.vehicle_hours)
        return best if 2 * best.vehicle_hours < sum(own.vehicle_hours for own in winners) else None

    @property
    def lane_groups(self) -> list[LaneGroupChange]:
        return [
            LaneGroupChange(after, old, new)
            for before, after in zip(self.today.intersections, self.new.intersections, strict=True)
            for old, new in zip(before.lane_groups, after.lane_groups, strict=True)
        ]

    @property
    def _stops(self) -> tuple[float, float] | None:
        old, new = self.today.through_stops_per_vehicle, self.new.through_stops_per_vehicle
        return None if old is None or new is None else (old, new)

    @property
    def _signs(self) -> set[int]:
        delay = _sign(self.today.delay_per_vehicle, self.new.delay_per_vehicle, _LEAST_DELAY)
        return {delay, _sign(*self._stops, _LEAST_STOPS)} if self._stops else {delay}


def outlook(low: float, high: float) -> str:
    """A sentence on the range of a change in delay."""
    low, high = round(100 * low), round(100 * high)
    if high < 0:
        return f"On the street, expect {-high}% to {-low}% less delay than today."
    if low > 0:
        return f"The plan is no gain in delay: on the street, expect {low}% to {high}% more than today."
    least, most = f"{-low}% less" if low else "no change", f"{high}% more" if high else "no change"
    span = f"from {least} to {most}" if low or high else "no change"
    return f"The plan is no clear gain in delay: on the street, expect {span}."


def _sign(old: float, new: float, least: float) -> int:
    return 0 if abs(new - old) < max(least, _LEAST_SHARE * old) else 1 if new > old else -1


def _change(old: float, new: float) -> float:
    return new / old - 1 if old else 0.0
