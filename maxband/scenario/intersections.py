"""An intersection: its approaches, their movements, and the phases that protect or permit each."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from maxband.scenario.controllers import Controller

DrivingSide: TypeAlias = Literal["right", "left"]

COMPASS = {"NB": 0, "NE": 45, "EB": 90, "SE": 135, "SB": 180, "SW": 225, "WB": 270, "NW": 315}
"""The approaches' short names, by the direction of travel, with their headings."""
APPROACH_NAMES = {heading: name for name, heading in COMPASS.items()}
_WORDS = {"N": "north", "S": "south", "E": "east", "W": "west", "B": ""}


class Turn(StrEnum):
    LEFT = "left"
    THROUGH = "through"
    RIGHT = "right"

    @property
    def letter(self) -> str:
        return self[0].upper()

    @property
    def degrees(self) -> int:
        """Clockwise."""
        return {"left": -90, "through": 0, "right": 90}[self]


class Fork(StrEnum):
    """Which of an approach's turns to one side a movement is. A U-turn counts among those across traffic."""

    MAIN = ""
    SECOND = "2"
    """The sharper of two."""
    U_TURN = "U"


def across_traffic(side: DrivingSide) -> Turn:
    """The turn that crosses the oncoming traffic."""
    return Turn.LEFT if side == "right" else Turn.RIGHT


def at_kerb(side: DrivingSide) -> Turn:
    return Turn(side)


class Approach(NamedTuple):
    name: str
    """Unique at its intersection: `NB` where the compass is known, and otherwise such as `outbound`."""
    heading: int
    """The direction of travel in degrees clockwise from north; without a compass, only relative to the others."""

    @property
    def words(self) -> str:
        return "".join(_WORDS[letter] for letter in self.name) + "bound" if self.name in COMPASS else self.name


class Way(NamedTuple):
    """A movement before anything is known of it."""

    approach: Approach
    turn: Turn
    fork: Fork = Fork.MAIN

    @property
    def letters(self) -> str:
        """`L`, `L2` or `U`."""
        return self.fork.value if self.fork is Fork.U_TURN else self.turn.letter + self.fork

    @property
    def compass_name(self) -> str:
        """As a count has it, such as `NBL`, whatever its approach is called."""
        return APPROACH_NAMES.get(self.approach.heading, "") + self.letters

    @property
    def turn_words(self) -> str:
        return {Fork.MAIN: self.turn.value, Fork.SECOND: f"second {self.turn}", Fork.U_TURN: "U-turn"}[self.fork]

    @property
    def words(self) -> str:
        return f"{self.approach.words} {self.turn_words}"

    @property
    def degrees(self) -> int:
        """Clockwise, so an approach's movements go from left to right in this order."""
        return _DEGREES[self.turn][self.fork]


_DEGREES = {
    turn: {Fork.MAIN: turn.degrees, Fork.SECOND: round(1.5 * turn.degrees), Fork.U_TURN: 2 * turn.degrees}
    for turn in Turn
}


def ways_from(approach: Approach, side: DrivingSide) -> dict[str, Way]:
    """All that an approach may have, from left to right, by their letters."""
    ways = [Way(approach, turn) for turn in Turn] + [Way(approach, across_traffic(side), Fork.U_TURN)]
    ways += [Way(approach, turn, Fork.SECOND) for turn in (Turn.LEFT, Turn.RIGHT)]
    return {way.letters: way for way in sorted(ways, key=lambda way: way.degrees)}


@dataclass(frozen=True)
class Movement:
    """Flows are veh/h. A figure that the scenario does not give is None."""

    approach: Approach
    turn: Turn
    protected: tuple[str, ...] = ()
    """The phases in which it has the right of way. It stays green from one into the next."""
    permitted: tuple[str, ...] = ()
    """The phases in which it may go but must yield."""
    free: bool = False
    """It is never red, and has no phases."""
    flashing_yellow: bool = False
    labels: tuple[str, ...] = ()
    """Its protected phases and overlaps as the scenario names them."""
    volume: float | None = None
    saturation_flow: float | None = None
    """Of all its own lanes together."""
    lanes: int | None = None
    """Its own; 0 where it shares its neighbour's."""
    presumed: bool = False
    """Nothing in the scenario says that anyone makes this movement."""
    phf: float = 1.0
    """The peak hour factor: the hour's volume ÷ the rate in its busiest 15 minutes."""
    storage: float | None = None
    """The length of its turn bay in metres. None where its lanes are as long as the link."""
    turn_on_red: bool = False
    fork: Fork = Fork.MAIN
    open_lanes: tuple[int, ...] | None = None
    """Those that it may use, counted from 0 at the left, where the scenario describes each lane."""
    permitted_saturation_flow: float | None = None
    heavy_share: float = 0.0
    conflicting_peds: float = 0.0
    """An hour, in the crosswalk that it crosses."""
    lost_time_adjust: float = 0.0

    def __hash__(self) -> int:
        """The traffic model keeps much by movement, and hashing every figure would take a fifth of its time."""
        return self.approach.heading + self.way.degrees

    @cached_property
    def way(self) -> Way:
        return Way(self.approach, self.turn, self.fork)

    @property
    def name(self) -> str:
        """`NBL`, or `outbound left`."""
        return self.approach.name + self.way.letters if self.approach.name in COMPASS else self.words

    @property
    def words(self) -> str:
        return self.way.words

    @cached_property
    def leaves(self) -> int:
        """The heading on which it leaves, if the streets meet at right angles."""
        return (self.approach.heading + self.way.degrees) % 360

    @property
    def band_phases(self) -> tuple[str, ...]:
        """The phases in which a band may make this movement."""
        return self.protected or self.permitted


@dataclass(frozen=True)
class Intersection:
    number: int
    """What tells it from the scenario's other intersections."""
    name: str
    controller: Controller
    movements: tuple[Movement, ...]
    facing: tuple[tuple[Approach, Approach], ...] = ()
    """The pairs of approaches that are oncoming to each other."""
    driving_side: DrivingSide = "right"
    id: str | None = None
    node: int | None = None
    position: tuple[float, float] | None = None
    """Metres east and north."""
    lat_lon: tuple[float, float] | None = None

    @property
    def approaches(self) -> tuple[Approach, ...]:
        return tuple(dict.fromkeys(movement.approach for movement in self.movements))

    @property
    def counted(self) -> bool:
        return any(movement.volume is not None for movement in self.movements)

    def movement(self, approach: Approach | None, turn: Turn, fork: Fork = Fork.MAIN) -> Movement | None:
        found = (m for m in self.movements if m.turn is turn and m.fork is fork and m.approach == approach)
        return next(found, None)

    def coming_from(self, approach: Approach | None) -> list[Movement]:
        """From left to right."""
        return sorted((m for m in self.movements if m.approach == approach), key=lambda m: m.way.degrees)

    def oncoming(self, approach: Approach) -> Approach | None:
        return next((pair[pair[0] == approach] for pair in self.facing if approach in pair), None)

    def cross(self, one: Movement, other: Movement) -> bool:
        """Whether two movements' paths cross. Those that only merge, as a turn at the kerb does, do not."""
        kerb = at_kerb(self.driving_side)
        if kerb in (one.turn, other.turn) or one.approach.heading == other.approach.heading:
            return False
        if self.oncoming(one.approach) == other.approach:
            return one.turn is not other.turn
        if one.turn is other.turn:
            return True
        turning, through = (other, one) if one.turn is Turn.THROUGH else (one, other)
        joins = (through.approach.heading - turning.approach.heading - turning.turn.degrees + 180) % 360 - 180
        return abs(joins) >= 90
