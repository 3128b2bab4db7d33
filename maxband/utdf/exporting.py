"""A copy of a UTDF file with a plan's controller settings in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from maxband.errors import InputError, InternalError
from maxband.read.text import decode
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.types import Timing
from maxband.utdf.cells import Change, changed_cells
from maxband.utdf.doubts import listed
from maxband.utdf.matching import by_controller, match_signals, problem_at
from maxband.utdf.parse import UtdfFile, parse_utdf
from maxband.utdf.retime import Demand, UnwritableError, retime
from maxband.utdf.rings import REFERENCES
from maxband.utdf.types import Controller, Note, seconds, tenths


@dataclass(frozen=True)
class Exported:
    data: bytes
    """The new file, in the source's encoding."""
    controllers: int
    """How many took their timing from the plan."""
    warnings: tuple[Note, ...]


def export_timing(source: UtdfFile, scenario: Scenario, timing: Timing) -> Exported:
    """`timing` is a plan's controller settings. Raises `InputError` if the file cannot hold them exactly."""
    model, network = source.model, network_of(scenario)
    changes: list[tuple[Change, list[Demand]]] = []
    problems = []
    for crossings in by_controller(model, match_signals(model, scenario)):
        places = sorted(crossings, key=lambda place: place != network.controller(place).coordinated)
        demands = [Demand(crossings[p], timing.signal(p), scenario.arteries[p.artery].directions) for p in places]
        today = model.controllers[demands[0].crossing.node.number]
        try:
            changes.append((Change(today, retime(today, demands, scenario.resolution)), demands))
        except UnwritableError as error:
            fault = f"controller {today.number} cannot take the plan: {error}"
            problems.append(problem_at(scenario, places[0], fault, "green"))
    if problems:
        raise InputError(problems)
    data = source.decoded.encode(source.sheet.with_cells(changed_cells(source.sheet, (c for c, _ in changes))))
    _verify(source, data, changes)
    warnings = [
        Note(demands[0].crossing.node.number, text)
        for change, demands in changes
        for text in _side_effects(change, demands)
    ]
    if others := len({controller.number for controller in model.controllers.values()}) - len(changes):
        kept = "1 other controller keeps its" if others == 1 else f"{others} other controllers keep their"
        warnings.append(Note(None, f"{kept} timing, and may no longer be in step with this plan"))
    return Exported(data, len(changes), tuple(warnings))


def _side_effects(change: Change, demands: Sequence[Demand]) -> Iterator[str]:
    old, new = change.old, change.new
    reference = f"{REFERENCES[new.referenced_to].value} of {listed(new.reference_phases)}"
    if new.control_type != old.control_type:
        yield "it was uncoordinated, and is now actuated-coordinated (Control Type 3); check its recalls"
    if (new.referenced_to, new.reference_phases) != (old.referenced_to, old.reference_phases):
        yield f"its offset had no known reference event, and now refers to {reference}"
    if (reported := tenths(demands[0].timing.offset)) != new.offset:
        yield f"its Offset is {seconds(new.offset)}, at {reference}; the report has {seconds(reported)}"
    for phase in new.phases:
        if phase.split < min(phase.min_split, old.phase(phase.number).split):
            yield f"phase {phase.number} gets {seconds(phase.split)}, under MinSplit {seconds(phase.min_split)}"
    if old.locked and (new.phases, new.cycle) != (old.phases, old.cycle):
        yield "the file locks its timings, and the plan changes them; `locked: true` would keep them"
    seen = {demand.crossing.node.number for demand in demands}
    for node in new.nodes:
        if node not in seen:
            yield f"its controller also runs node {node}, which is not in the scenario but changes with it"


def _verify(source: UtdfFile, data: bytes, changes: Sequence[tuple[Change, list[Demand]]]) -> None:
    """Read the new file as any other, and compare it with the plan and with the source."""

    def require(holds: bool, what: str) -> None:
        if not holds:
            raise InternalError(f"the new UTDF file failed its check ({what}), so it was not written")

    try:
        written = parse_utdf(decode(data, source.model.name), source.model.name)
    except InputError as error:
        raise InternalError(f"the new UTDF file cannot be read back, so it was not written: {error}") from None
    expected = {node: change.new for change, _ in changes for node in change.new.nodes}
    require(written.model.nodes == source.model.nodes, "streets and lanes")
    for node, today in source.model.controllers.items():
        found = written.model.controllers[node]
        require(
            replace(found, doubts=()) == replace(expected.get(node, today), doubts=()), f"timing of node {node}"
        )
    for change, demands in changes:
        found = written.model.controllers[change.new.number]
        if not all(_honoured(found, demand) for demand in demands):
            message = f"the phases of controller {found.number} cannot give the plan's greens without a break"
            raise source.model.refusal(f"{message}; keep its splits nearer to today's", found.number)
    rewritten = (Change(c, c) for change, _ in changes for c in [written.model.controllers[change.new.number]])
    require(not changed_cells(written.sheet, rewritten), "rows that depend on one another")


def _honoured(controller: Controller, demand: Demand) -> bool:
    return controller.cycle == tenths(demand.timing.period) and all(
        (tenths(window.start) % controller.cycle, tenths(window.length)) in ((s.start, s.length) for s in spans)
        for spans, window in demand.windows(controller)
    )
