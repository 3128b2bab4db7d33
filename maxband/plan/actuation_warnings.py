"""What an actuated controller may do to a timing that is sound as it is programmed."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.wording import listed
from maxband.scenario.network import network_of
from maxband.scenario.types import Place, Scenario
from maxband.timing.local_plan import Phasing, local_plans_of
from maxband.timing.traps import backup_traps
from maxband.timing.types import Timing
from maxband.timing.windows import DUST, spells

_LEAST_LOSS = 1.0
"""Seconds."""


def actuation_warnings(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    if any(own.controller.actuated for own in timing.controllers):
        yield from _backup_traps(scenario, timing)
        yield from _bands_not_held(scenario, timing)


def _backup_traps(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    for place in (places[0] for places in network_of(scenario).intersections):
        own = timing.signal(place).controller
        if turns := backup_traps(scenario.signal(place).intersection, own.phases, own.period):
            names = listed([turn.words for turn in turns])
            detail = (
                f"if the side street is skipped and an arrow is called, the permitted {names} can get yellow "
                "while oncoming traffic keeps its green."
            )
            advice = "Check the controller's backup prevention, or give the side street `recall: min`."
            yield Finding("backup-yellow-trap", scenario.label(place), detail, advice)


def _bands_not_held(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    plans = {plan.phasing.controller.number: plan.phasing for plan in local_plans_of(timing)}
    for a, artery in enumerate(scenario.arteries):
        for s, signal in enumerate(artery.signals):
            phasing = plans[signal.controller.number]
            losses = {
                artery.direction_name(d): loss
                for d in artery.directions
                if (loss := _most_lost(phasing, signal.band_phases(d))) >= _LEAST_LOSS
            }
            if losses:
                greens, most = f"the {listed(list(losses))} green of {artery.name}", max(losses.values())
                detail = f"{greens} is not held, and can end up to {most:.0f} s early."
                advice = "Give its phases `recall: max` and `force_off: fixed`, or name them in `offset_phases`."
                yield Finding("band-not-held", scenario.label(Place(a, s)), detail, advice)


def _most_lost(phasing: Phasing, names: tuple[str, ...]) -> float:
    """Of the programmed green of these phases, at its end. A call for the next in its ring cuts it off."""
    controller, period = phasing.controller, phasing.splits.period
    if not controller.actuated or set(names) <= set(controller.offset_phases):
        return 0.0
    # NumPy is loaded only where a controller is actuated.
    from maxband.traffic.running import earliest_ends

    rings = [ring for order in phasing.orders for barrier in order for ring in barrier]
    losses = [0.0]
    for first, last, window in spells(names, phasing.windows, period):
        if window.length < period - DUST:
            ring = next(ring for ring in rings if last in ring)
            end = earliest_ends(phasing, {*names, *ring[ring.index(last) :]})[last]
            green = window.length - controller.phase[first].leading_walk - controller.phase[last].clearance
            losses.append(min(phasing.windows[last].end - end, green))
    return max(losses)
