"""Which PDFs a report has. A large network's is its summary and diagrams, with each artery's sheets apart."""

from dataclasses import dataclass, field

from maxband.report.extracts import extracts_in, under_notice
from maxband.report.pages.sizes import is_large_network
from maxband.report.pdf.pieces import pieced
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
    """Where a firm's templates mark no sheets that can be cut out, they stay in the one PDF."""
    page, choice = pieced(html), scenario.report.pdf
    if not is_large_network(scenario) or page.nested:
        return Printout(html)
    if choice == "whole" or not any({"controller-1", "sheets"} <= piece.tags for piece in page.pieces):
        return Printout(page.without("detail").html)
    notice = (
        f'<p class="notice"><b>The controller sheets are not in this PDF.</b> {_NOTICES[choice]} '
        "Any estimates of delay by intersection and by artery are in the HTML report.</p>"
    )
    arteries = [extract for extract in extracts_in(html) if extract.is_artery and choice == "by-artery"]
    return Printout(
        page.without("detail", "sheets", "whole").html.replace(_PLACE, notice),
        {own.file_name: under_notice(own, page.about(own.tag, "sheets"), html) for own in arteries},
    )
