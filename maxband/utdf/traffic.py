"""A signal's movements as the scenario names them: four approaches, each with left, through and right."""

from collections.abc import Iterator
from dataclasses import dataclass

from maxband.scenario.directions import DIRECTIONS
from maxband.utdf.crossing import Crossing
from maxband.utdf.types import FREE, HEADINGS, TURNS, Approach, Movement

Groups = dict[str, dict[str, list[Movement]]]
"""By the scenario's name for the approach, then for the turn."""
_SIDES = {"outbound": (0,), "inbound": (4,), "cross_outbound": (1, 2, 3), "cross_inbound": (5, 6, 7)}
"""The headings of each approach, in steps of 45° anticlockwise from outbound."""


@dataclass(frozen=True)
class Traffic:
    groups: Groups
    left_out: list[Approach]
    """Approaches beyond the four."""

    @property
    def counted(self) -> bool:
        return any(m.volume for turns in self.groups.values() for group in turns.values() for m in group)

    def volumes(self) -> dict[str, dict[str, float]]:
        return self._totals("volume") if self.counted else {}

    def capacities(self) -> dict[str, dict[str, float]]:
        return self._totals("saturation_flow")

    def lanes(self) -> dict[str, dict[str, float]]:
        return self._totals("lanes")

    def _totals(self, figure: str) -> dict[str, dict[str, float]]:
        totals = {
            side: {turn: total for turn, ms in turns.items() if (total := sum(getattr(m, figure) for m in ms))}
            for side, turns in self.groups.items()
        }
        return {side: turns for side, turns in totals.items() if turns}


def traffic_at(crossing: Crossing) -> Traffic:
    groups: Groups = {}
    rest = [a for a in crossing.node.approaches.values() if a.open and a.movements]
    for d in crossing.directions:
        approach, movement = crossing.approach(d), crossing.band[d]
        assert approach is not None and movement is not None
        # A band that begins with a turn comes from the cross street, which keeps its own volumes.
        if approach in rest and (movement.turn == "T" or d != crossing.entering):
            groups[d] = _by_turn(approach, "T" if d == crossing.leaving else movement.turn)
            rest.remove(approach)
    ahead = _outbound_heading(crossing, groups)
    for side, angles in _SIDES.items():
        beside = [a for a in rest if (HEADINGS.index(a.heading) - ahead) % 8 in angles]
        if beside and side not in groups:
            busiest = max(beside, key=lambda a: sum(m.volume for m in a.movements.values()))
            groups[side] = _by_turn(busiest, "T")
            rest.remove(busiest)
    return Traffic({side: groups[side] for side in _SIDES if side in groups}, rest)


def phase_numbers(crossing: Crossing, traffic: Traffic) -> dict[str, dict[str, list[int]]]:
    """The bands' phases, and every other movement's protected ones."""
    phases = {
        side: {
            turn: [p for m in group for p in (m.phases if turn == "through" else m.protected)]
            for turn, group in turns.items()
        }
        for side, turns in traffic.groups.items()
    }
    for d in crossing.directions:
        phases[d] = {**phases.get(d, {}), "through": list(crossing.band_phases(d))}
    tidy = {
        side: {turn: kept for turn, all_ in phases[side].items() if (kept := sorted(set(all_) - {FREE}))}
        for side in _SIDES
        if side in phases
    }
    return {side: turns for side, turns in tidy.items() if turns}


def traffic_doubts(traffic: Traffic) -> Iterator[str]:
    if not traffic.counted:
        yield "all its volumes are zero, so none are given"
    for approach in traffic.left_out:
        if any(m.volume for m in approach.movements.values()):
            yield f"its {approach.heading} approach is left out, since a scenario has only four"
    impossible, empty = [], []
    for side, turns in traffic.groups.items():
        movements = [m for group in turns.values() for m in group]
        impossible += [
            f"{m.name} {m.volume:.0f} veh/h against {m.saturation_flow:.0f}"
            for m in movements
            if m.lanes and 0 < m.saturation_flow < m.volume
        ]
        if side in DIRECTIONS and traffic.counted:
            empty += [m.name for m in turns.get("through", ()) if m.lanes and not m.volume]
    if impossible:
        yield f"impossible volumes, above the saturation flow, are copied as they stand: {', '.join(impossible)}"
    if empty:
        yield f"the volume of {' and '.join(empty)} is zero"


def _by_turn(approach: Approach, ahead: str) -> dict[str, list[Movement]]:
    """`ahead` is the turn that counts as the through movement."""
    groups: dict[str, list[Movement]] = {}
    for movement in approach.movements.values():
        side = TURNS.index(movement.turn) - TURNS.index(ahead)
        groups.setdefault("left" if side < 0 else "right" if side > 0 else "through", []).append(movement)
    return groups


def _outbound_heading(crossing: Crossing, groups: Groups) -> int:
    """As an index into `HEADINGS`."""
    for d, turned in zip(DIRECTIONS, (0, 4), strict=True):
        if d in groups and (approach := crossing.approach(d)):
            return HEADINGS.index(approach.heading) + turned
    entering = crossing.band.outbound
    assert entering is not None
    return HEADINGS.index(entering.heading) + (2 if entering.turn.startswith("L") else -2)
