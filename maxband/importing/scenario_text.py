"""An imported scenario as text, laid out as a person would write it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from maxband.findings.types import Finding
from maxband.importing.yaml_text import comment, entries, text

Keys: TypeAlias = Mapping[str, "str | Keys"]
"""Each value as YAML, or as keys to go on the lines below."""


class Aim(NamedTuple):
    """What the new plan is to be."""

    objective: str | None = None
    cycles: tuple[float, float] | None = None
    """The shortest and longest to try, in seconds. None keeps today's, where that is known."""


class SignalText(NamedTuple):
    name: str
    keys: Keys
    remarks: Sequence[str] = ()


class ArteryText(NamedTuple):
    name: str
    keys: Keys
    signals: Sequence[SignalText]
    remarks: Sequence[str] = ()


def scenario_text(head: Sequence[str], arteries: Sequence[ArteryText], findings: Sequence[Finding]) -> str:
    """`head` are the lines above the arteries."""
    lines = [*head, "arteries:"]
    for artery in arteries:
        lines += (line for words in artery.remarks for line in comment(words, "  "))
        lines += [f"  - name: {text(artery.name)}", *_lines(artery.keys, " " * 4), "    signals:"]
        for signal in artery.signals:
            lines += ["", f"      - name: {text(signal.name)}"]
            lines += (line for words in signal.remarks for line in comment(words, " " * 8))
            lines += _lines(signal.keys, " " * 8)
    if findings:
        lines += ["", *comment("What was left out or assumed. The report prints these; delete one that you mend.")]
        lines.append("imported:")
    for finding in findings:
        lines += [f"  - kind: {finding.kind}", *[f"    place: {text(finding.place)}"] * bool(finding.place)]
        lines += [f"    detail: {text(finding.detail)}", *comment(finding.advice, " " * 4)]
    return "\n".join(lines) + "\n"


def _lines(keys: Keys, indent: str) -> Iterator[str]:
    for key, value in keys.items():
        if isinstance(value, str):
            yield from entries({key: value}, indent)
        else:
            yield from (f"{indent}{key}:", *_lines(value, f"{indent}  "))
