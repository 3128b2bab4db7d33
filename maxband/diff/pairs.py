"""Each scenario of a file or folder beside what it was in a git revision."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from maxband.build.sources import Bases, find_sources
from maxband.diff.changes import ChangeGroup, compare, plan_in_brief
from maxband.diff.plans import PlanFacts
from maxband.diff.revision import Checkout
from maxband.errors import InputError
from maxband.read import Inspection, inspect
from maxband.scenario.types import Scenario

_MOST_FAULTS = 5


@dataclass(frozen=True)
class ScenarioPair:
    """A side is None where the file does not exist, or is only a base."""

    path: Path
    old: Inspection | None
    new: Inspection | None
    old_path: Path

    @property
    def same(self) -> bool:
        """In every value, those of its bases, tables and counts included."""
        old, new = self.old and self.old.scenario, self.new and self.new.scenario
        return bool(old and new and old.digest == new.digest)


def scenario_pairs(path: Path, checkout: Checkout) -> list[ScenarioPair]:
    """In the order of their paths. A file that only moved is one pair."""
    twin = checkout.twin(path)
    olds, news = _scenarios(twin, path), _scenarios(path, path)
    if not olds and not news:
        raise InputError(find_sources([path]).problems)
    gone = {file: old for file, old in olds.items() if file not in news}
    pairs = []
    for file, new in news.items():
        moved = (ScenarioPair(file, old, new, name) for name, old in gone.items() if file not in olds)
        pairs.append(next((pair for pair in moved if pair.same), ScenarioPair(file, olds.get(file), new, file)))
        gone.pop(pairs[-1].old_path, None)
    pairs += [ScenarioPair(file, old, None, file) for file, old in gone.items()]
    return sorted(pairs, key=lambda pair: pair.path)


def missed_submodules(pairs: list[ScenarioPair], checkout: Checkout) -> list[Path]:
    """Of those that could not be copied: any that holds a scenario, and all if an old one could not be read."""
    faulty = any(pair.old and pair.old.problems for pair in pairs)
    paths = [pair.path.resolve() for pair in pairs]
    return [own for own in checkout.absent if faulty or any(path.is_relative_to(own) for path in paths)]


def pair_changes(
    pair: ScenarioPair, checkout: Checkout, facts: Callable[[Scenario], PlanFacts]
) -> tuple[ChangeGroup, ...]:
    """Under the file's name. `facts` solves a scenario, and is called only where there is a plan to tell of."""

    def told(*lines: str) -> tuple[ChangeGroup, ...]:
        return (ChangeGroup(pair.path.as_posix(), lines),)

    if pair.new is None:
        return told("Deleted, or only a base.")
    if pair.new.scenario is None:
        return told(*(f"Fault: {problem}" for problem in pair.new.problems[:_MOST_FAULTS]))
    if pair.same:
        return told(f"Moved from {pair.old_path.as_posix()}, and otherwise the same.")
    try:
        new = facts(pair.new.scenario)
        if pair.old is None:
            return told("New scenario.", *plan_in_brief(new))
        if pair.old.scenario is None:
            fault = checkout.worded(pair.old.problems[0])
            return told(f"Not compared, since it had a fault: {fault}", *plan_in_brief(new))
        changes = compare(facts(pair.old.scenario), new)
    except InputError as error:
        return told(*(f"Not compared: {checkout.worded(problem)}" for problem in error.problems[:_MOST_FAULTS]))
    if not changes:
        return told("Its input changed, but its controller settings did not.")
    return (*told(*changes.overall.facts), *changes.details)


def _scenarios(place: Path, shown_as: Path) -> dict[Path, Inspection]:
    sources = find_sources([place]).sources if os.path.lexists(place) else ()
    # Tracks are often kept out of git, since they show where their driver went.
    read = {source.path: inspect(source.path, tracks=False) for source in sources}
    bases = Bases(base for inspection in read.values() for base in inspection.bases)
    return {
        shown_as / file.relative_to(place): inspection
        for file, inspection in read.items()
        if not (inspection.incomplete and file in bases)
    }
