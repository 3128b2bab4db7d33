"""Small UTDF files, written from a few lines of description and without the code under test."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

from maxband.files.text import decode
from maxband.utdf.parse import parse_utdf

HEADINGS = ["EB", "NE", "NB", "NW", "WB", "SW", "SB", "SE"]
COLUMNS = [heading + turn for heading in HEADINGS for turn in "LTR"]
PHASES = range(1, 17)

EIGHT_PHASE = {"EBL": "5", "EBT": "2", "WBL": "1/6", "WBT": "6", "NBL": "3", "NBT": "8", "SBL": "7", "SBT": "4"}
TWO_PHASE = {"EBL": "/2", "EBT": "2", "WBL": "/2", "WBT": "2", "NBL": "/4", "NBT": "4", "SBL": "/4", "SBT": "4"}


@dataclass
class Plan:
    """`rings` reads `1:15 2:40, 5:20 6:35 | 4:45`: bars part barriers, commas rings, and each is phase:split."""

    rings: str
    start: float = 0
    reference: int = 206
    referenced_to: int = 0
    control: int = 3
    also: tuple = ()
    min_split: dict = field(default_factory=dict)
    master: int = 0

    def phases(self):
        """Phase number: (BRP, seconds from the first barrier, split)."""
        found, barrier_start = {}, 0
        for b, barrier in enumerate(self.rings.split("|"), 1):
            for r, ring in enumerate(barrier.split(","), 1):
                time = barrier_start
                for p, item in enumerate(ring.split(), 1):
                    number, split = item.split(":")
                    found[int(number)] = (100 * b + 10 * r + p, time, float(split))
                    time += float(split)
            barrier_start = time
        return found

    @property
    def cycle(self):
        return max(start + split for _, start, split in self.phases().values())

    @property
    def offset(self):
        own = [self.phases()[n] for n in divmod(self.reference, 100) if n in self.phases()]
        starts, ends = [start for _, start, _ in own] or [0], [start + split for _, start, split in own] or [0]
        event = {0: max(starts), 1: min(ends) - 5, 2: min(ends)}.get(self.referenced_to, min(starts))
        return (self.start + event) % self.cycle


class Town:
    """Every phase has 3.5 s of yellow, 1.5 s of all-red, 4 s of minimum green, and a usual MinSplit of 10 s."""

    def __init__(self, metric=False):
        self.metric = metric
        self.nodes, self.links, self.movements, self.plans = {}, {}, {}, {}

    def node(self, number, x, y, kind=1):
        self.nodes[number] = (kind, x, y)

    def signal(self, number, x, y, movements, plan=None):
        """`movements` reads `{"WBL": "1/6", "WBT": "6+8"}`: protected phases, a slash, permitted ones."""
        self.node(number, x, y, kind=0)
        self.movements[number] = movements
        if plan:
            self.plans[number] = plan

    def street(self, name, *nodes, speed=30, one_way=False):
        for start, end in pairwise(nodes):
            self.links[start, end] = (name, speed, True)
            self.links[end, start] = (name, speed, not one_way)

    def side_street(self, name, node, north=True, south=True):
        _, x, y = self.nodes[node]
        for wanted, number, dy in ((north, 100 + node, 400), (south, 200 + node, -400)):
            if wanted:
                self.node(number, x, y + dy)
                self.street(name, number, node)

    def text(self):
        sections = [
            ("Network", ["RECORDNAME", "DATA"], [["UTDFVERSION", 8], ["Metric", int(self.metric)], ["PHF", 0.92]]),
            ("Nodes", ["INTID", "TYPE", "X", "Y", "DESCRIPTION"], [[n, *at, ""] for n, at in self.nodes.items()]),
            ("Links", ["RECORDNAME", "INTID", *HEADINGS], self._rows(self._link_cells, HEADINGS)),
            ("Lanes", ["RECORDNAME", "INTID", *COLUMNS], self._rows(self._lane_cells, COLUMNS)),
            ("Timeplans", ["RECORDNAME", "INTID", "DATA"], self._rows(self._plan_cells, ["DATA"])),
            ("Phases", ["RECORDNAME", "INTID", *(f"D{n}" for n in PHASES)], self._rows(self._phase_cells, PHASES)),
        ]
        lines = []
        for name, header, rows in sections:
            lines += [f"[{name}]", f"{name} Data", *(",".join(map(_cell, row)) for row in (header, *rows)), ""]
        return "\n".join(lines)

    def _rows(self, cells_of, columns):
        rows = []
        for node in self.nodes:
            cells = dict(cells_of(node))
            names = dict.fromkeys(name for named in cells.values() for name in named)
            rows += [[name, node, *(cells.get(column, {}).get(name, "") for column in columns)] for name in names]
        return rows

    def _heading(self, start, end):
        (_, x0, y0), (_, x1, y1) = self.nodes[start], self.nodes[end]
        return round(math.atan2(y1 - y0, x1 - x0) / (math.pi / 4)) % 8

    def _link_cells(self, node):
        for (start, end), (name, speed, is_open) in self.links.items():
            if end == node:
                distance = round(math.dist(self.nodes[start][1:], self.nodes[end][1:]))
                time = round(distance / speed / (1 / 3.6 if self.metric else 22 / 15), 1)
                cells = {"Up ID": start, "Lanes": 2 * is_open, "Name": name, "Distance": distance}
                yield HEADINGS[self._heading(start, end)], cells | {"Speed": speed, "Time": time}

    def _lane_cells(self, node):
        if self.nodes[node][0] in (1, 2):
            return
        open_links = [ends for ends, (_, _, is_open) in self.links.items() if is_open]
        for start in (start for start, end in open_links if end == node):
            for to in (end for origin, end in open_links if origin == node and end != start):
                angle = (self._heading(node, to) - self._heading(start, node)) % 8
                turn = "T" if angle in (7, 0, 1) else "L" if angle < 4 else "R"
                column = HEADINGS[self._heading(start, node)] + turn
                lanes, volume = {"L": (1, 80), "T": (2, 600), "R": (0, 50)}[turn]
                cells = {"Up Node": start, "Dest Node": to, "Lanes": lanes, "Volume": volume + node, "Growth": 100}
                protected, _, permitted = self.movements.get(node, {}).get(column, "").partition("/")
                for row, phases in (("Phase", protected), ("PermPhase", permitted)):
                    cells |= {f"{row}{i}": phase for i, phase in enumerate(phases.split("+"), 1) if phase}
                yield column, cells | {"SatFlow": 1750 * lanes}

    def _plan_cells(self, node):
        if plan := self.plans.get(node):
            cells = {"Control Type": plan.control, "Cycle Length": plan.cycle, "Lock Timings": 0}
            cells |= {"Referenced To": plan.referenced_to, "Reference Phase": plan.reference}
            cells |= {"Offset": plan.offset, "Master": plan.master, "Yield": 0}
            yield "DATA", cells | {f"Node {i}": other for i, other in enumerate((node, *plan.also, 0))}

    def _phase_cells(self, node):
        plan = self.plans.get(node)
        for number, (place, start, split) in plan.phases().items() if plan else ():
            start += plan.start
            walk = 7 * (number % 2 == 0)
            times = {"Start": start, "Yield": start + split - 5, "Yield170": start + split - 5 - walk}
            cells = {"BRP": place, "MinGreen": 4, "MaxGreen": split - 5, "Yellow": 3.5, "AllRed": 1.5}
            cells |= {"MinSplit": plan.min_split.get(number, 10), "ActGreen": split - 5}
            cells |= {row: time % plan.cycle for row, time in {**times, "End": start + split}.items()}
            yield number, cells | {f"Local{row}": (time - plan.offset) % plan.cycle for row, time in times.items()}


def _cell(value):
    text = f"{round(value, 2):g}" if isinstance(value, float) else str(value)
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',"\n') else text


def main_street(metric=False):
    """Eastbound on a 100 s cycle: Oak 1, a bend 50, Elm 2, an unsignalised lane 60, Ash 3 and Fir 4."""
    town = Town(metric)
    town.node(90, -500, 0)
    town.signal(1, 0, 0, EIGHT_PHASE, Plan("1:15 2:40, 5:20 6:35 | 3:15 4:30, 7:12 8:33", start=90))
    town.node(50, 600, 0, kind=2)
    town.signal(2, 1000, 0, TWO_PHASE, Plan("2:60 | 4:40", start=25, reference=2, min_split={4: 28}))
    town.node(60, 1500, 0, kind=3)
    town.signal(
        3, 2200, 0, EIGHT_PHASE, Plan("2:44 1:16, 5:14 6:46 | 3:12 4:28, 7:12 8:28", 52.5, referenced_to=3)
    )
    town.signal(4, 3000, 0, TWO_PHASE, Plan("2:55 | 4:45", start=70, reference=2, referenced_to=1))
    town.node(91, 3500, 0)
    town.street("Main Street", 90, 1, 50, 2, 60, 3, 4, 91)
    town.street("Main Street", 50, 2, speed=20)
    for node, name in ((1, "Oak Road"), (2, "Elm Road"), (60, "Lane"), (3, "Ash Road"), (4, "Fir Road")):
        town.side_street(name, node)
    return town


def interchange():
    """Main Street with Elm and Ash as two ramps run by one controller, and Fir on half the cycle."""
    town = main_street()
    del town.plans[3]
    town.plans[2] = Plan("1:25 2:45, 5:30 6:40 | 4:30, 8:30", start=40, also=(3,), referenced_to=3)
    town.movements[2] = {"EBT": "6", "WBL": "8", "WBT": "6+8", "SBT": "5", "NBT": "5"}
    town.movements[3] = {"EBL": "4", "EBT": "2+4", "WBT": "2", "NBT": "1", "SBT": "1"}
    town.plans[4] = Plan("2:30 | 4:20", start=45, reference=2)
    return town


def grid():
    """Main Street, and North Street beside it, joined by Oak and Elm. Node 12 has a pedestrians' phase."""
    town = main_street()
    town.links = {ends: link for ends, link in town.links.items() if not {101, 102} & set(ends)}
    town.signal(11, 0, 900, TWO_PHASE, Plan("2:45 | 4:55", start=10, reference=4))
    town.signal(12, 1000, 900, TWO_PHASE, Plan("2:40 | 9:20 | 4:40", start=65, reference=2, min_split={9: 18}))
    for number, x, y in ((92, -500, 900), (93, 1500, 900), (101, 0, 1400), (102, 1000, 1400)):
        town.node(number, x, y)
    town.street("North Street", 92, 11, 12, 93)
    town.street("Oak Road", 1, 11, 101)
    town.street("Elm Road", 2, 12, 102)
    return town


def parsed(source):
    """A `Town`, text or bytes, as the product reads it."""
    text = source.text() if isinstance(source, Town) else source
    return parse_utdf(decode(text if isinstance(text, bytes) else text.encode(), "town.csv"), "town.csv")


def with_cell(text, section, row, node, column, value):
    """The text of a file with one cell changed."""
    lines = text.split("\n")
    start = lines.index(f"[{section}]")
    index = next(i for i in range(start, len(lines)) if lines[i].startswith(f"{row},{node},"))
    cells = lines[index].split(",")
    cells[lines[start + 2].split(",").index(column)] = str(value)
    lines[index] = ",".join(cells)
    return "\n".join(lines)
