"""A controller's phases as they run: ended early or skipped, with the time going to the coordinated ones."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from maxband.scenario.controllers import Barrier, Controller, Order, phases_in
from maxband.timing.local_plan import Phasing
from maxband.timing.skipping import may_be_skipped, may_gap_out
from maxband.traffic.calls import ASSUMED_CLEARANCE, least_green
from maxband.traffic.demand import Calls
from maxband.traffic.profiles import Flags, Floats


@dataclass(frozen=True)
class Running:
    """Splits, clearance included, on the controller's own clock. They are no `Timing`, and nothing is keyed in.

    The arrays have axes for the phasings on trial, the sample cycles and the phases.
    """

    runs: Flags
    starts: Floats
    ends: Floats
    """For a phase that is skipped, those two say when it would have run, had it been called."""
    latest: Floats
    """When it would have been forced off."""
    leading: Floats | None = None
    """The leading walk at each start. None where the controller has none."""

    @classmethod
    def as_programmed(cls, phasings: Sequence[Phasing]) -> "Running":
        """With one sample cycle."""
        names = phasings[0].controller.phase
        times = np.array([[[((w := own.windows[name]).start, w.length) for name in names]] for own in phasings])
        starts, ends = times[..., 0], times.sum(axis=-1)
        walks = [phase.leading_walk for phase in names.values()]
        leading = np.broadcast_to(walks, starts.shape) if any(walks) else None
        return cls(np.ones(starts.shape, dtype=bool), starts, ends, ends, leading)


class RingRun:
    """Goes round the rings from the coordinated phases, whose ends stay where they are programmed."""

    def __init__(self, controller: Controller, programmed: Running, period: float, demand: Calls) -> None:
        self.controller, self.period, self.called = controller, period, demand.called
        self.place = {phase.name: i for i, phase in enumerate(controller.phases)}
        self.starts, self.ends = programmed.starts, programmed.ends
        self.wanted = demand.green + np.array(
            [phase.clearance or ASSUMED_CLEARANCE for phase in controller.phases]
        )
        shape = self.called.shape
        starts, ends, latest = (np.broadcast_to(own, shape).copy() for own in (self.starts, self.ends, self.ends))
        leading = None if demand.leading is None else np.broadcast_to(demand.leading, shape)
        self.result = Running(np.ones(shape, dtype=bool), starts, ends, latest, leading)

    def of(self, orders: Sequence[Order]) -> Running:
        """A group of rings with no coordinated phase keeps its programmed times."""
        coordinated = set(self.controller.offset_phases)
        for group in self.controller.ring_groups:
            barriers = [tuple(filter(None, barrier)) for i in group for barrier in orders[i]]
            first = next((i for i, own in enumerate(barriers) if coordinated & set(phases_in((own,)))), None)
            if first is None:
                continue
            anchor = barriers[first]
            time = end = self._run(anchor, self.starts[..., self.place[anchor[0][0]]])
            for barrier in barriers[first + 1 :]:
                time = self._run(barrier, time)
            time = time - self.period
            for barrier in barriers[:first]:
                time = self._run(barrier, time)
            self._run(anchor, time, end)
        return self.result

    def _run(self, barrier: Barrier, start: Floats, end: Floats | None = None) -> Floats:
        """Returns its end. That is when its longest ring ends, and each ring's last phase takes the slack."""
        rings = [[self.place[name] for name in ring] for ring in barrier]
        calling = [self.called[..., ring].any(axis=-1) for ring in rings]
        anyone = np.logical_or.reduce(calling)
        ends = [self._run_ring(ring, start, anyone & ~own) for ring, own in zip(rings, calling, strict=True)]
        end = np.maximum.reduce(ends) if end is None else end
        for ring in rings:
            is_last = np.ones(anyone.shape, dtype=bool)
            for i in reversed(ring):
                np.copyto(self.result.ends[..., i], end, where=is_last & self.result.runs[..., i])
                is_last = is_last & ~self.result.runs[..., i]
        return end

    def _run_ring(self, ring: list[int], time: Floats, only_others_called: Flags) -> Floats:
        phases, result = self.controller.phases, self.result
        entry = next((i for i in reversed(ring) if phases[i].actuation.dual_entry), None)
        for i in ring:
            latest = self.ends[..., i]
            if phases[i].actuation.floating_force_off and phases[i].name not in self.controller.offset_phases:
                latest = time + latest - self.starts[..., i]
            runs = self.called[..., i] | only_others_called if i == entry else self.called[..., i]
            end = np.minimum(time + self.wanted[..., i], latest)
            result.runs[..., i], result.starts[..., i], result.ends[..., i] = runs, time, end
            result.latest[..., i] = latest
            time = np.where(runs, end, time)
        return time


def earliest_ends(phasing: Phasing, called: Collection[str]) -> dict[str, float]:
    """When each split ends in a cycle with no pedestrians, and one vehicle for each of the `called` phases."""
    controller = phasing.controller
    phases = controller.phases
    runs = [p.name in called or not may_be_skipped(controller, p.name) for p in phases]
    greens = [least_green(p) if may_gap_out(controller, p.name) else np.inf for p in phases]
    calls = Calls(np.array([[runs]]), np.array([[greens]]))
    run = RingRun(controller, Running.as_programmed([phasing]), phasing.splits.period, calls)
    return dict(zip(controller.phase, run.of(phasing.orders).ends[0, 0].tolist(), strict=True))
