"""A controller's phases and whom they serve, whichever way the scenario writes them."""

from dataclasses import dataclass, field

from maxband.read.streets.approaches import Frame
from maxband.read.streets.entries import Entry
from maxband.read.streets.movements import Service
from maxband.scenario.controllers import Phase, Reserve, Segment


@dataclass
class Description:
    lead: Entry
    """The signal whose greens the offset refers to, unless it names other phases."""
    phases: dict[str, Phase] = field(default_factory=dict)
    segments: list[Segment] = field(default_factory=list)
    reserves: list[Reserve] = field(default_factory=list)
    served: list[tuple[list[Frame], Service]] = field(default_factory=list)
    """Each intersection's signals, with the phases of its movements."""
    blocks: dict[Entry, tuple[str, ...]] = field(default_factory=dict)
    """The phases that are each signal's own time, where they are more than those of its movements."""
    overlaps: dict[str, tuple[str, ...]] = field(default_factory=dict)
    offset_phases: tuple[str, ...] = ()
    assumed_standard: bool = False
    lenient: set[str] = field(default_factory=set)
    """Phases that only draw a warning if the scenario leaves them no green."""
    cross_arrows: set[str] = field(default_factory=set)
    """Those that Webster's rule adds. They take the least split of the artery's arrows where there is room."""
