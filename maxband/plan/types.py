"""The plan's types."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from maxband.scenario.directions import Direction
from maxband.scenario.types import Scenario
from maxband.timing.types import Measured


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    PARTIAL = "partial"


class Stop(StrEnum):
    """Why the search ended."""

    PROVED = "proved"
    GAP = "gap"
    EFFORT = "effort"
    TIME = "time"


@dataclass(frozen=True)
class Statistics:
    """The size of the program and of the search. No clock time, so that a report can be rebuilt exactly."""

    solver: str
    variables: int
    integer_variables: int
    constraints: int
    subproblems: int
    nodes: int
    iterations: int
    effort: float


@dataclass(frozen=True)
class Progress:
    """How far a search has come. `best` is None until there is a plan with all the bands that can be had."""

    best: float | None
    bound: float
    elapsed: float


@dataclass(frozen=True)
class Plan:
    scenario: Scenario
    status: Status
    stop: Stop
    bound: float
    warnings: tuple[str, ...]
    optimum: Measured
    settings: Measured
    current: Measured | None
    given_up: tuple[tuple[int, Direction], ...]
    """The artery and direction of each band that the optimum does without."""
    statistics: Statistics

    @property
    def objective(self) -> float:
        return self.optimum.objective

    def to_dict(self) -> dict[str, Any]:
        """The plan in the plan format, as `maxband solve --json` prints it."""
        from maxband.plan.document import plan_document

        return plan_document(self)
