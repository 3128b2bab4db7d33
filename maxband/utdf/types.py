"""A Synchro model. Signal times are whole tenths of a second; distances and speeds are in the file's units."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

from maxband.errors import InputError, Location, Problem
from maxband.scenario.units import Units

HEADINGS = ("EB", "NE", "NB", "NW", "WB", "SW", "SB", "SE")
"""Directions of travel, anticlockwise in steps of 45°."""
TURNS = ("U", "L2", "L", "T", "R", "R2")
"""From the driver's left to the right."""
FREE = -1
"""Stands in a movement's phases where no signal holds it."""


def tenths(time: float) -> int:
    return round(time * 10)


def seconds(time: int) -> str:
    return f"{time / 10:.1f}".removesuffix(".0") + " s"


class NodeType(IntEnum):
    SIGNAL = 0
    EXTERNAL = 1
    BEND = 2
    UNSIGNALISED = 3
    ROUNDABOUT = 4


@dataclass(frozen=True)
class Movement:
    heading: str
    turn: str
    to: int | None
    lanes: int
    """0 where it shares a neighbour's lanes."""
    protected: tuple[int, ...]
    permitted: tuple[int, ...]
    volume: float
    saturation_flow: float

    @property
    def name(self) -> str:
        return self.heading + self.turn

    @property
    def phases(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.protected + self.permitted))


@dataclass(frozen=True)
class Approach:
    """The link that arrives at a node, named for the direction of travel."""

    node: int
    heading: str
    upstream: int
    street: str
    open: bool
    """False for the unused direction of a one-way street."""
    distance: float
    speed: float
    stated_time: float | None
    time_overridden: bool
    signed: bool
    """At a node without signals: it has a stop or yield sign."""
    movements: Mapping[str, Movement]
    """By turn, from left to right."""


@dataclass(frozen=True)
class Node:
    number: int
    type: NodeType
    position: tuple[float, float] | None
    description: str
    approaches: Mapping[int, Approach]
    """By the node that each comes from, in the file's order."""
    location: Location


@dataclass(frozen=True, order=True)
class Phase:
    barrier: int
    ring: int
    position: int
    number: int
    start: int
    """On the file's clock."""
    split: int
    yellow: int
    all_red: int
    min_green: int
    min_split: int

    @property
    def clearance(self) -> int:
        return self.yellow + self.all_red


@dataclass(frozen=True)
class Controller:
    number: int
    nodes: tuple[int, ...]
    control_type: int
    cycle: int
    offset: int
    referenced_to: int
    reference_phases: tuple[int, ...]
    master: bool
    locked: bool
    phases: tuple[Phase, ...]
    """Those in use, by barrier, ring and position."""
    location: Location
    fault: str | None = None
    """Why its timing cannot be used."""
    doubts: tuple[str, ...] = ()
    """What had to be assumed in reading it."""

    @property
    def coordinated(self) -> bool:
        """Pretimed or actuated-coordinated. The other types carry a cycle and an offset that they do not keep."""
        return self.control_type in (0, 3)

    def phase(self, number: int) -> Phase:
        return next(phase for phase in self.phases if phase.number == number)


@dataclass(frozen=True)
class Note:
    """Something that was assumed or left out."""

    node: int | None
    text: str

    def __str__(self) -> str:
        return self.text if self.node is None else f"node {self.node}: {self.text}"


@dataclass(frozen=True)
class Model:
    name: str
    """The file's name, for messages."""
    units: Units
    nodes: Mapping[int, Node]
    controllers: Mapping[int, Controller]
    """By each node that they run."""
    notes: tuple[Note, ...] = ()

    def is_signal(self, node: int) -> bool:
        return self.nodes[node].type == NodeType.SIGNAL

    def travel_time(self, approach: Approach) -> float:
        """Seconds at the link's speed."""
        return approach.distance * self.units.metres / (approach.speed * self.units.metres_per_second)

    def refusal(self, message: str, node: int | None = None) -> InputError:
        location = self.nodes[node].location if node is not None and node in self.nodes else Location(self.name)
        return InputError([Problem(location, message)])
