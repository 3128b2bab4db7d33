"""Reports of small scenarios, made once, and ways to read them back."""

import io
import shutil
from functools import cache
from pathlib import Path

import pytest
import tinyhtml5
from pypdf import PdfReader

from maxband.analysis.analyse import analyse
from maxband.plan.make import make_plan
from maxband.read import read_scenario, read_scenario_text
from maxband.report import render_report
from maxband.report.pages.context import report_context
from maxband.report.templating import Templates

SCENARIOS = Path(__file__).parent / "scenarios"
TWO, FEATURES, NAMES = (SCENARIOS / f"{name}.yaml" for name in ("two", "features", "names"))
with_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, of poppler-utils")


@cache
def plan_of(source):
    """`source` is a scenario's path, or its text."""
    return make_plan(read_scenario(source) if isinstance(source, Path) else read_scenario_text(source), threads=1)


@cache
def analysis_of(source):
    return analyse(plan_of(source), threads=1)


@cache
def rendered(source):
    return render_report(plan_of(source), threads=1)


@cache
def _templates():
    return Templates()


def html_of(source, plan=None, simulation=None):
    """The HTML alone, which is far quicker. `plan` stands in for the scenario's own."""
    context = report_context(plan or plan_of(source), analysis_of(source), simulation)
    return _templates().render("report.html", **context)


def parsed(html):
    root = tinyhtml5.parse(html, namespace_html_elements=False)
    for element in root.iter():
        if isinstance(element.tag, str):
            element.tag = element.tag.rpartition("}")[2]
    return root


def with_class(root, name):
    return [element for element in root.iter() if name in element.get("class", "").split()]


def text_of(element):
    return " ".join("".join(element.itertext()).replace("\u200e", "").split())


def rows_of(table):
    return [[text_of(cell) for cell in row] for row in table.findall("tbody/tr")]


def table_after(root, heading):
    elements = list(root.iter())
    start = next(i for i, e in enumerate(elements) if e.tag in ("h2", "h3") and text_of(e) == heading)
    return next(element for element in elements[start:] if element.tag == "table")


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def street(gaps, names=None, top=""):
    """The text of a one-way street with these gaps in metres, which solves at once however long it is."""
    names = names or [f"Signal {i}" for i in range(len(gaps) + 1)]
    signals = [f'{{name: "{name}", distance: {gap}}}' for name, gap in zip(names[1:], gaps, strict=True)]
    return f"""
maxband: 1
name: Long Street
units: metric
cycle: 80
defaults: {{speed: 50, speed_tolerance: 0, green: 55%, yellow: 3, all_red: 2}}
arteries:
- {{name: Long Street, one_way: true, signals: [{{name: "{names[0]}"}}, {", ".join(signals)}]}}
{top}
"""
