"""A file's controller under a plan. Phases that the scenario does not describe are fitted in between."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maxband.read.controllers.rings import swapped
from maxband.scenario.controllers import Order
from maxband.scenario.directions import DIRECTIONS, opposite
from maxband.timing.assemble import controller_timing
from maxband.timing.splits import Splits
from maxband.timing.types import ControllerTiming, SignalTiming
from maxband.timing.windows import Spell, Window
from maxband.utdf.fit import UnwritableError, edges_of, fit
from maxband.utdf.intervals import with_new_intervals
from maxband.utdf.matching import longest_spell
from maxband.utdf.passages import SignalPassage, referred_to_street
from maxband.utdf.types import listed, seconds, tenths


class PlannedSignal(NamedTuple):
    passage: SignalPassage
    timing: SignalTiming


def retime(today: ControllerTiming, signals: Sequence[PlannedSignal], resolution: float) -> ControllerTiming:
    """The first signal is the one that the plan's offset refers to. Raises `UnwritableError`."""
    today, plan = referred_to_street(today, signals[0].passage), signals[0].timing.controller
    if not plan.controller.complete:
        return _from_blocks(today, signals, max(1, tenths(resolution)))
    splits = {name: _exact(window.length) / 10 for name, window in plan.phases.items()}
    controller = with_new_intervals(today.controller, plan.controller)
    if short := [phase for phase in controller.phases if splits[phase.name] < phase.floor - 0.01]:
        faults = (f"phase {p.name} has {splits[p.name]:g} s, but needs {p.floor:g} s" for p in short)
        raise UnwritableError(
            f"by the file's minimum splits and pedestrian times {', and '.join(faults)}; give the scenario those "
            "minimums, or lower them in Synchro"
        )
    return controller_timing(controller, Splits(plan.period, splits, (0.0,)), plan.orders, _exact(plan.zero) / 10)


def _exact(time: float) -> int:
    if abs(time * 10 - tenths(time)) > 1e-3:
        raise UnwritableError(
            f"the plan has a time of {time:.4g} s, but UTDF holds only tenths of a second; give a "
            "`resolution` and a `cycle` in tenths"
        )
    return tenths(time)


def _from_blocks(today: ControllerTiming, signals: Sequence[PlannedSignal], step: int) -> ControllerTiming:
    (order,), cycle = today.orders, _exact(signals[0].timing.period)
    for signal in signals:
        order = _with_pattern(today, order, signal)
    edges, pins = edges_of(today, order), dict[int, int]()
    lengths = {name: window.length for name, window in today.phases.items()}
    today = controller_timing(today.controller, Splits(today.period, lengths, (0.0,)), (order,), today.zero)
    wanted = [item for signal in signals for item in _fixed(today, signal)]
    for _, spell, window in wanted:
        first, last = edges.of_phase[spell.first][0], edges.of_phase[spell.last][1]
        for edge, time in ((first, window.start), (last, window.end)):
            edge, at = 0 if edge == edges.last else edge, _exact(time) % cycle
            if pins.setdefault(edge, at) != at:
                raise UnwritableError(
                    f"{edges.words(edge)} is one moment in the file's rings, but the plan has it at both "
                    f"{seconds(pins[edge])} and {seconds(at)}; change the splits that meet there by the "
                    "same amount"
                )
    floors = {phase.name: tenths(phase.floor) for phase in today.controller.phases}
    times = fit(edges, cycle, pins or {0: _exact(signals[0].timing.block.start) % cycle}, floors, step)
    lengths = {name: (times[end] - times[start]) / 10 for name, (start, end) in edges.of_phase.items()}
    new = controller_timing(today.controller, Splits(cycle / 10, lengths, (0.0,)), (order,), times[0] / 10)
    for phases, _, window in wanted:
        found = ((tenths(own.start), tenths(own.length)) for own in new.splits(phases))
        if (tenths(window.start) % cycle, tenths(window.length)) not in found:
            message = f"{listed(phases)} cannot give the plan's green without a break"
            raise UnwritableError(f"{message}; keep the splits nearer to today's")
    return new


def _fixed(today: ControllerTiming, signal: PlannedSignal) -> Iterator[tuple[tuple[str, ...], Spell, Window]]:
    """Each split that the plan fixes, after the file's phases for it and their spell today."""
    passage, timing = signal
    for d in DIRECTIONS:
        if timing.signal.route[d] and (phases := passage.stopping_phases(today, d)):
            yield phases, longest_spell(today, phases), timing.through[d]
        if window := timing.left[d]:
            yield passage.left_phases(d), longest_spell(today, passage.left_phases(d)), window


def _with_pattern(today: ControllerTiming, order: Order, signal: PlannedSignal) -> Order:
    """With the artery's left turns leading or lagging as in the plan."""
    passage, timing = signal
    for d in DIRECTIONS:
        if not (timing.pattern and timing.left[d] and passage.band[opposite(d)]):
            continue
        left, facing = passage.left_phases(d), passage.stopping_phases(today, opposite(d))
        lags = timing.pattern.lags(d)
        if not facing:
            continue
        pair = (*facing, *left) if lags else (*left, *facing)
        earlier, later = (longest_spell(today, own).window for own in ((facing, left) if lags else (left, facing)))
        if (tenths(earlier.end) - tenths(later.start)) % tenths(today.period) == 0:
            continue
        if len(pair) > 2 or not any(set(pair) <= set(ring) for barrier in order for ring in barrier):
            raise UnwritableError(
                f"the plan has the {d} left {'lag' if lags else 'lead'}, but {listed(left)} cannot change places "
                f"with {listed(facing)}; restrict `patterns` to today's"
            )
        order = swapped(order, pair) or order
    return order
