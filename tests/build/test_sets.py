"""A set of plans in one PDF, and the index while a build is under way."""

from pathlib import Path
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

import maxband.report
from maxband.build import run, sets
from maxband.report import plan_set
from maxband.report.pdf import engine
from tests.build import repository
from tests.build.repository import BROKEN, STREET, band, write
from tests.report.reports import pdf_pages
from tests.schedule import counted_street

IN_SET = STREET + "report: {{set: Main <b>Street, cycle_scan: false}}\n"
JOINED, STALE = Path("reports/main-b-street.set.pdf"), Path("reports/main-b-street.set.stale.pdf")


@pytest.mark.skipif(bool(engine.why_missing()), reason="needs Pango")
def test_the_life_of_a_set():
    def build():
        return repository.maxband("build", "scenarios", "--jobs", "1")

    write("scenarios/am.yaml", IN_SET)
    write("scenarios/pm.yaml", IN_SET, name="Evening", green=40)
    assert f"2 plans -> {JOINED}" in build().stderr
    joined, am, pm = (PdfReader(path) for path in (JOINED, "reports/am.pdf", "reports/pm.pdf"))
    front, sheets, *rest = (" ".join(page.extract_text().split()) for page in joined.pages)
    assert rest == [" ".join(page.extract_text().split()) for page in (*am.pages, *pm.pages)]
    assert "Main <b>Street" in front and "design speeds 25 / 25 35 / 35" in front
    assert f"PDF page 3 {3 + len(am.pages)}" in front and "Every plan at each controller" in sheets
    assert len(joined.named_destinations) == len(am.named_destinations) + len(pm.named_destinations) > 0
    assert JOINED.name in Path("reports/index.html").read_text(encoding="utf-8")

    first = JOINED.read_bytes()
    assert "plans ->" not in build().stderr
    write("scenarios/pm.yaml", BROKEN)
    assert build().exit_code == 2
    assert STALE.is_file() and not JOINED.exists()
    assert JOINED.name not in Path("reports/index.html").read_text(encoding="utf-8")
    write("scenarios/pm.yaml", IN_SET, name="Evening", green=40)
    build()
    assert JOINED.read_bytes() == first and not STALE.exists()

    Path("scenarios/pm.yaml").unlink()
    write("scenarios/am.yaml")
    build()
    assert not list(Path("reports").glob("*.set*"))


def test_without_pango_a_set_has_its_workbook(build):
    build.pango_missing = "Pango is missing."
    workbook = JOINED.with_suffix(".xlsx")
    write("scenarios/am.yaml", IN_SET)
    write("scenarios/pm.yaml", IN_SET, name="Evening", green=40)
    build()
    first, index = workbook.read_bytes(), Path("reports/index.html").read_text(encoding="utf-8")
    assert workbook.name in index and JOINED.name not in index
    assert "plans ->" not in build().stderr
    write("scenarios/pm.yaml", BROKEN)
    build(status=2)
    assert [own.name for own in Path("reports").glob("*.set*")] == [STALE.with_suffix(".xlsx").name]
    write("scenarios/pm.yaml", IN_SET, name="Evening", green=40)
    build()
    assert list(Path("reports").glob("*.set*")) == [workbook] and workbook.read_bytes() == first
    assert {own.date_time for own in ZipFile(workbook).infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_a_plan_from_another_version_keeps_its_set_stale(build, monkeypatch):
    build.pango_missing = "Pango is missing."
    write("scenarios/am.yaml", IN_SET)
    write("scenarios/other.yaml")
    build()
    monkeypatch.setattr(sets, "__version__", "99")
    build("scenarios/other.yaml")
    assert [own.name for own in Path("reports").glob("*.set*")] == [STALE.with_suffix(".xlsx").name]


@pytest.mark.skipif(bool(engine.why_missing()), reason="needs Pango")
def test_a_set_with_counts_and_a_firms_own_page(monkeypatch):
    def pages(*options):
        assert repository.maxband("build", "scenarios", "--jobs", "1", *options).exit_code == 0
        return " ".join(pdf_pages(Path("reports/main.set.pdf").read_bytes())[:3])

    (folder := Path("scenarios")).mkdir()
    counted_street.counted(folder, counted_street.counts(times=lambda day: range(420, 1140, 60)))
    counted_street.write(folder, "<i>Day", file="day", benefits={}, defaults={"current": {"offset": 0}})
    text = pages()
    assert "00:00 07:00 – Not counted: choose a plan 07:00 19:00 1 <i>Day" in text and "Benefits in a year" in text

    Path("reports/main.set.pdf").unlink()
    with monkeypatch.context() as without_pango:
        without_pango.setattr(plan_set, "_pdf", lambda *_: None)
        repository.maxband("build", "scenarios")
    assert pages() == text

    Path("firm").mkdir()
    Path("firm/set.html").write_text("<h1>{{ title }} on {{ paper }}: {{ tables[0][0].plan.name }}</h1>")
    assert pages("--templates", "firm").startswith("Main on A4: <i>Day")


@pytest.mark.parametrize(("patience", "shown"), [(0, [35.0]), (1e9, [])])
def test_a_build_killed_after_one_report_leaves_no_old_figures(build, monkeypatch, patience, shown):
    for green in (30, 40):
        write("scenarios/a.yaml", green=green)
        write("scenarios/b.yaml", green=green)
        if green == 30:
            build()
    render, seen = maxband.report.render_report, []

    def watched(*arguments, **options):
        seen.append((band("a"), build.index))
        return render(*arguments, **options)

    monkeypatch.setattr(maxband.report, "render_report", watched)
    monkeypatch.setattr(run, "_WORK_PER_INDEX", patience)
    build()
    finished, index = seen[1]
    assert finished == 35
    assert [artery.outbound for artery in index["a.yaml"].arteries] == shown
    assert index["b.yaml"].unfinished and not index["b.yaml"].arteries
