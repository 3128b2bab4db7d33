"""Seeded signals that mix all the keys of actuation, lanes and turns."""

import random

APPROACHES = ("NB", "SB", "EB", "WB")
LANE_USES = ("UL T TR", "ULT TR", "U L LT T R", "ULTR", "UL LTR R", "U LT R")


def random_signal(seed):
    """Its splits add up to 100 s."""
    chance = random.Random(seed)
    splits, rings = {}, [[], []]
    main = chance.randint(40, 60)
    for length, pairs in ((main, ((1, 2), (5, 6))), (100 - main, ((3, 4), (7, 8)))):
        for ring, (arrow, through) in zip(rings, pairs, strict=True):
            seconds = chance.choice((0, 12, 18))
            splits |= {through: length - seconds} | ({arrow: seconds} if seconds else {})
            own = [str(name) for name in (arrow, through) if name in splits]
            ring.append(" ".join(own[:: chance.choice((1, -1))]))
    scale = chance.choice((0.01, 0.3, 1, 1, 20))
    most = {"U": 30, "L": 250, "T": 900, "R": 300}
    volumes = {
        a + t: round(chance.choice((0, 1, 1)) * chance.uniform(0, most[t]) * scale, 1)
        for a in APPROACHES
        for t in most
    }
    throughs = dict(zip(APPROACHES, (2, 6, 4, 8), strict=True))
    arrows = {a: name for a, name in zip(APPROACHES, (5, 1, 7, 3), strict=True) if name in splits}
    clearance = chance.choice((0, 1, 1, 1))
    return {
        "control": "actuated",
        "splits": {name: f"{seconds} s" for name, seconds in splits.items()},
        "rings": [" | ".join(ring) for ring in rings],
        "phases": {a + "T": name for a, name in throughs.items()} | {a + "L": name for a, name in arrows.items()},
        "permitted": {a + "L": name for a, name in throughs.items() if a not in arrows or chance.random() < 0.5},
        "offset_phases": chance.choice(([2, 6], [2, 6], [2], [4, 8], [2, 8])),
        "recall": {name: chance.choice(("none", "none", "none", "min", "ped", "max")) for name in splits},
        "force_off": {name: chance.choice(("fixed", "floating")) for name in splits},
        "dual_entry": chance.choice(([2, 4, 6, 8], [2], [8])),
        "passage": chance.choice((0, 2, 5)),
        "yellow": 3 * clearance,
        "all_red": clearance,
        "min_green": chance.choice((4, 7)),
        "walk": 5,
        "ped_clearance": 10,
        "ped_calls": chance.choice((0, 10, 200)),
        "volumes": volumes | {"NBT": volumes["NBT"] + 1},
        "lane_use": {a: chance.choice(LANE_USES) for a in APPROACHES if chance.random() < 0.6},
        "storage": {a + t: chance.choice((10, 60)) for a in APPROACHES for t in "LR" if chance.random() < 0.5},
        "conflicting_peds": {a + t: chance.choice((0, 100, 3000)) for a in APPROACHES for t in "LR"},
        "turn_on_red": chance.random() < 0.5,
        "heavy_vehicles": chance.choice(("0%", "30%")),
        "lost_time_adjust": chance.choice((0, 0, -3, 3)),
    }
