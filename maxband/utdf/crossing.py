"""One signal as a route meets it: the movements that carry its bands, and the phases that serve them."""

from dataclasses import dataclass

from maxband.scenario.directions import DIRECTIONS, Both, Direction, each
from maxband.utdf.routes import Route, movement_between
from maxband.utdf.types import FREE, TURNS, Approach, Model, Movement, Node

LEFTS = ("L", "L2", "U")


@dataclass(frozen=True)
class Crossing:
    node: Node
    band: Both[Movement | None]
    """The movement that each band takes. None against a one-way street."""
    entering: Direction | None
    """At an end of the route: the direction whose band begins here."""
    leaving: Direction | None
    """At an end of the route: the direction whose band ends here."""

    @property
    def directions(self) -> list[Direction]:
        return [d for d in DIRECTIONS if self.band[d]]

    def approach(self, direction: Direction) -> Approach | None:
        movement = self.band[direction]
        return next((a for a in self.node.approaches.values() if movement and a.heading == movement.heading), None)

    def band_phases(self, direction: Direction) -> tuple[int, ...]:
        """A left turn's band uses only its arrow, if it has one. A turn with no lane goes with its neighbour."""
        movement, approach = self.band[direction], self.approach(direction)
        if movement is None or approach is None:
            return ()
        if not movement.phases and not movement.lanes:
            own = TURNS.index(movement.turn)
            with_lanes = [m for m in approach.movements.values() if m.lanes]
            movement = min(with_lanes, key=lambda m: abs(TURNS.index(m.turn) - own), default=movement)
        return (movement.protected or movement.permitted) if movement.turn in LEFTS else movement.phases

    def left_turn(self, direction: Direction) -> Movement | None:
        """The left turn off the route, where the band goes straight on."""
        movement, approach = self.band[direction], self.approach(direction)
        if movement is None or approach is None or movement.turn != "T":
            return None
        lefts = [approach.movements[turn] for turn in LEFTS if turn in approach.movements]
        in_use = [m for m in lefts if m.lanes or m.phases or m.volume]
        return next((m for m in in_use if m.protected), in_use[0] if in_use else None)

    def left_phases(self, direction: Direction) -> tuple[int, ...]:
        left = self.left_turn(direction)
        return () if left is None or FREE in left.protected else left.protected


def crossings_of(model: Model, route: Route) -> list[Crossing]:
    def crossing(index: int, node: int) -> Crossing:
        hops = each(lambda d: route.hops_at(index, d))
        band = each(lambda d: movement_between(model, *hops[d]) if any(hops[d]) else None)
        entering, leaving = (next((d for d in DIRECTIONS if band[d] and not hops[d][i]), None) for i in (0, 1))
        return Crossing(model.nodes[node], band, entering, leaving)

    return [crossing(index, node) for index, node in enumerate(route.nodes)]


def obstacle(model: Model, route: Route, crossing: Crossing) -> str | None:
    """Why the signal cannot be a part of the artery."""
    controller = model.controllers.get(crossing.node.number)
    if controller is None:
        return "no controller in [Timeplans] runs it"
    if controller.fault:
        return f"the timing of controller {controller.number} cannot be used, since {controller.fault}"
    in_use = {FREE, *(phase.number for phase in controller.phases)}
    for d in DIRECTIONS[: 1 if route.one_way else 2]:
        movement = crossing.band[d]
        if movement is None:
            return "[Lanes] gives it no movement along the street in one of the two directions"
        if not crossing.band_phases(d):
            return f"[Lanes] gives no phase for its {movement.name} movement"
        for phase in crossing.band_phases(d) + crossing.left_phases(d):
            if phase not in in_use:
                return f"its {movement.heading} approach runs in phase {phase}, which [Phases] does not time"
    return None


def cross_street(crossing: Crossing, own_names: tuple[str, ...]) -> str:
    """The name by which people know the signal."""
    own = {name.casefold() for name in own_names}
    names = (a.street for a in crossing.node.approaches.values() if a.street and a.street.casefold() not in own)
    return next(names, crossing.node.description or f"Node {crossing.node.number}")
