"""Written intervals against calculated ones."""

from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.scenario.controllers import Phase, PhaseKind
from maxband.scenario.intervals import INTERVAL_WORDS, IntervalMethod
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.intervals import all_red_of, calculated_intervals, yellow_of
from maxband.wording import listed

_DUST = 1e-6


def short_intervals(method: IntervalMethod, phase: Phase) -> dict[str, float]:
    """Those that the method makes longer. One movement shows that, even where another's inputs are missing."""
    needed = calculated_intervals(method, phase.geometry, phase.intervals).known
    for key, formula in (("yellow", yellow_of), ("all_red", all_red_of)):
        times = [time.set for own in phase.geometry.clearings if (time := formula(method, own))]
        # A lump's clearances are on no sheet: they only stand in for those of the phases within it.
        needed[key] = 0.0 if phase.kind is PhaseKind.LUMP else max(times, default=0.0)
    return {key: needed[key] for key in INTERVAL_WORDS if getattr(phase, key) < needed.get(key, 0.0) - _DUST}


def interval_findings(scenario: Scenario) -> Iterator[Finding]:
    if (method := scenario.intervals) is None:
        return
    network = network_of(scenario)
    for lead, controller in zip(network.leads, network.controllers, strict=True):
        label = scenario.label(lead)
        if short := [words for phase in controller.phases if (words := _shortfalls(method, phase))]:
            yield Finding("short-interval", label, f"{'; '.join(short)}.", "Lengthen it, or write `calculated`.")
        if capped := [phase.subject for phase in controller.phases if _is_capped(method, phase)]:
            detail = f"the formula gives {listed(capped)} more yellow or all-red than the method allows."
            yield Finding("interval-at-limit", label, detail, "Check the speed, grade and distance.")
        unknown = dict.fromkeys(INTERVAL_WORDS[key] for phase in controller.phases for key in phase.unknown_today)
        if unknown and controller.current_offset is not None:
            detail = f"today's {listed(list(unknown))} is not given, so it is taken to be as calculated."
            yield Finding("assumed", label, detail, "Give it under `current`.")


def _shortfalls(method: IntervalMethod, phase: Phase) -> str:
    parts = [
        f"{f'{has:g} s of' if (has := getattr(phase, key)) else 'no'} {INTERVAL_WORDS[key]} for {needs:g} s"
        for key, needs in short_intervals(method, phase).items()
    ]
    return f"{phase.subject} has {listed(parts)} calculated" if parts else ""


def _is_capped(method: IntervalMethod, phase: Phase) -> bool:
    times = (formula(method, own) for own in phase.geometry.clearings for formula in (yellow_of, all_red_of))
    return any(time and time.exact > time.set + method.step / 2 + _DUST for time in times)
