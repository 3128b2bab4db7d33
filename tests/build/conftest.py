import json
from contextlib import nullcontext

import pytest

import maxband.report
from maxband import workers
from maxband.report import Rendered
from maxband.report.pdf import engine, typesetters
from tests.build import repository


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Builder:
    """Builds in this process, with the real reader, solver and index, but with no typesetting."""

    def __init__(self, monkeypatch):
        self.rendered, self.index, self.pango_missing, self.findings = [], {}, None, ()
        self.arteries = []
        """Those that get a PDF of sheets."""
        self._render_index = maxband.report.render_index
        monkeypatch.setattr(maxband.report, "render_report", self._report)
        monkeypatch.setattr(maxband.report, "render_index", self._index)
        monkeypatch.setattr(typesetters, "typesetters", lambda threads, standing_by: nullcontext())
        monkeypatch.setattr(engine, "why_missing", lambda: self.pango_missing)
        monkeypatch.setattr(workers, "Workers", lambda _, real=workers.Workers: real(0))

    def __call__(self, *arguments, status=0):
        self.rendered = []
        result = repository.maxband("build", *(arguments or ["scenarios"]))
        assert result.exit_code == status, result.output
        return result

    def _report(self, plan, *, templates=None, threads=None, typeset=None):
        self.rendered.append(plan.scenario.origin.item.file.removeprefix("scenarios/"))
        text = json.dumps(plan.to_dict())
        printed = None if self.pango_missing else text.encode()
        sheets = {f"artery-{name}.pdf": printed + name.encode() for name in self.arteries if printed}
        return Rendered(text, text, text, printed, self.pango_missing, self.findings, sheets=sheets)

    def _index(self, entries, templates=None, sets=None):
        self.index = {entry.source: entry for entry in entries}
        return self._render_index(self.index.values(), templates, sets)


@pytest.fixture
def build(monkeypatch):
    return Builder(monkeypatch)
