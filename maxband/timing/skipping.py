"""How an actuated controller's splits may differ from the programmed ones, whatever the traffic."""

from collections.abc import Iterator, Mapping

from maxband.scenario.controllers import Barrier, Controller, PhaseKind, Recall, phases_in
from maxband.timing.windows import DUST, Window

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
                if may_gap_out(controller, name) and not is_last and own.length > _EARLY:
                    later = Window(own.end - _EARLY, windows[taker].length + _EARLY)
                    yield rest | {name: Window(own.start, own.length - _EARLY), taker: later}


def backed_up(controller: Controller, windows: Windows, period: float) -> Iterator[tuple[Windows, float]]:
    """With no call across the barrier, it goes round the coordinated side alone. Each comes with its period."""
    barriers = _barriers(controller)
    own = next((b for b in barriers if set(phases_in((b,))) & set(controller.offset_phases)), ())
    names = set(phases_in((own,)))
    others = controller.phase.keys() - names
    if names and others and all(may_be_skipped(controller, name) for name in others):
        length = max(sum(windows[name].length for name in ring) for ring in own)
        for cut in (windows, *with_one_cut(controller, windows, period)):
            first = windows[_in_order(next(filter(None, own)), windows, period)[0]].start
            kept = (name for name in cut if name in names)
            yield {n: Window((cut[n].start - first + DUST) % period - DUST, cut[n].length) for n in kept}, length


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
