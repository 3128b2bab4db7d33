"""A set's tables to key in, as the PDF and the workbook both have them. Plans go by their numbers from 1."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Literal, NamedTuple

from maxband.report.figures import trimmed
from maxband.report.sets.part import SETTINGS, ControllerColumn, SetPart
from maxband.scenario.counts import DAY, clock
from maxband.schedule.day_plans import DayPlan
from maxband.wording import by_name, listed

Figure = str | float | None


class ChartRow(NamedTuple):
    title: str
    about: str
    figures: list[Figure]
    is_entered: bool = True


@dataclass(frozen=True)
class ControllerChart:
    title: str
    in_percent: bool
    rows: list[ChartRow]
    """Each has a figure for every plan."""
    phases: list[str]
    settings: list[ChartRow]
    """Each has a figure for every one of `phases`."""
    notes: list[str]


def controller_charts(parts: Sequence[SetPart]) -> list[ControllerChart]:
    """The first plan says in which unit all are."""
    columns: dict[tuple[str, int], list[ControllerColumn | None]] = defaultdict(lambda: [None] * len(parts))
    for k, part in enumerate(parts):
        described = (own for own in part["controllers"] if own["movements"])
        for key, own in by_name(described, itemgetter("title")).items():
            columns[key][k] = own
    percent, force_offs = parts[0]["splits_in"] == "percent", parts[0]["force_offs"]
    return [_chart(title, own, percent, force_offs) for (title, _), own in columns.items()]


def _chart(
    title: str, columns: Sequence[ControllerColumn | None], percent: bool, force_offs: bool
) -> ControllerChart:
    given = [own for own in columns if own]
    in_percent = percent and all(own["percent"] for own in given)
    keyed = [(own["percent"] if in_percent else own["seconds"]) if own else None for own in columns]
    sign, phases = "%" if in_percent else "s", list(dict.fromkeys(k for own in given for k in own["movements"]))
    phases.sort(key=lambda label: int(label[1:]) if label[1:].isdecimal() else 100)

    def by_phase(name: str, key: Literal["splits", "starts", "force_offs", "yield_points"]) -> Iterator[ChartRow]:
        for label in (label for label in phases if any(own and label in own[key] for own in keyed)):
            about = _movements(columns, label) if key == "splits" else ""
            yield ChartRow(f"{name} {label} ({sign})", about, [own and own[key].get(label) for own in keyed])

    rows = [
        ChartRow("Cycle (s)", "", [own and own["cycle"] for own in columns]),
        ChartRow(f"Offset ({sign})", "", [own and own["offset"] for own in keyed]),
        ChartRow("Offset refers to", "", [own and own["reference"] for own in keyed], is_entered=False),
        ChartRow("Order", "", [own and own["order"] for own in columns]),
        *by_phase("Split", "splits"),
        *by_phase("Start", "starts"),
        *((*by_phase("Force-off", "force_offs"), *by_phase("Yield point", "yield_points")) if force_offs else ()),
    ]
    settings = [
        ChartRow(f"{name} (s)", "", [_setting(columns, label, key) for label in phases])
        for key, name in SETTINGS.items()
    ]
    settings = [own for own in settings if any(own.figures)]
    remarks = {
        "This sheet is in seconds, since whole per cents would not keep a minimum, a lock or a pin.": (
            percent and not in_percent
        ),
        "The plans differ in times that a controller usually has once. They are given plan by plan.": any(
            isinstance(figure, str) for own in settings for figure in own.figures
        ),
        "A start is counted from the event that the offset refers to.": any(
            own["seconds"]["starts"] for own in given
        ),
    }
    return ControllerChart(
        title, in_percent, rows, phases, settings, [*filter(remarks.get, remarks), *_notes(columns)]
    )


def _movements(columns: Sequence[ControllerColumn | None], label: str) -> str:
    """A phase may serve others in another plan, as where a turn is permitted only off the peak."""
    plans = _plans_by_text(
        [own["movements"][label]] if own and label in own["movements"] else [] for own in columns
    )
    return ". ".join(f"{_plans(numbers)}: {text}" if len(plans) > 1 else text for text, numbers in plans.items())


def _setting(columns: Sequence[ControllerColumn | None], label: str, key: str) -> Figure:
    times = [own["settings"].get(label, {}).get(key) if own else None for own in columns]
    if len(different := set(times) - {None}) > 1:
        return " / ".join("–" if time is None else trimmed(time) for time in times)
    return next(iter(different), None) or None


def _notes(columns: Sequence[ControllerColumn | None]) -> Iterator[str]:
    for note, numbers in _plans_by_text(own["notes"] if own else [] for own in columns).items():
        yield note if len(numbers) == sum(map(bool, columns)) else f"{_plans(numbers)}. {note}"


def _plans_by_text(texts: Iterable[Iterable[str]]) -> dict[str, list[str]]:
    plans = defaultdict(list)
    for number, own in enumerate(texts, 1):
        for text in dict.fromkeys(own):
            plans[text].append(str(number))
    return plans


def _plans(numbers: Sequence[str]) -> str:
    return f"Plan{'s' * (len(numbers) > 1)} {listed(numbers)}"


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
