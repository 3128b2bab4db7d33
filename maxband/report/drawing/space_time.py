"""The space-time diagram: time runs to the right, and distance up the page from the first signal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise
from typing import TYPE_CHECKING

from maxband.report.drawing.bands import BandEdge, Point, band_edges, link_band_edges, repeats
from maxband.report.drawing.labels import line_count, spread, text_width
from maxband.report.drawing.panels import CLEAR_GAP, WIDTH, Room, cut
from maxband.report.drawing.windows import showings
from maxband.report.figures import ticks
from maxband.scenario.directions import Direction, opposite
from maxband.scenario.types import Artery
from maxband.timing.types import Measured
from maxband.timing.windows import Window, spells

if TYPE_CHECKING:
    from maxband.simulation.types import Trajectory
    from maxband.traffic.types import TrafficEstimate

NAME_SIZE, NAME_LINE = 7.5, 8.6
WIDEST_NAME = 140.0
DISTANCE_COLUMN, LINK_COLUMN, LEADER = 30.0, 22.0, 16.0
LINK_LINE = 7.5
LANE = 2.3
OVERRUN = 17.0
"""How far the plot runs on past the first and last signals. The bands' labels stand there."""
HEAD, FOOT = 4.0, 24.0
_LEAST_EARLY = 0.5
"""Seconds of early return that are worth drawing."""
MARGINS = HEAD + FOOT + 2 * OVERRUN

Stretch = tuple[float, float]
"""An x and a width."""


@dataclass(frozen=True)
class Lane:
    """What one direction sees at one signal. Outbound lies above the signal's line, inbound below."""

    direction: Direction
    y: float
    height: float
    yellows: list[Stretch]
    reds: list[Stretch]
    """All-red included."""
    lefts: list[Stretch]
    """The part of the red in which the oncoming arrow runs."""
    early: list[Stretch] = field(default_factory=list)
    """The part of the red in which an actuated controller has, on average, returned to green."""


@dataclass(frozen=True)
class Row:
    index: int
    position: float
    y: float
    label_y: float
    label_height: float
    lanes: list[Lane]


@dataclass(frozen=True)
class LinkLabel:
    index: int
    y: float
    label_y: float


@dataclass(frozen=True)
class Band:
    direction: Direction
    outlines: list[list[Point]]
    label: Point | None
    link_outlines: list[list[Point]]
    """Where no band gets through: each link's own, which show where the progression breaks."""


@dataclass(frozen=True)
class Panel:
    height: float
    name_width: float
    left: float
    right: float
    top: float
    bottom: float
    span: float
    """Seconds from the left edge to the right."""
    rows: list[Row]
    links: list[LinkLabel]
    link_columns: list[float]
    bands: list[Band]
    traces: dict[Direction, list[list[Point]]]
    ticks: list[tuple[float, float]]
    """The x and the time of each."""
    cycle_starts: list[float]


@dataclass(frozen=True)
class _Frame:
    """From seconds and metres to points."""

    left: float
    right: float
    span: float
    zero: float
    scale: float

    def x(self, time: float) -> float:
        return self.left + time / self.span * (self.right - self.left)

    def y(self, position: float) -> float:
        return self.zero - position * self.scale

    def points(self, line: Sequence[Point]) -> list[Point]:
        return [point for point, _ in groupby((round(self.x(t), 2), round(self.y(p), 2)) for t, p in line)]

    def stretches(self, window: Window | None, period: float) -> list[Stretch]:
        shown = showings(window, period, self.span) if window else []
        return [(self.x(start), self.x(end) - self.x(start)) for start, end in shown]


