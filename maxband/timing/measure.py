"""The bands of any timing, by geometry alone. Every band that a user sees comes from here."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from maxband.scenario.directions import DIRECTIONS, Both, Direction, each, link_ends
from maxband.scenario.link_weights import LinkWeight
from maxband.scenario.types import Artery, Scenario
from maxband.timing.gates import TOLERANCE, Gate, gates_along, widest_passage
from maxband.timing.types import ArteryBands, ArteryTiming, Measured, Timing
from maxband.timing.windows import Window
from maxband.timing.yardsticks import Passage, Yardstick, yardstick_of


def measure(scenario: Scenario, timing: Timing, ratio_waived: Collection[int] = ()) -> Measured:
    """`ratio_waived` are arteries that have lost a band, whose other band then counts in full."""
    yardstick = yardstick_of(scenario)
    weights = yardstick.weights()
    return Measured(
        timing,
        tuple(
            _artery_bands(yardstick, artery, timing.arteries[a], timing.cycle, weights[a], a in ratio_waived)
            for a, artery in enumerate(scenario.arteries)
        ),
        frozenset(ratio_waived),
    )


def spare_widths(scenario: Scenario, measured: Measured) -> dict[tuple[int, Direction], float | None]:
    """By artery and direction, the seconds of band beyond the least asked for. None where nothing gets through."""
    yardstick = yardstick_of(scenario)
    return {
        (a, d): yardstick.spare_width(bands, d, measured.timing.cycle)
        for a, (artery, bands) in enumerate(zip(scenario.arteries, measured.arteries, strict=True))
        for d in artery.directions
    }


def missing_bands(scenario: Scenario, measured: Measured) -> tuple[tuple[int, Direction], ...]:
    """The artery and direction of each band that does not get through, or falls short of the least asked for."""
    spares = spare_widths(scenario, measured)
    return tuple(band for band, spare in spares.items() if spare is None or spare < -TOLERANCE)


def at_design_speeds(scenario: Scenario, timing: Timing, factor: float = 1.0) -> Timing:
    """The same signals, for a driver at `factor` times every link's design speed."""
    arteries = (
        ArteryTiming(
            own.signals, tuple(Both(*(k.design_time(d, factor) for d in DIRECTIONS)) for k in artery.links)
        )
        for own, artery in zip(timing.arteries, scenario.arteries, strict=True)
    )
    return replace(timing, arteries=tuple(arteries))


def measure_at_design_speeds(scenario: Scenario, timing: Timing, ratio_waived: Collection[int] = ()) -> Measured:
    """What a driver at the design speeds gets: the one footing on which two timings are compared."""
    return measure(scenario, at_design_speeds(scenario, timing), ratio_waived)


def design_widths(scenario: Scenario, timing: Timing, factor: float = 1.0) -> tuple[Both[float], ...]:
    """Each artery's bands from end to end at `factor` times the design speeds, for less work than `measure`."""

    def width(artery: Artery, own: ArteryTiming, d: Direction) -> float:
        if d not in artery.directions:
            return 0.0
        gates = gates_along(own, d, strict=scenario.queue_model == "strict")
        band = widest_passage(gates, gates[0], timing.cycle)
        return band.length if band else 0.0

    pairs = zip(scenario.arteries, at_design_speeds(scenario, timing, factor).arteries, strict=True)
    return tuple(each(partial(width, artery, own)) for artery, own in pairs)


def within_ratio(widths: Both[float], ratio: float | None) -> Both[float]:
    """As much of each band as the target ratio lets the objective count (equation 9)."""
    if ratio is None:
        return widths
    return Both(
        min(widths.outbound, widths.inbound / ratio) if ratio <= 1 else widths.outbound,
        min(widths.inbound, widths.outbound * ratio) if ratio >= 1 else widths.inbound,
    )


def _artery_bands(
    yardstick: Yardstick,
    artery: Artery,
    timing: ArteryTiming,
    cycle: float,
    weights: Sequence[LinkWeight],
    waived: bool,
) -> ArteryBands:
    strict = yardstick.scenario.queue_model == "strict"
    gates = {d: gates_along(timing, d, strict=strict) for d in artery.directions}
    through = each(
        lambda d: widest_passage(gates[d], gates[d][0 if d == "outbound" else -1], cycle) if d in gates else None
    )

    def value(bands: Both[Window | None], weight: LinkWeight) -> float:
        widths = each(lambda d: band.length if (band := bands[d]) else 0.0)
        counted = within_ratio(widths, None if waived or artery.one_way else weight.ratio)
        return artery.weight * sum(weight.weight[d] * counted[d] for d in artery.directions) / cycle

    unscored = ArteryBands(through, partial(_link_bands, gates, cycle), None, 0.0)
    return yardstick.scored(unscored, Passage(cycle, gates, timing.line), weights, value)


def _link_bands(gates: Mapping[Direction, Sequence[Gate]], cycle: float) -> tuple[Both[Window | None], ...]:
    def band(link: int, d: Direction) -> Window | None:
        ends = [gates[d][i] for i in link_ends(link, d)] if d in gates else None
        return widest_passage(ends, ends[0], cycle) if ends else None

    return tuple(each(partial(band, link)) for link in range(len(gates["outbound"]) - 1))
