"""Finding a scenario's signals in a model. It needs no plan, so a mismatch is reported before the search."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from maxband.errors import InputError, Problem
from maxband.scenario.controllers import Order
from maxband.scenario.directions import DIRECTIONS, Both
from maxband.scenario.network import network_of
from maxband.scenario.types import Place, Scenario
from maxband.timing.types import ControllerTiming
from maxband.timing.windows import Spell, spells
from maxband.utdf.intervals import new_intervals
from maxband.utdf.passages import SignalPassage, obstacle, passages_of
from maxband.utdf.routes import route_through
from maxband.utdf.types import FREE, Model, listed

IMPORT_AGAIN = "export into the file that the scenario came from, or import it again"


def match_signals(model: Model, scenario: Scenario) -> dict[Place, SignalPassage]:
    """Raises `InputError` unless the scenario's signals are the model's, with the same phases and clearances."""
    problems = [
        problem_at(scenario, place, "it has no `node`; give its Synchro node number")
        for place in scenario.places()
        if scenario.signal(place).intersection.node is None
    ]
    passages: dict[Place, SignalPassage] = {}
    for a in () if problems else range(len(scenario.arteries)):
        try:
            passages |= _artery_passages(model, scenario, a)
        except InputError as error:
            problems += error.problems
    for place, passage in passages.items():
        faults = _differences(model, scenario, place, passage)
        problems += (problem_at(scenario, place, fault, key) for key, fault in faults)
    index = network_of(scenario).controller_index
    for first, *others in by_controller(model, passages):
        for place in (p for p in others if index[p] != index[first]):
            key = "id" if passages[place].node is passages[first].node else "controller"
            fault = f"in the file it shares a controller with {scenario.label(first)}; give both one `{key}`"
            problems.append(problem_at(scenario, place, fault))
    if problems:
        raise InputError(dict.fromkeys(problems))
    return passages


def problem_at(scenario: Scenario, place: Place, fault: str, key: str = "node") -> Problem:
    return Problem(scenario.signal(place).origin.of(key), f"{scenario.label(place)}: {fault}")


def by_controller(model: Model, passages: dict[Place, SignalPassage]) -> list[dict[Place, SignalPassage]]:
    groups: dict[int, dict[Place, SignalPassage]] = defaultdict(dict)
    for place, passage in passages.items():
        groups[model.controllers[passage.node.number].number][place] = passage
    return list(groups.values())


def _artery_passages(model: Model, scenario: Scenario, index: int) -> dict[Place, SignalPassage]:
    artery = scenario.arteries[index]
    nodes = [signal.intersection.node or 0 for signal in artery.signals]

    def refusal(fault: str) -> InputError:
        return InputError([Problem(artery.origin.item, f"{artery.name} is not in {model.name}: {fault}")])

    metres = model.units.metres
    distances = [Both(link.distance.outbound / metres, link.distance.inbound / metres) for link in artery.links]
    if len(nodes) < 2:
        raise refusal("one signal does not tell which street is meant; add its neighbour")
    try:
        route = route_through(model, nodes, distances)
    except InputError as error:
        raise refusal(error.problems[0].message) from None
    if route.one_way and not artery.one_way:
        raise refusal(f"no street leads all the way back to node {nodes[0]}; give `one_way: true`")
    passages = {Place(index, s): passage for s, passage in enumerate(passages_of(model, route))}
    problems = [
        problem_at(scenario, place, f"node {passage.node.number} cannot take a plan: {fault}")
        for place, passage in passages.items()
        if (fault := obstacle(model, route, passage))
    ]
    if problems:
        raise InputError(problems)
    return passages


def _differences(
    model: Model, scenario: Scenario, place: Place, passage: SignalPassage
) -> Iterator[tuple[str, str]]:
    """Each with the scenario key that it concerns."""
    signal, today = scenario.signal(place), model.controllers[passage.node.number].timing
    ours, complete = signal.controller, signal.controller.complete
    if complete and _rings(ours.todays_orders[0]) != _rings(today.orders[0]):
        yield "rings", f"its phases, rings or barriers are not those of the file; {IMPORT_AGAIN}"
        return
    pairs = [(name, name) for name in ours.phase if complete]
    for d in scenario.arteries[place.artery].directions:
        own, theirs, route = signal.band_phases(d), passage.stopping_phases(today, d), signal.route[d]
        named = {name for name in (route.labels if route else ()) if name.isdigit()}
        given, has = set(own) if complete else named, set(passage.band_phases(d)) - {FREE}
        if given and not (given <= has if complete else given == has):
            fault = f"the {d} through has {listed(given)}, but {listed(has) if has else 'no phase'} in the file"
            yield "phases", f"{fault}; {IMPORT_AGAIN}"
        elif not complete and bool(own) != bool(theirs):
            which = "the scenario" if theirs else "the file"
            yield "green", f"the {d} through is never red, but only in {which}; {IMPORT_AGAIN}"
        elif own and not complete:
            pairs.append((own[-1], longest_spell(today, theirs).last))
    changes = (time != getattr(p.today, key) for p in ours.phases for key, time in new_intervals(p).items())
    if not complete and any(changes):
        yield "green", f"new intervals can be written only from `splits` by phase; {IMPORT_AGAIN}"
        return
    for (name, number), key in product(pairs, ("yellow", "all_red")):
        mine, other = getattr(ours.phase[name].as_today, key), getattr(today.controller.phase[number], key)
        if abs(mine - other) > 1e-6 and key not in ours.phase[name].unknown_today:
            fault = f"`{key}` is {mine:g} s, but phase {number} has {other:g} s in the file"
            yield key, f"{fault}; make them agree, or to change it, give the file's as `current.{key}`"
    for d in DIRECTIONS:
        if signal.arrows[d] and not complete and len(today.splits(passage.left_phases(d))) != 1:
            yield "left", f"the {d} left has no phase of its own in the file; add it in Synchro, or remove `left`"


def longest_spell(timing: ControllerTiming, phases: tuple[str, ...]) -> Spell:
    own = spells(phases, timing.phases, timing.period)
    return max(
        own, key=lambda spell: round(spell.window.length - timing.controller.phase[spell.last].clearance, 6)
    )


def _rings(order: Order) -> set[frozenset[frozenset[str]]]:
    return {frozenset(frozenset(ring) for ring in barrier if ring) for barrier in order}
