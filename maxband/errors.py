"""What can go wrong, in the form in which users see it."""

from collections.abc import Iterable
from dataclasses import dataclass


def column_letters(column: int) -> str:
    """As a spreadsheet heads it: `A` for 1."""
    before, letter = divmod(column - 1, 26)
    return column_letters(before) + chr(ord("A") + letter) if column > 0 else ""


@dataclass(frozen=True, order=True)
class Location:
    """A place in a user's file. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1
    sheet: str = ""
    """In a workbook, where the line and the column are a cell's."""

    def __str__(self) -> str:
        if self.sheet:
            return f"{self.file}, sheet {self.sheet}, cell {column_letters(self.column)}{self.line}"
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, order=True)
class Problem:
    """One fault in the input: what is wrong, with the value and the way out."""

    location: Location
    message: str
    lines: tuple[str, ...] = ()
    """What a command prints below it: how far a table was understood, and a layout to complete."""

    def __str__(self) -> str:
        return f"{self.location}: {self.message}"


class MaxbandError(Exception):
    """A failure with a message for the user. Commands exit with status 1."""


class InputError(MaxbandError):
    """Bad input, with all its problems at once. Commands exit with status 2."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(set(problems)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InternalError(MaxbandError):
    """A result failed maxband's own checks, and so must not reach a controller."""

    def __str__(self) -> str:
        return f"internal error: {super().__str__()}"


def refusal(at: Location, message: str) -> InputError:
    """For a fault after which reading cannot go on."""
    return InputError([Problem(at, message)])
