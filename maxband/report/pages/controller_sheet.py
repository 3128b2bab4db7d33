"""The sheet of each controller: all that a technician keys in, with today's figures beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maxband.plan.pedestrians import mean_wait
from maxband.plan.phasing import (
    intersections_by_controller,
    known_today,
    ring_lines,
    rings_of,
    served_in,
    sheet_phases,
)
from maxband.plan.types import Plan
from maxband.plan.wording import listed
from maxband.report import words
from maxband.report.drawing.rings import Rings, rings
from maxband.report.figures import trimmed
from maxband.scenario.controllers import Controller, Phase, PhaseKind, Recall
from maxband.scenario.intersections import Intersection
from maxband.scenario.intervals import INTERVAL_WORDS
from maxband.scenario.network import Network
from maxband.timing.traps import YellowTrap
from maxband.timing.types import ControllerTiming, is_half
from maxband.timing.windows import DUST
from maxband.traffic.types import PhaseEstimate

_RECALLS = {Recall.MAX: "maximum", Recall.PED: "pedestrian", Recall.MIN: "minimum"}


@dataclass(frozen=True)
class PhaseRow:
    phase: Phase
    label: str
    movements: str
    split: float
    today: float | None
    running: PhaseEstimate | None = None
    """Where it is actuated, and there are volumes."""

    @property
    def lump(self) -> bool:
        return self.phase.kind is PhaseKind.LUMP

    def shows(self, key: str) -> bool:
        """Whether an interval is for entry. A lump's clearances are not, unless they are calculated for it."""
        return not (self.lump and key in ("yellow", "all_red")) or key in self.phase.calculated

    @property
    def green(self) -> float:
        return max(0.0, self.split - self.phase.not_green)

    @property
    def under_minimum(self) -> bool:
        """Today's split is under the minimum, and stands as the floor."""
        return self.phase.held_minimum < self.phase.minimum - DUST


@dataclass(frozen=True)
class ControllerSheet:
    controller: Controller
    title: str
    """Where it stands: the intersections that it runs."""
    names: list[str]
    """What its extract may be asked for by."""
    cabinet: str | None
    """Its own name, where the scenario gives it one."""
    tag: str | None
    """C1, C2 and so on, where it runs several signals."""
    arteries: list[str]
    nodes: list[int]
    timing: ControllerTiming
    today: ControllerTiming | None
    reference: str
    phases: list[PhaseRow]
    order: list[str]
    todays_order: list[str] | None
    rings: Rings
    notes: list[tuple[str, str]]
    """Each a lead word and a sentence."""

    @property
    def numbered(self) -> bool:
        """Whether the phases have numbers or letters, so that their order is short to write."""
        return all(row.phase.numbers or row.lump for row in self.phases)


def controller_sheets(
    plan: Plan, network: Network, tags: dict[int, str], traps: Sequence[YellowTrap]
) -> list[ControllerSheet]:
    scenario, sheets = plan.scenario, []
    run, running = intersections_by_controller(scenario), plan.traffic.phases if plan.traffic else {}
    for index, timing in enumerate(plan.settings.timing.controllers):
        controller = timing.controller
        own, today = run[controller.number], known_today(scenario, controller)
        rows = [
            PhaseRow(
                phase=phase,
                label=words.phase_title(phase),
                movements=words.phase_movements(phase, own),
                split=timing.phases[phase.name].length,
                today=today.phases[phase.name].length if today and not controller.from_volumes else None,
                running=running.get(controller.number, {}).get(phase.name),
            )
            for phase in sheet_phases(controller)
        ]
        order_known = all(segment.today_known for segment in controller.segments)
        trapped = [trap for trap in traps if trap.intersection.controller.number == controller.number]
        cabinet = next(filter(None, (scenario.signal(p).cabinet for p in network.places[index])), None)
        nodes = [intersection.node for intersection in own if intersection.node is not None]
        names = [n for p in network.places[index] for n in (scenario.signal(p).name, scenario.label(p))]
        names += [*(i.name for i in own), *filter(None, (cabinet, tags.get(index))), *(f"node {n}" for n in nodes)]
        sheets.append(
            ControllerSheet(
                controller=controller,
                title=listed([intersection.name for intersection in own]),
                names=list(dict.fromkeys(names)),
                cabinet=cabinet,
                tag=tags.get(index),
                arteries=list(dict.fromkeys(scenario.arteries[p.artery].name for p in network.places[index])),
                nodes=nodes,
                timing=timing,
                today=today,
                reference=words.offset_event(timing),
                phases=rows,
                order=ring_lines(rings_of(timing)),
                todays_order=ring_lines(rings_of(today)) if today and order_known else None,
                rings=rings(timing, own),
                notes=[
                    *_cautions(rows, own, trapped),
                    *_remarks(timing, own, plan.settings.timing.cycle),
                    *_intervals(timing, today, rows),
                    *_unknowns(timing, rows, own),
                ],
            )
        )
    return sheets


