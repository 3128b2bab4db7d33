"""Which artery or signal of the old plan is which in the new. Names are labels, and need not be unique."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

from maxband.diff.plans import ArteryFacts, SignalFacts

T = TypeVar("T")
Key = Callable[[T, Sequence[T]], Hashable]
"""Of an item, given the list that it is in."""
Pair = tuple[int | None, int | None]
"""An index in the old list and one in the new. None on the side where the item does not exist."""


def match_arteries(old: Sequence[ArteryFacts], new: Sequence[ArteryFacts]) -> list[Pair]:
    def signals(artery: ArteryFacts) -> Hashable:
        return tuple(signal.name for signal in artery.signals)

    matcher = _Matcher(old, new)
    matcher.by(lambda artery, _: (artery.name, signals(artery)))
    matcher.by(lambda artery, _: artery.name, surely=False)
    matcher.by(lambda artery, _: signals(artery))
    matcher.by(lambda artery, among: len(among) == 1 or None)
    return matcher.pairs()


def match_signals(old: Sequence[SignalFacts], new: Sequence[SignalFacts]) -> list[Pair]:
    """By id, node or name. Place tells namesakes apart, and shows that a signal was only renamed."""

    def from_end(signal: SignalFacts, among: Sequence[SignalFacts]) -> int:
        return round(among[-1].position - signal.position)

    matcher = _Matcher(old, new)
    matcher.by(lambda signal, _: signal.id)
    matcher.by(lambda signal, _: signal.node)
    matcher.by(lambda signal, _: signal.name)
    # Measuring from an end that has gained or lost a signal would pair the wrong ones, so the better end leads.
    matcher.by_best(
        lambda signal, _: (signal.name, round(signal.position)),
        lambda signal, among: (signal.name, from_end(signal, among)),
    )
    matcher.by(lambda signal, _: signal.name, surely=False)
    matcher.by(lambda signal, among: (round(signal.position), from_end(signal, among)))
    return matcher.pairs()


class _Matcher(Generic[T]):
    """Pairs items in rounds, each by another key. A key of None pairs nothing."""

    def __init__(self, old: Sequence[T], new: Sequence[T]) -> None:
        self.old, self.new = old, new
        self.old_of: dict[int, int] = {}

    def by(self, key: Key[T], *, surely: bool = True) -> None:
        """Items with one key pair in order: if `surely`, only where both sides have equally many."""
        self.old_of |= self._round(key, surely)

    def by_best(self, *keys: Key[T]) -> None:
        for key in sorted(keys, key=lambda key: -len(self._round(key, True))):
            self.by(key)

    def pairs(self) -> list[Pair]:
        """In the new order, with each removed item after the one that it used to follow."""
        kept = set(self.old_of.values())
        removed_after: dict[int | None, list[Pair]] = defaultdict(list)
        last = None
        for index in range(len(self.old)):
            if index in kept:
                last = index
            else:
                removed_after[last].append((index, None))
        pairs = removed_after.pop(None, [])
        for index in range(len(self.new)):
            before = self.old_of.get(index)
            pairs += [(before, index), *removed_after.get(before, [])]
        return pairs

    def _round(self, key: Key[T], surely: bool) -> dict[int, int]:
        groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, (items, paired) in enumerate(((self.old, set(self.old_of.values())), (self.new, self.old_of))):
            for index, item in enumerate(items):
                if index not in paired and (value := key(item, items)) is not None:
                    groups[value][side].append(index)
        return {
            new: old
            for olds, news in groups.values()
            if len(olds) == len(news) or not surely
            for old, new in zip(olds, news, strict=False)
        }
