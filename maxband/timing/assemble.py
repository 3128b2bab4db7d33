"""From each controller's zero, splits and patterns to windows on the common clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.network import Network
from maxband.scenario.types import OffsetReference, Pattern, Place, Scenario
from maxband.timing.splits import Splits, splits_at
from maxband.timing.types import ArteryTiming, SignalTiming, Timing, Window


@dataclass(frozen=True)
class Choices:
    """Everything that decides a timing, in seconds."""

    cycle: float
    splits: Mapping[Place, Splits]
    patterns: Mapping[Place, Pattern | None]
    zeros: Sequence[float]
    """When each controller's own clock reads 0."""
    travel_times: Sequence[Sequence[Both[float]]]
    lines: Sequence[Both[float | None]] | None = None


def assemble(scenario: Scenario, network: Network, choices: Choices) -> Timing:
    arteries = []
    for a, artery in enumerate(scenario.arteries):
        signals = tuple(_signal(scenario, network, choices, Place(a, s)) for s in range(len(artery.signals)))
        timing = ArteryTiming(signals, tuple(choices.travel_times[a]))
        arteries.append(replace(timing, line=choices.lines[a]) if choices.lines else timing)
    return Timing(choices.cycle, tuple(arteries))


def choices_behind(scenario: Scenario, network: Network, timing: Timing) -> Choices:
    """The inverse of `assemble`, for a timing whose splits are the scenario's own."""
    splits = splits_at(scenario, network, timing.cycle)
    leads = [controller.coordinated for controller in network.controllers]
    return Choices(
        cycle=timing.cycle,
        splits=splits,
        patterns={place: timing.signal(place).pattern for place in splits},
        zeros=[timing.signal(lead).block.start - splits[lead].start for lead in leads],
        travel_times=[artery.travel_times for artery in timing.arteries],
        lines=[artery.line for artery in timing.arteries],
    )


def with_master_at_zero(scenario: Scenario, network: Network, choices: Choices) -> Choices:
    """Turn each component's clock until its master, or else its first signal, has offset 0."""
    zeros, lines = list(choices.zeros), list(choices.lines or ())
    for arteries in network.components:
        own = [i for i, c in enumerate(network.controllers) if c.coordinated.artery in arteries]
        if any(network.controllers[i].locked for i in own):
            continue
        master = scenario.master if scenario.master and scenario.master.artery in arteries else None
        shift = _offset(scenario, network, choices, master or Place(arteries[0], 0))
        for i in own:
            zeros[i] -= shift
        for a in arteries if lines else ():
            lines[a] = Both(*(None if x is None else wrap(x - shift, choices.cycle) for x in lines[a]))
    return replace(choices, zeros=zeros, lines=lines or None)


def reference_time(scenario: Scenario, place: Place, splits: Splits, pattern: Pattern | None) -> float:
    """When, on the controller's own clock, the event that the offset refers to takes place."""
    signal = scenario.signal(place)
    stopping = [d for d in scenario.arteries[place.artery].directions if not signal.never_red(d)]
    if not stopping:
        return splits.start
    starts = [splits.through_start(d, pattern) for d in stopping]
    ends = [start + splits.through[d] for start, d in zip(starts, stopping, strict=True)]
    match signal.offset_reference:
        case OffsetReference.FIRST_GREEN:
            return min(starts)
        case OffsetReference.LATER_GREEN:
            return max(starts)
        case OffsetReference.YELLOW:
            return min(end - signal.clearance(d) for end, d in zip(ends, stopping, strict=True))
        case OffsetReference.SPLIT_END:
            return min(ends)


def wrap(time: float, period: float) -> float:
    """`time` in [0, period), free of the dust that would otherwise leave it just under the period."""
    wrapped = round(time % period, 9)
    return 0.0 if wrapped > period - 1e-6 or wrapped < 1e-6 else wrapped


def _offset(scenario: Scenario, network: Network, choices: Choices, place: Place) -> float:
    lead = network.controller(place).coordinated
    event = reference_time(scenario, lead, choices.splits[lead], choices.patterns[lead])
    return choices.zeros[network.controller_index[place]] + event


def _signal(scenario: Scenario, network: Network, choices: Choices, place: Place) -> SignalTiming:
    signal, splits, pattern = scenario.signal(place), choices.splits[place], choices.patterns[place]
    zero = choices.zeros[network.controller_index[place]]

    def window(start: float, length: float) -> Window:
        return Window(wrap(zero + start, splits.period), round(length, 9))

    def green(d: Direction) -> Window:
        clearance = 0.0 if signal.never_red(d) else signal.clearance(d)
        return window(splits.through_start(d, pattern), max(0.0, splits.through[d] - clearance))

    return SignalTiming(
        period=splits.period,
        offset=wrap(_offset(scenario, network, choices, place), splits.period),
        pattern=pattern,
        block=window(splits.start, splits.block),
        through=each(lambda d: window(splits.through_start(d, pattern), splits.through[d])),
        left=each(
            lambda d: window(splits.left_start(d, pattern), splits.left[d]) if pattern and splits.left[d] else None
        ),
        green=each(green),
        queue=each(lambda d: signal.queue_clearance[d].at(choices.cycle)),
    )
