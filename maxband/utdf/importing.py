"""Scenarios from a model's streets, from a list of its nodes, or from the whole of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from maxband.errors import InputError, InternalError
from maxband.read import read_scenario_text
from maxband.scenario.types import Place, Scenario
from maxband.timing.current import current_timing
from maxband.utdf.corridors import Corridor, corridor_along, find_corridors
from maxband.utdf.crossing import crossings_of, obstacle
from maxband.utdf.draft import DraftSignal, draft_signals
from maxband.utdf.routes import route_through
from maxband.utdf.scenario_text import scenario_text
from maxband.utdf.selection import Selection, select
from maxband.utdf.streets import corridors_named, stretch
from maxband.utdf.types import Model, Note, seconds, tenths


@dataclass(frozen=True)
class Imported:
    text: str
    """The scenario, as YAML."""
    scenario: Scenario
    """That text, read back."""
    warnings: tuple[Note, ...]
    """Each is also a comment in the text."""


def import_corridors(
    model: Model, corridors: Sequence[Corridor], *, cycle: float | None = None, all_signals: bool = False
) -> Imported:
    """`cycle` is seconds; by default the commonest. `all_signals` keeps those that are not on it today."""
    selection = select(model, corridors, None if cycle is None else tenths(cycle), all_signals=all_signals)
    *rest, last = dict.fromkeys(corridor.name for corridor in corridors)
    return _imported(model, selection, f"{', '.join(rest)} and {last}" if rest else last)


def import_streets(
    model: Model,
    streets: Sequence[str],
    *,
    start: str | None = None,
    end: str | None = None,
    cycle: float | None = None,
    all_signals: bool = False,
) -> Imported:
    """`start` and `end`, each a node number or a cross street, narrow a street and set its outbound direction."""
    found = find_corridors(model)
    corridors: list[Corridor] = []
    for street in streets:
        corridors += [c for c in corridors_named(model, found, street) if c not in corridors]
    if start is not None or end is not None:
        corridors = [stretch(model, corridors, start, end)]
    return import_corridors(model, corridors, cycle=cycle, all_signals=all_signals)


def import_nodes(model: Model, nodes: Sequence[int], *, cycle: float | None = None) -> Imported:
    """One artery with exactly these signals, in outbound order, whatever cycle each keeps today."""
    if len(nodes) < 2:
        raise model.refusal("an artery needs two signals or more; list them, as in `--nodes 3,225,7`")
    route = route_through(model, nodes)
    for crossing in crossings_of(model, route):
        if fault := obstacle(model, route, crossing):
            raise model.refusal(f"node {crossing.node.number} cannot be imported: {fault}", crossing.node.number)
    corridor = corridor_along(route)
    selection = select(model, [corridor], None if cycle is None else tenths(cycle), all_signals=True)
    if route.one_way:
        note = Note(nodes[0], "no street leads all the way back to here, so the artery is one-way")
        selection = replace(selection, notes=[*selection.notes, note])
    return _imported(model, selection, corridor.name)


def import_network(model: Model, *, cycle: float | None = None, all_signals: bool = False) -> Imported:
    """Every corridor's signals on one cycle, or on half of it."""
    corridors = find_corridors(model)
    selection = select(model, corridors, None if cycle is None else tenths(cycle), all_signals=all_signals)
    on_corridors = {node for corridor in corridors for node in corridor.nodes}
    alone = [
        Note(node, "left out, since keeping straight on leads to no other signal")
        for node in model.nodes
        if model.is_signal(node) and node not in on_corridors
    ]
    name = f"{PurePath(model.name).stem}, {seconds(selection.cycle)} network"
    return _imported(model, replace(selection, notes=[*selection.notes, *alone]), name)


def _imported(model: Model, selection: Selection, name: str) -> Imported:
    signals = draft_signals(model, selection)
    general = (*model.notes, *selection.notes)
    text = scenario_text(model, selection, signals, name, general)
    try:
        scenario = read_scenario_text(text)
    except InputError as error:
        faults = "; ".join(problem.message for problem in error.problems[:3])
        raise model.refusal(f"the file's figures do not make a valid scenario: {faults}") from None
    _check_current_timing(scenario, signals)
    return Imported(text, scenario, (*general, *(note for signal in signals.values() for note in signal.notes)))


def _check_current_timing(scenario: Scenario, signals: Mapping[Place, DraftSignal]) -> None:
    """The scenario, read as any other, must put each green where the file has it."""
    timing = current_timing(scenario)
    for place, signal in signals.items() if timing else ():
        assert timing is not None
        cycle = signal.block.controller.cycle
        for d in signal.block.crossing.directions:
            green, span = timing.signal(place).green[d], signal.block.through[d]
            wanted = (span.start, span.green) if span else (tenths(green.start) % cycle, cycle)
            if (tenths(green.start) % cycle, tenths(green.length)) != wanted:
                raise InternalError(f"the {d} green of node {signal.node} would differ from the file's")
