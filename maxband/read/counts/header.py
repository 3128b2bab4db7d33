"""Which movement each column counts, from a row of turns and the rows of approaches and classes around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from maxband.errors import InputError, refusal
from maxband.files.sheets import Cell, Row
from maxband.read.counts import words
from maxband.read.counts.words import DERIVED, NOT_MOTOR, TOTAL, bearing_of, plain_words
from maxband.wording import shown

ROWS_ABOVE = 3
_NO_APPROACH = re.compile(r"unassigned|unknown|unclassified|other")
_BARE_POINT = re.compile(r"north|south|east|west|[nsew]")
_LIKE_A_MOVEMENT = re.compile(r"[nsew]b(?!ike)\w+|[nsew][ltr]b")


class Tally(NamedTuple):
    """What one figure counts. No two figures of an interval may count the same."""

    movement: str
    vehicle_class: str
    on_red: bool = False


@dataclass
class Header:
    tallies: dict[int, Tally] = field(default_factory=dict)
    """By the column's index."""
    left_out: list[str] = field(default_factory=list)


def is_turn_row(row: Row) -> bool:
    short = (cell for cell in row if cell.text and not cell.text[-1].isdigit() and len(cell.text) < 80)
    own = (_own_words(plain_words(cell.text)) for cell in short if not cell.is_copy)
    return sum(bool(words.turns_in(text)) and not words.unknown_in(text) for text in own) >= 2


def is_class_row(row: Row) -> bool:
    classes = {words.only_class(plain_words(cell.text)) for cell in row[1:]} - {"", TOTAL, NOT_MOTOR}
    return bool(classes) and not any(cell.text.isdigit() for cell in row)


def header_of(above: Sequence[Row], turns: Row, classes: Row | None, filled: set[int]) -> Header:
    """`above` is nearest first. `filled` are the columns that hold figures; the others need no meaning."""
    width = max(len(turns), len(classes or ()), max(filled, default=0) + 1)
    upper = [_spread(row, width) for row in above if not any(cell.text.isdigit() for cell in row)]
    own = _spread(turns, width) if classes else [*turns, *[None] * (width - len(turns))]
    approaches = next((row for row in upper if any(c and bearing_of(plain_words(c.text)) for c in row)), None)
    header = Header()
    for index, cell in enumerate(own):
        over = [above_it for row in upper if (above_it := row[index])]
        under = classes[index].text if classes and index < len(classes) else ""
        group = approaches[index] if approaches else None
        if cell is None or not cell.text:
            if index in filled and not any(c.at.column == index + 1 and _is_no_traffic(c.text) for c in over):
                message = f"column {index + 1} has figures but no heading; name its movement, or head it `Total`"
                raise refusal((cell or turns[-1]).at, message)
            continue
        if index not in filled and index and _is_copy(classes or turns, index):
            continue
        try:
            tally = _tally(cell, over, group, under)
        except InputError:
            if index in filled:
                raise
            continue
        if isinstance(tally, str):
            header.left_out += [tally] if tally and index in filled else []
        elif tally in header.tallies.values():
            message = (
                f"this is a second column of {tally.movement}; check that each approach's heading stands over"
            )
            raise refusal(cell.at, f"{message} its first turn, and that the sheet holds one intersection")
        else:
            header.tallies[index] = tally
    _refuse_bare_approaches([cell for index, cell in enumerate(turns) if index in filled], header)
    return header


def _refuse_bare_approaches(headings: Row, header: Header) -> None:
    """Beside `NBT`, a bare `NB` is the total. Without it, it may be the through."""
    counted = {tally.movement for tally in header.tallies.values()}
    for cell in headings:
        bearing = bearing_of(plain_words(cell.text))
        if bearing and not bearing.doubt and (through := f"{bearing.approach}T") not in counted:
            message = f"`{shown(cell.text)}` could be the through or the approach's total"
            raise refusal(cell.at, f"{message}; write `{through}` or `{bearing.approach} Total`")


