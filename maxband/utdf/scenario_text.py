"""A selection of signals as the text of a scenario."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import PurePath
from statistics import mode

from maxband.findings.types import Finding
from maxband.importing.scenario_text import ArteryText, SignalText, scenario_text
from maxband.importing.yaml_text import comment, flow, number, pair, text
from maxband.scenario.directions import Both, each
from maxband.scenario.intersections import COMPASS, Approach
from maxband.utdf.corridors import Corridor, heading_of
from maxband.utdf.routes import Hop, Route
from maxband.utdf.selection import Selection
from maxband.utdf.signal_keys import SignalEntry
from maxband.utdf.types import Model

_OFTEN_ALIKE = ("yellow", "all_red", "min_green", "min_split")
_SPEEDS = ("speed", "speed_limit")
"""Synchro has one speed for a link, which stands for both."""
_CUT = (
    "The street is cut at node {}, which both parts have. To join them, delete from here to the end of that "
    "signal's entry, and add the weights."
)
_BY_TRAFFIC = "A weight is an artery's through traffic, in thousands of veh/h each way, times the signals passed."
_BY_LINKS = "A weight is an artery's number of links. This objective weights each link by its traffic."
_SIGNALS_A_MINUTE = 100


def model_text(
    model: Model,
    selection: Selection,
    signals: Sequence[Sequence[SignalEntry]],
    name: str,
    findings: Sequence[Finding],
    cycles: tuple[float, float],
    objective: str | None = None,
) -> str:
    """`cycles` are the shortest and longest."""
    everyone = [signal for own in signals for signal in own]
    plans = [model.controllers[signal.node] for signal in everyone]
    reference = mode(s.keys["offset_reference"] for s in everyone if "offset_reference" in s.keys)
    defaults = {"scaling": "above-minimums"}
    for key in _OFTEN_ALIKE:
        scalars = [s.keys[key] for s in everyone if not s.keys.get(key, "{").startswith("{")]
        defaults |= {key: mode(scalars)} if len(set(scalars)) < len(scalars) else {}
    lines = comment(f"Imported from the Synchro model {PurePath(model.name).name}. Volumes are veh/h.")
    lines += ["maxband: 1", f"name: {text(name)}", f"units: {model.units.name}"]
    lines += comment("Widen min and max to try other cycles. Splits in seconds are meant at `current`, and scale.")
    cycle = zip(("min", "max", "current"), map(number, (*cycles, selection.cycle / 10)), strict=True)
    lines.append(f"cycle: {flow(dict(cycle))}")
    if selection.cycle % 10 or any(plan.cycle % 10 for plan in plans if plan.number not in selection.scaled):
        lines.append("resolution: 0.1  # a signal's cycle is not a whole number of seconds")
    lines += [f"objective: {objective}"] if objective else []
    lines += [f"offset_reference: {reference}", "allow_yellow_traps: false"]
    lines += [f'master: "{s.node}"' for s, plan in zip(everyone, plans, strict=True) if plan.master][:1]
    lines += [f"defaults: {flow(defaults)}", *_network_lines(selection, objective)]
    names, arteries = _artery_names(selection.arteries, signals), []
    for a, (artery, artery_name, own) in enumerate(zip(selection.arteries, names, signals, strict=True)):
        route, heading = artery.route, heading_of(artery.route.outbound)
        speeds = [_links(route, i, lambda hop: _speed(model, hop)) for i in range(len(own) - 1)]
        usual = defaults | {"offset_reference": reference, **dict.fromkeys(_SPEEDS, mode(speeds))}
        keys = {"directions": Approach(heading, COMPASS[heading]).words}
        keys |= {"weight": number(selection.weights[a])} if selection.weights[a:] else {}
        keys |= {"one_way": "true"} if route.one_way else {}
        keys["defaults"] = flow({key: usual[key] for key in _SPEEDS})
        texts = []
        for i, signal in enumerate(own):
            link = {"distance": _links(route, i - 1, lambda h: h.distance)} if i else {}
            link |= dict.fromkeys(_SPEEDS, speeds[i - 1]) if i else {}
            every = {"node": str(signal.node)} | link | signal.keys
            unusual = {key: value for key, value in every.items() if usual.get(key) != value}
            texts.append(SignalText(signal.name, unusual, signal.remarks))
        arteries.append(
            ArteryText(artery_name, keys, texts, [_CUT.format(own[0].node)] * (a in selection.continuing))
        )
    return scenario_text(lines, arteries, findings)


def _network_lines(selection: Selection, objective: str | None) -> list[str]:
    if not selection.weights:
        return []
    minutes = math.ceil(len({node for artery in selection.arteries for node in artery.nodes}) / _SIGNALS_A_MINUTE)
    limit = [f"solver: {{time_limit: {60 * minutes}}}  # seconds; a longer search may find a better plan"]
    return limit * (minutes > 1) + comment(_BY_LINKS if objective == "multiband" else _BY_TRAFFIC)


def _artery_names(arteries: Sequence[Corridor], signals: Sequence[Sequence[SignalEntry]]) -> list[str]:
    """A street in several parts is told apart by cross streets, or failing that by nodes."""
    names = [artery.name for artery in arteries]
    for describe in (lambda s: s.name, lambda s: f"node {s.node}"):
        counts = Counter(name.casefold() for name in names)
        names = [
            name if counts[name.casefold()] == 1 else f"{artery.name} ({describe(own[0])} to {describe(own[-1])})"
            for name, artery, own in zip(names, arteries, signals, strict=True)
        ]
    return [f"{name} {i + 1}" if names.count(name) > 1 else name for i, name in enumerate(names)]


def _links(route: Route, index: int, measure: Callable[[Hop], float]) -> str:
    hops = Both(route.outbound[index], (route.inbound or route.outbound)[index])
    return pair(each(lambda d: number(measure(hops[d]))))


def _speed(model: Model, hop: Hop) -> float:
    """The one speed that takes as long as the links' own speeds do."""
    time = sum(map(model.travel_time, hop.links))
    return round(hop.distance * model.units.metres / time / model.units.metres_per_second, 2)
