"""What is keyed into one controller."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from maxband.scenario.controllers import Controller, Order
from maxband.timing.assemble import choices_behind
from maxband.timing.layout import lay_out, reference_time
from maxband.timing.splits import Splits
from maxband.timing.types import Timing
from maxband.timing.windows import Window, wrap


@dataclass(frozen=True, eq=False)
class Phasing:
    """A controller's splits and order, on its own clock."""

    controller: Controller
    splits: Splits
    orders: tuple[Order, ...]

    @cached_property
    def key(self) -> Hashable:
        """The same for two that are alike."""
        splits = self.splits
        return self.controller.number, splits.period, tuple(splits.seconds.items()), splits.starts, self.orders

    @cached_property
    def windows(self) -> dict[str, Window]:
        return lay_out(self.controller, self.splits, self.orders)

    @cached_property
    def reference(self) -> float:
        return reference_time(self.controller, self.windows)


@dataclass(frozen=True, eq=False)
class LocalPlan:
    """A phasing, and where it stands on the common clock."""

    phasing: Phasing
    zero: float
    """When the controller's own clock reads 0."""

    @cached_property
    def phases(self) -> dict[str, Window]:
        """On the common clock."""
        period = self.phasing.splits.period
        return {
            name: Window(wrap(self.zero + w.start, period), w.length) for name, w in self.phasing.windows.items()
        }


def local_plans_of(timing: Timing) -> tuple[LocalPlan, ...]:
    choices = choices_behind(timing)
    phasings = map(Phasing, (own.controller for own in timing.controllers), choices.splits, choices.orders)
    return tuple(map(LocalPlan, phasings, choices.zeros))
