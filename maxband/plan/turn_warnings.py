"""Turns that a timing sends into others who were promised the way."""

from collections.abc import Iterable, Iterator
from itertools import product

from maxband.counts.volumes import by_site
from maxband.findings.types import Finding
from maxband.scenario.counts import CountedHour
from maxband.scenario.intersections import Fork, Intersection, Movement, Turn, Way, across_traffic, at_kerb
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.types import ControllerTiming, Timing
from maxband.timing.windows import Window, overlap

_LEAST_OVERLAP = 0.05


def turn_warnings(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    counted = by_site(scenario, scenario.counts.hours if scenario.counts else ())
    for place in (places[0] for places in network_of(scenario).intersections):
        site, own, label = (
            scenario.signal(place).intersection,
            timing.signal(place).controller,
            scenario.label(place),
        )
        for detail in _u_turns_against_arrows(site, own, counted.get(site.number)):
            yield Finding("u-turn-against-arrow", label, detail, "Check the overlap in `phases`.")
        for detail in _turns_across_leading_walks(site, own):
            yield Finding("turn-across-leading-walk", label, detail, "Check `leading_walk`.")


def _u_turns_against_arrows(
    site: Intersection, timing: ControllerTiming, hour: CountedHour | None
) -> Iterator[str]:
    across, kerb = across_traffic(site.driving_side), at_kerb(site.driving_side)
    for approach in site.approaches:
        written = site.movement(approach, across, Fork.U_TURN)
        u_turn = written or site.movement(approach, across)
        counted = hour.u_turns.get(Way(approach, across, Fork.U_TURN).compass_name, 0.0) if hour else 0.0
        volume = (written and written.volume) or counted
        if u_turn is None or not (volume or (written and written.volume is None)):
            continue
        for turn in (m for m in site.movements if m.turn is kerb and m.approach != approach and _is_made(m)):
            joins = abs((turn.leaves - approach.heading) % 360 - 180) <= 45
            if joins and _meet(timing, timing.greens(u_turn.protected), timing.greens(turn.protected)):
                who = f"the {approach.words} U-turns" + (f" ({volume:.0f} veh/h)" if volume else "")
                yield f"{who} have their arrow together with that of the {turn.words} turn."


def _turns_across_leading_walks(site: Intersection, timing: ControllerTiming) -> Iterator[str]:
    """A crosswalk is crossed by its through's turn at the kerb, and by the oncoming turn across traffic."""
    across, kerb = across_traffic(site.driving_side), at_kerb(site.driving_side)
    for phase in (phase for phase in timing.controller.phases if phase.leading_walk):
        lead = Window(timing.phases[phase.name].start, phase.leading_walk)
        for through in (m for m in site.movements if m.turn is Turn.THROUGH and phase.name in m.protected):
            turns = (site.movement(through.approach, kerb), site.movement(site.oncoming(through.approach), across))
            for turn in (turn for turn in turns if turn and _is_made(turn)):
                if _meet(timing, [lead], timing.greens(turn.protected + turn.permitted)):
                    yield f"the {turn.words} turn has green during the leading walk of {phase.subject}."


def _is_made(movement: Movement) -> bool:
    return not movement.presumed or movement.volume is None


def _meet(timing: ControllerTiming, some: Iterable[Window], others: Iterable[Window]) -> bool:
    return any(overlap(one, other, timing.period) > _LEAST_OVERLAP for one, other in product(some, others))
