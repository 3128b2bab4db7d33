"""The plan's types."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from maxband.findings.types import Finding, sentences
from maxband.model.stop import Stop as Stop
from maxband.plan.benefits import Benefits, benefits_of
from maxband.plan.document import FORMAT, timing_document
from maxband.plan.ladder import RungGain, ladder_of
from maxband.plan.traffic_change import TrafficChange
from maxband.plan.wording import rounded_objective
from maxband.scenario.directions import Direction
from maxband.scenario.types import Scenario
from maxband.timing.types import Measured
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import TrafficEstimate
from maxband.tune.types import Tuning


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    PARTIAL = "partial"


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
    """How far a search has come. `best` is None until there is a plan with all the bands that can be had.

    With `objective: traffic` it is the cost in seconds a vehicle, which falls, and `bound` is infinite.
    """

    best: float | None
    bound: float
    elapsed: float


@dataclass(frozen=True)
class Plan:
    scenario: Scenario
    status: Status
    stop: Stop
    bound: float
    findings: tuple[Finding, ...]
    optimum: Measured
    settings: Measured
    current: Measured | None
    given_up: tuple[tuple[int, Direction], ...]
    """The artery and direction of each band that the optimum does without."""
    statistics: Statistics
    current_kept: bool = field(default=False, kw_only=True)
    """Whether the settings are today's timing."""
    tuning: Tuning | None = field(default=None, kw_only=True)
    """Only with `objective: traffic`."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return sentences(self.findings)

    @cached_property
    def traffic(self) -> TrafficEstimate | None:
        """Under the settings. None without volumes."""
        return estimate_traffic(self.scenario, self.settings.timing)

    @cached_property
    def traffic_change(self) -> TrafficChange | None:
        """None without volumes, or without today's timing."""
        today = estimate_traffic(self.scenario, self.current.timing) if self.current else None
        return TrafficChange(today, self.traffic) if today and self.traffic else None

    @cached_property
    def benefits(self) -> Benefits | None:
        """None unless the scenario asks for them, and has volumes and today's timing."""
        if not (self.scenario.benefits and self.current and self.traffic):
            return None
        return benefits_of(self.scenario, self.scenario.benefits, self.current.timing, self.settings.timing)

    @cached_property
    def ladder(self) -> tuple[RungGain, ...]:
        """Only with `objective: traffic` and today's timing."""
        return ladder_of(self.scenario, self.tuning, self.current.timing) if self.tuning and self.current else ()

    @property
    def objective(self) -> float:
        return self.optimum.objective

    def to_dict(self) -> dict[str, Any]:
        """The plan in the plan format, as `maxband solve --json` prints it."""
        document = {
            "format": FORMAT,
            "name": self.scenario.name,
            "units": self.scenario.units.name,
            "driving_side": self.scenario.driving_side,
            "status": self.status.value,
            "stopped_by": self.stop.value,
            "objective": rounded_objective(self.objective),
            "bound": rounded_objective(self.bound),
            "warnings": list(self.warnings),
            "findings": [finding.to_dict() for finding in self.findings],
            "optimum": timing_document(self.scenario, self.optimum),
            "settings": timing_document(self.scenario, self.settings, self.traffic),
        }
        if self.current is not None:
            today = self.traffic_change.today if self.traffic_change else None
            document["current"] = timing_document(self.scenario, self.current, today)
            document["current_kept"] = self.current_kept
        if change := self.traffic_change:
            least, most = change.delay_range
            document["delay_change"] = {
                "estimate": round(change.delay_change, 4),
                "low": least,
                "high": most,
                "clear_gain": change.clear_gain,
            }
        if self.ladder:
            document["ladder"] = [gain.to_dict() for gain in self.ladder]
        if self.benefits:
            document["benefits"] = self.benefits.to_dict()
        return document
