import io
import json
import os
import re
import subprocess
import sys
import time
from dataclasses import replace

from pypdf import PdfReader

from maxband import __version__
from maxband.findings.kinds import KINDS
from maxband.report import render_report
from maxband.report.pdf.engine import typeset
from tests.paths import CASES
from tests.report.reports import FEATURES, NAMES, TWO, pdf_pages, plan_of, rendered, street


def reader(source):
    return PdfReader(io.BytesIO(rendered(source).pdf))


def test_page_one_answers_the_reviewer():
    # Today the second green is 30 to 56 s, and the platoon arrives from 20 to 46 s: a band of 16 s.
    first = pdf_pages(rendered(TWO).pdf)[0]
    for words in [
        "Two signals",
        "60 s",
        "26.0 s",
        "43.3%",
        "100.0%",
        "+10.0 s",
        "Proved optimal",
        "Second Street",
    ]:
        assert words in first


def test_page_one_has_the_title_block_the_warnings_and_the_figures_of_the_json():
    report = rendered(FEATURES)
    first, document = pdf_pages(report.pdf)[0], json.loads(report.json)
    assert document["warnings"]
    bands = [f"{width:.1f} s" for width in document["settings"]["arteries"][0]["band_s"].values()]
    gravest = KINDS[document["findings"][0]["kind"]].title
    for words in ["City Transport Department", "Traffic Operations", "March 2027", *bands, gravest]:
        assert words.replace(" ", "") in first.replace(" ", "")


def test_every_page_has_its_number_the_version_and_the_hash():
    pages = pdf_pages(rendered(FEATURES).pdf)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert f"maxband {__version__} · scenario {plan_of(FEATURES).scenario.digest[:12]}" in page


def test_bookmarks():
    titles = [item.title for item in reader(FEATURES).outline if not isinstance(item, list)]
    assert titles[:3] == ["Summary", "Warnings and notes", "Controller settings"]
    assert {"Before and after", "Why this band", "Splitting into sections"} <= set(titles)


def test_paper_and_repeated_headers():
    letter = street([200] * 49, top="report: {paper: Letter}")
    assert [round(float(x)) for x in reader(TWO).pages[0].mediabox[2:]] == [595, 842]
    assert [round(float(x)) for x in reader(letter).pages[0].mediabox[2:]] == [612, 792]
    sheets = [page for page in pdf_pages(rendered(letter).pdf) if "Out green" in page]
    assert len(sheets) > 1
    assert all("Refers to" in page for page in sheets)


def test_markup_and_template_code_are_printed_as_written():
    # Without the scripts that DejaVu lacks: pypdf misreads a font in which a letter is missing.
    source = re.sub("[\u0900-\u9fff]", "x", NAMES.read_text(encoding="utf-8"))
    text = "".join(pdf_pages(rendered(source).pdf)).replace(" ", "")
    assert "הרצל" in text
    for written in ["<script>alert(1)</script>{{7*191}}&Söhne", "<imgsrc='logo.png'>", "{%raw%}", "=SUM(A1:A9)"]:
        assert written in text


def test_a_letter_that_no_font_has_is_a_warning():
    plan = plan_of(TWO)
    (warning,) = render_report(
        replace(plan, scenario=replace(plan.scenario, name="Odd \U000e0f00\u0378"))
    ).warnings
    assert "\u0378" in warning
    assert rendered(TWO).warnings == ()


DIGESTS = """
import hashlib, sys, time
import maxband
from maxband.report import render_report
clock = time.time
time.time = lambda: clock() + int(sys.argv[2])
report = render_report(maxband.solve(maxband.load(sys.argv[1])))
print(hashlib.sha256(report.pdf + (report.html + report.csv + report.json).encode()).hexdigest())
"""


def test_two_processes_on_different_days_make_the_same_bytes(tmp_path):
    def digests(seed, later, folder):
        command = [sys.executable, "-c", DIGESTS, CASES / "triangle.yaml", later]
        environment = {k: v for k, v in os.environ.items() if k != "SOURCE_DATE_EPOCH"} | {"PYTHONHASHSEED": seed}
        return subprocess.run(command, env=environment, cwd=folder, capture_output=True, check=True).stdout

    assert digests("1", "0", CASES) == digests("2", "200000", tmp_path) != b""


def test_the_bytes_repeat_where_fonttools_cuts_the_fonts_and_would_date_them(monkeypatch):
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None, raising=False)
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    first, clock = typeset("<p>Mill Lane"), time.time
    monkeypatch.setattr(time, "time", lambda: clock() + 200_000)
    assert typeset("<p>Mill Lane") == first
    assert "SOURCE_DATE_EPOCH" not in os.environ


WITHOUT_PANGO = """
import sys, cffi, maxband
from maxband.report import render_report
def missing(self, name, *flags):
    raise OSError(f"cannot load library {name}")
cffi.FFI.dlopen = missing
report = render_report(maxband.solve(maxband.load(sys.argv[1])))
print(report.pdf, report.pdf_missing, report.html, report.csv)
"""


def test_without_pango_there_is_advice_and_all_but_the_pdf():
    command = [sys.executable, "-X", "utf8", "-c", WITHOUT_PANGO, TWO]
    out = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    assert out.startswith("None no PDF")
    for words in ["apt install libpango", "brew install pango", "Windows", rendered(TWO).html, rendered(TWO).csv]:
        assert words in out
