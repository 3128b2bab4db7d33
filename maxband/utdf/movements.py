"""A node's columns of [Lanes] as an intersection's movements, with their phases and lanes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from maxband.importing.yaml_text import flow, number, sequence
from maxband.read.streets.approaches import facing_pairs
from maxband.scenario.controllers import Controller
from maxband.scenario.directions import Both
from maxband.scenario.intersections import Fork, Intersection, Movement, Turn, Way
from maxband.scenario.lanes import lane_owner, open_lanes
from maxband.utdf.passages import LEFTS, SignalPassage, lane_of
from maxband.utdf.types import FREE, ArrivingLink, Doubt, LaneColumn, listed
from maxband.utdf.ways import ModelLane, columns_by_way, lanes_of, main_way


def band_name(column: LaneColumn) -> str:
    """Such as `NBL`, which stands for NBU and NBL2 too."""
    return column.heading + main_way(column).letters


def columns_at(passages: Sequence[SignalPassage]) -> dict[Way, list[LaneColumn]]:
    """`passages` are the arteries' at one node."""
    links = (link for link in passages[0].node.approaches.values() if link.open)
    return {way: own for link in links for way, own in columns_by_way(link, _bands(passages)).items()}


def intersection_at(controller: Controller, passages: Sequence[SignalPassage]) -> tuple[Intersection, list[Doubt]]:
    """`passages` are the arteries' at one node. Also gives what had to be assumed."""
    node, bands = passages[0].node, _bands(passages)
    counted = any(column.volume for column in node.columns)
    doubts: list[Doubt] = [] if counted else [("assumed", "all its volumes are zero, so none are given")]
    movements = []
    for link in (link for link in node.approaches.values() if link.open):
        columns, served = columns_by_way(link, bands), []
        for way, own in columns.items():
            movement = _movement(controller, link, way, own, bands, doubts)
            if movement.band_phases or movement.free:
                served.append(movement)
            elif movement.volume:
                text = f"{movement.name} has no timed phase, so its {movement.volume:.0f} veh/h are left out"
                doubts.append(("doubtful-volumes", text))
        movements += _with_lanes(served, lanes_of({m.way: columns[m.way] for m in served}))
    if over := [c for c in node.columns if c.lanes and 0 < c.saturation_flow < c.volume]:
        flows = ", ".join(f"{c.name} {c.volume:.0f} veh/h against {c.saturation_flow:.0f}" for c in over)
        text = f"impossible volumes, above the saturation flow, are copied as they stand: {flows}"
        doubts.append(("doubtful-volumes", text))
    routes = [Both(main_way(one), main_way(other)) for one, other in (p.band for p in passages) if one and other]
    facing = facing_pairs(routes, list(dict.fromkeys(movement.approach for movement in movements)))
    intersection = Intersection(node.number, "", controller, tuple(movements), facing)
    doubts += _give_way(intersection, movements, {band_name(column) for column in bands})
    return replace(intersection, movements=tuple(movements)), doubts


def movement_keys(intersection: Intersection, passages: Sequence[SignalPassage]) -> dict[str, str]:
    """A right turn that simply goes with its through is not named among the phases, unless a band takes it."""
    phases, permitted = dict[str, str](), dict[str, str]()
    bands = {band_name(column) for p in passages for column in p.band if column}
    for m in intersection.movements:
        through = intersection.movement(m.approach, Turn.THROUGH)
        follows = through and not m.free and m.protected + m.permitted == through.protected
        if m.turn is Turn.RIGHT and follows and m.name not in bands and not _has_fork(intersection, m):
            continue
        phases |= {m.name: "free" if m.free else _names(m.protected)} if m.free or m.protected else {}
        permitted |= {m.name: _names(m.permitted)} if m.permitted else {}
    keys = {"phases": flow(phases), "permitted": flow(permitted)}
    described = [m for m in intersection.movements if m.open_lanes]
    figures: dict[str, dict[str, float | None]] = {
        "lanes": {m.name: m.lanes for m in intersection.movements if m not in described},
        "volumes": {m.name: m.volume for m in intersection.movements},
        "capacities": {m.name: m.saturation_flow for m in intersection.movements},
    }
    if described:
        keys["lane_use"] = flow(
            {m.approach.name: _lane_use(intersection.coming_from(m.approach)) for m in described}
        )
    for key, own in figures.items():
        values = {name: number(round(figure, 1)) for name, figure in own.items() if figure}
        keys |= {key: flow(values)} if values else {}
    return keys


