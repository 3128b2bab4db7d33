"""The differences between two plans, in words and figures but in no particular markup."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import remainder

from maxband.diff.matching import match_arteries, match_signals
from maxband.diff.plans import PHASE_FIGURES, ArteryFacts, ControllerFacts, PlanFacts, SignalFacts
from maxband.diff.traffic import traffic_facts, traffic_table
from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.scenario.units import Units


@dataclass(frozen=True)
class ChangeGroup:
    title: str
    facts: tuple[str, ...]
    """Each starts with words of ours, never with a user's name."""
    table: tuple[tuple[str, ...], ...] = ()
    """The header, then a row for each signal or phase that changed."""


@dataclass(frozen=True)
class Changes:
    overall: ChangeGroup
    arteries: tuple[ChangeGroup, ...]
    """Only those that changed."""
    phases: ChangeGroup
    """Of the controllers that both plans describe."""
    traffic: ChangeGroup
    """Where both plans have volumes."""

    @property
    def details(self) -> tuple[ChangeGroup, ...]:
        return tuple(group for group in (self.traffic, *self.arteries, self.phases) if group.facts or group.table)

    @property
    def groups(self) -> tuple[ChangeGroup, ...]:
        return (self.overall, *self.details)

    def __bool__(self) -> bool:
        return bool(self.overall.facts or self.details)


def compare(old: PlanFacts, new: PlanFacts) -> Changes:
    facts = [
        _labelled("Name", _change(old.name, new.name)),
        _labelled("Status", _change(old.status, new.status)),
        _labelled("Driving side", _change(*("left" if plan.keeps_left else "right" for plan in (old, new)))),
        _labelled("Cycle", _time_change(old.cycle, new.cycle, " s")),
        *(f"New warning: {text}" for text in new.warnings if text not in old.warnings),
        *(f"Warning gone: {text}" for text in old.warnings if text not in new.warnings),
    ]
    sections = []
    for i, j in match_arteries(old.arteries, new.arteries):
        if i is not None and j is not None:
            section = _artery(old, new, old.arteries[i], new.arteries[j])
        elif j is not None:
            section = _whole_artery("Artery added", new.arteries[j], new.cycle)
        elif i is not None:
            section = _whole_artery("Artery removed", old.arteries[i], old.cycle)
        if section.facts or section.table:
            sections.append(section)
    phases = _phases(_same_controllers(old, new))
    if (any(facts) or sections or phases.facts or phases.table) and (old.timed_out or new.timed_out):
        facts.append("Note: a time limit cut a search short, so some changes may be only chance.")
    return Changes(ChangeGroup(new.name, tuple(filter(None, facts))), tuple(sections), phases, _traffic(old, new))


def _traffic(old: PlanFacts, new: PlanFacts) -> ChangeGroup:
    title = "Traffic, an HCM-based estimate"
    if not (old.traffic and new.traffic):
        return ChangeGroup(title, ())
    return ChangeGroup(
        title, tuple(traffic_facts(old.traffic, new.traffic)), traffic_table(old.traffic, new.traffic)
    )


def plan_in_brief(plan: PlanFacts) -> Iterator[str]:
    """For a plan with nothing to be compared with."""
    yield f"Cycle: {_number(plan.cycle)} s"
    for artery in plan.arteries:
        yield f"Bands on {artery.name}: {' / '.join(_band(artery, d, plan.cycle) for d in _directions(artery))}"
    yield from (f"Warning: {text}" for text in plan.warnings)


def _same_controllers(old: PlanFacts, new: PlanFacts) -> list[tuple[ControllerFacts, ControllerFacts]]:
    """Those that run the same signal."""
    found = {}
    for a, b in match_arteries(old.arteries, new.arteries):
        if a is not None and b is not None:
            olds, news = old.arteries[a].signals, new.arteries[b].signals
            for i, j in match_signals(olds, news):
                if (
                    i is not None
                    and j is not None
                    and (one := olds[i].controller)
                    and (other := news[j].controller)
                ):
                    found[one.index, other.index] = one, other
    return list(found.values())


def _phases(pairs: Sequence[tuple[ControllerFacts, ControllerFacts]]) -> ChangeGroup:
    facts, rows = [], []
    for old, new in pairs:
        namesakes = {other.index for _, other in pairs if other.name == new.name}
        name = f"{new.name} (controller {new.index + 1})" if len(namesakes) > 1 else new.name
        facts.append(_labelled(f"Control at {name}", _change(old.control, new.control)))
        facts.append(_labelled(f"Order at {name}", _change(old.order, new.order)))
        facts.append(_labelled(f"Offset's phases at {name}", _change(old.offset_phases, new.offset_phases)))
        facts.append(_labelled(f"Overlaps at {name}", _change(old.overlaps, new.overlaps)))
        for phase in new.phases | old.phases:
            before, after = (_figures(side.phases.get(phase, {})) for side in (old, new))
            if phase not in old.phases:
                rows.append((name, phase, *after, "added"))
            elif phase not in new.phases:
                rows.append((name, phase, *before, "removed"))
            elif before != after:
                rows.append((name, phase, *map(_change, before, after), ""))
    header = ("Controller", "Phase", *PHASE_FIGURES.values(), "Note")
    return ChangeGroup("Phases", tuple(filter(None, facts)), (header, *rows) if rows else ())


