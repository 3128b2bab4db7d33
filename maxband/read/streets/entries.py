"""One signal as it is written, before it joins the others of its intersection and controller."""

from dataclasses import dataclass

from maxband.read.document.fields import Fields
from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.scenario.intersections import DrivingSide, Turn, across_traffic
from maxband.scenario.intervals import NCHRP_731, IntervalMethod
from maxband.scenario.types import CycleRange, Place
from maxband.scenario.units import Units


@dataclass(frozen=True)
class Setting:
    """What a signal takes from the scenario and its artery. None stands for a value that is at fault."""

    units: Units | None
    cycle: CycleRange | None
    offset_reference: str
    driving_side: DrivingSide = "right"
    allow_yellow_traps: bool = True
    longest_cycle: float = 0.0
    """The longest that a plan may have."""
    free_splits: bool = False
    """The objective chooses the splits, so any cycle will do at which the floors fit."""
    keeps_orders: bool = False
    intervals: IntervalMethod | None = NCHRP_731
    one_way: bool = False
    direction_names: Both[str] | None = None

    @property
    def across(self) -> Turn:
        return across_traffic(self.driving_side)

    @property
    def directions(self) -> tuple[Direction, ...]:
        return ("outbound",) if self.one_way else DIRECTIONS


@dataclass(frozen=True, eq=False)
class Entry:
    place: Place
    name: str
    artery: str
    fields: Fields
    setting: Setting
    course: float | None = None
    """The outbound heading here by the signals' positions, in degrees clockwise from north."""
    following: Fields | None = None
    """The next signal's keys, which describe the link on which inbound traffic comes."""

    @property
    def label(self) -> str:
        return self.fields.label

    @property
    def repeats(self) -> int:
        return 2 if self.fields.value("half_cycle") is True else 1
