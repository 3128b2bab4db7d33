"""Which PDFs a report has. A large network's is its summary and diagrams, with each artery's sheets apart."""

from dataclasses import dataclass, field

from maxband.report.extracts import NOTICE_PLACE, Extract, extracts_in, under_notice
from maxband.report.pages.sizes import is_large_network
from maxband.report.pdf.pieces import PiecedPage, pieced
from maxband.scenario.types import Scenario

_PLACE = "<!-- sheets' notice -->"
_NOTICES = {
    "by-artery": "They come with it as a PDF for each artery, under the artery's number and name.",
    "summary": "They are in the HTML report.",
}


@dataclass(frozen=True)
class Printout:
    """Pages of HTML, each for one PDF."""

    report: str
    sheets: dict[str, str] = field(default_factory=dict)
    """For each artery, by the name of its file."""


def printout_of(scenario: Scenario, html: str) -> Printout:
    if not is_large_network(scenario) or (page := pieced(html)).nested:
        return Printout(html)
    choice = scenario.report.pdf
    summary = page.without("detail", "sheets", "whole").html
    arteries = [extract for extract in extracts_in(html) if extract.is_artery]
    if choice == "whole" or not _can_be_cut(page, summary, arteries):
        return Printout(page.without("detail").html)
    notice = (
        f'<p class="notice"><b>The controller sheets are not in this PDF.</b> {_NOTICES[choice]} '
        "Any estimates of delay by intersection and by artery are in the HTML report.</p>"
    )
    sheets = (
        (own.file_name, under_notice(own, page.about(own.tag, "sheets"), html))
        for own in arteries
        if choice == "by-artery"
    )
    return Printout(summary.replace(_PLACE, notice), dict(sheets))


def _can_be_cut(page: PiecedPage, summary: str, arteries: list[Extract]) -> bool:
    """A firm's templates may lack some marks. No sheet and no notice is to be lost by that."""
    sheets = [piece.tags for piece in page.pieces if "sheets" in piece.tags and "lead" not in piece.tags]
    listed = {artery.tag for artery in arteries}
    has_places = _PLACE in summary and NOTICE_PLACE in summary
    points_to_sheets = 'href="#controller-1"' in summary
    return bool(sheets) and all(tags & listed for tags in sheets) and has_places and not points_to_sheets
