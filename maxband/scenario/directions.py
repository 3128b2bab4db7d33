"""The two directions of an artery."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Direction = Literal["outbound", "inbound"]
DIRECTIONS: tuple[Direction, Direction] = ("outbound", "inbound")

T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Both(Generic[T_co]):
    """One value for each direction."""

    outbound: T_co
    inbound: T_co

    def __getitem__(self, direction: Direction) -> T_co:
        return self.outbound if direction == "outbound" else self.inbound

    def __iter__(self) -> Iterator[T_co]:
        return iter((self.outbound, self.inbound))


def both(value: T) -> Both[T]:
    return Both(value, value)


def each(value_for: Callable[[Direction], T]) -> Both[T]:
    return Both(value_for("outbound"), value_for("inbound"))


def opposite(direction: Direction) -> Direction:
    return "inbound" if direction == "outbound" else "outbound"


def travel_order(count: int, direction: Direction) -> range:
    """The indices of `count` signals, or links, in the order in which a driver meets them."""
    return range(count) if direction == "outbound" else range(count - 1, -1, -1)


def link_ends(link: int, direction: Direction) -> tuple[int, int]:
    """The signal at which a driver enters a link, and the one at its far end."""
    return (link, link + 1) if direction == "outbound" else (link + 1, link)