def _tally(cell: Cell, over: Sequence[Cell], group: Cell | None, under: str) -> Tally | str:
    """Or else the heading to list as left out, which is empty for a total."""
    text = plain_words(cell.text)
    own, bearing = _own_words(text), bearing_of(text)
    turns = words.turns_in(own)
    kinds = {cell.text: words.class_in(own), under: words.class_in(plain_words(under))}
    kinds |= {upper.text: words.only_class(_own_words(plain_words(upper.text))) for upper in over}
    if DERIVED in kinds.values():
        return ""
    if NOT_MOTOR in kinds.values():
        return next(heading for heading, kind in kinds.items() if kind == NOT_MOTOR)
    if not turns and (TOTAL in kinds.values() or not own):
        return ""
    of_approach = bearing or _LIKE_A_MOVEMENT.match(text) or (group and bearing_of(plain_words(group.text)))
    if not turns and not of_approach:
        return cell.text
    if len(turns) != 1 or words.unknown_in(own) or (under and not kinds[under]):
        message = (
            f"the heading `{shown(f'{cell.text} {under}'.strip())}` is not one left, through, right or U-turn"
        )
        raise refusal(cell.at, f"{message}; rename it, or delete the column")
    if not bearing and group and not bearing_of(name := plain_words(group.text)):
        if words.class_in(name) == TOTAL:
            return ""
        if _NO_APPROACH.fullmatch(name):
            return group.text
    named = " ".join(sorted(set(kinds.values()) - {"", TOTAL}))
    return Tally(
        movement=_approach(cell, over, group) + turns.pop(),
        vehicle_class=named or (TOTAL if TOTAL in kinds.values() else ""),
        on_red=bool(words.ON_RED & set(own.split())),
    )


def _approach(cell: Cell, over: Sequence[Cell], group: Cell | None) -> str:
    if bearing := bearing_of(plain_words(cell.text)):
        return bearing.approach
    if group and (bearing := bearing_of(plain_words(group.text))):
        others = [(other, upper) for upper in over if (other := bearing_of(plain_words(upper.text)))]
        surest = min(other.doubt for other, _ in others)
        ways = {other.approach: upper for other, upper in others if other.doubt == surest}
        if len(ways) == 1:
            return next(iter(ways))
        both = " and ".join(f"`{shown(upper.text)}`" for upper in ways.values())
        raise refusal(group.at, f"{both} stand over one column, but are different approaches; mend one")
    heading = group or next(iter(over), None)
    way_out = (
        "write `Northbound` or `From South` and so on over each approach's first turn, or headings such as `NBL`"
    )
    if heading is None:
        raise refusal(cell.at, f"the turn `{shown(cell.text)}` stands under no approach; {way_out}")
    bare = _BARE_POINT.fullmatch(plain_words(heading.text))
    fault = (
        "could be where traffic comes from or where it heads" if bare else "does not say which way traffic heads"
    )
    raise refusal(heading.at, f"`{shown(heading.text)}` {fault}; {way_out}")


def _own_words(text: str) -> str:
    """Without the approach, and without a street's name before it."""
    if not (bearing := bearing_of(text)):
        return re.sub(r"^[nsew]([ltru])$", r"\1", text)
    before = bearing.before
    if words.unknown_in(before):
        before = last if words.class_in(last := before.split()[-1]) == NOT_MOTOR else ""
    return f"{before} {bearing.after}".strip()


def _is_no_traffic(text: str) -> bool:
    return words.class_in(plain_words(text)) in (TOTAL, DERIVED, NOT_MOTOR)


def _spread(row: Row, width: int) -> list[Cell | None]:
    """A heading holds until the next. One in the first column is a title, or labels the row."""
    cells: list[Cell | None] = [None]
    for index in range(1, width):
        is_new = index < len(row) and row[index].text and not _is_copy(row, index)
        cells.append(row[index] if is_new else cells[-1])
    return cells


def _is_copy(row: Row, index: int) -> bool:
    """Of the cell to its left, with which it is merged."""
    return index < len(row) and row[index].is_copy and row[index].text == row[index - 1].text
