"""The speed, grade and clearing distance of each movement, from which its intervals are calculated."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from maxband.read.document.fields import Unusable
from maxband.read.streets.approaches import Frame
from maxband.read.streets.movements import Service, figures
from maxband.scenario.intersections import COMPASS, Approach, Fork, Turn, Way, at_kerb
from maxband.scenario.intervals import Clearing
from maxband.wording import listed

GEOMETRY_KEYS = ("crosswalk", "clearing_distance", "grade", "cross_speed_limit", "approach_speed")


def clearings_of(frames: Sequence[Frame], ways: Iterable[Way], service: Service) -> Iterator[Clearing]:
    """Of the movements that one phase serves at one intersection.

    A turn that goes with them counts where it has a distance of its own. Without one, a turn at the kerb, a U-turn
    or a second turn counts only where it is alone.
    """
    setting, own = frames[0].entry.setting, list(ways)
    if (units := setting.units) is None or setting.intervals is None:
        raise Unusable
    distances = {way: node.value * units.metres for way, node in figures(frames, "clearing_distance").items()}
    own += [way for way in distances if _goes_with(way, own, service)]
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


def _goes_with(way: Way, others: Sequence[Way], service: Service) -> bool:
    """A turn with no phase of its own goes with the main turn on its side, or else with its through."""
    main, through = Way(way.approach, way.turn), Way(way.approach, Turn.THROUGH)
    if service.names(way):
        return False
    return main in others or (through in others and not service.names(main) and main not in service.arrowed)


def refuse_stray_approaches(frame: Frame, approaches: Collection[Approach]) -> None:
    """A grade or a speed that is given to no approach would leave the real one level or slow, in silence."""
    fields, known = frame.entry.fields, dict.fromkeys((*frame.sides.values(), *approaches))
    for key in ("grade", "approach_speed", "cross_speed_limit"):
        for approach, word in frame.approach_words(key).items():
            node = fields.node(key, word)
            if not (node and node.value and fields.is_own(key, word)):
                continue
            if approach not in known:
                names = listed([own.name for own in known])
                raise fields.fault(node, f"`{key}` names `{word}`, which is no approach here; they are {names}")
            if key == "cross_speed_limit" and any(
                approach == frame.route[d].approach for d in frame.entry.setting.directions
            ):
                raise fields.fault(node, f"`{key}` names the artery's own approach; give that a `speed_limit`")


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
