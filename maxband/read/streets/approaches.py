"""Which approaches the signals of an intersection mean by `outbound`, `cross_inbound` or `NBL`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maxband.files.compass import compass_heading
from maxband.read.document.fields import Unusable, written
from maxband.read.document.tree import COUNTED, FAULTY, Node
from maxband.read.streets.entries import Entry
from maxband.scenario.directions import DIRECTIONS, Both, each
from maxband.scenario.intersections import APPROACH_NAMES, COMPASS, Approach, Turn, Way, ways_from

SIDES = ("outbound", "inbound", "cross_outbound", "cross_inbound")
BY_MOVEMENT_KEYS = (
    *("volumes", "capacities", "permitted_capacities", "lanes", "lane_use", "phf", "storage"),
    *("heavy_vehicles", "conflicting_peds", "lost_time_adjust", "phases", "permitted", "clearing_distance"),
)
_TURNS = {turn.letter: turn for turn in Turn}
_LETTERS = {"left": "L", "through": "T", "right": "R", "u_turn": "U"}
_EAST = 90
STANDARD_PHASES = {"outbound": "25", "inbound": "61", "cross_outbound": "83", "cross_inbound": "47"}
"""Each approach's through phase, and that of its turn across traffic."""
_STANDARD_CROSS_THROUGHS = {"cross_outbound": [8], "cross_inbound": [4]}


@dataclass(frozen=True)
class Frame:
    """One signal's view of its intersection."""

    entry: Entry
    sides: dict[str, Approach]
    """The approach that each of `SIDES` stands for."""
    route: Both[Way]
    by_compass: bool

    def approach(self, word: str) -> Approach:
        """For one of `SIDES`, or a word such as `NB`."""
        if word in self.sides:
            return self.sides[word]
        known = (approach for approach in self.sides.values() if approach.heading == COMPASS[word])
        return next(known, Approach(word, COMPASS[word]))

    def way(self, word: str) -> Way:
        """For a word such as `NBL`."""
        return self.ways(word[:2])[word[2:]]

    def ways(self, approach: str) -> dict[str, Way]:
        return ways_from(self.approach(approach), self.entry.setting.driving_side)

    def stated(self, key: str) -> dict[Way, Node]:
        """What a by-movement key gives. A movement that is named in both ways takes the value nearer to hand."""
        fields = self.entry.fields
        paths: dict[Way, tuple[str, ...]] = {}
        for way, path in self.paths(key):
            other = paths.setdefault(way, path)
            if other != path and fields.remoteness(key, *other) == fields.remoteness(key, *path):
                message = f"`{key}` has both `{'.'.join(other)}` and `{'.'.join(path)}`, which are one movement"
                raise fields.fault(fields.mapping.descend((key, *path)), f"{message}; keep one")
            paths[way] = min(other, path, key=lambda path: fields.remoteness(key, *path))
        return {way: node for way, path in paths.items() if (node := fields.node(key, *path))}

    def paths(self, key: str) -> Iterator[tuple[Way, tuple[str, ...]]]:
        for word, node in _by_movement(self.entry, key).items():
            if word in SIDES:
                turns = _by_movement(self.entry, key, word)
                yield from (
                    (self.ways(word)[own], (word, turn)) for turn, own in _LETTERS.items() if turn in turns
                )
            elif word[:2] in COMPASS and word[2:] in self.ways(word[:2]):
                self.require_compass(node, "`counts`" if node.layer == COUNTED else f"`{word}` in `{key}`")
                yield self.way(word), (word,)

    def approach_words(self, key: str) -> dict[Approach, str]:
        """The words of a by-approach key. An approach that is named in both ways takes the one nearer to hand."""
        fields, words = self.entry.fields, dict[Approach, str]()
        known = [word for word in _by_movement(self.entry, key) if word in SIDES or word in COMPASS]
        for word in sorted(known, key=lambda word: fields.remoteness(key, word)):
            node = fields.mapping.descend((key, word))
            if node.value is FAULTY:
                raise Unusable
            if word in COMPASS:
                self.require_compass(node, f"`{word}` in `{key}`")
            other = words.setdefault(self.approach(word), word)
            if other != word and fields.remoteness(key, other) == fields.remoteness(key, word):
                raise fields.fault(
                    node, f"`{key}` has both `{other}` and `{word}`, which are one approach; keep one"
                )
        return words

    def require_compass(self, at: Node, what: str) -> None:
        if not self.by_compass:
            way_out = "give the artery the compass word of its outbound way, as in `directions: northbound`"
            raise self.entry.fields.omission(at, f"{what} goes by the compass; {way_out}")


def frames_of(entries: Sequence[Entry], *, shared: bool) -> list[Frame]:
    """With `shared`, arteries on one heading use one approach; otherwise each has its own, with its own phases."""
    compass = [_compass_route(entry) for entry in entries]
    routes: dict[int, Both[tuple[int, Turn]]] = {i: route for i, route in enumerate(compass) if route}
    for i, entry in enumerate(entries):
        if i not in routes:
            heading = _free_heading(entries, routes, entry, shared)
            routes[i] = Both((heading, Turn.THROUGH), ((heading + 180) % 360, Turn.THROUGH))
    taken: dict[int, Approach] = {}
    own: dict[int, Both[Approach]] = {}
    for i in routes:
        own[i] = _own_approaches(entries[i], routes[i], taken, bool(compass[i]), len(entries) > 1, shared)
    mentioned = {COMPASS[word[:2]] for entry in entries for word in _compass_words(entry)}
    frames = []
    for i, entry in enumerate(entries):
        sides = {"outbound": own[i].outbound, "inbound": own[i].inbound}
        for side, turned in (("cross_outbound", -90), ("cross_inbound", 90)):
            square = (sides["outbound"].heading + turned) % 360
            near = [h for h in (square, (square - 45) % 360, (square + 45) % 360) if h in taken or h in mentioned]
            heading = next((h for h in near if all(h != a.heading for a in own[i])), square)
            name = APPROACH_NAMES[heading] if compass[i] else side.replace("_", " ")
            sides[side] = taken.setdefault(heading, Approach(name, heading))
        route = Both(*(Way(own[i][d], routes[i][d][1]) for d in DIRECTIONS))
        frames.append(Frame(entry, sides, route, bool(compass[i])))
    return frames


