"""What an actuated controller may do to a timing that is sound as it is programmed."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.plan.wording import listed
from maxband.scenario.network import network_of
from maxband.scenario.types import Place, Scenario
from maxband.timing.local_plan import local_plans_of
from maxband.timing.traps import backup_traps
from maxband.timing.types import Timing
from maxband.timing.windows import spells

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
    # NumPy is loaded only where a controller is actuated.
    from maxband.traffic.running import earliest_ends

    plans = {plan.phasing.controller.number: plan.phasing for plan in local_plans_of(timing)}
    for a, artery in enumerate(scenario.arteries):
        for s, signal in enumerate(artery.signals):
            phasing, losses = plans[signal.controller.number], {}
            used = {name for d in artery.directions for name in signal.band_phases(d)}
            if not signal.controller.actuated or used <= set(signal.controller.offset_phases):
                continue
            ends, own = earliest_ends(phasing, used), timing.signal(Place(a, s)).controller
            for d in artery.directions:
                lasts = (spell.last for spell in spells(signal.band_phases(d), own.phases, own.period))
                loss = max((phasing.windows[name].end - ends[name] for name in lasts), default=0.0)
                if loss >= _LEAST_LOSS:
                    losses[artery.direction_name(d)] = loss
            if losses:
                greens, most = f"the {listed(list(losses))} green of {artery.name}", max(losses.values())
                detail = f"{greens} is not held, and can end up to {most:.0f} s early."
                advice = "Give its phases `recall: max` and `force_off: fixed`, or name them in `offset_phases`."
                yield Finding("band-not-held", scenario.label(Place(a, s)), detail, advice)
