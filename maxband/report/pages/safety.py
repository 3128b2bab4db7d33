"""Which extracts each finding of safety belongs in."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from maxband.findings.accepting import place_key
from maxband.findings.groups import by_kind
from maxband.findings.kinds import Severity
from maxband.findings.types import Finding
from maxband.scenario.types import Scenario

_NODE = re.compile(r"\bnode ([0-9]{1,9})\)?$", re.IGNORECASE)


def safety_notes(
    scenario: Scenario, findings: Iterable[Finding], piece_tags: Mapping[int, Sequence[str]]
) -> list[tuple[list[str], str, str]]:
    """Each one's extracts, title and text. One of no known controller names no extracts, and is in them all."""
    tags: dict[str | int, set[str]] = defaultdict(set)
    for place in scenario.places():
        signal = scenario.signal(place)
        names = map(place_key, (scenario.label(place), scenario.arteries[place.artery].name))
        for key in (*names, signal.intersection.node):
            if key is not None:
                tags[key].update(piece_tags[signal.controller.number])

    def extracts(place: str) -> list[str]:
        node = _NODE.search(place)
        return sorted(tags[place_key(place)] or (tags[int(node[1])] if node else ()))

    return [
        (extracts(finding.place), group.kind.title, _text(finding))
        for group in by_kind(finding for finding in findings if finding.severity is Severity.SAFETY)
        for finding in group.findings
    ]


def _text(finding: Finding) -> str:
    text = f"{finding.place}: {finding.detail}" if finding.place else finding.detail
    return f"{text} Accepted: {finding.accepted}" if finding.accepted else text
