"""The summary of a network, and what the PDF of a large one leaves to the HTML."""

from dataclasses import replace
from functools import cache

import pytest

from maxband.report import render_report
from maxband.report.pdf import engine
from tests.paths import ROOT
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
cache_parsed = cache(parsed)


@cache
def printed(choice="by-artery", templates=None, source=TOWN):
    """The HTML report, and the pages of its PDFs."""
    plan, pages = plan_of(source), []
    scenario = replace(plan.scenario, report=replace(plan.scenario.report, pdf=choice))

    def typeset(own):
        pages.extend(own)
        return [engine.Pdf(page.encode()) for page in own]

    report = render_report(replace(plan, scenario=scenario), templates=templates, typeset=typeset)
    assert [*report.sheets.values()] == [page.encode() for page in pages[1:]]
    return report, pages[0]


def sheets_in(html):
    return [text_of(sheet.find("h3")) for sheet in with_class(parsed(html), "controller")]


def test_streets_are_coloured_by_the_band_that_they_gain():
    # Today's bands are 25, 22 and 10 s, so the gains are 0, 5 and 25 points of the cycle.
    lines = with_class(parsed(html_of(network([20, 23, 35]))), "artery")
    assert sorted(line.get("data-grade") for line in lines) == ["0", "1", "2"]
    assert len({(line.get("stroke"), line.get("stroke-width")) for line in lines}) == 3


@pytest.mark.parametrize(
    ("heading", "in_summary", "in_whole"),
    [
        ("15. Street 15 (part)", True, True),
        ("Controller sheets", False, True),
        ("Index of controllers", False, True),
        ("Link by link", False, False),
        ("Before and after", False, False),
    ],
)
def test_the_html_has_all_and_the_contents_list_what_is_there(heading, in_summary, in_whole):
    pages = (printed()[0].html, printed()[1], printed("whole")[1])
    for root, expected in zip(map(cache_parsed, pages), (True, in_summary, in_whole), strict=True):
        assert (heading in map(text_of, root.iter("h2"))) == expected
        assert (heading in text_of(with_class(root, "contents")[0])) == expected


def test_each_artery_has_a_pdf_of_its_own_sheets_and_the_summary_says_so():
    report, summary = printed()
    found = {name: sheets_in(page.decode()) for name, page in report.sheets.items()}
    assert found == {f"artery-{k}-street-{k}-part.pdf": [f"A{k}", f"B{k}"] for k in range(1, 16)}
    assert sheets_in(summary) == [] and "as a PDF for each artery" in summary


def test_the_whole_has_every_sheet_in_one_pdf():
    report, whole = printed("whole")
    assert (len(sheets_in(whole)), report.sheets) == (30, {})
    assert "not in this PDF" not in whole


def test_the_summary_alone_points_to_the_html():
    report, summary = printed("summary")
    assert report.sheets == {} and "They are in the HTML report." in summary


@pytest.mark.parametrize(
    ("section", "mark"),
    [
        ("controller_sheets", " sheets -->"),
        ("settings", "<!-- extract "),
        ("settings", " whole -->"),
        ("summary", "<!-- sheets' notice"),
        ("summary", "<!-- extract's notice"),
    ],
)
def test_nothing_is_lost_to_a_firms_template_that_lacks_a_mark(tmp_path, section, mark):
    shipped = (ROOT / f"templates/sections/{section}.html").read_text(encoding="utf-8")
    (tmp_path / "sections").mkdir()
    unmarked = shipped.replace(mark, "<!-- " if mark.startswith("<") else " -->")
    (tmp_path / f"sections/{section}.html").write_text(unmarked, encoding="utf-8")
    report, page = printed(templates=tmp_path)
    assert (page.count('<section class="controller"'), report.sheets) == (30, {})


def test_a_meeting_has_its_sheet_and_its_findings_of_safety_on_both_arteries():
    text = TOWN.replace("name: B1,", "name: B1, id: X,").replace("name: A2,", "name: B1, id: X,")
    text += "imported: [{kind: no-yellow, place: B1 on Street 1 (part), detail: look at the meeting.}]"
    report, _ = printed(source=text.replace("id: X, current: {offset: 0}", "id: X"))
    pages = [page.decode() for page in report.sheets.values()][:3]
    assert [any(name.startswith("C1") for name in sheets_in(page)) for page in pages] == [True, True, False]
    assert ['<b class="bad">Safety.' in page for page in pages] == [True, True, False]


def test_delay_by_intersection_and_by_artery_is_only_in_the_whole():
    counted = TOWN.replace("all_red: 2}", "all_red: 2, volumes: {outbound: {through: 300}}}")
    for choice, expected in (("by-artery", False), ("whole", True)):
        page = printed(choice, source=counted)[1]
        assert ["Highest v/c" in page, "Along the arteries" in page, "Who loses" in page] == [expected] * 2 + [
            True
        ]


def test_two_pages_of_summary_come_before_the_contents():
    first, second, third, *_ = pdf_pages(engine.typeset(printed()[1].partition("Bands by artery</h2>")[0]).content)
    assert "Mean band" in first and "longest" in first
    assert "What changes where" in second
    assert "Contents" in third and "15. Street 15" in third
