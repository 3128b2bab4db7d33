"""How an approach's drivers spread over the lanes that are open to them."""

from collections.abc import Mapping

from maxband.scenario.intersections import Movement

_DUST = 1e-9


def spread(
    loads: Mapping[Movement, float], lanes: Mapping[Movement, tuple[int, ...]]
) -> dict[int, dict[Movement, float]]:
    """For each lane, the share of each movement that takes it. No driver would gain by taking another.

    A movement's load is its flow ÷ the capacity of one lane. The neighbouring movements that load their lanes
    most have those to themselves, evenly; and so on with the rest.
    """
    waiting = sorted((m for m in loads if loads[m] > 0), key=lambda m: m.way.degrees)
    taken: dict[int, dict[Movement, float]] = {}

    def left_for(movements: list[Movement]) -> list[int]:
        return sorted({lane for m in movements for lane in lanes[m] if lane not in taken})

    def level(movements: list[Movement]) -> float:
        return sum(loads[m] for m in movements) / max(len(left_for(movements)), _DUST)

    while waiting:
        runs = [waiting[i:j] for i in range(len(waiting)) for j in range(i + 1, len(waiting) + 1)]
        busiest = max(runs, key=lambda run: (round(level(run), 12), len(run)))
        room = dict.fromkeys(left_for(busiest), level(busiest))
        taken |= {lane: {} for lane in room}
        for movement in busiest:
            rest = loads[movement]
            for lane in (lane for lane in lanes[movement] if lane in room):
                if (part := min(rest, room[lane])) > _DUST * loads[movement]:
                    taken[lane][movement] = part / loads[movement]
                    room[lane], rest = room[lane] - part, rest - part
        waiting = [m for m in waiting if m not in busiest]
    return taken
