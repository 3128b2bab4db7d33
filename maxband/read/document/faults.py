"""Collect a scenario's problems, so that the user gets them all at once."""

from collections.abc import Iterable

from maxband.errors import Location, Problem, refusal
from maxband.files.limits import MAX_PROBLEMS
from maxband.findings.types import Finding
from maxband.read.document.tree import KeyPath, Node
from maxband.wording import shown


class Faults:
    def __init__(self) -> None:
        self.problems: set[Problem] = set()
        self.omissions: set[Problem] = set()
        """Those of the problems that a variant could mend by adding keys."""
        self.findings: dict[Finding, None] = {}

    def add(self, at: Location, message: str, lines: tuple[str, ...] = ()) -> None:
        if len(self.problems) >= MAX_PROBLEMS:
            raise refusal(at, f"checking stopped here after {MAX_PROBLEMS} problems; mend those and run again")
        self.problems.add(Problem(at, message, lines))

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.add(problem.location, problem.message, problem.lines)

    def omission(self, at: Location, message: str) -> None:
        # A large base may omit something at every signal, and must still be seen to be merely incomplete.
        self.omissions.add(Problem(at, message))

    def note(self, finding: Finding) -> None:
        """Something that the plan should repeat. It names no path."""
        self.findings[finding] = None

    def all(self) -> tuple[Problem, ...]:
        omissions = sorted(self.omissions)
        if len(omissions) > MAX_PROBLEMS:
            more = f"{len(omissions) - MAX_PROBLEMS:,} more values are missing from here on"
            omissions[MAX_PROBLEMS:] = [Problem(omissions[MAX_PROBLEMS].location, more)]
        return tuple(sorted((*self.problems, *omissions)))


def artery_name(artery: Node, index: int) -> str:
    return artery.text_of("name") or f"Artery {index + 1}"


def signal_name(signal: Node, index: int) -> str:
    return signal.text_of("name") or signal.text_of("id") or f"Signal {index + 1}"


def subject_of(root: Node, path: KeyPath) -> tuple[str, str]:
    """How a message about `path` starts ("Elm Street on Main Street: "), and the key from there."""
    subject = ""
    match path:
        case ("arteries", int(a), "signals", int(s), *rest):
            artery, signal = root.descend(path[:2]), root.descend(path[:4])
            subject = f"{shown(signal_name(signal, s))} on {shown(artery_name(artery, a))}: "
        case ("arteries", int(a), *rest):
            subject = f"{shown(artery_name(root.descend(path[:2]), a))}: "
        case _:
            rest = list(path)
    return subject, ".".join(shown(step) for step in rest if isinstance(step, str))
