"""When a movement has the right of way: its phases, joined where one runs on into the next."""

from collections.abc import Iterable
from dataclasses import dataclass

from maxband.utdf.rings import rings_of
from maxband.utdf.types import Controller, Phase


@dataclass(frozen=True)
class Span:
    """From the start of one phase to the end of the same or a later one, clearance included."""

    first: Phase
    last: Phase
    length: int
    phases: frozenset[int]

    @property
    def start(self) -> int:
        return self.first.start

    @property
    def end(self) -> int:
        return self.start + self.length

    @property
    def green(self) -> int:
        return self.length - self.last.clearance


def spans_of(controller: Controller, numbers: Iterable[int]) -> list[Span]:
    """The longest green first. Empty where the phases fill the whole cycle, so that there is no red."""
    rings, cycle = rings_of(controller), controller.cycle
    timed = sorted((rings.times[rings.phases[n].start], controller.phase(n)) for n in set(numbers))
    groups: list[list[tuple[int, Phase]]] = []

    def reach(group: list[tuple[int, Phase]]) -> int:
        return max(start + phase.split for start, phase in group)

    for start, phase in timed:
        if not groups or start > reach(groups[-1]):
            groups.append([])
        groups[-1].append((start, phase))
    if groups and groups[0][0][0] == 0 and reach(groups[-1]) == cycle:
        if len(groups) == 1:
            return []
        first = groups.pop(0)
        groups[-1] += [(start + cycle, phase) for start, phase in first]
    spans = []
    for group in groups:
        start, last = max(group, key=lambda item: item[0] + item[1].split - item[1].clearance)
        spans.append(
            Span(group[0][1], last, start + last.split - group[0][0], frozenset(p.number for _, p in group))
        )
    return sorted(spans, key=lambda span: -span.green)