def _cautions(
    rows: Sequence[PhaseRow], intersections: Sequence[Intersection], traps: Sequence[YellowTrap]
) -> Iterator[tuple[str, str]]:
    for new, when in sorted({(trap.new, trap.when) for trap in traps}, key=lambda kind: (not kind[0], kind[1])):
        turns = [_at(t.turn.words, t.intersection, intersections) for t in traps if (t.new, t.when) == (new, when)]
        text = f"the {listed(turns)} gets yellow while oncoming traffic keeps its green{when}."
        yield "New yellow trap:" if new else "Yellow trap, as today:", text
    under = [
        f"{row.label} needs {trimmed(row.phase.minimum)} s "
        f"and has {trimmed(row.today or row.phase.floor, 2)} s today"
        for row in rows
        if row.under_minimum
    ]
    if under:
        adds = any(row.under_minimum and row.phase.has_new_intervals for row in rows)
        floor = "Today's split" + ", with what the new intervals add," * adds
        yield "* Under its minimum today:", f"{listed(under)}. {floor} stands as the floor."


def _remarks(
    timing: ControllerTiming, intersections: Sequence[Intersection], cycle: float
) -> Iterator[tuple[str, str]]:
    controller = timing.controller
    if controller.locked:
        kept = "timing is" if controller.keeps_intervals else "cycle, splits, order and offset are"
        yield "Locked:", f"today's {kept} kept."
    if controller.actuated:
        yield "Actuated:", _actuation(controller)
    if is_half(timing.period, cycle):
        yield "Half cycle:", "it runs twice in each common cycle."
    if overlaps := [f"{name} is green in {words.phase_label(own)}" for name, own in controller.overlaps if own]:
        yield "Overlaps:", f"{'; '.join(overlaps)}."
    free = [
        _at(m.words, i, intersections) for i in intersections for m in i.movements if m.free and not m.presumed
    ]
    if free:
        yield "Never red:", f"{listed(free)}."
    if len(controller.ring_groups) > 1:
        yield "Groups of rings:", "each goes round the cycle by itself, so keep the starts that the table gives."


def _intervals(
    timing: ControllerTiming, today: ControllerTiming | None, rows: Sequence[PhaseRow]
) -> Iterator[tuple[str, str]]:
    if changes := list(_new_intervals(rows)):
        yield "New intervals:", f"{'; '.join(changes)}."
    if any(row.phase.leading_walk for row in rows):
        yield "Leading walk:", "it is the start of the split and of the walk, and the green follows it."
    waits: dict[str, list[str]] = {}
    for row in rows:
        if (wait := mean_wait(timing, row.phase.name)) is not None:
            before = mean_wait(today, row.phase.name) if today else None
            text = f"{wait:.0f} s" if before is None else f"{wait:.0f} s (today {before:.0f})"
            waits.setdefault(text, []).append(row.label)
    if parts := [f"{listed(names)} {wait}" for wait, names in waits.items()]:
        yield "Pedestrians' mean wait:", f"{'; '.join(parts)}."


def _new_intervals(rows: Sequence[PhaseRow]) -> Iterator[str]:
    for key, name in INTERVAL_WORDS.items():
        todays: dict[float | None, list[str]] = {}
        for row in (row for row in rows if row.shows(key)):
            old = getattr(row.phase.today, key)
            if key in row.phase.unknown_today or old not in (None, getattr(row.phase, key)):
                todays.setdefault(old, []).append(row.label)
        for old, labels in todays.items():
            yield f"the {name} of {listed(labels)}" + ("" if old is None else f" (today {trimmed(old, 2)})")


def _actuation(controller: Controller) -> str:
    minor = [phase for phase in sheet_phases(controller) if phase.name not in controller.offset_phases]
    coordinated = [words.phase_title(phase) for phase in sheet_phases(controller) if phase not in minor]
    parts = [f"{listed(coordinated)} coordinated"] if coordinated else []
    for recall, name in _RECALLS.items():
        if titles := [words.phase_title(phase) for phase in minor if phase.actuation.recall is recall]:
            parts.append(f"{listed(titles)} on {name} recall")
    floating = [words.phase_title(phase) for phase in minor if phase.actuation.floating_force_off]
    if 0 < len(floating) < len(minor):
        return "; ".join([*parts, f"force-offs fixed, but floating for {listed(floating)}."])
    return "; ".join([*parts, f"{'floating' if floating else 'fixed'} force-offs."])


def _unknowns(
    timing: ControllerTiming, rows: Sequence[PhaseRow], intersections: Sequence[Intersection]
) -> Iterator[tuple[str, str]]:
    controller = timing.controller
    if controller.assumed_standard:
        taken = [
            f"{row.label} {listed(names)}"
            for row in rows
            if (names := words.main_movements(served_in(row.phase.name, intersections)))
        ]
        yield "Standard dual ring assumed:", f"{'; '.join(taken)}. Check this against the controller."
    if any(row.lump for row in rows):
        yield "Cross street not described:", "its time is one lump, to be shared among its phases."
    if several := [row.label for row in rows if row.phase.numbers[1:] and not row.lump]:
        yield "Several phases in one row:", f"the split of {listed(several)} is their total."
    if rows and any(p.kind is PhaseKind.IDLE and timing.phases[p.name].length > DUST for p in controller.phases):
        yield "Gaps in the diagram:", "nothing is known to run in that time."
    if controller.from_volumes:
        yield "Splits from volumes:", "today's are not known."
    for reserve in controller.reserves:
        if inside := [row.label for row in rows if row.phase.name in reserve.phases]:
            yield "Least cross-street time:", f"{trimmed(reserve.seconds)} s outside {listed(inside)}."


def _at(movement: str, intersection: Intersection, among: Sequence[Intersection]) -> str:
    return f"{movement} at {intersection.name}" if among[1:] else movement
