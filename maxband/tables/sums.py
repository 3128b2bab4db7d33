"""Know a sum by its arithmetic, and compare a table with its own totals."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain

Series = Sequence[float]

_TOTAL = re.compile(r"(?:sub)?totals?|sum|tot")
_BESIDE_TOTAL = re.compile(
    r"grand|sub|overall|all|corridor|length|distance|volumes?|vehicles?|count|hours?|hrs?|hourly|peak|am|pm|day"
    r"|daily|period|session|ft|m|km|mi|[hs]"
)


def is_total(label: str) -> bool:
    """`Total`, `Hourly Total` or `Peak hour 07:15`. Not `Total trucks`, `% of total` or `Peak hour factor`."""
    words = re.findall(r"[^\W\d_]+|%", label.lower())
    others = [word for word in words if not _TOTAL.fullmatch(word)]
    is_hour = "peak" in words and bool({"hour", "hr"} & set(words))
    return (others != words or is_hour) and all(map(_BESIDE_TOTAL.fullmatch, others))


def agrees(one: float, other: float) -> bool:
    """Within the rounding of one figure."""
    return abs(one - other) <= 0.5


def added(parts: Iterable[Series]) -> list[float]:
    return list(map(sum, zip(*parts, strict=True)))


def mismatches(total: Series, sums: Series) -> list[int]:
    """Where they differ. NaN, which stands for no figure, differs from nothing."""
    return [i for i, (stated, own) in enumerate(zip(total, sums, strict=True)) if abs(stated - own) > 0.5]


def is_sum_of_neighbours(columns: Sequence[Series], index: int) -> bool:
    """Whether a column is, on every line, the sum of two or more that stand next to it."""
    total = columns[index]
    for side in (columns[:index][::-1], columns[index + 1 :]):
        sums: Series = [0.0] * len(total)
        for count, column in enumerate(filter(any, side)):
            sums = added([sums, column])
            if count and not mismatches(total, sums):
                return True
            if sum(sums) > sum(total):
                break
    return False


class LineSums:
    """The sums of every run of a table's lines."""

    def __init__(self, lines: Sequence[Series]) -> None:
        self._running = [list(accumulate(column, initial=0.0)) for column in zip(*lines, strict=True)]
        self._starts: dict[int, dict[int, list[int]]] = {}

    def between(self, start: int, end: int, column: int) -> float:
        return self._running[column][end] - self._running[column][start]

    def has_run(self, total: Mapping[int, float], near: int) -> bool:
        """Whether some lines in a row add up to `total`, by column. Those that end at `near` are tried first."""
        column = max(total, key=total.__getitem__)
        running = self._running[column]
        if column not in self._starts:
            self._starts[column] = {}
            for start, value in enumerate(running):
                self._starts[column].setdefault(round(value), []).append(start)
        return any(
            start < end and all(agrees(self.between(start, end, own), total[own]) for own in total)
            for end in chain(range(near, 0, -1), range(near + 1, len(running)))
            for start in self._starts[column].get(round(running[end] - total[column]), [])[-100:]
        )
