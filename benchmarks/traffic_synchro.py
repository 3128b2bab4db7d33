"""Does the traffic model agree with what Synchro stored in the real files? Mean greens, and capacities.

python -m benchmarks.traffic_synchro
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean, median
from typing import NamedTuple

from benchmarks.common import print_table
from benchmarks.simulation_corridors import UTDF
from maxband.errors import InputError
from maxband.scenario.intersections import Turn
from maxband.scenario.types import Scenario
from maxband.timing.current import current_timing
from maxband.traffic.estimate import estimate_traffic
from maxband.utdf import import_network, read_utdf
from maxband.utdf.capacities import Compared, compared
from maxband.utdf.types import Model


class Green(NamedTuple):
    coordinated: bool
    counted: bool
    """Whether its controller has any volumes. Without them, the model keeps the programmed green."""
    programmed: float
    modelled: float
    synchros: float


def networks(model: Model) -> Iterator[Scenario]:
    """One for each cycle on which signals are coordinated."""
    for cycle in Counter(own.cycle for own in model.controllers.values() if own.coordinated and own.usable):
        try:
            yield import_network(model, cycle=cycle / 10).scenario
        except InputError:
            continue


def greens(model: Model, scenario: Scenario) -> Iterator[tuple[tuple[int, str], Green]]:
    today = current_timing(scenario)
    estimate = estimate_traffic(scenario, today) if today else None
    nodes = {own.controller.number: own.node or 0 for own in scenario.intersections}
    for own in (own for own in (today.controllers if today else ()) if own.controller.actuated):
        plan = model.controllers[nodes[own.controller.number]]
        running = estimate.phases.get(own.controller.number) if estimate else None
        for phase in (phase for phase in own.controller.phases if phase.name in plan.mean_greens):
            name, green = phase.name, own.phases[phase.name].length - phase.clearance
            modelled = running[name].green if running else green
            coordinated = name in own.controller.offset_phases
            yield (plan.number, name), Green(coordinated, bool(running), green, modelled, plan.mean_greens[name])


def kind_of(own: Compared) -> str:
    main = own.group.movements[0]
    if main.turn is Turn.LEFT and main.permitted:
        return "left, protected and permitted" if main.protected else "left, permitted"
    return "right, also on red" if main.turn is Turn.RIGHT and main.turn_on_red else str(main.turn)


def green_row(title: str, found: list[Green]) -> list[object]:
    sets = found, [own for own in found if own.coordinated]
    modelled = (fmean(abs(own.modelled - own.synchros) for own in some) for some in sets)
    programmed = (fmean(abs(own.programmed - own.synchros) for own in some) for some in sets)
    return [title, len(found), *(f"{error:.1f}" for error in (*modelled, *programmed))]


def main() -> None:
    if not UTDF.is_dir():
        raise SystemExit("skipped: the real Synchro files are not in ../shared/utdf")
    rows, lane_groups = [], dict[tuple[str, int, str], Compared]()
    for path in sorted(UTDF.rglob("*.csv")):
        model, found = read_utdf(path).model, dict[tuple[int, str], Green]()
        for scenario in networks(model):
            found |= dict(greens(model, scenario))
            lane_groups |= {(path.stem, own.node, own.column.name): own for own in compared(model, scenario)}
        counted = [own for own in found.values() if own.counted]
        rows += [green_row(path.stem, counted)] if counted else []
        if 0 < len(counted) < len(found):
            rows.append(green_row(f"{path.stem}, with the uncounted", list(found.values())))
    errors = "model, all (s)", "model, coordinated (s)", "programmed, all (s)", "programmed, coordinated (s)"
    print_table(("mean error from ActGreen", "phases", *errors), rows)
    ratios = defaultdict(list)
    for own in lane_groups.values():
        ratios[kind_of(own)].append(own.group.capacity / own.capacity)
    print()
    table = [(kind, len(own), f"{median(own):.2f}") for kind, own in sorted(ratios.items())]
    print_table(("lane groups", "cases", "median capacity ÷ Synchro's"), table)
    differing = [" ".join(map(str, key)) for key, own in lane_groups.items() if own.disagrees]
    print(f"\nOver capacity in one and under 0.9 in the other: {', '.join(differing) or 'none'}")


if __name__ == "__main__":
    main()
