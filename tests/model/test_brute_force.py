"""The optimum against a search of every offset and pattern.

Greens and travel times are whole seconds of a 20 s cycle, so the optimum lies on half seconds, and the search of
that grid must equal it.
"""

import itertools
import random

import pytest

from tests.making import PATTERNS, data, pair, solved

CYCLE = 20
TICKS = 2 * CYCLE
ALL = (1 << TICKS) - 1


def tiny_signal(draw, block, first):
    """Seconds; the speed is 10 m/s."""
    left = [draw.randint(0, 2), draw.randint(0, 2)] if draw.random() < 0.5 else [0, 0]
    return {"block": block, "left": left, "time": 0 if first else draw.randint(3, 25)}


def written(signal, **more):
    green = pair(*(f"{signal['block'] - left} s" for left in signal["left"][::-1]))
    left = {"left": pair(*(f"{left} s" for left in signal["left"]))} if any(signal["left"]) else {}
    return {"green": green, **left, **({"distance": 10 * signal["time"]} if signal["time"] else {}), **more}


def greens(signal, block_start, pattern):
    """The start and length, in ticks, of the outbound and the inbound green."""
    leads = [part == "lead" for part in pattern.split("-")]
    return [
        (block_start + 2 * signal["left"][facing] * leads[facing], 2 * (signal["block"] - signal["left"][facing]))
        for facing in (1, 0)
    ]


def orders(signal):
    return PATTERNS if any(signal["left"]) else PATTERNS[:1]


def band(windows):
    """Ticks in the longest run of departure times that are inside every window, or None."""
    open_times = ALL
    for start, length in windows:
        mask = ((1 << (length + 1)) - 1) << (start % TICKS)
        open_times &= mask | mask >> TICKS
    runs = f"{open_times:0{TICKS}b}" * 2
    return max(map(len, runs.split("0"))) - 1 if open_times else None


def as_driven(signals, starts, patterns):
    """For each direction, the greens less the travel time to them."""
    elapsed = itertools.accumulate(2 * signal["time"] for signal in signals)
    laid_out = [(greens(*choice), time) for *choice, time in zip(signals, starts, patterns, elapsed, strict=True)]
    return [[(both[d][0] + sign * time, both[d][1]) for both, time in laid_out] for d, sign in ((0, -1), (1, 1))]


def equal_bands(signals, starts):
    """The best b + b̄ with b = b̄, in ticks, over the patterns; very low if a direction has none."""
    widths = (
        [band(windows) for windows in as_driven(signals, starts, patterns)]
        for patterns in itertools.product(*map(orders, signals))
    )
    return max((2 * min(both) for both in widths if None not in both), default=-1000)


@pytest.mark.parametrize("seed", range(8))
def test_an_artery(seed):
    draw = random.Random(seed)
    signals = [tiny_signal(draw, draw.randint(9, 14), first=i == 0) for i in range(3)]
    signals[0]["left"] = [0, 0]
    best = max(equal_bands(signals, (0, *starts)) for starts in itertools.product(range(TICKS), repeat=2))
    plan = solved(data([written(signal) for signal in signals], cycle=CYCLE, speed=36))
    assert plan.objective == pytest.approx(best / TICKS, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_a_triangle_with_one_street_against_the_loop(seed):
    draw = random.Random(seed)
    corners = [("A", "B"), ("B", "C"), ("A", "C")]
    first_block = {corner: draw.randint(9, 11) for corner in "ABC"}
    # The street listed first at a corner runs first there.
    second = [(False, False), (True, False), (True, True)]
    streets = [
        [
            tiny_signal(draw, CYCLE - first_block[corner] if later else first_block[corner], first=i == 0)
            for i, (corner, later) in enumerate(zip(ends, laters, strict=True))
        ]
        for ends, laters in zip(corners, second, strict=True)
    ]
    value = [[equal_bands(street, (0, gap)) for gap in range(TICKS)] for street in streets]
    turn = {corner: 2 * block for corner, block in first_block.items()}
    best = max(
        value[0][b] + value[1][(c - b - turn["B"]) % TICKS] + value[2][(c + turn["C"] - turn["A"]) % TICKS]
        for b, c in itertools.product(range(TICKS), repeat=2)
    )
    arteries = [
        [written(signal, id=corner) for signal, corner in zip(street, ends, strict=True)]
        for street, ends in zip(streets, corners, strict=True)
    ]
    assert solved(data(*arteries, cycle=CYCLE, speed=36)).objective == pytest.approx(best / TICKS, abs=1e-6)


def link_bands(windows, asymmetry):
    """For each place of the progression line that meets no red, the two links' bands in ticks."""
    for line in range(TICKS):
        rooms = [((line - start) % TICKS, length - (line - start) % TICKS) for start, length in windows]
        if all(after >= 0 for _, after in rooms):
            sides = [[min(side) for side in zip(*ends, strict=True)] for ends in itertools.pairwise(rooms)]
            yield [min(before, asymmetry * after) + min(after, asymmetry * before) for before, after in sides]


@pytest.mark.parametrize(("seed", "asymmetry", "power"), [(0, 1, 0), (1, 1, 1), (2, 1, 2), (3, 2, 1), (4, 2, 4)])
def test_variable_bands(seed, asymmetry, power):
    draw = random.Random(seed)
    signals = [tiny_signal(draw, draw.randint(7, 15), first=i == 0) | {"left": [0, 0]} for i in range(3)]
    # A link's volume is the through volume at its far end, so each link has the same both ways, and ratio 1.
    volumes = [draw.randint(300, 1200), draw.randint(300, 1200)]
    through = [(500, volumes[0]), (volumes[0], volumes[1]), (volumes[1], 500)]
    weights = [volume**power / sum(v**power for v in volumes) for volume in volumes]
    best = max(
        sum(2 * weight * min(out, back) for weight, out, back in zip(weights, *both, strict=True))
        for starts in itertools.product(range(TICKS), repeat=2)
        for both in itertools.product(
            *(link_bands(windows, asymmetry) for windows in as_driven(signals, (0, *starts), PATTERNS[:1] * 3))
        )
    )
    artery = [
        written(signal, volumes=pair(*({"through": v} for v in own)), capacities=pair(*[{"through": 3600}] * 2))
        for signal, own in zip(signals, through, strict=True)
    ]
    options = {"power": power, "asymmetry": asymmetry}
    plan = solved(data(artery, cycle=CYCLE, speed=36, objective="multiband", multiband=options))
    # The line may lie between ticks, which is worth up to half a tick on each side of each band.
    assert best / TICKS - 1e-6 <= plan.objective <= (best + 1 + asymmetry) / TICKS
