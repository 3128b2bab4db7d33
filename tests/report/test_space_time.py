"""The diagrams as they are drawn: these tests read the SVG, and know nothing of the code behind it."""

import re
from dataclasses import replace
from itertools import accumulate, pairwise

import pytest

from tests.paths import CASES, EXAMPLES
from tests.report.reports import FEATURES, TWO, html_of, parsed, plan_of, street, text_of, with_class

SLACK = 0.03
"""Points. Coordinates are written with two decimals."""
NAMES = ["clearances", "fixed-sequence", "never-red", "patterns-free", "queue-jog", "queue-strict", "triangle"]
NAMES += ["no-two-way-band", "grid-one-way", "real-grand-avenue"]
SIXTY = street([120 + 70 * (i % 5) for i in range(59)])
SOURCES = [*(CASES / f"{name}.yaml" for name in NAMES), FEATURES, EXAMPLES / "variable-bands.yaml", SIXTY]
each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda source: getattr(source, "stem", "sixty"))


class Drawn:
    def __init__(self, svg):
        self.svg = svg
        self.timing, artery, _ = svg.get("id").split("-")
        self.artery = int(artery) - 1
        self.left, self.right = float(svg.get("data-left")), float(svg.get("data-right"))
        self.per_second = (self.right - self.left) / float(svg.get("data-seconds"))
        self.signals = {int(group.get("data-signal")): group for group in with_class(svg, "signal")}

    def y(self, signal):
        return float(self.signals[signal].get("data-y"))

    def reds(self, signal, direction):
        rects = [rect for rect in self.signals[signal] if rect.get("data-direction") == direction]
        return [(float(r.get("x")), float(r.get("x")) + float(r.get("width"))) for r in rects]

    def yellows(self, signal, direction):
        boxes = re.findall(r"M([\d.]+) ([\d.]+)h([\d.]+)v([\d.]+)", with_class(self.svg, "yellow")[0].get("d"))
        edges = [(float(x), float(w), float(y) + float(h) * (direction == "outbound")) for x, y, w, h in boxes]
        return [(x, x + width) for x, width, y in edges if abs(y - self.y(signal)) < SLACK]

    def bands(self, direction):
        shapes = [shape for shape in with_class(self.svg, "band") if shape.get("data-direction") == direction]
        return [[tuple(map(float, point.split(","))) for point in s.get("points").split()] for s in shapes]

    def crossing(self, band, signal, direction, leaving=True):
        """The x of a band's two edges where it leaves a signal, or arrives at it."""
        upwards = (direction == "outbound") == leaving
        y = self.y(signal)
        sides = [*pairwise([*band, band[0]]), *pairwise([band[0], *band[::-1]])]
        xs = [a[0] for a, b in sides if abs(a[1] - y) < SLACK and (b[1] < a[1] if upwards else b[1] > a[1])]
        return min(xs), max(xs)

    def overlaps(self):
        return [
            (signal, direction)
            for direction in ("outbound", "inbound")
            for band in self.bands(direction)
            for signal in self.signals
            for front, back in [self.crossing(band, signal, direction)]
            for start, end in self.reds(signal, direction) + self.yellows(signal, direction)
            if min(back, end) - max(front, start) > SLACK
        ]


def drawn(html):
    return [Drawn(svg) for svg in with_class(parsed(html), "space-time")]


@each_source
def test_no_band_leaves_a_signal_on_yellow_or_red(source):
    diagrams = drawn(html_of(source))
    assert any(diagram.bands("outbound") or diagram.bands("inbound") for diagram in diagrams)
    assert [diagram.overlaps() for diagram in diagrams] == [[]] * len(diagrams)


@pytest.mark.parametrize("seconds", [-1, 1])
def test_a_band_drawn_a_second_out_would_be_caught(seconds):
    plan = plan_of(TWO)
    bands = plan.settings.arteries[0]
    band = replace(bands.through.outbound, start=bands.through.outbound.start + seconds)
    moved = replace(plan.settings, arteries=(replace(bands, through=replace(bands.through, outbound=band)),))
    assert drawn(html_of(TWO, replace(plan, settings=moved)))[0].overlaps()


