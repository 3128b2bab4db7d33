"""A copy of a UTDF file with a plan's controller settings in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maxband.errors import InputError, InternalError
from maxband.files.text import decode
from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.scenario.types import Scenario
from maxband.timing.types import Timing
from maxband.utdf.cells import Retimed, changed_cells, missing_rows
from maxband.utdf.fit import UnwritableError
from maxband.utdf.intervals import unwritten_times
from maxband.utdf.matching import by_controller, match_signals, problem_at
from maxband.utdf.parse import UtdfFile, parse_utdf
from maxband.utdf.retime import PlannedSignal, retime
from maxband.utdf.timeplans import phase_times
from maxband.utdf.types import Doubt, Note, listed, tenths


@dataclass(frozen=True)
class Exported:
    data: bytes
    """The new file, in the source's encoding."""
    controllers: int
    """How many took their timing from the plan."""
    findings: tuple[Finding, ...]


def export_timing(source: UtdfFile, scenario: Scenario, timing: Timing) -> Exported:
    """`timing` is a plan's controller settings. Raises `InputError` if the file cannot hold them exactly."""
    model, changes, problems, notes = source.model, [], [], list[Note]()
    for passages in by_controller(model, match_signals(model, scenario)):
        places = sorted(passages, key=lambda place: not scenario.signal(place).coordinated)
        signals = [PlannedSignal(passages[place], timing.signal(place)) for place in places]
        node = signals[0].passage.node.number
        old = model.controllers[node]
        try:
            changes.append(Retimed(old, retime(old.timing, signals, scenario.resolution)))
            if rows := missing_rows(source.sheet, changes[-1]):
                raise UnwritableError(f"[Phases] has no {' or '.join(rows)} row for its new intervals")
            notes += (Note(node, *doubt) for doubt in _side_effects(changes[-1], signals))
        except UnwritableError as error:
            key = "splits" if scenario.signal(places[0]).controller.complete else "green"
            fault = f"controller {old.number} cannot take the plan: {error}"
            problems.append(problem_at(scenario, places[0], fault, key))
    if problems:
        raise InputError(problems)
    data = source.decoded.encode(source.sheet.with_cells(changed_cells(source.sheet, changes)))
    _verify(source, data, changes)
    if others := len({plan.number for plan in model.controllers.values()}) - len(changes):
        kept = "1 other controller keeps its" if others == 1 else f"{others} other controllers keep their"
        notes.append(
            Note(None, "others-not-retimed", f"{kept} timing, and may no longer be in step with this plan")
        )
    return Exported(data, len(changes), reviewed(map(model.finding, notes), scenario.acceptances))


def _side_effects(change: Retimed, signals: Sequence[PlannedSignal]) -> Iterator[Doubt]:
    old, new = change
    reference = f"{new.controller.offset_reference.value} of {listed(new.controller.offset_phases)}"
    if not old.coordinated:
        yield "newly-coordinated", "it was uncoordinated, and is now actuated-coordinated; check its recalls"
    if not old.timing.controller.offset_phases:
        yield "exported-offset", f"its offset had no known reference event, and now refers to {reference}"
    if tenths(reported := signals[0].timing.offset) != tenths(new.offset):
        yield "exported-offset", f"its Offset is {new.offset:g} s, at {reference}; the report has {reported:g} s"
    plan = signals[0].timing.controller.controller
    for times in unwritten_times(new.controller, plan):
        advice = "To have a new time written, give the file's under `current`."
        yield "not-exported", f"{times} stays as the file has it, which is not as the scenario does", advice
    if leading := [name for phase in plan.phases if phase.leading_walk for name in phase.numbers or (phase.name,)]:
        yield "not-exported", f"the leading walk of {listed(leading)} is within the green that the file shows"
    if old.locked and phase_times(new) != phase_times(old.timing):
        yield "locked-in-model", "the plan changes timings that the file locks", "`locked: true` would keep them."
    for node in sorted(set(old.nodes) - {signal.passage.node.number for signal in signals}):
        yield "moves-other-signal", f"its controller also runs node {node}, whose timing moves with it"


def _verify(source: UtdfFile, data: bytes, changes: Sequence[Retimed]) -> None:
    """Read the new file as any other, and compare it with the plan and with the source."""

    def require(holds: bool, what: str) -> None:
        if not holds:
            raise InternalError(f"the new UTDF file failed its check ({what}), so it was not written")

    try:
        written = parse_utdf(decode(data, source.model.name), source.model.name)
    except InputError as error:
        raise InternalError(f"the new UTDF file cannot be read back, so it was not written: {error}") from None
    found, planned = written.model.controllers, {change.old.number: change.new for change in changes}
    require(written.model.nodes == source.model.nodes, "streets and lanes")
    rewritten = []
    for node, old in source.model.controllers.items():
        new, read = planned.get(old.number) if old.usable else None, found[node].usable
        same = bool(read and phase_times(read) == phase_times(new)) if new else found[node] == old
        require(same, f"timing of node {node}")
        rewritten += [Retimed(found[node], new)] if new else []
    require(not changed_cells(written.sheet, rewritten), "rows that depend on one another")
