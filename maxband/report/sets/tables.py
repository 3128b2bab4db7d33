"""A set's tables to key in, as the PDF and the workbook both have them. Plans go by their numbers from 1."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from maxband.report.figures import trimmed
from maxband.report.sets.part import SETTINGS, ControllerColumn, Keyed, SetPart
from maxband.scenario.counts import DAY, clock
from maxband.schedule.day_plans import DayPlan
from maxband.wording import listed

Figure = str | float | None


class ChartRow(NamedTuple):
    title: str
    about: str
    figures: list[Figure]
    is_entered: bool = True


@dataclass(frozen=True)
class ControllerChart:
    title: str
    rows: list[ChartRow]
    """Each has a figure for every plan."""
    phases: list[str]
    settings: list[ChartRow]
    """Each has a figure for every one of `phases`."""
    notes: list[str]


def controller_charts(parts: Sequence[SetPart]) -> list[ControllerChart]:
    """Namesakes are told apart by their order. The first plan says in which unit all are."""
    columns: dict[tuple[str, int], list[ControllerColumn | None]] = defaultdict(lambda: [None] * len(parts))
    for k, part in enumerate(parts):
        seen: Counter[str] = Counter()
        for own in (own for own in part["controllers"] if own["movements"]):
            seen[own["title"]] += 1
            columns[own["title"], seen[own["title"]]][k] = own
    unit: Literal["seconds", "percent"] = "percent" if parts[0]["splits_in"] == "percent" else "seconds"
    return [_chart(title, own, unit, parts[0]["force_offs"]) for (title, _), own in columns.items()]


def _chart(
    title: str, columns: Sequence[ControllerColumn | None], unit: Literal["seconds", "percent"], force_offs: bool
) -> ControllerChart:
    given, sign = [own for own in columns if own], "%" if unit == "percent" else "s"
    phases = list(dict.fromkeys(label for own in given for label in own["movements"]))
    phases.sort(key=lambda label: int(label[1:]) if label[1:].isdecimal() else 100)

    def row(
        title: str, figure: Callable[[ControllerColumn], Figure], about: str = "", entered: bool = True
    ) -> ChartRow:
        return ChartRow(title, about, [figure(own) if own else None for own in columns], entered)

    def by_phase(name: str, key: Literal["splits", "force_offs", "yield_points"]) -> Iterator[ChartRow]:
        keyed: list[Keyed | None] = [own[unit] if own else None for own in columns]
        for label in (label for label in phases if any(own and label in own[key] for own in keyed)):
            about = next(own["movements"][label] for own in given if label in own["movements"]) * (key == "splits")
            yield ChartRow(
                f"{name} {label} ({sign})", about, [own[key].get(label) if own else None for own in keyed]
            )

    rows = [
        row("Cycle (s)", lambda own: own["cycle"]),
        row(f"Offset ({sign})", lambda own: own[unit]["offset"]),
        row("Offset refers to", lambda own: own["reference"], entered=False),
        row("Order", lambda own: own["order"]),
        *by_phase("Split", "splits"),
        *((*by_phase("Force-off", "force_offs"), *by_phase("Yield point", "yield_points")) if force_offs else ()),
    ]
    settings = [
        ChartRow(f"{name} (s)", "", [_setting(columns, label, key) for label in phases])
        for key, name in SETTINGS.items()
    ]
    settings = [own for own in settings if any(own.figures)]
    notes = list(_notes(columns))
    if any(isinstance(figure, str) for own in settings for figure in own.figures):
        notes.insert(
            0, "The plans differ in times that a controller usually has once. They are given plan by plan."
        )
    if unit == "percent" and any(split % 1 for own in given for split in own[unit]["splits"].values()):
        notes.insert(
            0,
            "Some splits are not whole per cents, for a minimum, a lock or a pin. Enter those in seconds.",
        )
    return ControllerChart(title, rows, phases, settings, notes)


def _setting(columns: Sequence[ControllerColumn | None], label: str, key: str) -> Figure:
    times = [own["settings"].get(label, {}).get(key) if own else None for own in columns]
    if len(different := set(times) - {None}) > 1:
        return " / ".join("–" if time is None else trimmed(time) for time in times)
    return next(iter(different), None) or None


def _notes(columns: Sequence[ControllerColumn | None]) -> Iterator[str]:
    plans: dict[str, list[str]] = defaultdict(list)
    for number, own in enumerate(columns, 1):
        for note in own["notes"] if own else ():
            plans[note].append(str(number))
    for note, numbers in plans.items():
        is_common = len(numbers) == sum(map(bool, columns))
        yield note if is_common else f"Plan{'s' * (len(numbers) > 1)} {listed(numbers)}. {note}"


def day_plan_rows(day: DayPlan, names: Sequence[str]) -> list[tuple[str, str, Figure, str]]:
    """From, to, the plan's number and its name, from midnight to midnight."""
    rows: list[tuple[str, str, Figure, str]] = []
    reached = 0
    for (start, end), plan in (*day.runs, ((DAY, DAY), None)):
        if start > reached:
            rows.append((clock(reached), clock(start), None, "Not counted: choose a plan"))
        if end > start:
            number: Figure = "Free" if plan is None else plan + 1
            rows.append((clock(start), clock(end), number, "" if plan is None else names[plan]))
        reached = end
    return rows
