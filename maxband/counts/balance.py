"""Whether the traffic that leaves one counted signal arrives at the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from maxband.findings.types import Finding
from maxband.scenario.types import Scenario, Signal

TOLERATED_SHARE = 0.1
TOLERATED_VEHICLES = 50


@dataclass(frozen=True)
class Balance:
    upstream: str
    downstream: str
    place: str
    direction: str
    leaving: float
    arriving: float

    @property
    def is_off(self) -> bool:
        tolerated = max(TOLERATED_VEHICLES, TOLERATED_SHARE * max(self.leaving, self.arriving))
        return abs(self.arriving - self.leaving) > tolerated


def balances(scenario: Scenario) -> Iterator[Balance]:
    """With the volumes that the plan uses, so one that is written in can mend a count."""
    counted = {signal.intersection.number for signal in scenario.counted_signals}
    for artery in scenario.arteries:
        for d in artery.directions:
            for up, down in pairwise(artery.signals if d == "outbound" else artery.signals[::-1]):
                out, into = up.route[d], down.route[d]
                if out and into and {up.intersection.number, down.intersection.number} <= counted and _square(up):
                    yield Balance(
                        upstream=up.name,
                        downstream=down.name,
                        place=f"{down.name} on {artery.name}",
                        direction=into.approach.words,
                        leaving=sum(m.volume or 0 for m in up.intersection.movements if m.leaves == out.leaves),
                        arriving=sum(
                            m.volume or 0 for m in down.intersection.movements if m.approach == into.approach
                        ),
                    )


def _square(signal: Signal) -> bool:
    """Where streets meet at other angles, a turn's name does not tell which way it leaves."""
    return len({approach.heading % 90 for approach in signal.intersection.approaches}) == 1


def balance_findings(scenario: Scenario) -> Iterator[Finding]:
    for link in balances(scenario):
        if link.is_off:
            detail = (
                f"{link.arriving:.0f} veh/h arrive {link.direction}, but {link.leaving:.0f} leave {link.upstream}."
            )
            yield Finding("unbalanced-volumes", link.place, detail)
