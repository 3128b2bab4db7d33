"""A report that is typeset in parts reads as one."""

import io
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import pytest
from pypdf import PdfReader

from maxband.report import render_report
from maxband.report.pdf import engine, parts
from maxband.report.pdf.pieces import pieced
from maxband.report.pdf.tabbing import tabbed
from maxband.report.pdf.typesetters import typesetters
from tests.build.test_whole_command import has_ended, wait_until
from tests.paths import CASES
from tests.report.reports import TWO, html_of, pdf_pages, plan_of

TRIANGLE = CASES / "triangle.yaml"
with_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, of poppler-utils")


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(parts, "LEAST_WEIGHT", 10)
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


@with_poppler
def test_a_tabbed_figure_ends_under_the_end_of_its_heading():
    def right_edges(html):
        command = ["pdftotext", "-bbox", "-", "-"]
        boxes = subprocess.run(command, input=engine.typeset(html).content, capture_output=True).stdout.decode()
        return {word: float(x) for x, word in re.findall(r'xMax="([\d.]+)"[^>]*>([^<]+)<', boxes)}

    figures = ["7", "104.25", "–", "38.5", "111", "3.5"]
    heads = "".join(f'<th class="figure">{letter}</th>' for letter in "abcdef")
    cells = "".join(f"<td>{figure}</td>" for figure in figures)
    html = (
        pieced(html_of(TWO)).head
        + f'<table class="phases"><tr><th></th>{heads}</tr><tr><td class="text">x</td>{cells}</tr></table>'
    )
    assert tabbed(html).count("<td") == 2
    edges = right_edges(tabbed(html))
    assert [edges[figure] for figure in figures] == pytest.approx([edges[head] for head in "abcdef"], abs=1)


def test_the_work_of_a_process_that_died_is_done_again():
    with typesetters(2, standing_by=True) as typeset:
        for other in typeset.__self__.others:
            other.kill()
        assert pdf_pages(typeset("<p>Mill Lane").content) == ["Mill Lane"]


UNGUARDED = """
import sys, maxband
from maxband.report import parts
parts.LEAST_WEIGHT = 10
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


KILLED = """
import os, signal
from maxband.report import typesetters
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell has its background jobs ignore it.
typesetters.available_cores = lambda: 2
with typesetters.typesetters(2, standing_by=True) as typeset:
    typeset("<p>.")
    print(len(os.listdir(os.environ["TMPDIR"])), flush=True)
    typeset("<p>Mill Lane" * 1_000_000)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_the_other_process_ends_in_mid_job_when_its_parent_is_stopped(tmp_path, how):
    options = {
        "env": os.environ | {"TMPDIR": str(tmp_path)},
        "stdout": subprocess.PIPE,
        "stderr": subprocess.DEVNULL,
    }
    with subprocess.Popen([sys.executable, "-c", KILLED], **options) as parent:
        assert parent.stdout.readline() == b"1\n"
        (other,) = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
        time.sleep(0.5)
        parent.send_signal(how)
    wait_until(lambda: has_ended(other))
    assert list(tmp_path.iterdir()) == []