class SpaceTime:
    """One artery under one timing."""

    def __init__(
        self,
        artery: Artery,
        index: int,
        measured: Measured,
        traces: Sequence[Trajectory] = (),
        traffic: TrafficEstimate | None = None,
    ) -> None:
        self._running = traffic.phases if traffic else {}
        self._artery, self._traces = artery, [trace for trace in traces if trace.artery == index]
        self._cycle = measured.timing.cycle
        self._timing, self._bands = measured.timing.arteries[index], measured.arteries[index]
        self._links = artery.links
        self._positions = [0.0, *accumulate(link.distance.outbound for link in artery.links)]
        names = [signal.name for signal in artery.signals]
        self._name_width = min(WIDEST_NAME, max(text_width(name, NAME_SIZE) for name in names) + 1)
        lines = [line_count(name, NAME_SIZE, self._name_width) for name in names]
        # A name of several lines needs more air, to be told from its neighbours.
        self._labels = [NAME_LINE * count + (0.6 if count == 1 else 4.0) for count in lines]

    def panels(self, room: Room, span: float | None = None) -> list[Panel]:
        """`room` is for the whole drawing, its axis included. `span` is its seconds, or else a few cycles."""
        inner = Room(room.first - MARGINS, room.later - MARGINS, room.wanted - MARGINS)
        scale, parts = cut(self._positions, self._labels, inner)
        return [self._panel(signals, scale, span) for signals in parts]

    def _panel(self, signals: range, scale: float, span: float | None) -> Panel:
        columns = len(self._artery.directions) * (2 if self._bands.variable else 1)
        left, right = self._name_width + DISTANCE_COLUMN + LEADER, WIDTH - columns * LINK_COLUMN - LEADER + 4
        length = (self._positions[signals[-1]] - self._positions[signals[0]]) * scale
        height = max(length, sum(self._labels[i] for i in signals) - 10) + 2 * OVERRUN
        bottom = HEAD + height
        journey = sum(times.outbound for times in self._timing.travel_times)
        cycles = round(span / self._cycle) if span else 3 if journey > 1.5 * self._cycle else 2
        zero = bottom - (height - length) / 2 + self._positions[signals[0]] * scale
        frame = _Frame(left, right, span or cycles * self._cycle, zero, scale)
        rows = self._rows(frame, signals, bottom)
        return Panel(
            height=bottom + FOOT,
            name_width=self._name_width,
            left=left,
            right=right,
            top=HEAD,
            bottom=bottom,
            span=frame.span,
            rows=rows,
            links=_link_labels(rows, bottom),
            link_columns=[WIDTH - k * LINK_COLUMN for k in reversed(range(columns))],
            bands=[self._band(frame, d, signals, (height - length) / 2) for d in self._artery.directions],
            traces={d: self._traces_along(frame, d, signals) for d in self._artery.directions},
            ticks=[(frame.x(time), time) for time in ticks(0, frame.span, 11)],
            cycle_starts=[frame.x(k * self._cycle) for k in range(1, cycles)],
        )

    def _rows(self, frame: _Frame, signals: range, bottom: float) -> list[Row]:
        downwards = signals[::-1]
        ys = [frame.y(self._positions[i]) for i in downwards]
        label_ys = spread(ys, [self._labels[i] for i in downwards], HEAD + 8, bottom - 8)
        gaps = [CLEAR_GAP, *(b - a for a, b in pairwise(ys)), CLEAR_GAP]
        rows = []
        for k, i in enumerate(downwards):
            lane = max(1.0, LANE * min(CLEAR_GAP, gaps[k], gaps[k + 1]) / CLEAR_GAP)
            lanes = [self._lane(frame, i, d, ys[k], lane) for d in self._artery.directions]
            rows.append(Row(i, self._positions[i], ys[k], label_ys[k], self._labels[i], lanes))
        return rows[::-1]

    def _lane(self, frame: _Frame, index: int, direction: Direction, y: float, height: float) -> Lane:
        timing = self._timing.signals[index]
        top, period = y - height if direction == "outbound" else y, timing.period
        if timing.never_red(direction):
            return Lane(direction, top, height, [], [], [])
        own, yellows, reds, early = timing.controller, [], [], []
        splits = spells(timing.signal.band_phases(direction), own.phases, period)
        greens = timing.greens[direction]
        for split, green in zip(splits, greens, strict=True):
            until_next = ((other.start - green.start) % period or period for other in greens)
            gap = min(until_next) - green.length
            yellow = Window(green.end, min(own.controller.phase[split.last].yellow, gap))
            yellows += frame.stretches(yellow, period)
            reds += frame.stretches(Window(yellow.end, gap - yellow.length), period)
            if running := self._running.get(own.controller.number):
                red = min((green.start - other.window.end) % period for other in splits)
                seconds = min(running[split.first].early, red)
                early += (
                    frame.stretches(Window(green.start - seconds, seconds), period)
                    if seconds >= _LEAST_EARLY
                    else []
                )
        # An arrow in another ring, as at a diamond, need not stop this direction for all of its time.
        arrows = [
            s for w in own.splits(timing.signal.arrows[opposite(direction)]) for s in frame.stretches(w, period)
        ]
        shared = ((max(x, at), min(x + width, at + length)) for x, width in arrows for at, length in reds)
        return Lane(direction, top, height, yellows, reds, [(a, b - a) for a, b in shared if b - a > 0.01], early)

    def _band(self, frame: _Frame, direction: Direction, signals: range, overrun: float) -> Band:
        edges = band_edges(
            self._links,
            self._timing,
            self._bands,
            direction,
            self._cycle,
            self._positions,
            signals,
            overrun / frame.scale,
        )
        outlines = [frame.points(outline) for outline in repeats(edges, self._cycle, frame.span)]
        label = self._label(frame, edges[-2], edges[-1]) if edges and not self._bands.variable else None
        links = (
            ()
            if edges
            else link_band_edges(self._links, self._timing, self._bands, direction, self._positions, signals)
        )
        pieces = [frame.points(outline) for link in links for outline in repeats(link, self._cycle, frame.span)]
        return Band(direction, outlines, label, pieces)

    def _label(self, frame: _Frame, last: BandEdge, beyond: BandEdge) -> Point:
        """On the band, just past the last signal that it meets, as near the middle of the plot as it comes."""
        share = 0.58 * OVERRUN / abs(frame.y(beyond.position) - frame.y(last.position))
        time = (last.front + last.back) / 2 + share * (beyond.front - last.front)
        time += self._cycle * round((frame.span / 2 - time) / self._cycle)
        return frame.x(time), frame.y(last.position + share * (beyond.position - last.position))

    def _traces_along(self, frame: _Frame, direction: Direction, signals: range) -> list[list[Point]]:
        reach = OVERRUN / frame.scale
        low, high = self._positions[signals[0]] - reach, self._positions[signals[-1]] + reach

        def shows(a: Point, b: Point) -> bool:
            return a[0] <= frame.span and b[0] >= 0 and min(a[1], b[1]) <= high and max(a[1], b[1]) >= low

        lines = []
        for trace in (trace for trace in self._traces if trace.direction == direction):
            if steps := [step for step in pairwise(trace.points) if shows(*step)]:
                lines.append(frame.points([steps[0][0], *(end for _, end in steps)]))
        return lines


def _link_labels(rows: Sequence[Row], bottom: float) -> list[LinkLabel]:
    pairs = list(pairwise(rows))[::-1]
    ys = [(a.y + b.y) / 2 for a, b in pairs]
    label_ys = spread(ys, [LINK_LINE] * len(ys), HEAD + OVERRUN + 1, bottom)
    return [LinkLabel(a.index, y, label_y) for (a, _), y, label_y in zip(pairs, ys, label_ys, strict=True)]
