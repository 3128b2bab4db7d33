"""Scenarios from a model's streets, from a list of its nodes, or from the whole of it."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from maxband.errors import InputError, InternalError
from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.importing.scenario_text import Aim
from maxband.read import read_scenario_text
from maxband.scenario.types import Scenario
from maxband.timing.current import current_controller
from maxband.timing.cycles import controller_spans
from maxband.utdf.capacities import capacity_notes
from maxband.utdf.corridors import Corridor, corridor_along, find_corridors
from maxband.utdf.doubts import flaws_elsewhere
from maxband.utdf.passages import obstacle, passages_of
from maxband.utdf.routes import hop_fault, route_through
from maxband.utdf.scenario_text import model_text
from maxband.utdf.selection import Selection, select
from maxband.utdf.signal_keys import signal_entries
from maxband.utdf.streets import corridors_named, stretch
from maxband.utdf.timeplans import phase_times
from maxband.utdf.types import Model, Note, seconds, tenths
from maxband.utdf.weighting import weighted

_LONGEST_PLANNED = 600
"""Seconds: the most that a scenario may have."""


@dataclass(frozen=True)
class Imported:
    text: str
    """The scenario, as YAML."""
    scenario: Scenario
    """That text, read back."""
    findings: tuple[Finding, ...]
    """Each is also in the scenario, though without its advice. A flaw on another street is only a note there."""


_AS_TODAY = Aim()


class _ImpossibleError(InputError):
    """The scenario is refused for the figures of some signals."""

    nodes: dict[int, str]


def import_corridors(
    model: Model,
    corridors: Sequence[Corridor],
    *,
    cycle: float | None = None,
    all_signals: bool = False,
    aim: Aim = _AS_TODAY,
    name: str | None = None,
) -> Imported:
    """`cycle` is seconds; by default the commonest. `all_signals` keeps those that are not on it today.
    `name` is that of a whole network, whose arteries are cut and weighted.

    A signal whose figures no scenario may have is left out, and the rest are chosen again."""
    *rest, last = [*dict.fromkeys(corridor.name for corridor in corridors)] or [""]
    streets = f"{', '.join(rest)} and {last}" if rest else last
    while True:
        selection = select(model, corridors, None if cycle is None else tenths(cycle), all_signals=all_signals)
        title = f"{name}, {seconds(selection.cycle)} network" if name else streets
        try:
            whole = _imported(model, selection, title[:300], cycle, aim)
            if name is None:
                return whole
            return _imported(model, weighted(model, selection, whole.scenario), title[:300], cycle, aim)
        except _ImpossibleError as error:
            odd = {n: replace(model.nodes[n], fault="its figures cannot be true") for n in error.nodes}
            notes = (
                Note(n, "flaw-in-model", "its figures cannot be true", f"{why}.") for n, why in error.nodes.items()
            )
            model = replace(model, nodes={**model.nodes, **odd}, notes=(*model.notes, *notes))


def import_streets(
    model: Model,
    streets: Sequence[str],
    *,
    start: str | None = None,
    end: str | None = None,
    cycle: float | None = None,
    all_signals: bool = False,
    aim: Aim = _AS_TODAY,
) -> Imported:
    """`start` and `end`, each a node number or a cross street, narrow a street and set its outbound direction."""
    found = find_corridors(model)
    corridors: list[Corridor] = []
    for street in streets:
        corridors += [c for c in corridors_named(model, found, street) if c not in corridors]
    if start is not None or end is not None:
        corridors = [stretch(model, corridors, start, end)]
    else:
        names = {corridor.name for corridor in corridors}
        named = (n for n, node in model.nodes.items() if any(a.street in names for a in node.approaches.values()))
        model = _with_lone_signals(model, named, corridors)
    return import_corridors(model, corridors, cycle=cycle, all_signals=all_signals, aim=aim)


def import_nodes(
    model: Model, nodes: Sequence[int], *, cycle: float | None = None, aim: Aim = _AS_TODAY
) -> Imported:
    """One artery with exactly these signals, in outbound order, whatever cycle each keeps today."""
    if len(nodes) < 2:
        raise model.refusal("an artery needs two signals or more; list them, as in `--nodes 3,225,7`")
    route = route_through(model, nodes)
    for passage in passages_of(model, route):
        if fault := obstacle(model, route, passage):
            raise model.refusal(f"node {passage.node.number} cannot be imported: {fault}", passage.node.number)
    for hop in (*route.outbound, *route.inbound):
        if fault := hop_fault(model, hop):
            raise model.refusal(f"{fault}; mend it in the file, or list other signals", hop.end)
    corridor = corridor_along(route)
    selection = select(model, [corridor], None if cycle is None else tenths(cycle), all_signals=True)
    if route.one_way:
        note = Note(nodes[0], "band-route", "no street leads all the way back to here, so the artery is one-way")
        selection = replace(selection, notes=[*selection.notes, note])
    return _imported(model, selection, corridor.name, cycle, aim)


def import_network(
    model: Model, *, cycle: float | None = None, all_signals: bool = False, aim: Aim = _AS_TODAY
) -> Imported:
    """Every corridor's signals on one cycle, or on half of it."""
    corridors = find_corridors(model)
    model = _with_lone_signals(model, model.nodes, corridors)
    return import_corridors(
        model, corridors, cycle=cycle, all_signals=all_signals, aim=aim, name=PurePath(model.name).stem
    )


