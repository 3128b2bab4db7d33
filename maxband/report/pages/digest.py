"""What page one says of the findings."""

from collections.abc import Sequence
from dataclasses import dataclass

from maxband.findings.groups import FindingGroup, warnings_by_kind
from maxband.findings.kinds import Severity
from maxband.findings.types import Finding
from maxband.report.drawing.labels import line_count
from maxband.report.drawing.panels import WIDTH

MOST_LINES = 9


@dataclass(frozen=True)
class Digest:
    kinds: list[FindingGroup]
    """The gravest warnings, as many as leave room for the drawing."""
    rest: str
    """What else there is, and where."""
    lines: int


def digest_of(findings: Sequence[Finding]) -> Digest:
    groups, shown, lines = warnings_by_kind(findings), [], 0
    for group in groups:
        needed = notice_lines(group.headline)
        if lines + needed > MOST_LINES:
            break
        shown.append(group)
        lines += needed
    accepted = [finding for finding in findings if finding.accepted]
    hidden = groups[len(shown) :]
    parts = (
        _counted(len(hidden), "more kind", " of warning", [group.kind.severity for group in hidden]),
        _counted(len(accepted), "accepted finding", "", [finding.severity for finding in accepted]),
        _counted(sum(not f.is_warning and not f.accepted for f in findings), "note", "", []),
    )
    also = ", ".join(filter(None, parts))
    rest = f"See “Warnings and notes” for {'the details' + ', and ' * bool(also) if shown else ''}{also}."
    return Digest(shown, rest, lines + notice_lines(rest) if findings else 0)


def notice_lines(text: str) -> int:
    return line_count(text, 7.3, WIDTH - 24)


def _counted(count: int, noun: str, ending: str, severities: list[Severity]) -> str:
    grave = severities.count(Severity.SAFETY)
    return f"{count} {noun}{'s' * (count > 1)}{ending}{f' ({grave} on safety)' * bool(grave)}" if count else ""
