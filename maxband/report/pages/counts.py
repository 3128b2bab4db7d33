"""What the report shows of the counts."""

from dataclasses import dataclass

from maxband.counts.balance import TOLERATED_SHARE, TOLERATED_VEHICLES, Balance, balances
from maxband.counts.day import day_profile, suggested_schedule
from maxband.counts.peak import coverage
from maxband.report.drawing.counts import ProfileChart, TurnArrow, profile_chart, turning_arrows
from maxband.scenario.counts import CountedHour, CountStudy, Period
from maxband.scenario.types import Scenario, Signal


@dataclass(frozen=True)
class CountedSignal:
    name: str
    hour: CountedHour
    coverage: str
    arrows: list[TurnArrow]
    replaced: list[tuple[str, float, float]]
    """Each movement whose volume in the plan is not the counted one: its words, the plan's, and the count's."""
    own_phf: bool
    heavy_share: float


@dataclass(frozen=True)
class CountsPart:
    study: CountStudy
    chart: ProfileChart | None
    schedule: list[tuple[str, Period]]
    signals: list[CountedSignal]
    typed: list[str]
    """The intersections that have volumes but no count."""
    balances: list[Balance]
    tolerated_share: float = TOLERATED_SHARE
    tolerated_vehicles: float = TOLERATED_VEHICLES


def counts_part(scenario: Scenario) -> CountsPart | None:
    if (study := scenario.counts) is None:
        return None
    profile = day_profile([hour.count for hour in study.hours])
    signals = scenario.counted_signals
    counted = {signal.intersection.number for signal in signals}
    return CountsPart(
        study=study,
        chart=profile_chart(profile, study),
        schedule=[] if study.week else suggested_schedule(profile),
        signals=[_signal(scenario, *pair) for pair in zip(signals, study.hours, strict=True)],
        typed=[own.name for own in scenario.intersections if own.counted and own.number not in counted],
        balances=list(balances(scenario)),
    )


def _signal(scenario: Scenario, signal: Signal, hour: CountedHour) -> CountedSignal:
    movements = signal.intersection.movements
    counted = [(m, hour.volumes.get(m.way.compass_name, 0.0)) for m in movements]
    heavy = sum(share * hour.volumes[name] for name, share in hour.heavy_vehicles.items())
    return CountedSignal(
        name=signal.name if len(scenario.arteries) == 1 else hour.place,
        hour=hour,
        coverage=coverage(hour.count),
        arrows=turning_arrows(hour, scenario.driving_side),
        replaced=[(m.words, m.volume or 0.0, volume) for m, volume in counted if (m.volume or 0.0) != volume],
        own_phf=any(m.volume and m.phf != (hour.phf or 1.0) for m in movements),
        heavy_share=heavy / (sum(hour.volumes.values()) or 1),
    )
