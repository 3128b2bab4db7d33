"""Yellow traps: a driver waiting to turn across traffic sees yellow, and thinks oncoming traffic does too."""

from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from maxband.scenario.controllers import phases_in
from maxband.scenario.intersections import Intersection, Movement, Turn, across_traffic
from maxband.scenario.types import Scenario
from maxband.timing.current import current_controller
from maxband.timing.skipping import backed_up, with_one_cut
from maxband.timing.types import Timing
from maxband.timing.windows import DUST, Window, spells


class Occasion(IntEnum):
    """When a trap is sprung. The greater is the more often."""

    PHASE_CUT = 1
    """An actuated phase is skipped, or ends early."""
    EVERY_CYCLE = 2


class YellowTrap(NamedTuple):
    intersection: Intersection
    turn: Movement
    new: bool
    """Today's timing does not have it as often, or today's order is not known."""
    occasion: Occasion = Occasion.EVERY_CYCLE

    @property
    def when(self) -> str:
        """Words to follow those for the trap."""
        return " whenever a phase is skipped or ends early" if self.occasion is Occasion.PHASE_CUT else ""


def yellow_traps(scenario: Scenario, timing: Timing) -> Iterator[YellowTrap]:
    timings = {own.controller.number: own for own in timing.controllers}
    for intersection in scenario.intersections:
        controller, own = intersection.controller, timings[intersection.controller.number]
        if turns := trapped_turns(intersection, own.phases, own.period):
            today = current_controller(controller, scenario.cycle.current or timing.cycle)
            existing = trapped_turns(intersection, today.phases, today.period)
            for turn, occasion in turns.items():
                known = any(s.today_known and turn.permitted[0] in phases_in(s.today) for s in controller.segments)
                yield YellowTrap(intersection, turn, not known or existing.get(turn, 0) < occasion, occasion)


def backup_traps(intersection: Intersection, windows: Mapping[str, Window], period: float) -> list[Movement]:
    """The other turns that are trapped if the controller goes back to an arrow without serving the side street.

    No order is withheld for these: it is a setting of the controller that prevents them.
    """
    trapped = trapped_turns(intersection, windows, period)
    exposed = [pair for pair in exposed_turns(intersection) if pair[0] not in trapped]
    cycles = list(backed_up(intersection.controller, windows, period)) if exposed else []
    return [pair[0] for pair in exposed if any(_trapped(intersection, *pair, cycle, period) for cycle in cycles)]


def exposed_turns(intersection: Intersection) -> Iterator[tuple[Movement, Movement]]:
    """Each turn that yields on a plain green, with the through that it yields to."""
    across = across_traffic(intersection.driving_side)
    for turn in intersection.movements:
        if turn.turn is across and turn.permitted and not (turn.flashing_yellow or turn.presumed):
            oncoming = intersection.movement(intersection.oncoming(turn.approach), Turn.THROUGH)
            if oncoming:
                yield turn, oncoming


def trapped_turns(
    intersection: Intersection, windows: Mapping[str, Window], period: float
) -> dict[Movement, Occasion]:
    """`windows` are the programmed splits of the controller's phases, on any clock."""
    exposed, found = list(exposed_turns(intersection)), {}
    cuts = list(with_one_cut(intersection.controller, windows, period)) if exposed else []
    for turn, oncoming in exposed:
        if _trapped(intersection, turn, oncoming, windows, period):
            found[turn] = Occasion.EVERY_CYCLE
        elif any(_trapped(intersection, turn, oncoming, cut, period) for cut in cuts if turn.permitted[0] in cut):
            found[turn] = Occasion.PHASE_CUT
    return found


def _trapped(
    intersection: Intersection, turn: Movement, oncoming: Movement, windows: Mapping[str, Window], period: float
) -> bool:
    for own in spells(filter(windows.__contains__, turn.permitted), windows, period):
        if own.window.length > period - DUST:
            return False
        if oncoming.free:
            return True
        clearance = intersection.controller.phase[own.last].clearance
        for other in spells(
            filter(windows.__contains__, oncoming.protected + oncoming.permitted), windows, period
        ):
            into = (own.window.end - other.window.start) % period
            never_red = other.window.length > period - DUST
            if never_red or clearance + 0.05 < into < other.window.length - 100 * DUST:
                return True
    return False
