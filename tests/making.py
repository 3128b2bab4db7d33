"""Small scenarios for tests: written out, or drawn from a seed."""

import random

import yaml

from maxband.plan.make import make_plan
from maxband.read import read_scenario_text

PATTERNS = ["lead-lag", "lag-lead", "lead-lead", "lag-lag"]


def data(*arteries, cycle=60, speed=54, tolerance=0, **top):
    """Each artery is its list of signals, or a mapping with `signals`. 54 km/h is 15 m/s."""
    named = []
    for a, artery in enumerate(arteries):
        artery = artery if isinstance(artery, dict) else {"signals": artery}
        signals = [{"name": f"{'ABCDEFGH'[a]}{i + 1}", **signal} for i, signal in enumerate(artery["signals"])]
        named.append({"name": f"Street {'ABCDEFGH'[a]}", **artery, "signals": signals})
    defaults = {"speed": speed, "speed_tolerance": tolerance, **top.pop("defaults", {})}
    head = {"maxband": 1, "name": "Test", "units": "metric", "cycle": cycle, "defaults": defaults}
    return {**head, **top, "arteries": named}


def loaded(scenario):
    return read_scenario_text(yaml.safe_dump(scenario, sort_keys=False))


def solved(scenario, **options):
    return make_plan(loaded(scenario), **options)


def pair(outbound, inbound):
    return {"outbound": outbound, "inbound": inbound}


def random_splits(draw, block):
    """`block` is per cent of the cycle."""
    kind = draw.random()
    if kind < 0.4:
        return {"green": block / 100}
    if kind < 0.55:
        lag = draw.randint(-8, 8)
        return {"green": (block - abs(lag)) / 100, "inbound_lag": lag / 100}
    outbound, inbound = draw.choice([0, 8, 10, 12]), draw.randint(8, 12)
    return {
        "green": pair((block - inbound) / 100, (block - outbound) / 100),
        "left": pair(outbound / 100, inbound / 100),
        "patterns": draw.sample(PATTERNS, draw.randint(1, 4)),
    }


def random_signals(draw, count, blocks=(45, 70)):
    signals = [random_splits(draw, draw.randint(*blocks)) for _ in range(count)]
    for signal in signals[1:]:
        signal["distance"] = draw.randint(120, 600)
    return signals


def with_everything(seed):
    """One to three arteries that use the features of the model in a random mix."""
    draw = random.Random(seed)
    count = draw.choice([1, 1, 2, 3])
    sizes = (2, 16) if count == 1 else (3, 7)
    arteries = [
        {
            "signals": random_signals(draw, draw.randint(*sizes), (draw.choice([30, 45]), 70)),
            "ratio": draw.choice([1, 1, 0.6, 1.5]),
            "weight": draw.choice([1, 2]),
            "one_way": draw.random() < 0.15,
            "speed_change": draw.choice([0.02, 0.1]),
        }
        for _ in range(count)
    ]
    for artery in arteries:
        for signal in artery["signals"][1:-1]:
            _add_a_feature(draw, signal)
    for a in range(count if count > 1 else 0):
        block = draw.randint(40, 55)
        ends = (arteries[a]["signals"], -1, block), (arteries[(a + 1) % count]["signals"], 0, 95 - block)
        for signals, i, share in ends:
            link = {"distance": signals[i]["distance"]} if i else {}
            signals[i] = {"id": f"corner {a}", **link, **random_splits(draw, share)}
    top = {
        "cycle": draw.choice([80, {"min": 70, "max": 100}, {"min": 70, "max": 100, "step": 10}]),
        "tolerance": draw.choice([0, 0.05, 0.1]),
        "queue_model": draw.choice(["jog", "strict"]),
        "offset_reference": draw.choice(["first-green", "later-green", "split-end"]),
        "defaults": {"yellow": 3.5, "all_red": draw.choice([0, 1, 1.5])},
    }
    signals = arteries[0]["signals"]
    if count == 1 and top["cycle"] == 80:
        for signal in (s for s in draw.sample(signals, 2) if "controller" not in s and "green" in s):
            signal |= {"locked": True, "current": {"offset": draw.randint(0, 39), "pattern": "lag-lead"}}
    elif count == 1 and not any("half_cycle" in signal for signal in signals[:2]) and draw.random() < 0.4:
        signals[0]["controller"] = signals[1]["controller"] = "cabinet"
        signals[1]["block_start"] = draw.randint(0, 90) / 100
    if draw.random() < 0.25:
        options = {"asymmetry": draw.choice([1, 2]), "min_through_band": draw.choice(["0 s", "4 s"])}
        top |= {"objective": "multiband", "multiband": options}
    return data(*arteries, **top)


def _add_a_feature(draw, signal):
    kind = draw.random()
    if kind < 0.1:
        signal["half_cycle"] = True
    elif kind < 0.3:
        signal["queue_clearance"] = pair(f"{draw.randint(0, 5)} s", draw.randint(0, 4) / 100)
    elif kind < 0.5:
        for key in ("green", "left", "patterns", "inbound_lag"):
            signal.pop(key, None)
        signal |= {"green": pair(1, 0.5), "inbound_lag": 0} if kind < 0.36 else _volumes(draw)


def _volumes(draw):
    approaches = ["outbound", "inbound", "cross_outbound", "cross_inbound"]
    return {
        "volumes": {a: {"through": draw.randint(300, 1200), "left": draw.randint(20, 150)} for a in approaches},
        "capacities": {a: {"through": 3600, "left": 1700} for a in approaches},
        "min_split": {"through": 15, "left": draw.choice([8, 9.5]), "cross": draw.randint(20, 35)},
    }
