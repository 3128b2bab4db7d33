"""Which classes add up to a movement's motor vehicles, and which only repeat others."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations
from math import isfinite

from maxband.errors import InputError
from maxband.read.counts import words
from maxband.read.counts.tallies import UNKNOWN, Tally
from maxband.read.counts.totals import differs
from maxband.read.counts.words import BIKES, BUSES, CARS, HEAVY, LIGHT, PEOPLE, TOTAL
from maxband.tables.sums import Series, added, mismatches
from maxband.wording import listed, shown

_CONVINCING = 6
"""Different figures that must add up before a class is taken for a sum against its own name."""
_MOSTLY = 0.7
"""The share of its figures that must add up for a class whose name allows it to be a sum. The rest are slips."""
_MOST_CLASSES = 40
_BROAD = {
    **dict.fromkeys(("light", "lights", "lv"), LIGHT.fullmatch),
    **dict.fromkeys(("heavy", "heavies", "hv"), HEAVY.fullmatch),
}
_GOODS = ("truck", "trucks", "hgv", "hgvs", "ogv")

Ask = Callable[[Sequence[str], str], InputError]
"""A refusal about these classes."""


@dataclass
class Classed:
    counted: set[Tally] = field(default_factory=set)
    heavy: set[Tally] = field(default_factory=set)
    """Of the movements for which trucks and buses can be told from the rest."""
    doubts: list[str] = field(default_factory=list)
    sums: dict[str, None] = field(default_factory=dict)
    """The classes that are passed over, since others add up to them."""


def classed(series: Mapping[Tally, Series], starts: Sequence[int], ask: Ask) -> Classed:
    by_movement: dict[str, dict[str, list[Tally]]] = defaultdict(lambda: defaultdict(list))
    for tally in series:
        if tally.is_motor or (tally.kind == BIKES and tally.turn):
            by_movement[tally.movement][tally.kind].append(tally)
    alike = defaultdict(list)
    for movement, kinds in by_movement.items():
        alike[tuple(sorted(kinds))].append(movement)
    found = Classed()
    for names, movements in alike.items():
        if names == ("",):
            found.counted.update(tally for movement in movements for tally in by_movement[movement][""])
        elif names != (BIKES,):
            # Over all the movements at once, since a minor one's few vehicles may add up by chance.
            figures = {
                name: [n for own in movements for n in added(series[t] for t in by_movement[own][name])]
                for name in names
            }
            taken, heavy = _Classes(figures, movements, starts, found).chosen(ask)
            found.counted.update(t for own in movements for name in taken for t in by_movement[own][name])
            found.heavy.update(t for own in movements for name in heavy for t in by_movement[own][name])
    return found


def crossing(series: Mapping[Tally, Series]) -> list[Tally]:
    """The pedestrians' own sheet or block, or else their column beside the cars. Both ways across are added."""

    def rank(tally: Tally) -> tuple[int, bool]:
        is_cars = not tally.scope or has_cars(tally.scope)
        order = 0 if tally.scope == PEOPLE else 1 if is_cars else 2 if tally.scope == TOTAL else 3
        return order, "total" in words.plain_words(tally.part)

    people = [tally for tally in series if tally.kind == PEOPLE and rank(tally)[0] < 3]
    best = {tally.approach: rank(tally) for tally in sorted(people, key=rank, reverse=True)}
    return [tally for tally in people if rank(tally) == best[tally.approach]]


def unknown_class(names: Sequence[str]) -> str:
    return f"`{shown(names[0].removeprefix(UNKNOWN))}` is not known to be motor vehicles; say what it counts"


def has_cars(name: str) -> bool:
    return not name.startswith(UNKNOWN) and any(map(CARS.fullmatch, name.split()))


