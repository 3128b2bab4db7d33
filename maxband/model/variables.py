"""The program and its variables. All times are in cycles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, TypeAlias

from pyscipopt import Model

from maxband.model.concessions import NO_CONCESSIONS, Concessions
from maxband.model.instance import Street
from maxband.model.keys import Key, Kind
from maxband.model.linear import Linear
from maxband.scenario.directions import Both, Direction
from maxband.timing.cycles import CycleSpan

Expression: TypeAlias = Any
"""A PySCIPOpt variable or linear expression, or a plain number."""


class Bands(Enum):
    """What the program does about a band that cannot get through."""

    REQUIRED = auto()
    """As in the paper: there is then no solution."""
    OPTIONAL = auto()
    """It may be given up, at a price above anything that the other bands can gain."""
    ELASTIC = auto()
    """It may overrun the greens, at a steep price a second, so that any offsets are a solution."""


@dataclass
class Program:
    """A SCIP model, with its variables by key."""

    span: CycleSpan
    bands: Bands
    concessions: Concessions = NO_CONCESSIONS
    scip: Model = field(default_factory=Model)
    variables: dict[Key, Expression] = field(default_factory=dict)
    integers: list[Key] = field(default_factory=list)
    whole_cycles: dict[Key, Expression] = field(default_factory=dict)
    """Each loop integer, with the sum of offsets that it equals."""
    settings: dict[str, float | str] = field(default_factory=dict)
    """SCIP parameters for this program alone."""

    def __post_init__(self) -> None:
        self.scip.hideOutput()
        # Equation 12. SCIP's tolerances are absolute, so the variable is scaled to be near 1.
        self.frequency = self.continuous(Key(Kind.FREQUENCY), 100 / self.span.high, 100 / self.span.low)
        self.z: Expression = 1 / self.span.low if self.span.low == self.span.high else 0.01 * self.frequency

    @property
    def is_linear(self) -> bool:
        """Whether every integer is held."""
        integers = (self.variables[key] for key in self.integers)
        return all(variable.getLbOriginal() == variable.getUbOriginal() for variable in integers)

    def continuous(self, key: Key, low: float | None = 0.0, high: float | None = None) -> Expression:
        return self._add(key, "C", low, high)

    def integer(self, key: Key, low: int | None = None, high: int | None = None) -> Expression:
        self.integers.append(key)
        return self._add(key, "B" if (low, high) == (0, 1) else "I", low, high)

    def require(self, constraint: Expression) -> None:
        self.scip.addCons(constraint)

    def require_whole_cycles(self, key: Key, offsets: Expression) -> None:
        self.whole_cycles[key] = offsets
        self.require(self.integer(key) == offsets)

    def restrict(self, key: Key, low: float | None, high: float | None) -> None:
        """Give a variable new bounds, which need not overlap its old ones. None is no bound."""
        variable = self.variables[key]
        if low is not None and low > variable.getUbOriginal():
            self.scip.chgVarUb(variable, high)
        self.scip.chgVarLb(variable, low)
        self.scip.chgVarUb(variable, high)

    def make_integer(self, key: Key, low: int, high: int) -> None:
        self.restrict(key, low, high)
        self.integers.append(key)
        self.scip.chgVarType(self.variables[key], "I")

    def hold(self, values: Mapping[Key, float]) -> None:
        for key, value in values.items():
            if key in self.variables:
                self.restrict(key, value, value)

    def reopen(self) -> None:
        """Discard a finished search, so that the program can be changed and run afresh."""
        self.scip.freeTransform()

    def time(self, time: Linear) -> Expression:
        return time.share + time.seconds * self.z if time.seconds else time.share

    def _add(self, key: Key, vtype: str, low: float | None, high: float | None) -> Expression:
        variable = self.variables[key] = self.scip.addVar(key.label, vtype=vtype, lb=low, ub=high)
        variable.data = key
        return variable


@dataclass(frozen=True)
class GreenTerms:
    """A through green on its controller's clock."""

    start: Expression
    room: Expression | None
    """What a band may use of it. None where it is never red."""


@dataclass(frozen=True)
class Wave:
    """The variables of one direction of one artery. Lists are in outbound order."""

    direction: Direction
    greens: list[GreenTerms]
    w: list[Expression]
    """From the start of green to the band's front edge, or to the progression line, as it leaves the signal."""
    t: list[Expression]
    """Travel time on each link."""
    kept: Expression
    """1, or 0 where the band is lost."""
    wide: Expression
    """1, or 0 where it is lost or short of the least width asked for."""
    drift: list[Expression]
    """Added to each travel time of a band that is lost, which frees the offsets from it; otherwise 0."""
    overrun: Expression
    """How far an elastic band runs into the reds."""


@dataclass(frozen=True)
class ArteryVariables:
    street: Street
    waves: dict[Direction, Wave]
    offsets: dict[Direction, list[Expression]]
    """Equation 2 for each link, along each band."""


def key_of(variable: Expression) -> Key:
    key: Key = variable.data
    return key


def evaluate(expression: Expression, values: Mapping[Key, float]) -> float:
    if isinstance(expression, int | float):
        return expression
    return float(sum(k * (values[term[0].data] if len(term) else 1.0) for term, k in expression.terms.items()))


GreensOf: TypeAlias = Callable[[Program, Street, int], Both[GreenTerms]]
