"""Join the lines of one day, from the sheets and blocks of all its classes, interval by interval."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isfinite, nan

from maxband.errors import InputError, refusal
from maxband.read.counts.classes import has_cars, unknown_class
from maxband.read.counts.intervals import CountedIntervals, intervals_of
from maxband.read.counts.lines import GAP, TimedLine
from maxband.read.counts.tallies import SUM, UNKNOWN, Tally
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL, class_in, plain_words
from maxband.scenario.counts import clock
from maxband.tables.questions import Query, unanswered
from maxband.wording import shown

_NOT_APPLICABLE = re.compile(r"n/?a|x|\*+|nan|null|-*|0", re.IGNORECASE)


def absent_in(lines: Sequence[TimedLine]) -> set[Tally]:
    """`*` or `N/A` beside no traffic stands for a movement that does not exist."""
    odd = (zip(line.tallies, line.figures, strict=True) for line in lines if not isfinite(sum(line.figures)))
    absent = {tally for own in odd for tally, figure in own if not isfinite(figure) and tally.is_motor}
    for line in lines:
        absent -= {t for t in absent if t in line.tallies and not _NOT_APPLICABLE.fullmatch(line.cell_of(t).text)}
    return absent


def _figures(line: TimedLine, absent: set[Tally]) -> dict[Tally, float]:
    figures = dict(zip(line.tallies, line.figures, strict=True))
    for tally, figure in () if isfinite(sum(line.figures)) else list(figures.items()):
        if not isfinite(figure) and (tally in absent or not tally.is_motor):
            if tally.kind == PEOPLE:
                line.cell_of(tally).checked()
            figures[tally] = nan if tally.kind == SUM else 0.0
        elif not isfinite(figure) and figure is not GAP:
            cell, way_out = line.cell_of(tally).checked(), "write the count in plain digits, or `*` for a gap"
            raise refusal(cell.at, f"`{shown(cell.text)}` is no number of vehicles; {way_out}")
    return figures


def joined(lines: Sequence[TimedLine], absent: set[Tally]) -> tuple[CountedIntervals, list[str]]:
    """The sheets and blocks of all the classes. Then those that do not fit, and are not needed."""
    scopes = defaultdict(list)
    for line in lines:
        scopes[line.block.scope].append(line)
    spare = [PEOPLE, BIKES, DERIVED, *([TOTAL] if any(map(has_cars, scopes)) else [])]
    parts = {}
    for scope, own in scopes.items():
        try:
            parts[scope] = intervals_of(own, [_figures(line, absent) for line in own])
        except InputError:
            if scope not in spare:
                raise
    unknown = [scope for scope in parts if scope.startswith(UNKNOWN)]
    if not (needed := [scope for scope in parts if scope not in (*spare, *unknown)] or unknown):
        raise refusal(lines[0].cell.at, "no motor vehicles are counted here on this day; choose another")
    whole, unfit = parts[needed[0]], [scope for scope in scopes if scope not in parts]
    for scope, part in parts.items():
        fits = part.step == whole.step and part.figures.keys() <= whole.figures.keys()
        if scope not in spare and (not fits or (scope in needed and len(part.figures) < len(whole.figures))):
            message = "the classes of vehicles count different times; give each a 0 where it saw none"
            raise (
                about_classes(lines, unknown, unknown_class(unknown))
                if unknown
                else refusal(scopes[scope][0].cell.at, message)
            )
        if part.step != whole.step:
            unfit.append(scope)
        elif part is not whole:
            for start in part.figures.keys() & whole.figures.keys():
                whole.figures[start].update(part.figures[start])
    doubts = tuple(dict.fromkeys(doubt for scope in needed for doubt in parts[scope].doubts))
    doubts += tuple(_doubts_of_others(whole, parts, unfit, scopes.get(PEOPLE, [])))
    return replace(whole, figures=_without_gaps(whole.figures, lines), doubts=doubts), unfit


def _doubts_of_others(
    whole: CountedIntervals, parts: dict[str, CountedIntervals], unfit: list[str], people: list[TimedLine]
) -> Iterator[str]:
    """Of tables of pedestrians or bicycles whose times are not the vehicles'."""
    if PEOPLE in unfit:
        yield "the pedestrians are left out, since their figures are faulty or their intervals differ."
    for scope in (own for own in (PEOPLE, BIKES) if own in parts and own not in unfit):
        figures = parts[scope].figures
        alone, lacking = figures.keys() - whole.figures.keys(), whole.figures.keys() - figures.keys()
        if any(tally.turn and figure for start in alone for tally, figure in figures[start].items()):
            yield f"by its title, the table at {clock(min(alone))} has only {scope.strip('()')}."
        elif lacking and scope == PEOPLE and not any(line.block.columns.labels for line in people):
            yield f"the pedestrians have no line for {clock(min(lacking))}, which is read as none."


def _without_gaps(
    figures: dict[int, dict[Tally, float]], lines: Sequence[TimedLine]
) -> dict[int, dict[Tally, float]]:
    """An interval with `*` for a movement, or with its cars missing, was not counted."""
    shapes = {start: tuple(own) for start, own in figures.items()}
    sound = {own for own in set(shapes.values()) if any(has_cars(t.kind) or t.kind in ("", TOTAL) for t in own)}
    ways = {frozenset(tally.approach for tally in shape if tally.is_motor) for shape in sound}
    # Where lines name the approach, those with no traffic are often left out.
    if len(ways) > 1 and not any(set(line.block.columns.labels.values()) - {"class"} for line in lines):
        message = "the sheet's tables count different approaches; give them all the same columns"
        raise refusal(lines[0].cell.at, message)
    kept = {
        at: own for at, own in figures.items() if GAP not in own.values() and (not sound or shapes[at] in sound)
    }
    if not kept:
        message = "every interval has a `*`, which is a gap; choose another day, or write 0 for no traffic"
        raise refusal(lines[0].cell.at, message)
    return kept


def about_classes(lines: Sequence[TimedLine], names: Sequence[str], message: str) -> InputError:
    """About the sheets, titles, labels or headings that name those classes."""
    blocks = list(dict.fromkeys(line.block for line in lines))
    cells = [cell for block in blocks for scope, cell in block.columns.unknown.items() if scope in names]
    at = cells[0].at if cells else lines[0].cell.at
    for block in blocks if not cells else ():
        own = [*(cell for row in block.table.written for cell in row), *(title.cell for title in block.titles)]
        cells += [cell for cell in own if class_in(plain_words(cell.text)) in names]
    return unanswered(
        blocks[0].table, [Query(at, message, "words", text) for text in [c.text for c in cells] or [""]]
    )