@dataclass
class _Classes:
    figures: dict[str, list[float]]
    movements: list[str]
    starts: Sequence[int]
    found: Classed

    def chosen(self, ask: Ask) -> tuple[list[str], list[str]]:
        """The classes to add, and those that are heavy."""
        named = [name for name in self.figures if name not in ("", TOTAL, BIKES)]
        if len(named) > _MOST_CLASSES:
            raise ask(named, f"there are over {_MOST_CLASSES} classes; ignore those that are not motor vehicles")
        for name in sorted(named, key=lambda name: -sum(filter(isfinite, self.figures[name]))):
            if self._repeats(name, [other for other in named if other != name]):
                named.remove(name)
                self.found.sums[name.removeprefix(UNKNOWN)] = None
        if unknown := [name for name in named if name.startswith(UNKNOWN)]:
            raise ask(unknown, unknown_class(unknown))
        if "pc" in named and any(has_cars(name) for name in named if name != "pc"):
            raise ask(["pc"], "`PC` beside cars could be pedal cycles; say what it counts")
        apart, heavy = _outermost(named), _outermost([n for n in named if all(map(HEAVY.fullmatch, n.split()))])
        if any(_atoms(one) & _atoms(other) for one, other in combinations(apart, 2)):
            raise ask(apart, f"the classes {listed(apart)} overlap, so they cannot be added; ignore one")
        for name, other in (pair for pair in permutations(apart, 2) if self._may_hold(*pair)):
            self.found.doubts.append(
                f"the classes {name} and {other} are added, but the first may hold the second."
            )
        if any(HEAVY.fullmatch(word) and word not in " ".join(heavy) for name in apart for word in name.split()):
            heavy = []  # Some are counted together with the cars.
        if not any(map(has_cars, apart)):
            return self._whole(named, heavy, ask)
        for whole in sorted(self.figures.keys() & {TOTAL, ""}):
            self._compare(whole, apart)
        return apart, heavy

    def _whole(self, named: list[str], heavy: list[str], ask: Ask) -> tuple[list[str], list[str]]:
        """Without a class of cars, the total is taken."""
        movement = self.movements[0]
        if "" in self.figures and not named:
            if TOTAL in self.figures:
                self._compare(TOTAL, [""])
            return ["" if BIKES in self.figures or TOTAL not in self.figures else TOTAL], []
        if TOTAL not in self.figures:
            if "" not in self.figures:
                raise ask(named, f"{movement} is counted only for {listed(named)}; add its cars, or its total")
            message = f"{movement} is counted with and without the class `{min(named)}`, which it may or may not"
            raise ask(named, f"{message} include; add `Total` or `Cars` to the plain heading")
        if any(self.figures.get(BIKES, ())):
            self.found.doubts.append("the totals are read as motor vehicles, but may include the bicycles.")
        if any(part > total for part, total in zip(self._added(heavy), self.figures[TOTAL], strict=True)):
            self.found.doubts.append(f"there are more {listed(heavy)} than the total, so they give no share.")
            heavy = []
        return [TOTAL], heavy

    def _added(self, names: Sequence[str]) -> list[float]:
        return added([[0.0] * len(self.starts) * len(self.movements), *(self.figures[name] for name in names)])

    def _repeats(self, name: str, others: list[str]) -> bool:
        """Whether other classes add up to it: by their names, or by figures that could not do so by chance."""
        own, atoms = self.figures[name], _atoms(name)
        within = [other for other in others if _atoms(other) < atoms]
        if len(within) == len(atoms) and frozenset[str]().union(*map(_atoms, within)) == atoms:
            self._compare(name, within)
            return True
        different = len({figure for figure in own if figure > 0})
        for parts in self._adding_up(own, [*others, *self.figures.keys() & {BIKES}]) if different else ():
            signs = (sum(any(self.figures[part]) for part in parts) > 1, different >= _CONVINCING)
            may_hold = name.startswith(UNKNOWN) or all(_covers(name, part) for part in parts)
            if (any if may_hold else all)(signs) and (not has_cars(name) or any(map(has_cars, parts))):
                return True
        covered = [other for other in others if _covers(name, other)][:6]
        for parts in (own for size in range(len(covered), 0, -1) for own in combinations(covered, size)):
            alike = [a == b for a, b in zip(own, self._added(parts), strict=True) if a or b]
            if sum(alike) >= max(3, _MOSTLY * len(alike)) and different > 1:
                self._compare(name, list(parts))
                return True
        return False

    def _may_hold(self, name: str, other: str) -> bool:
        """`Lights` beside `Cars`, or `Heavy` that is never below `Trucks`. Buses are often counted apart."""
        pairs = [(a, b) for a, b in zip(self.figures[name], self.figures[other], strict=True) if b]
        is_within = _covers(name, other) and (has_cars(other) or other in _GOODS)
        return is_within and len(pairs) > 3 and all(a >= b for a, b in pairs)

    def _adding_up(self, total: Series, names: list[str]) -> Iterator[tuple[str, ...]]:
        """A sheet of sums may hold only some of the times."""
        known = [i for i, n in enumerate(total) if isfinite(n)]
        sums = {name: sum(self.figures[name][i] for i in known) for name in names[:14]}
        whole = sum(total[i] for i in known)
        for size in range(len(sums), 0, -1):
            for parts in combinations(sums, size):
                if abs(sum(map(sums.__getitem__, parts)) - whole) < 0.5 and not mismatches(
                    total, self._added(parts)
                ):
                    yield parts

    def _compare(self, whole: str, parts: list[str]) -> None:
        """The whole may include the bicycles."""
        stated = self.figures[whole]
        options = [self._added(own) for own in (parts, [*parts, BIKES]) if set(own) <= self.figures.keys()]
        sums = min(options, key=lambda own: len(mismatches(stated, own)))
        if wrong := mismatches(stated, sums):
            movement, time = divmod(wrong[0], len(self.starts))
            name = f"{self.movements[movement]} {whole.strip('()')}".strip()
            more = len({i % len(self.starts) for i in wrong}) - 1
            self.found.doubts.append(
                differs(name, stated[wrong[0]], sums[wrong[0]], self.starts[time], more, "its classes")
            )


def _atoms(name: str) -> frozenset[str]:
    """The classes that a name joins, each in the singular."""
    return frozenset(
        [name] if name.startswith(UNKNOWN) else (re.sub("(?<=bus)es$|(?<!bu)s$", "", w) for w in name.split())
    )


def _outermost(names: list[str]) -> list[str]:
    """`Cars & Trucks` holds `Trucks`."""
    return [name for name in names if not any(_atoms(name) < _atoms(other) for other in names)]


def _covers(name: str, part: str) -> bool:
    """Whether a class may, by its name, hold another."""

    def holds(broad: str, word: str) -> bool:
        if broad in _GOODS:
            return bool(HEAVY.fullmatch(word)) and not BUSES.fullmatch(word)
        return broad == word or (broad in _BROAD and bool(_BROAD[broad](word)))

    return all(any(holds(broad, word) for broad in name.split()) for word in part.split())
