"""The rows of each artery's overview, and which offset belongs to which controller."""

from dataclasses import dataclass

from maxband.plan.phasing import phases_at_offset
from maxband.plan.types import Plan
from maxband.report.words import phase_label, short_direction
from maxband.scenario.controllers import OffsetReference
from maxband.scenario.network import Network
from maxband.scenario.types import Artery, Place, Signal
from maxband.timing.types import SignalTiming
from maxband.timing.windows import wrap

_EVENTS = {
    OffsetReference.FIRST_GREEN: "green",
    OffsetReference.LATER_GREEN: "green",
    OffsetReference.YELLOW: "yellow",
    OffsetReference.SPLIT_END: "split end",
}


@dataclass(frozen=True)
class SignalRow:
    """One signal of one artery, under each timing."""

    place: Place
    artery: Artery
    signal: Signal
    settings: SignalTiming
    optimum: SignalTiming
    today: SignalTiming | None
    coordinated: Place
    """The signal to whose greens the controller's offset refers."""
    controller: str | None
    """C1, C2 and so on, where the controller also runs other signals."""
    locked: bool

    @property
    def holds_offset(self) -> bool:
        return self.place == self.coordinated

    @property
    def reference(self) -> str:
        """The very event that the offset marks, such as `Ø2+6 green` or `WB yellow`."""
        event, marked = (
            _EVENTS[self.signal.controller.offset_reference],
            phases_at_offset(self.settings.controller),
        )
        if not marked:
            return "block start"
        if event == "green" and (leading := [phase for phase in marked if phase.leading_walk]):
            marked, event = leading, "lead. walk"
        # Of a through that has several phases, nothing says which comes first.
        if all(len(phase.numbers) == 1 for phase in marked):
            return f"{phase_label(sorted({phase.numbers[0] for phase in marked}))} {event}"
        names = [phase.name for phase in marked]
        ways = [d for d in self.artery.directions if set(names) & set(self.signal.band_phases(d))]
        return f"{'+'.join([short_direction(self.artery, d) for d in ways] or names)} {event}"


def block_delay(timing: SignalTiming) -> float:
    """Seconds from the instant that the controller's offset marks to the start of this artery's block."""
    return wrap(timing.block.start - timing.offset, timing.period)


def controller_tags(network: Network) -> dict[int, str]:
    shared = [i for i, places in enumerate(network.places) if len(places) > 1]
    return {index: f"C{number}" for number, index in enumerate(shared, 1)}


def signal_rows(plan: Plan, network: Network) -> dict[Place, SignalRow]:
    scenario, tags = plan.scenario, controller_tags(network)
    rows = {}
    for place in scenario.places():
        artery, signal = scenario.arteries[place.artery], scenario.signal(place)
        timing, index = plan.settings.timing.signal(place), network.controller_index[place]
        rows[place] = SignalRow(
            place=place,
            artery=artery,
            signal=signal,
            settings=timing,
            optimum=plan.optimum.timing.signal(place),
            today=plan.current.timing.signal(place) if plan.current else None,
            coordinated=network.leads[index],
            controller=tags.get(index),
            locked=signal.controller.locked,
        )
    return rows