def _with_lone_signals(model: Model, nodes: Iterable[int], corridors: Sequence[Corridor]) -> Model:
    """With a note on each signal among `nodes` that none of the corridors reaches."""
    reached = {node for corridor in corridors for node in corridor.nodes}
    why = "left out, since keeping straight on does not join it to the others"
    lone = (Note(n, "signal-left-out", why) for n in nodes if model.is_signal(n) and n not in reached)
    return replace(model, notes=(*model.notes, *lone))


def _imported(model: Model, selection: Selection, name: str, asked: float | None, aim: Aim) -> Imported:
    signals = signal_entries(model, selection)
    notes = [*model.notes, *selection.notes, *(note for own in signals for s in own for note in s.notes)]
    if aim.objective == "traffic" and not any("volumes" in signal.keys for own in signals for signal in own):
        raise model.refusal("these signals have no volumes, which `--objective traffic` needs; leave it out")

    elsewhere = set(map(model.finding, flaws_elsewhere(model, selection)))

    def written(shortest: float, longest: float) -> Imported:
        findings = reviewed(dict.fromkeys(map(model.finding, notes)), ())
        kept = reviewed((replace(f, kind="flaw-elsewhere") if f in elsewhere else f for f in findings), ())
        text = model_text(model, selection, signals, name, kept, (shortest, longest), aim.objective)
        try:
            return Imported(text, read_scenario_text(text), findings)
        except InputError as error:
            raise _refusal(model, text, error, ranged=(shortest, longest) == aim.cycles) from None

    cycle = selection.cycle / 10
    needed, node = (
        _holding_cycle(written(cycle, _LONGEST_PLANNED).scenario)
        if selection.scaled or aim.cycles
        else (cycle, None)
    )
    if needed > cycle and not aim.cycles:
        fault = f"its minimum splits and pedestrian times need a cycle of {needed:g} s"
        if asked is not None:
            way_out = "give a longer `--cycle` or none, or leave the signal out"
            raise model.refusal(f"node {node}: {fault}, and do not fit in {cycle:g} s; {way_out}", node)
        notes.append(Note(node, "cycle-at-minimum", f"{fault}, which the scenario has in place of {cycle:g} s"))
        cycle = needed
    imported = written(*(aim.cycles or (cycle, cycle)))
    _check_today(model, selection, imported.scenario)
    differences = list(capacity_notes(model, imported.scenario))
    notes += differences
    return written(*(aim.cycles or (cycle, cycle))) if differences else imported


def _refusal(model: Model, text: str, error: InputError, *, ranged: bool) -> InputError:
    """Each problem is laid at the node under whose entry in `text` it stands, unless the range may be to blame."""
    faults = "; ".join(problem.message for problem in error.problems[:3])
    within = " with this `--cycle-range`" * ranged
    refusal = model.refusal(f"the file's figures do not make a valid scenario{within}: {faults}")
    impossible, lines = _ImpossibleError(refusal.problems), text.split("\n")
    impossible.nodes = {}
    for problem in error.problems:
        start = max((i for i in range(problem.location.line) if not lines[i]), default=0)
        if entry := re.match(
            r" {6}- name: .*\n(?: *#.*\n)* *node: (\d+)", "\n".join(lines[start + 1 : start + 40])
        ):
            impossible.nodes.setdefault(int(entry[1]), problem.message)
    return impossible if impossible.nodes and not ranged else refusal


def _holding_cycle(scenario: Scenario) -> tuple[float, int | None]:
    """The shortest cycle from today's up that holds every floor in whole seconds, and the node that needs it."""
    today, needs = scenario.cycle.min, []
    for intersection in scenario.intersections:
        own = intersection.controller
        spans = controller_spans(own, today, _LONGEST_PLANNED)
        least = spans[0].low if spans else today
        if own.current_offset is None:
            whole = {phase.name: math.ceil(phase.floor - 1e-6) for phase in own.phases}
            least = max(least, sum(max(sum(map(whole.__getitem__, r)) for r in b) for b in own.todays_orders[0]))
        needs.append((least, intersection.node))
    least, node = max(needs, key=lambda need: need[0])
    step = max(controller.repeats for controller in scenario.controllers)
    return (today if least < today + 1e-6 else step * math.ceil(least / step - 1e-6)), node


def _check_today(model: Model, selection: Selection, scenario: Scenario) -> None:
    """The scenario, read as any other, must have each phase as the file has it."""
    for intersection in scenario.intersections:
        plan = model.controllers[intersection.node or 0]
        today = current_controller(intersection.controller, selection.cycle / 10)
        if plan.number not in selection.scaled and phase_times(today) != phase_times(plan.timing):
            raise InternalError(f"the phases of node {intersection.node} would differ from the file's")
