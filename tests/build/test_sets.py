"""A set of plans in one PDF, and the index while a build is under way."""

from pathlib import Path

import pytest
from pypdf import PdfReader

import maxband.report
from maxband.build import run
from maxband.report.pdf import engine
from tests.build import repository
from tests.build.repository import BROKEN, STREET, band, write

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
