"""What must hold at an intersection at any cycle: some green, the minimum splits, and blocks that fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from maxband.errors import Problem
from maxband.scenario.types import Place, Scenario
from maxband.timing.splits import intersection_splits
from maxband.timing.webster import webster

LEAST_GREEN = 0.1
"""Seconds. A through split must exceed its clearance by this much."""


@dataclass(frozen=True)
class Requirement:
    """At one cycle: the seconds that something has at a signal, and the seconds it needs."""

    place: Place
    kind: Literal["green", "minimum", "meeting"]
    subject: str
    has: float
    needs: float

    @property
    def spare(self) -> float:
        return self.has - self.needs


def requirements(scenario: Scenario, places: Sequence[Place], cycle: float) -> Iterator[Requirement]:
    """The same requirements, in the same order, at every cycle."""
    blocks = intersection_splits(scenario, places, cycle)
    for place, splits in blocks.items():
        signal, directions = scenario.signal(place), scenario.arteries[place.artery].directions
        least = signal.min_split
        turning = signal.splits.left if signal.splits else webster(signal).left_share
        for d in directions:
            if not signal.never_red(d):
                subject, through = f"the {d} through split", splits.through[d]
                yield Requirement(place, "green", subject, through, signal.clearance(d) + LEAST_GREEN)
                yield Requirement(place, "minimum", subject, through, least.through[d])
            if turning[d]:
                yield Requirement(place, "minimum", f"the {d} left split", splits.left[d], least.left[d])
        if not all(signal.never_red(d) for d in directions):
            yield Requirement(place, "minimum", "the cross street", splits.period - splits.block, least.cross)
    if len(places) > 1 and all(scenario.signal(place).block_start is None for place in places):
        subject = " + ".join(f"{scenario.arteries[p.artery].name} {own.block:.4g} s" for p, own in blocks.items())
        total = sum(own.block for own in blocks.values())
        yield Requirement(places[-1], "meeting", subject, blocks[places[0]].period, total)


def unmet(scenario: Scenario, need: Requirement, at: str) -> Problem:
    """`at` says at which cycle it fails."""
    signal = scenario.signal(need.place)
    location = signal.origin.of("min_split") if need.kind == "minimum" else signal.origin.of("green", "volumes")
    match need.kind:
        case "meeting":
            message = (
                f"the blocks of the arteries that meet here ({need.subject}) total {need.needs:.4g} s, "
                f"{need.needs / need.has:.1%} of the signal's cycle of {need.has:g} s; shorten a green or a "
                "left, or give `block_start` where the blocks really overlap"
            )
        case "green":
            way_out = "lengthen the split" if signal.splits else "give `min_split: {through: …}` or `green`"
            message = (
                f"{need.subject} is {need.has:.4g} s {at}, which leaves no green after "
                f"{need.needs - LEAST_GREEN:g} s of yellow and all-red; {way_out}"
            )
        case "minimum":
            message = (
                f"`min_split` cannot hold: {need.subject} gets {max(need.has, 0):.4g} s {at}, but needs "
                f"{need.needs:g} s; allow a longer cycle, change the splits or lower the minimum"
            )
    return Problem(location, f"{scenario.label(need.place)}: {message}")
