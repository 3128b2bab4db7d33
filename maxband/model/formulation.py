"""The whole mixed-integer program, plain: no bounds, starts or search."""

from collections.abc import Callable
from dataclasses import dataclass

from pyscipopt import quicksum

from maxband.model.artery import (
    either_green,
    given_up_band_drifts,
    link_offset,
    out_and_back_in_whole_cycles,
    speed_changes_gently,
    speeds_within_tolerance,
)
from maxband.model.concessions import NO_CONCESSIONS, Concessions, prices_for_losing
from maxband.model.instance import Instance, Street
from maxband.model.keys import Key, Kind
from maxband.model.objective import Widths, objective_of
from maxband.model.orders import greens_by_order, picks_fit_an_order, zero_by_order
from maxband.model.variables import (
    ArteryVariables,
    Bands,
    Expression,
    GreensOf,
    GreenTerms,
    Program,
    Wave,
)
from maxband.scenario.directions import Direction
from maxband.scenario.loops import CycleBasis, Edge
from maxband.scenario.types import Place, Scenario


@dataclass(frozen=True)
class Formulation:
    instance: Instance
    basis: CycleBasis
    program: Program
    arteries: tuple[ArteryVariables, ...]
    widths: tuple[Widths, ...]
    offsets: dict[Edge, Expression]
    """The paper's ψ: from the zero of the controller at each edge's tail to that at its head."""
    objective: Expression
    """The score: the bands, weighted in the solver's unit, less the price of any that are given up or overrun."""


def formulate(
    instance: Instance,
    basis: CycleBasis,
    bands: Bands = Bands.REQUIRED,
    concessions: Concessions = NO_CONCESSIONS,
    greens_of: GreensOf = greens_by_order,
    pinned_zero_of: Callable[[Program, Instance, int], Expression] = zero_by_order,
) -> Formulation:
    scenario = instance.scenario
    program = Program(instance.span, bands, concessions)
    arteries = tuple(_artery(program, instance, street, greens_of) for street in instance.streets)
    pinned = (edge.head for edge in basis.edges if not edge.link and edge.head in instance.pinned_zeros)
    zeros = instance.locked_zeros | {c: pinned_zero_of(program, instance, c) for c in pinned}
    picks_fit_an_order(program, instance)
    widths = tuple(objective_of(scenario).widths(program, artery) for artery in arteries)
    offsets = _edge_offsets(zeros, basis, arteries)
    _loops_close(program, basis, offsets)
    objective = quicksum(a.street.weight * width.value for a, width in zip(arteries, widths, strict=True))
    waves = [wave for artery in arteries for wave in artery.waves.values()]
    further = prices_for_losing(scenario) - 1
    prices = quicksum(1 - wave.wide + further * (1 - wave.kept) + wave.overrun for wave in waves)
    objective -= price_of_giving_up(scenario) * prices
    program.scip.setObjective(objective, "maximize")
    return Formulation(instance, basis, program, arteries, widths, offsets, objective)


def price_of_giving_up(scenario: Scenario) -> float:
    """More than the objective can ever be, so that a plan keeps as many bands as it can."""
    return objective_of(scenario).ceiling() + 1


def _loops_close(program: Program, basis: CycleBasis, offsets: dict[Edge, Expression]) -> None:
    """Equation 17: the offsets round a loop add up to whole cycles.

    Offsets run between controllers' zeros, so the turn from one artery's block to the next is already in them.
    """
    for index, loop in enumerate(basis.loops):
        program.require_whole_cycles(
            Key(Kind.LOOP_CYCLES, number=index), quicksum(sign * offsets[edge] for edge, sign in loop)
        )


def _edge_offsets(
    zeros: dict[int, Expression], basis: CycleBasis, arteries: tuple[ArteryVariables, ...]
) -> dict[Edge, Expression]:
    by_index = {artery.street.index: artery for artery in arteries}

    def offset(edge: Edge) -> Expression:
        if edge.link is None:
            return zeros[edge.head]
        return by_index[edge.link.artery].offsets["outbound"][edge.link.signal]

    return {edge: offset(edge) for edge in basis.edges}


def _artery(program: Program, instance: Instance, street: Street, greens_of: GreensOf) -> ArteryVariables:
    greens = [greens_of(program, street, i) for i in range(len(street.crossings))]
    waves = {
        d: _wave(program, instance, street, d, [green[d] for green in greens]) for d in street.artery.directions
    }
    links = range(len(street.artery.links))
    offsets = {d: [link_offset(program, street, wave, link) for link in links] for d, wave in waves.items()}
    artery = ArteryVariables(street, waves, offsets)
    for wave in waves.values():
        speeds_within_tolerance(program, street, wave)
        speed_changes_gently(program, street, wave)
    if len(waves) == 2:
        out_and_back_in_whole_cycles(program, artery)
        if program.bands is Bands.OPTIONAL:
            given_up_band_drifts(program, artery)
    return artery


def _wave(program: Program, instance: Instance, street: Street, d: Direction, greens: list[GreenTerms]) -> Wave:
    a, span = street.index, program.span
    given_up, elastic = (a, d) in program.concessions.lost, program.bands is Bands.ELASTIC
    if given_up:
        greens = [GreenTerms(green.start, None) for green in greens]
    for i, crossing in enumerate(street.crossings):
        if crossing.half_cycle and not uses_first_green(instance, Place(a, i), d):
            greens[i] = either_green(program, Key(Kind.SECOND_GREEN, a, d, i), greens[i])
    # An elastic program holds its loop integers, so its w must be free to slip past the cycle's end.
    slip = 1.0 if elastic else 0.0
    links, drifts = range(len(street.artery.links)), program.bands is Bands.OPTIONAL and not street.artery.one_way
    w = [
        program.continuous(Key(Kind.POSITION, a, d, i), -slip if green.room is None else 0.0, 1 + slip)
        for i, green in enumerate(greens)
    ]
    t = [
        program.continuous(Key(Kind.TRAVEL_TIME, a, d, i), fastest / span.high, slowest / span.low)
        for i, (fastest, slowest) in enumerate(link.time_range(d) for link in street.artery.links)
    ]
    kept, wide = _kept_and_wide(program, instance.scenario, a, d)
    return Wave(
        direction=d,
        greens=greens,
        w=w,
        t=t,
        kept=kept,
        wide=wide,
        drift=[program.continuous(Key(Kind.DRIFT, a, d, i), None) if drifts else 0.0 for i in links],
        overrun=program.continuous(Key(Kind.OVERRUN, a, d)) if elastic else 0.0,
    )


def _kept_and_wide(program: Program, scenario: Scenario, a: int, d: Direction) -> tuple[Expression, Expression]:
    if program.bands is not Bands.OPTIONAL:
        lost, narrowed = (a, d) in program.concessions.lost, (a, d) in program.concessions.narrowed
        return int(not lost), int(not lost and not narrowed)
    kept = wide = program.integer(Key(Kind.KEPT, a, d), 0, 1)
    if objective_of(scenario).asks_least_width:
        wide = program.integer(Key(Kind.WIDE, a, d), 0, 1)
        program.require(wide <= kept)
    return kept, wide


def uses_first_green(instance: Instance, place: Place, direction: Direction) -> bool:
    """Moving a half-cycle controller by half a cycle changes nothing, so one of its bands needs no choice."""
    network, c = instance.network, instance.network.controller_index[place]
    return direction == "outbound" and place == network.places[c][0] and not network.controllers[c].on_the_clock
