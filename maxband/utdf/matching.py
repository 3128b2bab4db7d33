"""Finding a scenario's signals in a model. It needs no plan, so a mismatch is reported before the search."""

from collections import defaultdict
from collections.abc import Iterator

from maxband.errors import InputError, Problem
from maxband.scenario.directions import DIRECTIONS, Both
from maxband.scenario.network import network_of
from maxband.scenario.types import Place, Scenario
from maxband.utdf.block import band_spans
from maxband.utdf.crossing import Crossing, crossings_of, obstacle
from maxband.utdf.doubts import listed
from maxband.utdf.routes import route_through
from maxband.utdf.spans import spans_of
from maxband.utdf.types import FREE, Model, seconds

IMPORT_AGAIN = "export into the file that the scenario came from, or import it again"


def match_signals(model: Model, scenario: Scenario) -> dict[Place, Crossing]:
    """Raises `InputError` unless the scenario's signals are the model's, with the same phases and clearances."""
    problems = [
        problem_at(scenario, place, "it has no `node`; give its Synchro node number")
        for place in scenario.places()
        if scenario.signal(place).node is None
    ]
    crossings: dict[Place, Crossing] = {}
    for a in () if problems else range(len(scenario.arteries)):
        try:
            crossings |= _artery_crossings(model, scenario, a)
        except InputError as error:
            problems += error.problems
    for place, crossing in crossings.items():
        faults = _differences(model, scenario, place, crossing)
        problems += (problem_at(scenario, place, fault, key) for key, fault in faults)
    problems += _split_controllers(model, scenario, crossings)
    if problems:
        raise InputError(problems)
    return crossings


def problem_at(scenario: Scenario, place: Place, fault: str, key: str = "node") -> Problem:
    return Problem(scenario.signal(place).origin.of(key), f"{scenario.label(place)}: {fault}")


def by_controller(model: Model, crossings: dict[Place, Crossing]) -> list[dict[Place, Crossing]]:
    groups: dict[int, dict[Place, Crossing]] = defaultdict(dict)
    for place, crossing in crossings.items():
        groups[model.controllers[crossing.node.number].number][place] = crossing
    return list(groups.values())


def _artery_crossings(model: Model, scenario: Scenario, index: int) -> dict[Place, Crossing]:
    artery = scenario.arteries[index]
    nodes = [signal.node or 0 for signal in artery.signals]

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
    crossings = {Place(index, s): crossing for s, crossing in enumerate(crossings_of(model, route))}
    problems = [
        problem_at(scenario, place, f"node {crossing.node.number} cannot take a plan: {fault}")
        for place, crossing in crossings.items()
        if (fault := obstacle(model, route, crossing))
    ]
    if problems:
        raise InputError(problems)
    return crossings


def _differences(model: Model, scenario: Scenario, place: Place, crossing: Crossing) -> Iterator[tuple[str, str]]:
    """Each with the scenario key that it concerns."""
    signal, controller = scenario.signal(place), model.controllers[crossing.node.number]
    for d in scenario.arteries[place.artery].directions:
        phases, spans = set(crossing.band_phases(d)) - {FREE}, band_spans(crossing, controller, d)
        given = set(signal.phases[d].through) if signal.phases else None
        if given and given != phases:
            has = listed(frozenset(phases)) if phases else "no phase"
            yield (
                "phases",
                f"the {d} through has {listed(frozenset(given))}, but {has} in the file; {IMPORT_AGAIN}",
            )
        elif signal.never_red(d) != (not spans):
            which = "the scenario" if spans else "the file"
            yield "green", f"the {d} through is never red, but only in {which}; {IMPORT_AGAIN}"
        elif spans:
            last = spans[0].last
            for key, ours, theirs in (
                ("yellow", signal.yellow, last.yellow),
                ("all_red", signal.all_red, last.all_red),
            ):
                if abs(ours[d] * 10 - theirs) > 1e-6:
                    fault = f"the {d} `{key}` is {ours[d]:g} s, but phase {last.number} has {seconds(theirs)}"
                    yield key, f"{fault} in the file; an export never changes a clearance, so make them agree"
    for d in DIRECTIONS:
        if signal.splits and signal.splits.left[d] and len(spans_of(controller, crossing.left_phases(d))) != 1:
            yield "left", f"the {d} left has no phase of its own in the file; add it in Synchro, or remove `left`"


def _split_controllers(model: Model, scenario: Scenario, crossings: dict[Place, Crossing]) -> Iterator[Problem]:
    index = network_of(scenario).controller_index
    for first, *others in by_controller(model, crossings):
        for place in others:
            if index[place] != index[first]:
                key = "id" if crossings[place].node is crossings[first].node else "controller"
                fault = f"in the file it shares a controller with {scenario.label(first)}; give both one `{key}`"
                yield problem_at(scenario, place, fault)
