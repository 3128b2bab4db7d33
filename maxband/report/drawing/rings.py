"""A controller's ring-and-barrier diagram: one of its own cycles, from the start of its first barrier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from maxband.plan.phasing import Control, group_orders, served_in
from maxband.report.drawing.labels import text_width
from maxband.report.drawing.windows import showings
from maxband.report.figures import trimmed
from maxband.report.words import phase_label
from maxband.scenario.controllers import Phase, PhaseKind, phases_in
from maxband.scenario.intersections import COMPASS, Intersection, Movement, Turn
from maxband.timing.types import ControllerTiming
from maxband.timing.windows import DUST, Window, wrap

LENGTH, RING, TOP, GAP = 350.0, 10.0, 4.0, 3.0
TEXT_SIZE = 6.5

Kind = Literal["through", "left", "cross", "yellow", "all_red", "leading_walk"]
"""The palette's names: `left` is any turn's arrow, and `cross` any phase that protects no known movement."""


@dataclass(frozen=True)
class Box:
    kind: Kind
    x: float
    y: float
    width: float
    height: float
    label: str = ""


@dataclass(frozen=True)
class Rings:
    length: float
    top: float
    bottom: float
    boxes: list[Box]
    barriers: list[tuple[float, float, float]]
    """The x, top and bottom of each."""
    offset: float
    """The x of the instant to which the controller's offset refers."""

    @property
    def layers(self) -> dict[str, list[Box]]:
        """The boxes by kind, in the order in which to paint them."""
        kinds = ("leading_walk", "cross", "through", "left", "yellow", "all_red")
        return {kind: boxes for kind in kinds if (boxes := [box for box in self.boxes if box.kind == kind])}

    @property
    def barrier(self) -> float:
        """The x of the first barrier within the cycle, for a firm's `rings.svg` that draws only one."""
        return min((x for x, _, _ in self.barriers if x > 0), default=self.length)


def rings(timing: ControllerTiming, intersections: Sequence[Intersection]) -> Rings:
    """A row for each ring, group under group, and then one for each overlap."""
    controller, period = timing.controller, timing.period
    scale = LENGTH / period

    def x(time: float) -> float:
        return wrap(time - timing.zero, period) * scale

    def boxes(kind: Kind, window: Window, y: float, height: float) -> list[Box]:
        shown = showings(Window(x(window.start) / scale, window.length), period, period)
        return [Box(kind, start * scale, y, (end - start) * scale, height) for start, end in shown]

    def labelled(parts: list[Box], labels: list[str], taken: float) -> Iterator[Box]:
        for box in parts:
            fitting = (label for label in labels if text_width(label, TEXT_SIZE) + 2 <= box.width - taken)
            yield replace(box, label=next(fitting, "")) if box.width == max(b.width for b in parts) else box

    def phase_boxes(phase: Phase, y: float, height: float) -> Iterator[Box]:
        window = timing.phases[phase.name]
        served = [s for s in served_in(phase.name, intersections) if s.control is Control.PROTECTED]
        own = [s.movement for s in served if not s.overlap] or [s.movement for s in served]
        throughs = [movement for movement in own if movement.turn is Turn.THROUGH]
        lump = phase.kind is PhaseKind.LUMP
        kind: Kind = "cross" if lump or not own else "through" if throughs else "left"
        clearance = 0.0 if lump else min(phase.clearance, window.length)
        labels = _labels(phase, throughs or own, window.length)
        lead = min(phase.leading_walk, window.length)
        yield from boxes("leading_walk", Window(window.start, lead), y, height) if lead else ()
        shown = Window(window.start + lead, window.length - lead)
        yield from labelled(boxes(kind, shown, y, height), labels, min(phase.all_red, clearance) * scale)
        yellow = Window(window.end - clearance, min(phase.yellow, clearance))
        yield from boxes("yellow", yellow, y, height)
        yield from boxes("all_red", Window(yellow.end, clearance - yellow.length), y, height)

    drawn: list[Box] = []
    barriers, top = [], TOP
    for order in group_orders(timing):
        bottom = top + RING * max(map(len, order))
        for barrier in order:
            for row, ring in enumerate(barrier):
                for phase in (controller.phase[name] for name in ring):
                    if phase.kind is not PhaseKind.IDLE:
                        drawn += phase_boxes(phase, top + row * RING, RING if barrier[1:] else bottom - top)
            if first := next(phases_in((barrier,)), None):
                at = x(timing.phases[first].start)
                barriers += [(edge, top, bottom) for edge in ((at, LENGTH) if at < DUST else (at,))]
        top = bottom + GAP
    for name, parents in controller.overlaps:
        for window in timing.greens(parents):
            drawn += labelled(boxes("through", window, top, RING - 2), [f"Overlap {name}", name], 0.0)
        top += RING - 2 + GAP
    return Rings(LENGTH, TOP, top - GAP, drawn, barriers, x(timing.offset))


def _labels(phase: Phase, movements: Sequence[Movement], seconds: float) -> list[str]:
    """The fullest first. None holds an artery's or a signal's name, which a drawing cannot."""
    split = trimmed(seconds)
    if phase.kind is PhaseKind.LUMP:
        return [f"Cross street: {split}", f"Cross: {split}", split]
    number = phase_label(phase.numbers)
    names = " ".join(dict.fromkeys(m.name for m in movements if m.approach.name in COMPASS))
    words = "" if number else phase.subject.removeprefix("the ").removesuffix(" split")
    short = words.replace("outbound", "out").replace("inbound", "in")
    fullest = (f"{number} {names or words}".strip(), number or short, short.split(" ")[-1])
    return [*(f"{name}: {split}" for name in fullest if name), number or split]