def _bands(passages: Sequence[SignalPassage]) -> list[LaneColumn]:
    return [column for passage in passages for column in passage.band if column]


def _has_fork(intersection: Intersection, turn: Movement) -> bool:
    """Unnamed, a second turn would go with the main one, and not with the through."""
    return intersection.movement(turn.approach, turn.turn, Fork.SECOND) is not None


def _lane_use(movements: Sequence[Movement]) -> str:
    lanes = sorted({lane for m in movements for lane in m.open_lanes or ()})
    return " ".join("".join(m.way.letters for m in movements if lane in (m.open_lanes or ())) for lane in lanes)


def _with_lanes(movements: list[Movement], lanes: list[ModelLane]) -> list[Movement]:
    """Each lane is described only where the numbers of lanes would not tell who may use it."""
    if not lanes:
        return movements
    usual = open_lanes({m: m.lanes or 0 for m in movements})
    stated = {m: tuple(i for i, lane in enumerate(lanes) if m.way in lane.users) for m in movements}
    if all(stated[m] in ((), usual[m]) for m in movements):
        return movements
    stated = {m: own or usual[m] for m, own in stated.items()}
    owners = [lane_owner(m.way for m in movements if i in stated[m]) for i in range(len(lanes))]
    owned = {m: [lane for lane, owner in zip(lanes, owners, strict=True) if owner == m.way] for m in movements}
    return [
        replace(m, open_lanes=stated[m], lanes=len(own), saturation_flow=sum(x.saturation_flow for x in own))
        for m, own in owned.items()
    ]


def _names(phases: tuple[str, ...]) -> str:
    return sequence(phases) if len(phases) > 1 else phases[0]


def _movement(
    controller: Controller,
    link: ArrivingLink,
    way: Way,
    columns: list[LaneColumn],
    bands: list[LaneColumn],
    doubts: list[Doubt],
) -> Movement:
    """Of two columns that are one movement, the phases are the band's, or else the busier one's."""
    main = max(columns, key=lambda c: (c in bands, bool(c.phases), c.turn != "U", c.volume, c.lanes))
    lane = lane_of(link, main)
    protected, permitted = lane.protected, lane.permitted
    if lane.turn not in LEFTS and lane is not main and way.turn is Turn.LEFT and main not in bands:
        protected, permitted = (), lane.phases
    elif main in bands and lane.turn not in LEFTS and protected:
        protected, permitted = lane.phases, ()
    for other in columns:
        if other.volume and other.phases and set(other.phases) != set(lane.phases):
            # A yellow trap for the turn that loses its own phases would go unseen.
            kind = "unknown-movements" if way.turn is Turn.LEFT else "assumed"
            doubts.append((kind, f"{other.name} has other phases than {main.name}, but is counted with it"))
    timed = set() if FREE in lane.phases else controller.phase.keys()
    return Movement(
        approach=way.approach,
        turn=way.turn,
        fork=way.fork,
        protected=tuple(name for name in protected if name in timed),
        permitted=tuple(name for name in permitted if name in timed and name not in protected),
        free=FREE in lane.phases,
        volume=sum(column.volume for column in columns),
        saturation_flow=sum(column.saturation_flow for column in columns),
        lanes=sum(column.lanes for column in columns),
    )


def _give_way(intersection: Intersection, movements: list[Movement], bands: set[str]) -> Iterator[Doubt]:
    """Where the file protects two movements that cross, the turn or else the lesser one is made to yield."""
    (order,) = intersection.controller.todays_orders
    homes = {name: (b, r) for b, barrier in enumerate(order) for r, ring in enumerate(barrier) for name in ring}
    ranks = [(m.turn is Turn.THROUGH, m.name in bands, m.volume, m.name) for m in movements]
    for i, j in permutations(sorted(range(len(movements)), key=ranks.__getitem__, reverse=True), 2):
        first, second = movements[i], movements[j]
        clash = tuple(
            b
            for b in second.protected
            if any(a == b or (homes[a][0] == homes[b][0] and homes[a] != homes[b]) for a in first.protected)
        )
        if clash and intersection.cross(first, second):
            kept = tuple(name for name in second.protected if name not in clash)
            movements[j] = replace(second, protected=kept, permitted=second.permitted + clash)
            both = f"{second.name} in {listed(clash)}, though {first.name} crosses it and can run at the same time"
            yield "crossing-protected", f"the file protects {both}; {second.name} is taken to yield"
