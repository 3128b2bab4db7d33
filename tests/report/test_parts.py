"""A report that is typeset in parts reads as one."""

import io
import os
import re
import subprocess
import sys
from functools import cache

import pytest
from pypdf import PdfReader

from maxband.report import render_report
from maxband.report.pdf import parts
from maxband.report.pdf.binding import typeset_part
from maxband.report.pdf.pieces import pieced
from maxband.report.pdf.typesetters import typesetters
from tests.paths import CASES
from tests.report.reports import TWO, html_of, pdf_pages, plan_of, with_poppler

TRIANGLE = CASES / "triangle.yaml"


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(parts, "LARGE", 10)
    monkeypatch.setattr(parts, "MOST_WEIGHT", 300)


@cache
def in_parts(threads):
    assert len(parts.parts_of(pieced(html_of(TRIANGLE)))) > 3
    return render_report(plan_of(TRIANGLE), threads=threads)


def test_the_bytes_are_the_same_on_any_number_of_cores(small_parts):
    assert in_parts(1) == in_parts(2)


def test_pages_are_numbered_through_and_keep_their_running_heads(small_parts):
    pages = pdf_pages(in_parts(1).pdf)
    for number, page in enumerate(pages, 1):
        assert re.findall(r"Page \d+ of \d+", page) == [f"Page {number} of {len(pages)}"]
        assert number == 1 or re.search(r"triangle \S.{2,45} maxband [\d.]+ · scenario", page)
    assert sum("Checked by" in page for page in pages) == 1


@with_poppler
def test_the_contents_and_bookmarks_lead_to_the_headings(small_parts):
    reader, pages = PdfReader(io.BytesIO(in_parts(1).pdf)), pdf_pages(in_parts(1).pdf)
    marks = {o.title: reader.get_destination_page_number(o) for o in reader.outline if not isinstance(o, list)}
    assert all(title in pages[page] for title, page in marks.items() if title != "Summary")
    listed = list(marks)[list(marks).index("Contents") + 1 :]
    assert "Controller sheets" in listed
    laid_out = subprocess.run(["pdftotext", "-layout", "-", "-"], input=in_parts(1).pdf, capture_output=True)
    for title in listed:
        assert re.search(rf"{re.escape(title)} +{marks[title] + 1}\b", laid_out.stdout.decode())
    first_artery = next(marks[title] + 1 for title in listed if title.startswith("1. "))
    assert re.search(rf"· scenario \w+ {first_artery} ", pages[0]), "a number is printed once"
    targets = {link.get_object()["/Dest"] for page in reader.pages for link in page.annotations or ()}
    assert {"controllers", "artery-3"} <= targets <= set(reader.named_destinations)


@pytest.mark.parametrize(
    ("old", "new", "whole"),
    [
        ("</head>", "<style>h2 { color: red } @page { margin-top: 60pt }</style></head>", False),
        ("</head>", "<style>@page { @bottom-center { content: counter(page) } }</style></head>", True),
        ("</head>", "<style>h2::before { content: counter(section) }</style></head>", True),
        ("<header>", '<div class="house"><header>', True),
        ("<header>", "<header>counter(page) position: fixed", False),
    ],
)
def test_a_firms_look_that_spans_pages_is_typeset_whole(small_parts, old, new, whole):
    assert (len(parts.parts_of(pieced(html_of(TRIANGLE).replace(old, new)))) == 1) == whole


def test_a_style_in_a_firms_section_reaches_every_part(small_parts):
    html = html_of(TRIANGLE).replace("<header>", "<style>h2 { color: teal }</style><header>")
    assert all("teal" in part for part in parts.parts_of(pieced(html)))


def test_a_firms_css_cannot_hide_the_mark_by_which_parts_are_bound():
    page = "<style>div:empty { display: none } @page { margin: 30px 40px }</style><p>Mill Lane"
    assert typeset_part(page, first=True).leaves[0].origin == (40, 30)


def test_an_ordinary_report_is_typeset_whole():
    assert len(parts.parts_of(pieced(html_of(TRIANGLE)))) == 1


def test_the_work_of_a_process_that_died_is_done_again(monkeypatch):
    monkeypatch.setattr("maxband.report.pdf.typesetters.available_cores", lambda: 2)
    monkeypatch.setattr("maxband.workers._START", "raise SystemExit(3)")
    with typesetters(2, standing_by=True) as typeset:
        assert [pdf_pages(pdf.content) for pdf in typeset(["<p>Mill Lane", "<p>Quay"])] == [
            ["Mill Lane"],
            ["Quay"],
        ]


UNGUARDED = """
import sys, maxband
from maxband.report.pdf import parts
parts.LARGE = 10
print("started")
maxband.render(maxband.solve(maxband.load(sys.argv[1])), "out")
"""


def test_a_script_without_a_main_guard_runs_once_and_leaves_nothing(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    (tmp_path / "scratch").mkdir()
    environment = os.environ | {"TMPDIR": str(tmp_path / "scratch")}
    run = subprocess.run([sys.executable, "script.py", TWO], cwd=tmp_path, env=environment, capture_output=True)
    assert (run.stdout.split(), run.stderr) == ([b"started"], b"")
    assert (tmp_path / "out" / "two.pdf").is_file()
    assert list((tmp_path / "scratch").iterdir()) == []
