"""A Synchro model. Distances and speeds are in the file's units."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from maxband import wording
from maxband.errors import InputError, Location, Problem
from maxband.findings.groups import by_kind
from maxband.findings.types import Finding
from maxband.scenario.units import Units
from maxband.timing.types import ControllerTiming

HEADINGS = ("EB", "NE", "NB", "NW", "WB", "SW", "SB", "SE")
"""Directions of travel, anticlockwise in steps of 45°."""
TURNS = ("U", "L2", "L", "T", "R", "R2")
"""From the driver's left to the right."""
FREE = "-1"
"""Stands in a movement's phases where no signal holds it."""


def tenths(time: float) -> int:
    return round(time * 10)


def seconds(time: int) -> str:
    return f"{time / 10:.1f}".removesuffix(".0") + " s"


def listed(phases: Iterable[str]) -> str:
    names = sorted(phases, key=lambda name: name.zfill(8))
    return f"{'phases' if len(names) > 1 else 'phase'} {wording.listed(names)}"


Doubt = tuple[str, str] | tuple[str, str, str]
"""A `Note` without its node."""


class Note(NamedTuple):
    """Something that was assumed or left out. It becomes a finding of the scenario."""

    node: int | None
    kind: str
    text: str
    advice: str = ""


class NodeType(IntEnum):
    SIGNAL = 0
    EXTERNAL = 1
    BEND = 2
    UNSIGNALISED = 3
    ROUNDABOUT = 4


@dataclass(frozen=True)
class LaneColumn:
    """A movement as [Lanes] has it."""

    heading: str
    turn: str
    to: int | None
    lanes: int
    """0 where it shares a neighbour's lanes."""
    protected: tuple[str, ...]
    permitted: tuple[str, ...]
    volume: float
    saturation_flow: float
    phf: float = 1.0
    storage: float = 0.0
    """The length of its bay. 0 where it has none, or a lane as long as the link beside it."""
    on_red: bool = False
    shares_left: bool = False
    shares_right: bool = False
    """Whether the movements on that side may use its outermost lane."""
    heavy_share: float = 0.0
    peds: float = 0.0
    lost_time: float | None = None
    lost_time_adjust: float | None = None
    detector_length: float | None = None
    """From the start of its first detector to the end of its last."""
    group_flow: float | None = None
    permitted_saturation_flow: float | None = None
    on_red_saturation_flow: float | None = None
    """Those three are Synchro's own results for the lane group, at the file's timing."""
    left_out: tuple[str, ...] = ()
    """What bears on its capacity, and is in neither a scenario's keys nor its saturation flow."""

    @property
    def name(self) -> str:
        return self.heading + self.turn

    @property
    def shares(self) -> bool:
        return self.shares_left or self.shares_right

    @property
    def phases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.protected + self.permitted))


@dataclass(frozen=True)
class ArrivingLink:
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
    movements: Mapping[str, LaneColumn]
    """By turn, from left to right."""


@dataclass(frozen=True)
class ModelNode:
    number: int
    type: NodeType
    position: tuple[float, float] | None
    description: str
    approaches: Mapping[int, ArrivingLink]
    """By the node that each comes from, in the file's order."""
    location: Location
    fault: str | None = None
    """Why its lanes and links cannot be trusted."""

    @property
    def columns(self) -> list[LaneColumn]:
        return [movement for link in self.approaches.values() if link.open for movement in link.movements.values()]


@dataclass(frozen=True)
class TimePlan:
    """What [Timeplans] and [Phases] say of one controller."""

    number: int
    nodes: tuple[int, ...]
    control_type: int
    cycle: int
    """Tenths of a second."""
    master: bool
    locked: bool
    places: Mapping[str, int]
    """Barrier, ring and position (BRP) by phase, in use or not."""
    usable: ControllerTiming | None = None
    """On the file's clock. Its controller has no `offset_phases` where the file defines no reference event."""
    fault: str | None = None
    """Why there is no such timing."""
    doubts: tuple[Doubt, ...] = ()
    """What had to be assumed in reading it."""
    mean_greens: Mapping[str, float] = field(default_factory=dict)
    """Synchro's estimate, by phase."""

    @property
    def coordinated(self) -> bool:
        """Pretimed or actuated-coordinated. The other types carry a cycle and an offset that they do not keep."""
        return self.control_type in (0, 3)

    @property
    def timing(self) -> ControllerTiming:
        assert self.usable is not None
        return self.usable


@dataclass(frozen=True)
class Model:
    name: str
    """The file's name, for messages."""
    units: Units
    nodes: Mapping[int, ModelNode]
    controllers: Mapping[int, TimePlan]
    """By each node that they run."""
    notes: tuple[Note, ...] = ()

    def is_signal(self, node: int) -> bool:
        return self.nodes[node].type == NodeType.SIGNAL

    def travel_time(self, approach: ArrivingLink) -> float:
        """Seconds at the link's speed."""
        return approach.distance * self.units.metres / (approach.speed * self.units.metres_per_second)

    def finding(self, note: Note) -> Finding:
        """Its place is such as "Main Street / Oak Road (node 3)"."""
        node = None if note.node is None else self.nodes.get(note.node)
        links = node.approaches.values() if node else ()
        names = {link.street.casefold(): link.street[:200] for link in links if link.street}
        streets = " / ".join(sorted(names.values())[:3])
        place = f"{streets} (node {note.node})" if streets else "" if note.node is None else f"Node {note.node}"
        detail = note.text if place else note.text[0].upper() + note.text[1:]
        return Finding(note.kind, place, f"{detail}.", note.advice)

    def refusal(self, message: str, node: int | None = None) -> InputError:
        location = self.nodes[node].location if node is not None and node in self.nodes else Location(self.name)
        flaws = by_kind(self.finding(note) for note in self.notes if note.kind == "flaw-in-model")
        return InputError(
            [Problem(location, "".join([message, *(f". The file has a flaw: {g.line}" for g in flaws)]))]
        )
