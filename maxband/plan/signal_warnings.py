"""Warnings about what a timing does at single intersections, safety first."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from maxband.findings.types import Finding
from maxband.plan.wording import listed
from maxband.scenario.controllers import LEAST_GREEN, Controller, Phase, PhaseKind
from maxband.scenario.directions import each
from maxband.scenario.intersections import Intersection, Movement, across_traffic
from maxband.scenario.network import Network, network_of
from maxband.scenario.types import Place, Scenario
from maxband.timing.splits import todays_splits
from maxband.timing.traps import yellow_traps
from maxband.timing.types import ControllerTiming, Timing
from maxband.timing.windows import DUST, overlap

_TRAP = "gets yellow while oncoming traffic keeps its green"
FAR_DOWN = 0.75
"""A green that keeps less than this share of today's is scaled far down."""
SHORT_GREEN = 4.0
"""Seconds. Hardly a controller has a shorter minimum green."""


def signal_warnings(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    network = network_of(scenario)
    yield from _crossing_greens(scenario, network, timing)
    yield from _yellow_traps(scenario, network, timing)
    for lead, own in zip(network.leads, timing.controllers, strict=True):
        yield from _short_phases(scenario, scenario.label(lead), own)
    yield from _no_clearances(scenario, timing)
    yield from _long_queues(scenario, timing)
    yield from _phases_without_yellow(scenario, network)


def _crossing_greens(scenario: Scenario, network: Network, timing: Timing) -> Iterator[Finding]:
    for places in network.meetings:
        for one, other in combinations(places, 2):
            first, second = timing.signal(one), timing.signal(other)
            together = max(
                (
                    overlap(mine, theirs, first.period)
                    for d in scenario.arteries[one.artery].directions
                    for e in scenario.arteries[other.artery].directions
                    if not _compatible(first.signal.intersection, first.signal.route[d], second.signal.route[e])
                    for mine in first.greens[d]
                    for theirs in second.greens[e]
                ),
                default=0.0,
            )
            if together > 0.05:
                label, crossing = scenario.label(one), scenario.arteries[other.artery].name
                detail = f"has green for {together:.1f} s at the same time as {crossing}."
                wording = f"{label} {detail} Check that those movements do not cross."
                yield Finding("conflicting-greens", label, f"it {detail}", wording=wording)


def _compatible(intersection: Intersection, one: Movement | None, other: Movement | None) -> bool:
    """Rings and barriers keep apart what crosses, so greens that overlap within them are meant to."""
    return len(intersection.controller.ring_groups) == 1 and not (one and one.free) and not (other and other.free)


def _yellow_traps(scenario: Scenario, network: Network, timing: Timing) -> Iterator[Finding]:
    across = across_traffic(scenario.driving_side)
    leads = {scenario.signal(places[0]).intersection.number: places[0] for places in network.intersections}
    found: dict[tuple[bool, str, str, str], list[Place]] = defaultdict(list)
    for own in yellow_traps(scenario, timing):
        place = leads[own.intersection.number]
        turn = own.turn.way.turn_words
        found[
            not own.new, scenario.arteries[place.artery].name, own.turn.approach.words, f"{turn} {_TRAP}{own.when}"
        ].append(place)
    for (existing, artery, approach, what), places in sorted(found.items(), key=lambda item: item[0][0]):
        age, names = "existing" if existing else "new", listed([scenario.signal(place).name for place in places])
        trap = f"{what}{', as it does today' * existing}."
        if existing:
            advice = f"A flashing yellow arrow or a protected {across} would remove it."
        else:
            advice = (
                f"Use a flashing yellow arrow or a protected {across}, or give `allow_yellow_traps: false`; "
                f"where there is no such {across}, give `permissive_{across}: false`."
            )
        # `diff` compares this sentence with a stored plan's, so another word would show as a new trap.
        wording = f"{artery}: {age} yellow trap at {names}. The {approach} permissive {trap} {advice}"
        detail = f"the {approach} permitted {trap}"
        for place in places:
            yield Finding(f"{age}-yellow-trap", scenario.label(place), detail, advice, wording)


def _short_phases(scenario: Scenario, label: str, timing: ControllerTiming) -> Iterator[Finding]:
    controller, cycle = timing.controller, scenario.cycle.current
    today = todays_splits(controller, cycle).seconds if cycle and not controller.from_volumes else {}
    dark, under, shrunk = [], [], []
    for phase in (phase for phase in controller.phases if phase.kind is not PhaseKind.IDLE):
        split = timing.phases[phase.name].length
        green, before = split - phase.not_green, today.get(phase.name, split) - phase.as_today.not_green
        if green < DUST:
            dark.append(phase.subject)
        elif split < phase.minimum - DUST:
            under.append(f"{phase.subject} has {split:.4g} s of {phase.minimum:g} s")
        elif not _has_minimum(controller, phase) and green < before * FAR_DOWN:
            shrunk.append(f"{phase.subject} falls from {before:.3g} s of green to {green:.3g} s")
        elif (
            not _has_minimum(controller, phase)
            and green < SHORT_GREEN - DUST
            and (not today or before < DUST or green < before - DUST)
        ):
            shrunk.append(f"{phase.subject} has only {green:.3g} s of green")
    if dark:
        subject = f"each of {listed(dark)}" if dark[1:] else dark[0]
        lead = "leading walk, " * any(phase.leading_walk for phase in controller.phases if phase.subject in dark)
        detail = f"{subject} is no longer than its {lead}yellow and all-red, so it shows no green."
        yield Finding("no-green", label, detail, "Lengthen it, or give `min_split`.")
    if under:
        detail = f"a split is below its minimum today, and the plan keeps at least today's: {listed(under)}."
        yield Finding("below-minimum", label, detail)
    if shrunk:
        advice = (
            "Check the minimum green and the pedestrians' time, and give `min_green`, `walk` and `ped_clearance`, "
            "or `min_split`."
        )
        yield Finding("short-green", label, f"{listed(shrunk)}, and no minimum is given.", advice)


def _has_minimum(controller: Controller, phase: Phase) -> bool:
    reserved = any(phase.name not in names for names, _ in controller.reserves)
    return phase.has_minimum or (
        reserved and phase.floor <= phase.not_green + LEAST_GREEN and phase.share is not None
    )


def _no_clearances(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    for artery, own in zip(scenario.arteries, timing.arteries, strict=True):
        names = [
            s.signal.name
            for s in own.signals
            if any(
                not s.clearance[d][0] and s.signal.band_phases(d) and not s.never_red(d) for d in artery.directions
            )
        ]
        if names:
            where = "any signal" if len(names) == len(own.signals) else listed(names)
            detail = f"clearances are not given for {where}, so the bands count yellow and all-red as green."
            yield Finding("no-clearances", artery.name, detail, "Give `yellow` and `all_red`.")


def _long_queues(scenario: Scenario, timing: Timing) -> Iterator[Finding]:
    for place in scenario.places():
        artery, signal = scenario.arteries[place.artery], timing.signal(place)
        for d in artery.directions:
            queue, green = signal.queue[d], signal.green[d].length
            if queue > max(green - DUST, DUST):
                detail = (
                    f"the {artery.direction_name(d)} queue of {queue:.3g} s outlasts the green of {green:.3g} s, "
                    "so the band is not real."
                )
                advice = "Check `queue_clearance`: a bare number is a share of the cycle, and seconds need an `s`."
                yield Finding("queue-outlasts-green", scenario.label(place), detail, advice)


def _phases_without_yellow(scenario: Scenario, network: Network) -> Iterator[Finding]:
    """Where the arteries' own phases have a yellow, the want of one elsewhere is an oversight."""
    for controller, places, lead in zip(network.controllers, network.places, network.leads, strict=True):
        signals = [scenario.signal(place) for place in places]
        routes = {name for signal in signals for names in each(signal.band_phases) for name in names}
        serving = {name for signal in signals for m in signal.intersection.movements for name in m.protected}
        bare = [p.subject for p in controller.phases if p.name in serving and not p.yellow]
        if bare and routes and all(controller.phase[name].yellow for name in routes):
            detail = f"no yellow is given for {listed(bare)}."
            yield Finding("no-yellow", scenario.label(lead), detail, "Give `yellow`.")
