"""The summary of a network, and what the PDF of a large one leaves to the HTML."""

from functools import cache

import pytest

from maxband.report import render_report
from maxband.report.pdf import engine
from tests.report.reports import html_of, parsed, pdf_pages, plan_of, text_of, with_class


def network(offsets):
    """One-way streets of two signals, 20 s apart, with 25 s of green in 60 s. Each has today's second offset."""
    streets = (
        f"- {{name: Street {k} (part), one_way: true, signals: [{{name: A{k}, current: {{offset: 0}}}},"
        f" {{name: B{k}, distance: 200, current: {{offset: {offset}}}}}]}}\n"
        for k, offset in enumerate(offsets, 1)
    )
    defaults = "{speed: 36, speed_tolerance: 0, green: 50%, yellow: 3, all_red: 2}"
    head = f"maxband: 1\nname: Town\nunits: metric\ncycle: 60\ndefaults: {defaults}\narteries:\n"
    return head + "".join(streets)


TOWN = network([20] * 14 + [35])


@cache
def printed():
    pages = []
    html = render_report(plan_of(TOWN), typeset=lambda page: pages.append(page) or engine.Pdf(None)).html
    return pages[0], html


def test_streets_are_coloured_by_the_band_that_they_gain():
    # Today's bands are 25, 22 and 10 s, so the gains are 0, 5 and 25 points of the cycle.
    lines = with_class(parsed(html_of(network([20, 23, 35]))), "artery")
    assert sorted(line.get("data-grade") for line in lines) == ["0", "1", "2"]
    assert len({(line.get("stroke"), line.get("stroke-width")) for line in lines}) == 3


@pytest.mark.parametrize(
    ("heading", "in_pdf"),
    [
        ("Controller sheets", True),
        ("Index of controllers", True),
        ("Link by link", False),
        ("Before and after", False),
    ],
)
def test_the_html_has_all_and_the_contents_list_what_is_there(heading, in_pdf):
    for page, expected in zip(printed(), (in_pdf, True), strict=True):
        root = parsed(page)
        assert (heading in map(text_of, root.iter("h2"))) == expected
        assert (heading in text_of(with_class(root, "contents")[0])) == expected


def test_the_pdf_has_every_controller():
    assert len(with_class(parsed(printed()[0]), "controller")) == 30


def test_two_pages_of_summary_come_before_the_contents():
    first, second, third, *_ = pdf_pages(engine.typeset(printed()[0].partition("Bands by artery</h2>")[0]).content)
    assert "Mean band" in first and "longest" in first
    assert "What changes where" in second
    assert "Contents" in third and "15. Street 15" in third
