"""The exact search: SCIP on one slice of the cycle range at a time, the most promising first.

A slice is first asked only for a plan close to its bound. SCIP answers that quickly, and each "no" lowers the
bound, so little time goes on plans that a better one will rule out.
"""

import math
from dataclasses import dataclass

from maxband.errors import MaxbandError
from maxband.model.candidate import Candidate, checked_candidate
from maxband.model.formulation import Formulation, price_of_giving_up
from maxband.model.runner import Ending, Runner, Work
from maxband.model.search.alone import solve_alone
from maxband.model.search.slices import Slice, tightened
from maxband.scenario.loops import CycleBasis

IMPROVEMENT = 1e-6
"""A plan must score this much more, in cycles, to count as better."""
FIRST_STEP = 0.015
"""How far below its bound a slice is first searched, as a share of the bound's band widths."""
NODES_AT_A_TIME = 100


@dataclass
class Branch:
    """A slice and how far its search has come."""

    piece: Slice
    bound: float
    step: float = 0.0
    target: float = -math.inf
    paused: Formulation | None = None
    nodes: int = 0
    refined: bool = False


@dataclass(frozen=True)
class Advance:
    best: Candidate
    branches: list[Branch]
    work: Work


def prove(runner: Runner, basis: CycleBasis, branches: list[Branch], best: Candidate, effort: float) -> Advance:
    """Work on the branches until they are all closed or about this much effort is spent."""
    work = Work()
    while (branches := still_open(branches, best)) and work.effort < effort and runner.has_time():
        branch = branches[0]
        if not branch.piece.ready:
            halves = [Branch(half, min(half.bound, branch.bound)) for half in branch.piece.halves]
            branches = [*halves, *branches[1:]]
            work += Work(effort=1e-4 * sum(len(street.crossings) for street in branch.piece.instance.streets))
        elif branch.nodes >= NODES_AT_A_TIME and not branch.refined and len(branch.piece.arteries) > 1:
            alone = solve_alone(runner, branch.piece)
            branches = [Branch(alone.piece, min(branch.bound, alone.piece.bound), refined=True), *branches[1:]]
            work += alone.work
        else:
            best, spent = _search(runner, basis, branch, best)
            work += spent
    return Advance(best, branches, work)


def still_open(branches: list[Branch], best: Candidate) -> list[Branch]:
    """The branches that may hold a better plan, the highest bound first."""
    promising = (branch for branch in branches if branch.bound > best.score + IMPROVEMENT)
    return sorted(promising, key=lambda branch: (-branch.bound, branch.piece.instance.span))


def _search(runner: Runner, basis: CycleBasis, branch: Branch, best: Candidate) -> tuple[Candidate, Work]:
    piece = branch.piece
    if branch.paused is None:
        branch.step = branch.step or FIRST_STEP * max(0.1, sum(max(0.0, a.keeping) for a in piece.arteries))
        branch.target, branch.nodes = _next_target(branch, best), 0
        branch.paused = tightened(piece, basis, branch.target)
    branch.target = max(branch.target, best.score + IMPROVEMENT)
    work = Work()
    if branch.paused is not None:
        outcome = runner.run(branch.paused.program, nodes=NODES_AT_A_TIME, cutoff=branch.target)
        if outcome.ending is Ending.FAILED:
            raise MaxbandError("the solver met numerical trouble; a slightly different cycle range may avoid it")
        work = outcome.work
        branch.nodes += work.nodes
        if outcome.values:
            best = max(best, checked_candidate(branch.paused, outcome.values), key=lambda c: c.score)
            branch.target = outcome.objective
        if outcome.ending is Ending.PAUSED:
            branch.bound = min(branch.bound, max(outcome.bound, branch.target))
            return best, work
        if outcome.values:
            branch.target = -math.inf
    branch.bound, branch.paused = piece.bound_below(branch.target), None
    if branch.nodes < NODES_AT_A_TIME:
        branch.step *= 2
    return best, work


def _next_target(branch: Branch, best: Candidate) -> float:
    target = branch.bound - branch.step if branch.piece.telling else -math.inf
    # Try every plan that keeps so many bands before any that keeps fewer.
    price = price_of_giving_up(branch.piece.instance.scenario)
    target = max(target, price * math.floor(branch.bound / price) - IMPROVEMENT)
    # Stopping just short of the best plan would mean searching the slice all over again.
    return target if target - branch.step / 2 > best.score else best.score + IMPROVEMENT
