"""The rows that close a table and are no signals: its totals, its averages and its cycle."""

import re
from collections.abc import Iterator
from itertools import product

from maxband.errors import refusal
from maxband.files.numbers import parse_quantity
from maxband.files.sheets import Row
from maxband.read.timing.headings import heading_of
from maxband.tables.account import line_of
from maxband.tables.sums import agrees, is_total
from maxband.wording import shown

_OTHER = re.compile(r"(averages?|avg\.?|mean):?|cycle( length| time)?( ?\(\w+\))?[ :=]*(\d+ ?\w*)?", re.IGNORECASE)


def without_sums(body: list[Row], headings: Row) -> list[Row]:
    """A signal may be called Total, so the length in such a row must be that of the street."""
    columns = {heading_of(cell.text).path: index for index, cell in enumerate(headings) if cell.text}
    name, distance = columns.get(("name",)), columns.get(("distance",))

    def label(row: Row) -> str:
        return _text(row, name) or row[0].text

    end = len(body)
    while end > 1 and (_is_total(label(body[end - 1])) or _OTHER.fullmatch(label(body[end - 1]))):
        end -= 1
    lengths = [_length(_text(row, distance)) for row in body]
    is_lone_blank = [bool(_text(row, name)) for row in body[:end]] == [True] * (end - 1) + [False]
    if end > 3 and is_lone_blank and lengths[end - 1] and lengths[end - 1] == sum(lengths[: end - 1]):
        end -= 1
    # A signal of several rows may repeat its distance.
    links = {(_text(row, name) or i, lengths[i]) for i, row in enumerate(body[:end])}
    street = sum(length for _, length in links)
    for row, length in zip(body[end:], lengths[end:], strict=True):
        if _is_total(label(row)) and length and abs(length - street) > 0.01 * length:
            message = f"`{shown(label(row))}` looks like a row of sums, but the distances add up to {street:g}"
            raise refusal(row[0].at, f"{message}; check them and delete the row, or rename it if it is a signal")
    return body[:end]


def doubts_of_totals(body: list[Row], headings: Row) -> Iterator[str]:
    """A row's total is that of all its splits, or of one ring's."""
    paths = [heading_of(cell.text).path or () for cell in headings]
    phases = {index: path[1] for index, path in enumerate(paths) if path[:1] == ("splits",)}
    totals = [index for index, cell in enumerate(headings) if phases and is_total(cell.text)]
    for row, index in product(body, totals):
        splits = {phase: _length(_text(row, i)) for i, phase in phases.items()}
        rings = [sum(splits.get(phase, 0.0) for phase in ring) for ring in ("1234", "5678", "1278", "5634")]
        whole, stated = sum(splits.values()), _length(_text(row, index))
        if stated and whole and not any(agrees(stated, own) for own in (whole, whole / 2, *rings)):
            at = line_of(row[index].at)
            yield f"A table's {at} gives a total of {stated:g}, which its splits do not add up to."


def _is_total(label: str) -> bool:
    return is_total(label) and not any(map(str.isdigit, label))


def _text(row: Row, index: int | None) -> str:
    return row[index].text if index is not None and index < len(row) else ""


def _length(text: str) -> float:
    quantity = parse_quantity(text) or parse_quantity(text, ".")
    return quantity.number if quantity else 0.0