def facing_pairs(
    routes: Sequence[Both[Way]], approaches: Sequence[Approach]
) -> tuple[tuple[Approach, Approach], ...]:
    """An artery's own two approaches, then those that are opposite, then those nearly so."""
    straight = [route for route in routes if all(way.turn is Turn.THROUGH for way in route)]
    candidates = [(route.outbound.approach, route.inbound.approach) for route in straight]
    for angles, among in (((180,), approaches), ((135, 225), sorted(approaches))):
        candidates += [(a, b) for a in among for b in among if (a.heading - b.heading) % 360 in angles]
    pairs, free = [], set(approaches)
    for one, other in candidates:
        if one != other and {one, other} <= free:
            pairs.append((one, other))
            free -= {one, other}
    return tuple(pairs)


def is_oriented(frame: Frame, first: Frame) -> bool:
    """Whether the scenario shows which of the first signal's cross approaches is this one's outbound."""
    named = frame.entry.fields.node("phases", "outbound", "through") is not None
    by_position = frame.entry.course is not None and first.entry.course is not None
    return named or by_position or (frame.by_compass and first.by_compass)


def _compass_route(entry: Entry) -> Both[tuple[int, Turn]] | None:
    fields, names = entry.fields, entry.setting.direction_names
    words = each(lambda d: fields.node("movements", d))
    if words.outbound or words.inbound:
        if words.outbound is None or (words.inbound is None and not entry.setting.one_way):
            raise fields.omission(fields.node("movements"), "`movements` needs both `outbound` and `inbound`")
        outbound = COMPASS[words.outbound.value[:2]], _TURNS[words.outbound.value[2]]
        if words.inbound is None or entry.setting.one_way:
            return Both(outbound, ((outbound[0] + 180) % 360, Turn.THROUGH))
        if words.inbound.value[:2] == words.outbound.value[:2]:
            raise fields.fault(
                words.inbound, f"both `movements` come from the approach of {written(words.inbound)}"
            )
        return Both(outbound, (COMPASS[words.inbound.value[:2]], _TURNS[words.inbound.value[2]]))
    heading = compass_heading(names.outbound) if names else None
    if names is None or heading is None:
        return None
    back = (heading + 180) % 360
    straight = entry.setting.one_way or compass_heading(names.inbound) == back
    return Both((heading, Turn.THROUGH), (back, Turn.THROUGH)) if straight else None


def _free_heading(
    entries: Sequence[Entry], routes: dict[int, Both[tuple[int, Turn]]], entry: Entry, shared: bool
) -> int:
    """An artery without a compass crosses the first one, in the sense that its figures or positions suggest."""
    if not routes:
        return _EAST
    first, route = next(iter(routes.items()))
    ahead, used = route.outbound[0], {heading for own in routes.values() for heading, _ in own}
    left = _is_cross_outbound(entries[first], entry, shared)
    turns = (-90 if left else 90, -45, 45, -22, 22, -67, 67)
    return next((h for turn in turns if (h := (ahead + turn) % 360) not in used), (ahead + 11) % 360)


def _is_cross_outbound(first: Entry, entry: Entry, shared: bool) -> bool:
    def matches(key: str, side: str) -> int:
        def given(one: Entry, side: str) -> list[object]:
            if shared and one is first and key == "phases" and not one.fields.node("phases", side):
                return list(_STANDARD_CROSS_THROUGHS.get(side, ()))
            return one.fields.values(key, side, "through")

        other = "cross_inbound" if side == "cross_outbound" else "cross_outbound"
        # Where this artery is the first one's `cross_outbound`, the first is this one's `cross_inbound`.
        pairs = (("outbound", side), ("inbound", other), (other, "outbound"), (side, "inbound"))
        return sum(bool(given(entry, mine)) and given(entry, mine) == given(first, its) for mine, its in pairs)

    for key in ("phases", "volumes"):
        if lead := matches(key, "cross_outbound") - matches(key, "cross_inbound"):
            return lead > 0
    return first.course is None or entry.course is None or (entry.course - first.course) % 360 >= 180


def _own_approaches(
    entry: Entry,
    route: Both[tuple[int, Turn]],
    taken: dict[int, Approach],
    by_compass: bool,
    meeting: bool,
    shared: bool,
) -> Both[Approach]:
    approaches = []
    for d in DIRECTIONS:
        heading, names = route[d][0], entry.setting.direction_names
        word = names[d] if names else d
        name = f"{entry.artery} {word}" if meeting else word
        approach = Approach(APPROACH_NAMES[heading] if by_compass and heading not in taken else name, heading)
        known = taken.setdefault(heading, approach)
        approaches.append(known if shared else approach)
    return Both(*approaches)


def _compass_words(entry: Entry) -> Iterator[str]:
    for key in BY_MOVEMENT_KEYS:
        yield from (word for word in _by_movement(entry, key) if word[:2] in COMPASS)


def _by_movement(entry: Entry, *path: str) -> dict[str, Node]:
    """Nothing where the key has one value for the whole signal."""
    given = entry.fields.value(*path)
    return given if isinstance(given, dict) else {}
