"""How much of a page each drawing may take, in points. These sizes go with those in `report.css`.

Text is reckoned in the widest font that a report is likely to get, so that what should share a page does.
"""

import math
from collections.abc import Sequence

from maxband.plan.types import Plan, Status, Stop
from maxband.report.drawing.labels import line_count
from maxband.report.drawing.panels import WIDTH, Room
from maxband.report.pages.digest import Digest, notice_lines
from maxband.scenario.types import Artery, Scenario

HEIGHTS = {"A4": 742.0, "Letter": 692.0}
CAPTION = 48.0
"""A diagram's legend and caption."""
LEGEND = 12.0
"""The map's."""
HEADING = 30.0
INTRODUCTION = 95.0
"""What the controller settings say before their first artery."""
LEAST_DRAWING = 170.0
MOST_BANDS_ON_PAGE_ONE = 14


def bands_on_page_one(scenario: Scenario) -> int:
    """All of them, or else none: their table then follows the drawing. A plan for traffic has no such table."""
    count = sum(len(artery.directions) for artery in scenario.arteries)
    return count if count <= MOST_BANDS_ON_PAGE_ONE and not scenario.traffic else 0


def left_on_page_one(plan: Plan, digest: Digest, alerts: Sequence[str]) -> float:
    """The height that the title, the figures and the warnings leave for a drawing."""
    scenario, options = plan.scenario, plan.scenario.report
    fields = [text for text in (options.project, options.agency, options.prepared_by, options.date) if text]
    title = 21 * line_count(scenario.name, 19, WIDTH)
    title += 10 * max((line_count(text, 8, (WIDTH - 158) / len(fields) - 8) for text in fields), default=1)
    verdict = 11.1 * (3 + (plan.status == Status.PARTIAL) + (plan.stop != Stop.PROVED))
    verdict += 37 if plan.traffic_change else 15 if plan.traffic else 0
    lines = digest.lines
    notices = (26 + 10.8 * lines if lines else 0) + sum(26 + 10.8 * notice_lines(alert) for alert in alerts)
    table = 62 + 13.5 * bands_on_page_one(scenario) if bands_on_page_one(scenario) else 0
    return max(LEAST_DRAWING, HEIGHTS[options.paper] - 116 - title - verdict - notices - table - CAPTION)


def is_large_network(scenario: Scenario) -> bool:
    """Whether the map needs a page of its own, and the PDF must do without the detail."""
    return len(scenario.arteries) > 14


def main_streets_in(left: float) -> int:
    """How many rows of a large network's table fit on page one."""
    return int((left - 45) // 13.5)


def schematic_height(scenario: Scenario, left: float) -> float:
    """A small network's contents share page one, if that leaves the map enough."""
    if is_large_network(scenario):
        return _whole(scenario) - LEGEND
    count, left = len(scenario.arteries), left - LEGEND
    above_contents = left - HEADING - 13.5 * math.ceil((count + 12) / 2)
    return min(above_contents if above_contents >= 150 + 15 * count else left, 240.0 + 35 * count)


def room_in_text(scenario: Scenario, artery: Artery) -> Room:
    """For a diagram that stands wherever the text has got to."""
    return Room(_whole(scenario), _whole(scenario), min(400.0, 110.0 + 24 * len(artery.links)))


def room_among_arteries(scenario: Scenario, artery: Artery) -> Room:
    """For a large network's diagrams, which follow one another: two or three to a page, where their names fit."""
    half, third = (HEIGHTS[scenario.report.paper] / n - CAPTION - HEADING - 10 for n in (2, 3))
    most = half if len(artery.links) < 10 else _whole(scenario) - INTRODUCTION
    return Room(most, _whole(scenario), third if len(artery.links) < 4 else half)


def room_on_page_one(scenario: Scenario, artery: Artery, left: float) -> Room:
    return Room(left, _whole(scenario), min(left, _ample(artery)))


def room_above_sheet(scenario: Scenario, artery: Artery, first: bool) -> Room:
    """For a diagram that opens an artery's own pages: what its overview leaves of the last of them."""
    names = [line_count(signal.name, 7.6, 124) for signal in artery.signals]
    sheet = 100 + sum(4 + 9.4 * lines for lines in names)
    sheet += INTRODUCTION if first else 0
    rest, height = sheet + HEADING + CAPTION, HEIGHTS[scenario.report.paper]
    least = max(LEAST_DRAWING, 60.0 + 14 * len(artery.links))
    left = min(_whole(scenario), math.ceil((rest + least) / height) * height - rest)
    opening = _whole(scenario) - (INTRODUCTION if first else 0)
    return Room(left if rest + least <= height else opening, _whole(scenario), min(left, _ample(artery)))


def _whole(scenario: Scenario) -> float:
    return HEIGHTS[scenario.report.paper] - CAPTION - 2 * HEADING


def _ample(artery: Artery) -> float:
    return 160.0 + 70 * len(artery.links)
