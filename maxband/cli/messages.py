"""Wording that several commands share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from maxband.cli.terminal import tell
from maxband.findings.groups import by_kind
from maxband.findings.types import Finding

if TYPE_CHECKING:
    from maxband.tables.table import TableFile


class Messages:
    """Prints each line once, since a fault in a base is a fault of all its variants."""

    def __init__(self) -> None:
        self._told: set[str] = set()

    def tell_new(self, lines: Iterable[str]) -> None:
        is_new = True
        for line in lines:
            # The lines of a layout go with the problem above them.
            is_new = is_new if line.startswith((" ", "# ", "layouts:")) else line not in self._told
            self._told.add(line)
            tell(*[line] * is_new)


def warning_lines(source: Path, warnings: Iterable[str]) -> list[str]:
    return [f"{source}: warning: {warning}" for warning in warnings]


def finding_lines(source: Path | str, findings: Iterable[Finding]) -> list[str]:
    """A line for each kind that is not accepted."""
    groups = by_kind(finding for finding in findings if not finding.accepted)
    return [f"{source}: {'warning' if g.findings[0].is_warning else 'note'}: {g.line}" for g in groups]


def reading_lines(files: Iterable["TableFile"]) -> list[str]:
    """How each was read."""
    told = ((file.name, list(file.account.lines())) for file in files)
    return [line for name, own in told if own for line in (f"How {name} is read", *(f"  {o}" for o in own), "")]


def skipped(source: Path, *, base: bool) -> str:
    reason = "a base that is incomplete on its own" if base else "another tool's file and not a scenario"
    return f"{source}: skipped, as {reason}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
