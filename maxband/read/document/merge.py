"""Lay one set of keys over another: a signal over its defaults, a variant over its base."""

from collections import defaultdict
from collections.abc import Callable

from maxband.files.spelling import folded
from maxband.read.document.faults import Faults, artery_name, signal_name
from maxband.read.document.tree import COUNTED, FAULTY, Node
from maxband.scenario.intervals import CALCULATED
from maxband.scenario.schema import BY_PHASE_KEYS
from maxband.wording import listed, shown, suggestion

_PARTS_OF_ONE_VALUE = {
    "cycle": ("min", "max"),
    "cross_speed_limit": ("cross_outbound", "cross_inbound"),
    **dict.fromkeys(("counts", "timing_sheet"), ("file",)),
    **dict.fromkeys((*BY_PHASE_KEYS, "phf", "heavy_vehicles", "lost_time_adjust"), ("other",)),
}


def overlay(under: Node, over: Node, key: str = "") -> Node:
    """`over` wins, key by key at every depth. Lists are replaced whole."""
    if key == "cycle" and isinstance(over.value, float) and (current := under.get("current")):
        # A fixed cycle replaces the range, not today's cycle, at which inherited seconds are meant.
        return over.holding({"min": over, "max": over, "current": current})
    if over.value == CALCULATED and under.value not in (None, FAULTY):
        return over._replace(replaced=overlay(under, over.replaced, key) if over.replaced else under)
    if not over.is_mapping or under.value is None or key == "directions":
        return over
    if under.value is FAULTY:
        return under
    if not under.is_mapping:
        under = under.holding(dict.fromkeys(_PARTS_OF_ONE_VALUE.get(key, ("outbound", "inbound")), under))
    merged = dict(under.value)
    for name, child in over.value.items():
        merged[name] = overlay(merged[name], child, name) if name in merged else child
    return over.holding(merged)


def written_times(node: Node) -> Node | None:
    return _times(node, assumed=False)


def assumed_times(node: Node) -> Node | None:
    return _times(node, assumed=True)


def _times(node: Node, *, assumed: bool) -> Node | None:
    """Those of one kind that are left when every `calculated` is lifted off."""
    if node.value == CALCULATED:
        return node.replaced and _times(node.replaced, assumed=assumed)
    if not node.is_mapping:
        return node if (node.layer == COUNTED) == assumed else None
    left = {key: own for key, child in node.value.items() if (own := _times(child, assumed=assumed))}
    if (other := left.get("other")) and other.is_mapping:
        left = other.value | {key: own for key, own in left.items() if key != "other"}
    return node.holding(left)


def extended(base: Node, variant: Node, faults: Faults) -> Node:
    """The variant over its base, with arteries and signals matched by name or id."""
    old, new = base.get("units"), variant.get("units")
    if old and new and FAULTY not in (old.value, new.value) and old.value != new.value:
        message = f"`units` is `{new.value}`, but the base's figures are in `{old.value}` units; keep the base's"
        faults.add(new.at, message)

    def artery(under: Node, over: Node) -> Node:
        where = f"of {shown(artery_name(under, 0))} in the base"
        finder = _Finder(under.items_of("signals"), "signal", where, faults)
        return _with_items(under, over, "signals", finder, overlay)

    finder = _Finder(base.items_of("arteries"), "artery", "of the base", faults)
    return _with_items(base, variant, "arteries", finder, artery)


def _with_items(under: Node, over: Node, key: str, finder: "_Finder", join: Callable[[Node, Node], Node]) -> Node:
    merged, inherited = overlay(under, over), under.get(key)
    if inherited and inherited.value is FAULTY:
        return merged.with_key(key, inherited)
    changes = over.get(key)
    if not inherited or not inherited.value or not changes or changes.value is FAULTY:
        return merged
    items, sound = list(inherited.value), True
    for position, change in enumerate(changes.value):
        if found := finder.find(change, position if len(changes.value) == len(items) else None):
            index, by = found
            # The key that found the item is not a change to it, however it was spelt.
            items[index] = join(items[index], change.holding({k: v for k, v in change.value.items() if k != by}))
        else:
            sound = False
    # An override that went astray would leave omissions which are not the user's real fault.
    return merged.with_key(key, inherited.holding(items if sound else FAULTY))


class _Finder:
    """Finds the one inherited item that an override is meant for."""

    def __init__(self, items: list[Node], kind: str, where: str, faults: Faults) -> None:
        self.items, self.kind, self.where, self.faults = items, kind, where, faults
        self.keys = ("id", "name", "node") if kind == "signal" else ("name",)
        self.taken: dict[int, Node] = {}
        self.index: dict[tuple[str, str], list[int]] = defaultdict(list)
        for i, item in enumerate(items):
            for key in self.keys:
                if (label := _label(item, key)) is not None:
                    self.index[key, folded(label)].append(i)

    def find(self, change: Node, position: int | None) -> tuple[int, str] | None:
        """`position` is given where every item is overridden. It tells apart those that no label does."""
        if _has_faulty_label(change, self.keys):
            return None
        given = {key: label for key in self.keys if (label := _label(change, key)) is not None}
        if not given and self.kind == "artery" and len(self.items) == 1:
            return self._claim(0, "", change)
        if not given and position is not None and not any(map(self.items[position].get, self.keys)):
            return self._claim(position, "", change)
        if not given:
            keys = listed([f"`{key}`" for key in self.keys], "or")
            self.faults.add(change.at, f"this override does not say which {self.kind} it changes; give its {keys}")
            return None
        key, matches = self._matches(given)
        label, at = f"`{key}: {shown(given[key])}`", change.value[key].at
        if len(matches) == 1:
            return self._claim(matches[0], key, change)
        if position in matches:
            return self._claim(position, key, change)
        if matches:
            lines = listed([str(self.items[i].at.line) for i in matches[:5]])
            way_out = "give each an `id` there, and use it here" if self.kind == "signal" else "rename one there"
            message = f"{label} matches {len(matches)} entries {self.where} (lines {lines}), not one {self.kind}"
            self.faults.add(at, f"{message}; {way_out}")
        elif not any(_has_faulty_label(item, self.keys) for item in self.items):
            known = [name for item in self.items if (name := _label(item, key))]
            self.faults.add(at, f"{label} matches no {self.kind} {self.where}; {suggestion(given[key], known)}")
        return None

    def _matches(self, given: dict[str, str]) -> tuple[str, list[int]]:
        """By the first key that finds any. A later key finds only items that lack the earlier ones."""
        tried: list[str] = []
        for key, label in given.items():
            loose = [i for i in self.index[key, folded(label)] if not any(self.items[i].get(k) for k in tried)]
            matches = [i for i in loose if _label(self.items[i], key) == label] or loose
            if len(matches) > 1 and key == "name" and "node" in given:
                matches = [i for i in matches if _label(self.items[i], "node") == given["node"]] or matches
            if matches:
                return key, matches
            tried.append(key)
        return tried[0], []

    def _claim(self, index: int, key: str, change: Node) -> tuple[int, str] | None:
        first = self.taken.setdefault(index, change)
        if first is change:
            return index, key
        name = (signal_name if self.kind == "signal" else artery_name)(self.items[index], index)
        message = f"{shown(name)} is already overridden on line {first.at.line}; join the two overrides"
        self.faults.add(change.at, message)
        return None


def _label(item: Node, key: str) -> str | None:
    child = item.get(key)
    return str(child.value) if child and isinstance(child.value, str | int) else None


def _has_faulty_label(item: Node, keys: tuple[str, ...]) -> bool:
    return item.value is FAULTY or any(key in item.value and item.value[key].value is FAULTY for key in keys)
