"""Wording that several commands share."""

from collections.abc import Iterable
from pathlib import Path

from maxband.cli.terminal import tell


class Messages:
    """Prints each line once, since a fault in a base is a fault of all its variants."""

    def __init__(self) -> None:
        self._told: set[str] = set()

    def tell_new(self, lines: Iterable[str]) -> None:
        new = [line for line in lines if line not in self._told]
        self._told.update(new)
        tell(*new)


def warning_lines(source: Path, warnings: Iterable[str]) -> list[str]:
    return [f"{source}: warning: {warning}" for warning in warnings]


def skipped(source: Path, *, base: bool) -> str:
    reason = "a base that is incomplete on its own" if base else "another tool's file and not a scenario"
    return f"{source}: skipped, as {reason}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
