"""Warnings about what a timing does at single signals: safety first, then capacity."""

from collections.abc import Iterator
from itertools import combinations

from maxband.plan.wording import listed
from maxband.scenario.directions import DIRECTIONS, Direction, opposite
from maxband.scenario.network import network_of
from maxband.scenario.types import Artery, Scenario, Signal
from maxband.timing.requirements import LEAST_GREEN
from maxband.timing.types import ArteryTiming, SignalTiming, Timing, overlap
from maxband.timing.webster import flow_ratios


def signal_warnings(scenario: Scenario, timing: Timing) -> Iterator[str]:
    yield from _crossing_greens(scenario, timing)
    for check in (_yellow_traps, _lefts_without_green, _no_clearances, _over_capacity):
        for artery, own in zip(scenario.arteries, timing.arteries, strict=True):
            yield from check(artery, own)


def _crossing_greens(scenario: Scenario, timing: Timing) -> Iterator[str]:
    for places in network_of(scenario).meetings:
        for one, other in combinations(places, 2):
            first, second = timing.signal(one), timing.signal(other)
            together = max(
                overlap(first.green[d], second.green[e], first.period)
                for d in scenario.arteries[one.artery].directions
                for e in scenario.arteries[other.artery].directions
            )
            if together > 0.05:
                yield (
                    f"{scenario.label(one)} has green for {together:.1f} s at the same time as "
                    f"{scenario.arteries[other.artery].name}. Check that those movements do not cross."
                )


def _yellow_traps(artery: Artery, timing: ArteryTiming) -> Iterator[str]:
    """A driver waiting to turn left sees yellow, and wrongly takes it that oncoming traffic does too."""
    for d in () if artery.one_way else DIRECTIONS:
        names = [
            signal.name
            for signal, own in zip(artery.signals, timing.signals, strict=True)
            if _turns_on_through_green(signal, own, d) and _ends_before_oncoming(signal, own, d)
        ]
        if names:
            yield (
                f"{artery.name}: yellow trap at {listed(names)}. The {artery.direction_name(d)} permissive left "
                f"gets yellow while {artery.direction_name(opposite(d))} traffic keeps its green, as with a "
                "lagging left. Use a flashing yellow arrow or a protected left, or restrict `patterns`; where "
                "there is no such left, give `permissive_left: false`."
            )


def _ends_before_oncoming(signal: Signal, timing: SignalTiming, d: Direction) -> bool:
    if signal.never_red(d) or signal.never_red(opposite(d)):
        return not signal.never_red(d)
    oncoming = timing.through[opposite(d)]
    into_oncoming = (timing.through[d].end - oncoming.start) % timing.period
    return signal.clearance(d) + 0.05 < into_oncoming < oncoming.length - 0.05


def _turns_on_through_green(signal: Signal, timing: SignalTiming, d: Direction) -> bool:
    stated = signal.permissive_left[d]
    if stated is not None:
        return stated
    has_turners = signal.volumes is None or signal.volumes[d].left > 0
    return has_turners and timing.left[d] is None and timing.left[opposite(d)] is not None


def _lefts_without_green(artery: Artery, timing: ArteryTiming) -> Iterator[str]:
    names = [
        signal.name
        for signal, own in zip(artery.signals, timing.signals, strict=True)
        if any((left := own.left[d]) and left.length <= signal.clearance(d) for d in DIRECTIONS)
    ]
    if names:
        yield (
            f"{artery.name}: a left-turn split is no longer than its yellow and all-red at {listed(names)}, so "
            "it shows no green. Lengthen it, or give `min_split`."
        )


def _no_clearances(artery: Artery, timing: ArteryTiming) -> Iterator[str]:
    names = [
        s.name for s in artery.signals if any(not s.yellow[d] and not s.never_red(d) for d in artery.directions)
    ]
    if names:
        where = "any signal" if len(names) == len(timing.signals) else listed(names)
        yield (
            f"{artery.name}: clearances are not given for {where}, so the bands count yellow and all-red as "
            "green. Give `yellow` and `all_red`."
        )


def _over_capacity(artery: Artery, timing: ArteryTiming) -> Iterator[str]:
    for signal, own in zip(artery.signals, timing.signals, strict=True):
        loads = [
            (movement, flow_ratio * own.period / max(green, LEAST_GREEN))
            for movement, flow_ratio, green in _movements(artery, signal, own)
        ]
        over = [f"{movement} (v/c {load:.2f})" for movement, load in loads if round(load, 2) > 1]
        if over:
            yield f"{signal.name} on {artery.name}: volume is over capacity for the {listed(over)}."


def _movements(artery: Artery, signal: Signal, timing: SignalTiming) -> Iterator[tuple[str, float, float]]:
    """Each movement whose green is known or bounded, with its volume ÷ saturation flow and that green."""
    ratios = flow_ratios(signal)
    for d in artery.directions:
        yield f"{artery.direction_name(d)} through", ratios[d].through, timing.green[d].length
        if (left := timing.left[d]) and not signal.permissive_left[d]:
            yield f"{artery.direction_name(d)} left", ratios[d].left, left.length - signal.clearance(d)
    if timing.cross > 0:
        busiest = max(ratios.cross(d).through for d in DIRECTIONS)
        yield "cross street through", busiest, timing.cross - signal.clearance("outbound")
