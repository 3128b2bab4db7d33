"""A node's columns of [Lanes] as an intersection: a left, a through and a right from each approach."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from maxband.read.streets.approaches import Way, facing_pairs
from maxband.scenario.controllers import Controller
from maxband.scenario.directions import Both
from maxband.scenario.intersections import COMPASS, Approach, Intersection, Movement, Turn
from maxband.utdf.passages import LEFTS, SignalPassage, lane_of
from maxband.utdf.types import FREE, ArrivingLink, Doubt, LaneColumn, listed
from maxband.utdf.yaml_text import flow, number, sequence


def short_name(column: LaneColumn) -> str:
    """Such as `NBL`, which stands for NBU and NBL2 too."""
    return column.heading + _way(column).turn.letter


def intersection_at(controller: Controller, passages: Sequence[SignalPassage]) -> tuple[Intersection, list[Doubt]]:
    """`passages` are the arteries' at one node. Also gives what had to be assumed."""
    node, bands = passages[0].node, [column for passage in passages for column in passage.band if column]
    counted = any(column.volume for column in node.columns)
    doubts: list[Doubt] = [] if counted else [("assumed", "all its volumes are zero, so none are given")]
    movements = []
    for link in (link for link in node.approaches.values() if link.open):
        groups = defaultdict(list)
        for column in link.movements.values():
            if column.lanes or column.phases or column.volume or column in bands:
                groups[_way(column)].append(column)
        for columns in groups.values():
            movement = _movement(controller, link, columns, bands, doubts)
            if movement.band_phases or movement.free:
                movements.append(movement)
            elif movement.volume:
                text = f"{movement.name} has no timed phase, so its {movement.volume:.0f} veh/h are left out"
                doubts.append(("doubtful-volumes", text))
    if over := [c for c in node.columns if c.lanes and 0 < c.saturation_flow < c.volume]:
        flows = ", ".join(f"{c.name} {c.volume:.0f} veh/h against {c.saturation_flow:.0f}" for c in over)
        text = f"impossible volumes, above the saturation flow, are copied as they stand: {flows}"
        doubts.append(("doubtful-volumes", text))
    routes = [Both(_way(one), _way(other)) for one, other in (p.band for p in passages) if one and other]
    facing = facing_pairs(routes, list(dict.fromkeys(movement.approach for movement in movements)))
    intersection = Intersection(node.number, "", controller, tuple(movements), facing)
    doubts += _give_way(intersection, movements, {short_name(column) for column in bands})
    return replace(intersection, movements=tuple(movements)), doubts


def movement_keys(intersection: Intersection, passages: Sequence[SignalPassage]) -> dict[str, str]:
    """A right turn that simply goes with its through is not named among the phases, unless a band takes it."""
    phases, permitted = dict[str, str](), dict[str, str]()
    bands = {short_name(column) for p in passages for column in p.band if column}
    for m in intersection.movements:
        through = intersection.movement(m.approach, Turn.THROUGH)
        follows = through and not m.free and m.protected + m.permitted == through.protected
        if m.turn is Turn.RIGHT and follows and m.name not in bands:
            continue
        phases |= {m.name: "free" if m.free else _names(m.protected)} if m.free or m.protected else {}
        permitted |= {m.name: _names(m.permitted)} if m.permitted else {}
    keys = {"phases": flow(phases), "permitted": flow(permitted)}
    for key, figure in (("lanes", "lanes"), ("volumes", "volume"), ("capacities", "saturation_flow")):
        values = {
            m.name: number(round(getattr(m, figure), 1)) for m in intersection.movements if getattr(m, figure)
        }
        keys |= {key: flow(values)} if values else {}
    return keys


def _names(phases: tuple[str, ...]) -> str:
    return sequence(phases) if len(phases) > 1 else phases[0]


def _way(column: LaneColumn) -> Way:
    turn = Turn.LEFT if column.turn in LEFTS else Turn.THROUGH if column.turn == "T" else Turn.RIGHT
    return Way(Approach(column.heading, COMPASS[column.heading]), turn)


def _movement(
    controller: Controller,
    link: ArrivingLink,
    columns: list[LaneColumn],
    bands: list[LaneColumn],
    doubts: list[Doubt],
) -> Movement:
    """Of two columns that turn the same way, the phases are the band's, or else the busier one's."""
    main = max(columns, key=lambda c: (c in bands, bool(c.phases), c.turn != "U", c.volume, c.lanes))
    way, lane = _way(main), lane_of(link, main)
    protected, permitted = lane.protected, lane.permitted
    if lane is not main and way.turn is Turn.LEFT and main not in bands:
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
        *way,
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
