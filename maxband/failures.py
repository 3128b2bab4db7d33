"""How any exception is put to a user: in plain lines, with an exit status."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

from maxband.errors import InputError, MaxbandError, Problem

FAILED = 1
BAD_INPUT = 2


@dataclass(frozen=True)
class Failure:
    lines: tuple[str, ...]
    status: int = FAILED


def bad_input(problems: Iterable[Problem]) -> Failure:
    return Failure(tuple(line for own in problems for line in (str(own), *own.lines)), BAD_INPUT)


def failure_of(error: Exception) -> Failure:
    if os.environ.get("MAXBAND_TRACEBACK"):
        import traceback

        traceback.print_exception(error)
    if isinstance(error, InputError):
        return bad_input(error.problems)
    if isinstance(error, MaxbandError):
        return Failure(tuple(str(error).split("\n")))
    if isinstance(error, OSError) and error.strerror:
        return Failure((f"{error.filename}: {error.strerror}" if error.filename else error.strerror,))
    if isinstance(error, MemoryError):
        return Failure(("out of memory",))
    advice = "This is a fault in maxband. To see the details for a bug report, set MAXBAND_TRACEBACK=1."
    return Failure((f"internal error: {type(error).__name__}: {error}", advice))