def _figures(phase: dict[str, float]) -> list[str]:
    return [_number(phase[key]) if phase.get(key) else "" for key in PHASE_FIGURES]


def _whole_artery(fate: str, artery: ArteryFacts, cycle: float) -> ChangeGroup:
    bands = (f"{d.capitalize()} band: {_band(artery, d, cycle)}" for d in _directions(artery))
    return ChangeGroup(artery.name, (f"{fate}, with {len(artery.signals)} signals", *bands))


def _artery(old_plan: PlanFacts, new_plan: PlanFacts, old: ArteryFacts, new: ArteryFacts) -> ChangeGroup:
    facts = [_labelled("Name", _change(old.name, new.name))]
    for direction in DIRECTIONS:
        change = _change(_band(old, direction, old_plan.cycle), _band(new, direction, new_plan.cycle))
        gain = round(round(new.bands[direction], 1) - round(old.bands[direction], 1), 1)
        facts.append(_labelled(f"{direction.capitalize()} band", change and f"{change}, {gain:+.1f} s"))
    pairs = match_signals(old.signals, new.signals)
    order = [i for i, j in pairs if i is not None and j is not None]
    if order != sorted(order):
        facts.append("The signals are listed in another order.")
    rows = []
    for i, j in pairs:
        if i is not None and j is not None:
            before, after = old.signals[i], new.signals[j]
            cells = _signal(before, after, _directions(new), new_plan.units)
            notes = _notes(before, after, before.cycle != old_plan.cycle or after.cycle != new_plan.cycle)
            row = (_label(new.signals, j), *cells, "; ".join(filter(None, notes)))
        elif j is not None:
            row = (_label(new.signals, j), *_cells(new.signals[j], _directions(new), new_plan.units), "added")
        elif i is not None:
            row = (_label(old.signals, i), *_cells(old.signals[i], _directions(old), new_plan.units), "removed")
        if any(row[1:]):
            rows.append(row)
    speed = f"Link speed, {new_plan.units.speed}"
    header = (
        "Signal",
        "Offset",
        "Sequence",
        "Through",
        "Right" if new_plan.keeps_left else "Left",
        "Cross",
        speed,
        "Note",
    )
    return ChangeGroup(new.name, tuple(filter(None, facts)), (header, *rows) if rows else ())


def _signal(old: SignalFacts, new: SignalFacts, directions: Sequence[Direction], units: Units) -> list[str]:
    cells = zip(_cells(old, directions, units)[1:], _cells(new, directions, units)[1:], strict=True)
    offset = _change(_number(old.offset), _number(new.offset))
    if offset and old.cycle == new.cycle and old.reference == new.reference:
        # The shorter way round the cycle: from 88 to 2 in 90 is 4 later.
        offset += f" ({round(remainder(new.offset - old.offset, new.cycle), 2):+g})"
    return [offset, *(_change(before, after) for before, after in cells)]


def _cells(signal: SignalFacts, directions: Sequence[Direction], units: Units) -> list[str]:
    speeds = signal.speed and [f"{signal.speed[d] / units.metres_per_second:.1f}" for d in directions]
    return [
        _number(signal.offset),
        signal.pattern or "",
        _pair(signal.through or signal.green, directions),
        _pair(signal.left, directions),
        "" if signal.cross is None else _number(signal.cross),
        " / ".join(speeds or ()),
    ]


def _notes(old: SignalFacts, new: SignalFacts, half_cycle: bool) -> Iterator[str]:
    if old.name != new.name:
        yield f"was called {old.name}"
    if half_cycle:
        yield _labelled("own cycle", _time_change(old.cycle, new.cycle))
    if old.reference and new.reference:
        yield _labelled("offset refers to", _change(old.reference, new.reference))
    yield _labelled("yellow", _change(_pair(old.yellow), _pair(new.yellow)))
    yield _labelled("all-red", _change(_pair(old.all_red), _pair(new.all_red)))


def _label(signals: Sequence[SignalFacts], index: int) -> str:
    name = signals[index].name
    return name if sum(signal.name == name for signal in signals) == 1 else f"{name} (signal {index + 1})"


def _directions(artery: ArteryFacts) -> Sequence[Direction]:
    return DIRECTIONS[:1] if artery.one_way else DIRECTIONS


def _band(artery: ArteryFacts, direction: Direction, cycle: float) -> str:
    width = artery.bands[direction]
    return f"{width:.1f} s ({width / cycle:.1%})" if direction in _directions(artery) else ""


def _pair(values: Both[float] | None, directions: Sequence[Direction] = DIRECTIONS) -> str:
    return " / ".join(_number(values[d]) for d in directions) if values and any(values) else ""


def _time_change(old: float, new: float, unit: str = "") -> str:
    change = _change(_number(old) + unit, _number(new) + unit)
    return change and f"{change} ({round(new - old, 2):+g}{unit})"


def _change(old: str, new: str) -> str:
    return "" if old == new else f"{old or 'none'} -> {new or 'none'}"


def _labelled(label: str, change: str) -> str:
    return change and f"{label}: {change}"


def _number(value: float) -> str:
    return f"{round(value, 2):g}"
