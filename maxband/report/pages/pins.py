"""What is pinned at each signal, in the report's words."""

from collections.abc import Iterator
from typing import NamedTuple

from maxband.plan.types import Plan
from maxband.report.figures import fixed, trimmed
from maxband.report.live.variant import order_pin
from maxband.scenario.network import Network
from maxband.scenario.types import Place


class PinRow(NamedTuple):
    """Each is empty where it is not pinned."""

    signal: str
    offset: str
    order: str
    splits: str
    speed: str


def pin_rows(plan: Plan, network: Network) -> Iterator[PinRow]:
    scenario = plan.scenario
    for place in scenario.places():
        signal, timing = scenario.signal(place), plan.settings.timing.signal(place).controller
        controller, leads = signal.controller, place in network.leads
        narrowed = [segment for segment in controller.segments if segment.unpinned]
        ordered = (
            leads and narrowed
            if controller.complete
            else any(s.has(name) for s in narrowed for name in signal.block)
        )
        row = PinRow(
            signal=signal.name if len(scenario.arteries) == 1 else scenario.label(place),
            offset=_offset(controller.pinned_offset, timing.offset) if leads else "",
            order=order_pin(signal, timing)[0] if ordered else "",
            splits="all" if leads and controller.pinned_splits else "",
            speed=_speed(plan, place),
        )
        if any(row[1:]):
            yield row


def _offset(pinned: float | None, planned: float) -> str:
    if pinned is None:
        return ""
    return trimmed(pinned) + ("" if abs(pinned - planned) < 1e-4 else f", or {trimmed(planned)} in its cycle")


def _speed(plan: Plan, place: Place) -> str:
    artery, unit = plan.scenario.arteries[place.artery], plan.scenario.units.metres_per_second
    speeds = [artery.links[place.signal - 1].pinned_speed[d] for d in artery.directions] if place.signal else []
    return " / ".join(fixed(speed / unit) if speed else "free" for speed in speeds) if any(speeds) else ""
