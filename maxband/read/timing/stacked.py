"""A timing sheet with several rows a signal, for its times, phases or plans, as one row a signal."""

from collections.abc import Sequence

from maxband.errors import Problem, refusal
from maxband.files.numbers import parse_quantity
from maxband.files.sheets import Cell, ChoiceNeeded, Row
from maxband.read.timing.actuation import strongest
from maxband.read.timing.figures import Figure, Grid
from maxband.read.timing.headings import heading_of, path_of
from maxband.read.timing.labels import plan_words
from maxband.scenario.controllers import Recall
from maxband.scenario.schema import PHASE_TIME_KEYS
from maxband.tables.footnotes import without_mark
from maxband.wording import listed, shown


def unstacked(grids: Sequence[Grid], plan: str | None) -> tuple[Row, list[Row], bool]:
    """With whether the sheet names any plan. A table with a row a signal comes back as it is."""
    if not grids[0].alone and not grids[0].labels:
        return grids[0].headings, grids[0].body, False
    figures = _of_plan([figure for grid in grids for figure in grid.figures(plan)], plan)
    # A split may be given both ways.
    in_seconds = {(own.signal, path_of(own.heading.text)) for own in figures if not _is_share(own)}
    figures = [
        own for own in figures if not _is_share(own) or (own.signal, path_of(own.heading.text)) not in in_seconds
    ]
    wide: dict[str, Cell] = {}
    signals: dict[Cell, dict[str, Cell]] = {figure.signal: {} for figure in figures}
    for signal, _, heading, cell, phase in sorted(figures, key=lambda figure: bool(figure.serving)):
        own = signals[signal]
        if phase and not any(_is_time(split) for text, split in own.items() if path_of(text) == ("splits", phase)):
            continue
        wide.setdefault(heading.text, heading)
        first = own.setdefault(heading.text, cell)
        if first is not cell and heading.text.startswith("recall Ø"):
            own[heading.text] = cell._replace(text=strongest([Recall(first.text), Recall(cell.text)]).value)
        elif first.text != cell.text:
            message = f"`{shown(heading.text)}` is already `{shown(first.text)}` on line {first.at.line}"
            raise refusal(cell.at, f"{message}; name each signal on its first row, and each plan under `Plan`")
    rows: list[Row] = [[own.get(text, Cell("", name.at)) for text in wide] for name, own in signals.items()]
    return list(wide.values()), rows, any(figure.plan for figure in figures)


def _is_share(figure: Figure) -> bool:
    return figure.heading.text.startswith("splits") and heading_of(figure.heading.text).unit == "%"


def _is_time(split: Cell) -> bool:
    quantity = parse_quantity(without_mark(split.text))
    return bool(quantity and quantity.number)


def _of_plan(figures: list[Figure], wanted: str | None) -> list[Figure]:
    """With those that all the plans share."""
    plans = {plan_words(own.plan): own for own in reversed(figures) if own.plan}
    if not plans or (wanted is None and len(plans) == 1):
        return figures
    first = sorted(plans.values(), key=lambda own: own.cell.at)
    at, names = first[0].cell.at, listed([f"`{shown(own.plan)}`" for own in first[:12]])
    if wanted is None:
        raise ChoiceNeeded([Problem(at, f"the sheet has the plans {names}; name one in `timing_plan`")])
    words = plan_words(wanted)
    # `1 (AM)` answers to either word, and may be plain `1` in another of the sheet's tables.
    chosen = [plan for plan in plans if plan == words or (plan[0].isdigit() and words in (plan[:1], plan[1:]))]
    longest = max(chosen, key=len, default=())
    if not chosen or any(not set(plan) <= set(longest) for plan in chosen):
        raise refusal(at, f"the plan `{shown(wanted)}` is not one of the sheet's, which has {names}")
    alike = {longest, longest[:1], longest[1:]} if longest[0].isdigit() else {longest}
    kept = [own for own in figures if not own.plan or plan_words(own.plan) in alike]
    planned = {own.signal.text for own in kept if own.plan}
    if lost := next((own.signal for own in figures if own.plan and own.signal.text not in planned), None):
        raise refusal(lost.at, f"`{shown(lost.text)}` has no row of the plan `{shown(wanted)}`; add one")
    return [*kept, *_of_other_plans(figures, kept, wanted)]


def _of_other_plans(figures: list[Figure], kept: list[Figure], wanted: str) -> list[Figure]:
    """A clearance or a pedestrian time that stands beside other plans alone holds for this one too."""
    given = {(own.signal, path_of(own.heading.text)) for own in kept}
    running = {(own.signal, path_of(own.heading.text)) for own in kept if _is_time(own.cell)}
    found: dict[tuple[Cell, tuple[str, ...]], Figure] = {}
    for own in figures:
        path = path_of(own.heading.text)
        if path and path[0] in (*PHASE_TIME_KEYS, "passage") and (own.signal, path) not in given:
            first = found.setdefault((own.signal, path), own)
            is_idle = path[-1].isdigit() and (own.signal, ("splits", path[-1])) not in running
            if first.cell.text != own.cell.text and not is_idle:
                message = f"`{shown(own.heading.text)}` differs between plans, and `{shown(wanted)}` has none"
                raise refusal(own.cell.at, f"{message}; give it one")
    return list(found.values())
