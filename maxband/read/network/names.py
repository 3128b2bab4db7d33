"""Names that refer to one another: arteries' names, ids, loops and the master signal."""

from collections import defaultdict
from collections.abc import Iterator

from maxband.files.limits import MAX_ARTERIES_AT_MEETING
from maxband.files.spelling import folded
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields, Unusable, attempt, written
from maxband.read.document.tree import FAULTY, Node
from maxband.read.streets.drafts import Draft
from maxband.scenario.types import Place
from maxband.wording import listed, shown, suggestion

_MOST_TRIES = 2_000
"""How long to look for an order in which a loop's arteries meet. The order listed is tried first."""


def check_artery_names(drafts: list[Draft]) -> None:
    first: dict[str, Draft] = {}
    for draft in drafts:
        if (earlier := first.setdefault(draft.name, draft)) is not draft:
            mapping = draft.fields.mapping
            message = f"the artery on line {earlier.fields.mapping.at.line} has this name too; name them apart"
            draft.fields.fault(mapping.get("name") or mapping, message)


def check_ids(drafts: list[Draft]) -> set[str]:
    """Returns the ids that are misused."""
    users: dict[str, list[Place]] = defaultdict(list)
    misused = set()
    for place, draft, id_ in _identified(drafts):
        signal, earlier = draft.signals[place.signal], users[id_]
        if earlier and earlier[-1].artery == place.artery:
            twin = shown(draft.signal_names[earlier[-1].signal])
            message = (
                f"the id `{shown(id_)}` is also that of {twin}, on the same artery; give each intersection its "
                "own. For a ring road, make two arteries; for two signals run together, use `controller`"
            )
        elif len(earlier) == MAX_ARTERIES_AT_MEETING:
            message = f"the id `{shown(id_)}` is over the limit of {MAX_ARTERIES_AT_MEETING} arteries at a meeting"
        else:
            earlier.append(place)
            continue
        signal.fault(signal.mapping.value["id"], message)
        misused.add(id_)
    _note_near_misses(users, drafts)
    return misused


def _identified(drafts: list[Draft]) -> Iterator[tuple[Place, Draft, str]]:
    for a, draft in enumerate(drafts):
        yield from ((Place(a, s), draft, id_) for s, id_ in enumerate(draft.ids()) if id_)


def _note_near_misses(users: dict[str, list[Place]], drafts: list[Draft]) -> None:
    """An id used once is legal, but one that differs from another only in case or spaces is likely a slip."""
    first: dict[str, str] = {}
    for id_, places in users.items():
        twin = first.setdefault("".join(id_.casefold().split()).lstrip("0"), id_)
        if places[0].artery != users[twin][0].artery and 1 in (len(places), len(users[twin])):
            taken = "are taken as two intersections."
            wording = f"The ids `{twin}` and `{id_}` {taken} If they are one, spell them alike."
            detail = f"“{twin}” and “{id_}” {taken}"
            drafts[0].fields.faults.note(Finding("similar-ids", id_, detail, wording=wording))


def master_place(top: Fields, drafts: list[Draft]) -> Place | None:
    master = top.node("master")
    if master is None:
        return None
    signals = [
        (Place(a, s), id_, name)
        for a, draft in enumerate(drafts)
        for s, (id_, name) in enumerate(zip(draft.ids(), draft.signal_names, strict=True))
    ]
    wanted = folded(master.value)
    matches = (
        [(place, id_) for place, id_, _ in signals if id_ == master.value]
        or [(place, id_) for place, id_, name in signals if name == master.value]
        or [(place, id_) for place, id_, name in signals if wanted in (folded(id_ or ""), folded(name))]
    )
    if not matches:
        _require_all_signals(drafts)
        known = [label for _, id_, name in signals for label in (id_, name) if label]
        message = f"`master` is {written(master)}, which is no signal's id or name"
        raise top.fault(master, f"{message}; {suggestion(master.value, known)}")
    if (count := len({id_ or place for place, id_ in matches})) > 1:
        arteries = listed(list(dict.fromkeys(shown(drafts[place.artery].name) for place, _ in matches))[:5])
        message = f"`master` is {written(master)}, the name of {count} intersections (on {arteries})"
        raise top.fault(master, f"{message}; give the one you mean an `id`, and use that")
    return matches[0][0]


def named_loops(top: Fields, drafts: list[Draft]) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """Each loop with its arteries in the order in which they meet."""
    index = {folded(draft.name): i for i, draft in enumerate(drafts)}
    index |= {draft.name: i for i, draft in enumerate(drafts)}
    ids = [frozenset(filter(None, draft.ids())) for draft in drafts]

    def loop(name: str, fields: Fields) -> tuple[str, tuple[int, ...]]:
        found = [attempt(_artery_index, fields, node, index, drafts) for node in fields.value()]
        members = [i for i in found if i is not None]
        if len(members) < len(found):
            raise Unusable
        _require_all_signals([drafts[i] for i in members])
        order = _closing_order(members, ids)
        if order is None:
            raise fields.fault(fields.mapping, _why_open(members, ids, drafts))
        return name, order

    loops = top.value("loops", default={}).items()
    closed = (attempt(loop, name, top.about(node, f"loop {shown(name)}: ")) for name, node in loops)
    return tuple(filter(None, closed))


def _artery_index(fields: Fields, node: Node, index: dict[str, int], drafts: list[Draft]) -> int:
    if node.value is FAULTY or not drafts:
        raise Unusable
    found = index.get(node.value, index.get(folded(node.value)))
    if found is None:
        way_out = suggestion(node.value, [draft.name for draft in drafts])
        raise fields.fault(node, f"{written(node)} is no artery's name; {way_out}")
    return found


def _require_all_signals(drafts: list[Draft]) -> None:
    """Where signals or their labels could not be read, a failure to find one says nothing."""
    if not drafts or not all(draft.signals for draft in drafts):
        raise Unusable
    for signal in (signal for draft in drafts for signal in draft.signals):
        signal.node("id")
        signal.node("name")


def _closing_order(members: list[int], ids: list[frozenset[str]]) -> tuple[int, ...] | None:
    """An order in which each artery meets the next, and the last the first, each time at a new corner."""
    tries = iter(range(_MOST_TRIES))

    def walk(order: tuple[int, ...], rest: list[int], corners: frozenset[str]) -> tuple[int, ...] | None:
        for i, artery in enumerate(rest or order[:1]):
            for corner in sorted(ids[order[-1]] & ids[artery] - corners) if artery != order[-1] else ():
                if not rest:
                    return order
                if next(tries, None) is None:
                    return None
                if closed := walk((*order, artery), rest[:i] + rest[i + 1 :], corners | {corner}):
                    return closed
        return None

    return walk((members[0],), members[1:], frozenset())


def _why_open(members: list[int], ids: list[frozenset[str]], drafts: list[Draft]) -> str:
    pairs = dict.fromkeys(tuple(sorted(pair)) for pair in zip(members, [*members[1:], members[0]], strict=True))
    apart = [
        f"{shown(drafts[a].name)} does not meet {shown(drafts[b].name)}"
        for a, b in pairs
        if a == b or not ids[a] & ids[b]
    ]
    why = listed(apart[:5]) if apart else "its arteries do not meet at a different intersection at each corner"
    return f"it does not close, since {why}; give the signals at each corner one `id`"
