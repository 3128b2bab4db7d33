"""The speed, grade and clearing distance of each movement, from which its intervals are calculated."""

from collections.abc import Iterable, Iterator, Sequence

from maxband.read.document.fields import Unusable
from maxband.read.streets.approaches import Frame
from maxband.read.streets.movements import figures
from maxband.scenario.intersections import COMPASS, Approach, Fork, Turn, Way, at_kerb
from maxband.scenario.intervals import Clearing

GEOMETRY_KEYS = ("crosswalk", "clearing_distance", "grade", "cross_speed_limit", "approach_speed")


def clearings_of(frames: Sequence[Frame], ways: Iterable[Way]) -> Iterator[Clearing]:
    """Of the movements that one phase serves at one intersection.

    A turn at the kerb counts only where it is alone, and a U-turn or second turn only with a distance of its own.
    """
    setting, own = frames[0].entry.setting, list(ways)
    if (units := setting.units) is None or setting.intervals is None:
        raise Unusable
    distances = {way: node.value * units.metres for way, node in figures(frames, "clearing_distance").items()}
    own = [way for way in own if way in distances or way.fork is Fork.MAIN] or own
    own = [way for way in own if way in distances or way.turn is not at_kerb(setting.driving_side)] or own
    if setting.intervals.match_opposing:
        own += (other for way in tuple(own) for other in _oncoming(frames, way))
    for way in dict.fromkeys(own):
        limit, measured = _limit(frames, way.approach), _given(frames, "approach_speed", way.approach)
        yield Clearing(
            movement=way.approach.name + way.letters if way.approach.name in COMPASS else way.words,
            turns=way.turn is not Turn.THROUGH,
            speed_limit=limit and limit * units.metres_per_second,
            measured_speed=measured and measured * units.metres_per_second,
            grade=_given(frames, "grade", way.approach),
            distance=distances.get(way),
        )


def _oncoming(frames: Sequence[Frame], way: Way) -> Iterator[Way]:
    """The through that faces a through, unless the scenario shows that there is none."""
    frame = next((own for own in frames if way in own.route), frames[0])
    streets = [("cross_outbound", "cross_inbound"), *[("outbound", "inbound")] * (not frame.entry.setting.one_way)]
    lanes = figures(frames, "lanes")
    for pair in ([Way(frame.sides[side], Turn.THROUGH) for side in street] for street in streets):
        if way in pair and ((other := pair[pair[0] == way]) not in lanes or lanes[other].value):
            yield other


def _given(frames: Sequence[Frame], key: str, approach: Approach) -> float | None:
    words = ((frame, frame.approach_words(key).get(approach)) for frame in frames)
    return next((float(frame.entry.fields.value(key, word)) for frame, word in words if word), None)


def _limit(frames: Sequence[Frame], approach: Approach) -> float | None:
    """An artery's approach has that of the link on which it comes, or else the signal's own."""
    limits = []
    for frame in frames:
        entry = frame.entry
        for d in (d for d in entry.setting.directions if frame.route[d].approach == approach):
            links = (entry.following, entry.fields) if d == "inbound" else (entry.fields,)
            limits.append(next(filter(None, (own and own.way(d, "speed_limit") for own in links)), None))
    named = _given(frames, "cross_speed_limit", approach)
    if limits:
        return next((float(node.value) for node in limits if node), named)
    common = (frame.entry.fields.node("cross_speed_limit") for frame in frames)
    return named or next((float(node.value) for node in common if node and not node.is_mapping), None)
