"""What the model holds for each lane group, under one timing or under several that are on trial."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from maxband.traffic.profiles import Floats, Indices, of_trial


@dataclass(frozen=True)
class ByLaneGroup:
    """Arrays with a row for each lane group. Timings on trial have an axis before that."""

    def trial(self, number: int) -> Self:
        return type(self)(**{name: of_trial(values, number) for name, values in vars(self).items()})

    def as_one_trial(self, rows: Indices) -> Self:
        return type(self)(**{name: values[None, rows] for name, values in vars(self).items()})

    def update(self, rows: Indices, new: Self) -> None:
        for name, values in vars(self).items():
            values[rows] = getattr(new, name)


@dataclass(frozen=True)
class Supply(ByLaneGroup):
    """Two profiles, and then single figures."""

    capacity: Floats
    """Vehicles in each step."""
    on_red: Floats
    """The share of the arrivals that meet a red, or find no gap, and so would stop even with no queue."""
    most: Floats
    """Veh/h, with all the green that its phases could take."""
    timid: Floats
    """The same, where drivers wait for longer gaps and stop early on yellow."""
    borrowed: Floats
    """The part of those two that a phase which gaps out has only by starting early."""
    repeats: Floats
    """How many of its controller's cycles there are in the common cycle."""


@dataclass(frozen=True)
class Queues(ByLaneGroup):
    """Four profiles, and then single figures. Delays are seconds, and like stops they are means a vehicle."""

    arrivals: Floats
    queue: Floats
    """As a share of a cycle's traffic."""
    departures: Floats
    stopping: Floats
    """The share of each step's arrivals that stop."""
    v_c: Floats
    delay: Floats
    incremental_delay: Floats
    """The part of the delay that comes of random arrivals, of demand over capacity, and of full bays."""
    incremental_stops: Floats
    """A vehicle stops once more for each cycle of incremental delay."""
    stops: Floats
    queue_95: Floats
    """Metres."""

    @classmethod
    def before_any(cls, lane_groups: int, steps: int) -> Self:
        """Where the model starts: traffic leaves every stop line evenly, and nothing else is known."""
        even, none = np.full((lane_groups, steps), 1 / steps), np.zeros((lane_groups, steps))
        profiles = {"arrivals": even, "queue": none, "departures": even, "stopping": none}
        return cls(**{field.name: np.zeros(lane_groups) for field in fields(cls)} | profiles)
