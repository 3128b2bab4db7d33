"""What the traffic model needs of a node's movements, beyond their lanes and volumes."""

from collections.abc import Iterator, Mapping
from statistics import fmean

from maxband.importing.yaml_text import flow, number, sequence
from maxband.scenario.intersections import Intersection, Movement, Turn, Way
from maxband.utdf.types import Doubt, LaneColumn
from maxband.wording import listed

_LEAST_PHF, _LONGEST_BAY, _MOST_PEDS = 0.25, 100_000, 100_000
_LEAST_ADJUST, _MOST_ADJUST = -10, 30

Columns = Mapping[Way, list[LaneColumn]]


def traffic_keys(intersection: Intersection, by_way: Columns) -> tuple[dict[str, str], list[Doubt]]:
    """Each value as YAML, and what had to be assumed. A node without volumes has none."""
    busy = {m: by_way[m.way] for m in intersection.movements if m.volume}
    laned = {m: by_way[m.way] for m in intersection.movements if m.lanes} if busy else {}
    turns = {m: own for m, own in busy.items() if m.turn is not Turn.THROUGH}
    rights = [m for m in turns if m.turn is Turn.RIGHT and not m.free]
    unrated = not all(m.saturation_flow for m in laned)
    keys = {
        "phf": _for_each({m: _phf(own) for m, own in busy.items()}, 1),
        "storage": _by_name({m: _bay(own) for m, own in turns.items()}),
        "heavy_vehicles": _for_each({m: _main(own).heavy_share for m, own in busy.items() if unrated}, 0),
        "conflicting_peds": _by_name({m: _peds(intersection, m, own) for m, own in turns.items()}),
        "permitted_capacities": _by_name({m: _permitted_capacity(m, turns[m]) for m in rights}),
        "lost_time_adjust": _for_each({m: _adjust(intersection, m, own) for m, own in laned.items()}, 0),
    }
    if on_red := [m for m in rights if _main(turns[m]).on_red]:
        all_may = on_red == rights and _all_rights_counted(intersection)
        keys["turn_on_red"] = "true" if all_may else sequence(m.name for m in on_red)
    columns = [column for own in busy.values() for column in own if column.volume]
    return {key: value for key, value in keys.items() if value}, list(_doubts(columns))


def _doubts(columns: list[LaneColumn]) -> Iterator[Doubt]:
    if odd := [f"{c.name} {c.phf:g}" for c in columns if not _possible(c.phf)]:
        yield "doubtful-volumes", f"peak hour factors outside {_LEAST_PHF} to 1 are taken as 1: {', '.join(odd)}"
    for words in dict.fromkeys(words for column in columns for words in column.left_out):
        names = listed([column.name for column in columns if words in column.left_out])
        yield "capacity-left-out", f"nothing is allowed for the {words} of {names}"


def _by_name(figures: Mapping[Movement, float]) -> str:
    given = {m.name: number(figure) for m, figure in figures.items() if figure}
    return flow(given) if given else ""


def _for_each(figures: Mapping[Movement, float], usual: float) -> str:
    """One value where all agree, and none where that is the usual one."""
    values = {m.name: number(figure) for m, figure in figures.items()}
    distinct = set(values.values())
    return flow(values) if len(distinct) > 1 else "".join(distinct - {number(usual)})


def _main(columns: list[LaneColumn]) -> LaneColumn:
    return max(columns, key=lambda column: column.volume)


def _all_rights_counted(intersection: Intersection) -> bool:
    """Otherwise `true` would speak for a turn that the file may forbid, once someone gives it a volume."""
    return all(m.volume for m in intersection.movements if m.turn is Turn.RIGHT)


def _possible(phf: float) -> bool:
    return _LEAST_PHF <= phf <= 1


def _phf(columns: list[LaneColumn]) -> float:
    return sum(c.volume for c in columns) / sum(c.volume / (c.phf if _possible(c.phf) else 1) for c in columns)


def _bay(columns: list[LaneColumn]) -> float:
    """0 where any of the turn's lanes is as long as the link."""
    length = min((column.storage for column in columns if column.lanes), default=0.0)
    return length if length <= _LONGEST_BAY else 0.0


def _peds(intersection: Intersection, turn: Movement, columns: list[LaneColumn]) -> float:
    """The SatFlow of a lane that rights share with other traffic has their pedestrians in it already."""
    rated = any(m.saturation_flow for m in intersection.coming_from(turn.approach))
    return 0.0 if turn.turn is Turn.RIGHT and not turn.lanes and rated else min(_main(columns).peds, _MOST_PEDS)


def _permitted_capacity(turn: Movement, columns: list[LaneColumn]) -> float:
    """Of a turn's own lanes, where pedestrians or bicycles make it less than their saturation flow."""
    permitted, whole = (
        sum(getattr(c, f"{kind}saturation_flow") or 0 for c in columns) for kind in ("permitted_", "")
    )
    return round((turn.saturation_flow or 0) * permitted / whole) if 0 < permitted < whole else 0


def _adjust(intersection: Intersection, movement: Movement, columns: list[LaneColumn]) -> float:
    """A file with no Lost Time Adjust may still have the LostTime, which is the clearance and that."""
    column, phases = max(columns, key=lambda c: c.lanes), intersection.controller.phase
    adjust = column.lost_time_adjust
    if adjust is None and column.lost_time and movement.band_phases:
        adjust = column.lost_time - fmean(phases[name].clearance for name in movement.band_phases)
    return min(max(round(adjust or 0.0, 1), _LEAST_ADJUST), _MOST_ADJUST)