@each_source
def test_bands_have_the_plans_widths_and_travel_times(source):
    document = plan_of(source).to_dict()
    for diagram in drawn(html_of(source)):
        artery = document["current" if diagram.timing == "today" else "settings"]["arteries"][diagram.artery]
        for direction in ("outbound", "inbound"):
            widths = [link.get("variable_band_s", artery["band_s"])[direction] for link in artery["links"]]
            assert bool(diagram.bands(direction)) == any(widths)
            for band in diagram.bands(direction):
                for ends in pairwise(diagram.signals):
                    start, end = ends if direction == "outbound" else ends[::-1]
                    front, back = diagram.crossing(band, start, direction)
                    arrival, _ = diagram.crossing(band, end, direction, leaving=False)
                    travel = artery["links"][ends[0]]["travel_time_s"][direction]
                    assert (back - front) / diagram.per_second == pytest.approx(widths[ends[0]], abs=0.05)
                    assert (arrival - front) / diagram.per_second == pytest.approx(travel, abs=0.05)


def in_seconds(diagram, stretches):
    return [tuple(round((x - diagram.left) / diagram.per_second, 1) for x in ends) for ends in stretches]


def test_reds_of_the_street_worked_by_hand_and_one_that_wraps_is_at_both_ends():
    settings, today = drawn(html_of(TWO))
    assert in_seconds(settings, settings.reds(0, "outbound")) == [(29, 60), (89, 120)]
    assert in_seconds(settings, settings.reds(1, "outbound")) == [(0, 20), (49, 80), (109, 120)]
    assert in_seconds(settings, settings.yellows(1, "outbound")) == [(46, 49), (106, 109)]
    assert in_seconds(today, today.reds(1, "outbound")) == [(0, 30), (59, 90), (119, 120)]
    assert settings.reds(0, "inbound") == []
    assert [text_of(label) for label in with_class(settings.svg, "band-width")] == ["Out 26.0 s"]


def test_half_cycle_never_red_and_queue_jog():
    diagram = drawn(html_of(FEATURES))[0]
    starts = [start for start, _ in in_seconds(diagram, diagram.reds(1, "outbound")) if start > 0]
    assert {round(b - a, 1) for a, b in pairwise(starts)} == {50}
    assert diagram.reds(4, "outbound") == []
    assert diagram.reds(4, "inbound")
    band = diagram.bands("outbound")[0]
    arrives, leaves = (diagram.crossing(band, 2, "outbound", leaving)[0] for leaving in (False, True))
    assert (arrives - leaves) / diagram.per_second == pytest.approx(4, abs=0.05)


def test_sixty_signals_take_several_panels_to_one_scale():
    panels = drawn(html_of(SIXTY))
    positions = [0, *accumulate(120 + 70 * (i % 5) for i in range(59))]
    links = [(panel, a, b) for panel in panels for a, b in pairwise(panel.signals)]
    assert len(panels) > 1
    assert [a for _, a, _ in links] == list(range(59))
    scales = [(panel.y(a) - panel.y(b)) / (positions[b] - positions[a]) for panel, a, b in links]
    assert scales == pytest.approx([scales[0]] * 59, rel=0.005)


def test_with_no_band_through_each_links_own_band_is_drawn():
    settings, today = drawn(html_of(FEATURES))
    assert with_class(settings.svg, "link-bands") == []
    outline = with_class(today.svg, "link-bands")[0].get("d").split("z")[0][1:]
    xs = [float(point.split(",")[0]) for point in outline.split()]
    expected = plan_of(FEATURES).to_dict()["current"]["arteries"][0]["links"][0]["band_s"]["outbound"]
    assert (xs[-1] - xs[0]) / today.per_second == pytest.approx(expected, abs=0.05)
