"""Written intervals against calculated ones."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.scenario.controllers import Controller, Phase
from maxband.scenario.intervals import INTERVAL_WORDS, IntervalMethod
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.intervals import all_red_of, calculated_intervals, yellow_of
from maxband.timing.windows import DUST
from maxband.wording import listed


def short_intervals(method: IntervalMethod, phase: Phase) -> dict[str, float]:
    """Those that the method makes longer. One movement shows that, even where another's inputs are missing."""
    needed = calculated_intervals(method, phase.geometry, phase.intervals).known
    for key, formula in (("yellow", yellow_of), ("all_red", all_red_of)):
        times = [time.set for own in phase.geometry.clearings if (time := formula(method, own))]
        needed[key] = max(times, default=0.0)
    return {key: needed[key] for key in INTERVAL_WORDS if getattr(phase, key) < needed.get(key, 0.0) - DUST}


def interval_findings(scenario: Scenario) -> Iterator[Finding]:
    if (method := scenario.intervals) is None:
        return
    network = network_of(scenario)
    for lead, controller in zip(network.leads, network.controllers, strict=True):
        label = scenario.label(lead)
        if short := list(_shortfalls(method, controller)):
            yield Finding("short-interval", label, f"{'; '.join(short)}.", "Lengthen it, or write `calculated`.")
        if capped := [phase.subject for phase in controller.phases if _is_capped(method, phase)]:
            detail = f"the formula gives {listed(capped)} more yellow or all-red than the method allows."
            yield Finding("interval-at-limit", label, detail, "Check the speed, grade and distance.")
        if controller.current_offset is not None and (unknown := list(_unknown_today(controller))):
            detail = f"what is calculated stands for today's too, where that is not given: {'; '.join(unknown)}."
            yield Finding("assumed", label, detail, "Give today's under `current`.")


def _unknown_today(controller: Controller) -> Iterator[str]:
    alike: dict[str, list[str]] = {}
    for phase in (phase for phase in controller.phases if phase.unknown_today):
        alike.setdefault(listed([INTERVAL_WORDS[key] for key in phase.unknown_today]), []).append(phase.subject)
    for names, subjects in alike.items():
        yield f"the {names} of {'every phase' if len(subjects) == len(controller.phases) else listed(subjects)}"


def _shortfalls(method: IntervalMethod, controller: Controller) -> Iterator[str]:
    alike: dict[tuple[str, float, float], list[str]] = {}
    for phase in controller.phases:
        for key, needs in short_intervals(method, phase).items():
            alike.setdefault((INTERVAL_WORDS[key], getattr(phase, key), needs), []).append(phase.subject)
    for (name, has, needs), subjects in alike.items():
        given = f"is {has:g} s" if has else "is not given"
        yield f"the {name} of {listed(subjects)} {given}, and is calculated as {needs:g} s"


def _is_capped(method: IntervalMethod, phase: Phase) -> bool:
    times = (formula(method, own) for own in phase.geometry.clearings for formula in (yellow_of, all_red_of))
    return any(time and time.exact > time.set + method.step / 2 + DUST for time in times)
