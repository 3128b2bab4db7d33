"""How an actuated controller's splits may differ from the programmed ones, whatever the traffic."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from maxband.scenario.controllers import Barrier, Controller, PhaseKind, Recall, phases_in
from maxband.timing.windows import DUST, Window, wrap

_EARLY = 1.0
"""Seconds by which a phase is tried ending early."""

Windows = Mapping[str, Window]


def may_gap_out(controller: Controller, name: str) -> bool:
    phase = controller.phase[name]
    held = name in controller.offset_phases or phase.actuation.recall is Recall.MAX
    return controller.actuated and not held and phase.kind is not PhaseKind.IDLE


def may_be_skipped(controller: Controller, name: str) -> bool:
    return may_gap_out(controller, name) and controller.phase[name].actuation.recall is Recall.NONE


def with_one_cut(controller: Controller, windows: Windows, period: float) -> Iterator[Windows]:
    """Each phase in turn is skipped, and ends early. Its neighbour in the ring takes the time."""
    for barrier in _barriers(controller) if controller.actuated else ():
        for ring in (_in_order(ring, windows, period) for ring in barrier if len(ring) > 1):
            for i, name in enumerate(ring):
                own, is_last = windows[name], i == len(ring) - 1
                taker = ring[i - 1 if is_last else i + 1]
                rest = {other: window for other, window in windows.items() if other != name}
                if may_be_skipped(controller, name):
                    start = windows[taker].start if is_last else own.start
                    yield rest | {taker: Window(start, own.length + windows[taker].length)}
                if may_gap_out(controller, name) and not is_last:
                    for early in _cuts(name, barrier, windows, period):
                        later = Window(own.end - early, windows[taker].length + early)
                        yield rest | {name: Window(own.start, own.length - early), taker: later}


def backed_up(controller: Controller, windows: Windows, period: float) -> Iterator[Windows]:
    """Barriers in which nothing is called are skipped, one or more in a row. The next takes their time."""
    for group in controller.ring_groups if controller.actuated else ():
        barriers = [barrier for i in group for barrier in controller.segments[i].today]
        spans = [(_span(barrier, windows, period), set(phases_in((barrier,)))) for barrier in barriers]
        spans.sort(key=lambda own: own[0].start % period)
        for first in range(len(spans)):
            skipped, gained = set[str](), 0.0
            for (span, names), (after, takers) in pairwise(spans[first:] + spans[:first]):
                if not all(may_be_skipped(controller, name) for name in names):
                    break
                skipped, gained = skipped | names, gained + span.length
                for cut in (windows, *with_one_cut(controller, windows, period)):
                    kept = {name: window for name, window in cut.items() if name not in skipped}
                    yield kept | {
                        name: Window((own.start - gained) % period, own.length + gained)
                        for name, own in kept.items()
                        if name in takers and not wrap(own.start - after.start, period)
                    }


def _cuts(name: str, barrier: Barrier, windows: Windows, period: float) -> set[float]:
    """The seconds by which a phase ends just before its time, or just before a phase beside it does."""
    own = windows[name]
    beside = (other for ring in barrier if name not in ring for other in ring)
    sooner = {0.0, *(wrap(own.end - windows[other].end, period) for other in beside)}
    return {seconds + _EARLY for seconds in sooner if seconds + _EARLY < own.length}


def _span(barrier: Barrier, windows: Windows, period: float) -> Window:
    ring = max(barrier, key=lambda ring: sum(windows[name].length for name in ring))
    return Window(windows[_in_order(ring, windows, period)[0]].start, sum(windows[name].length for name in ring))


def _barriers(controller: Controller) -> list[Barrier]:
    """Every order has the same phases in each ring and barrier."""
    return [barrier for order in controller.todays_orders for barrier in order]


def _in_order(ring: tuple[str, ...], windows: Windows, period: float) -> list[str]:
    """From the phase after the longest pause, which in a ring that fills the period is today's first."""

    def pause_before(name: str) -> float:
        gaps = ((windows[name].start - windows[other].end + 10 * DUST) % period for other in ring)
        return round(min(gaps), 3)

    first = windows[max(ring, key=pause_before)].start
    return sorted(ring, key=lambda name: (windows[name].start - first + DUST) % period)
