"""A report is never passed off as current."""

import errno
import os
from pathlib import Path

import pytest

import maxband.read
from tests.build.repository import BASE, BROKEN, VARIANT, band, report_of, reports, write


@pytest.fixture
def built(build):
    write("scenarios/a.yaml")
    write("scenarios/east/b.yaml")
    build()


def files_of(name):
    return {file: content for file, content in reports().items() if file in report_of(name)}


def test_a_scenario_that_now_fails_keeps_its_report_flagged_and_stops_no_other(build, built):
    good = files_of("a")
    write("scenarios/a.yaml", BROKEN)
    write("scenarios/east/b.yaml", green=36)
    for _ in range(2):
        result = build(status=2)
        assert "scenarios/a.yaml:10:" in result.stderr
        assert "reports/a.pdf is stale" in result.stderr
    assert (files_of("a"), band("east/b")) == (good, 31)
    assert "-450" in Path("reports/a.stale.txt").read_text(encoding="utf-8")
    assert "-450" in build.index["a.yaml"].failure
    assert build.index["east/b.yaml"].failure is None


@pytest.mark.parametrize(("green", "rebuilt"), [(30, []), (36, ["a.yaml"])], ids=["undone", "mended"])
def test_the_flags_go_when_the_fault_does(build, built, green, rebuilt):
    write("scenarios/a.yaml", BROKEN)
    build(status=2)
    write("scenarios/a.yaml", green=green)
    build()
    assert (build.rendered, build.index["a.yaml"].failure) == (rebuilt, None)
    assert "a.stale.txt" not in reports()


def test_a_fault_of_maxbands_own_on_one_file_stops_no_other(build, monkeypatch):
    inspect = maxband.read.inspect
    monkeypatch.setattr(maxband.read, "inspect", lambda path: 1 / 0 if path.stem == "a" else inspect(path))
    write("scenarios/a.yaml")
    write("scenarios/b.yaml")
    assert "scenarios/a.yaml: internal error" in build(status=1).stderr
    assert build.rendered == ["b.yaml"]


def test_building_one_file_updates_its_report_and_keeps_the_others_in_the_index(build, built):
    write("scenarios/east/b.yaml", green=36)
    build("scenarios/east/b.yaml")
    assert band("east/b") == 31
    assert {source: entry.failure for source, entry in build.index.items()} == {
        "a.yaml": None,
        "east/b.yaml": None,
    }


@pytest.mark.parametrize(
    ("change", "word"),
    [
        (lambda: write("scenarios/a.yaml", green=36), "changed"),
        (lambda: os.remove("scenarios/a.yaml"), "deleted"),
        (lambda: Path("reports/a.json").write_text("[]"), "edited"),
    ],
)
def test_the_index_flags_a_report_outside_the_build_that_has_fallen_behind(build, built, change, word):
    change()
    build("scenarios/east/b.yaml")
    assert word in build.index["a.yaml"].failure
    assert report_of("a") <= set(reports())


def test_a_renamed_scenario_leaves_nothing_under_its_old_name(build, built):
    os.rename("scenarios/east/b.yaml", "scenarios/c.yaml")
    assert "reports/east/b: report removed" in build().stderr
    assert set(reports()) == {"index.html"} | report_of("a") | report_of("c")
    assert list(build.index) == ["a.yaml", "c.yaml"]
    assert not Path("reports/east").exists()


def test_an_edited_file_of_a_deleted_scenario_is_kept_and_flagged(build, built):
    Path("reports/a.csv").write_text("notes from the field")
    os.remove("scenarios/a.yaml")
    assert "reports/a.csv: kept" in build().stderr
    assert files_of("a") == {"a.csv": b"notes from the field"}
    assert "a.stale.txt" in reports()


def test_a_deleted_scenario_that_never_built_leaves_the_index(build, built):
    write("scenarios/c.yaml", BROKEN)
    build(status=2)
    os.remove("scenarios/c.yaml")
    build("scenarios/a.yaml")
    assert list(build.index) == ["a.yaml", "east/b.yaml"]


def test_a_new_ending_inherits_the_last_good_report(build, built):
    os.remove("scenarios/a.yaml")
    write("scenarios/a.yml", BROKEN)
    build(status=2)
    assert (band("a"), build.index["a.yml"].cycle) == (25, 60)
    assert build.index["a.yml"].failure
    assert "a.yaml" not in build.index


def test_a_scenario_that_becomes_a_base_loses_its_report(build, built):
    write("scenarios/a.yaml", BASE)
    write("scenarios/am.yaml", VARIANT, base="a.yaml")
    assert "now only a base" in build().stderr
    assert (files_of("a"), list(build.index)) == ({}, ["am.yaml", "east/b.yaml"])


def test_reports_move_with_no_rebuild_when_reached_through_another_folder(build):
    write("scenarios/east/b.yaml")
    build("scenarios/east")
    build("scenarios")
    assert (build.rendered, set(reports())) == ([], {"index.html"} | report_of("east/b"))


def test_an_unchanged_scenario_does_not_pass_off_the_reports_of_the_one_whose_name_it_takes(build):
    write("scenarios/a.yaml")
    write("scenarios/east/a.yaml", green=36)
    build()
    os.remove("scenarios/a.yaml")
    build("scenarios/east")
    assert (band("a"), set(reports())) == (31, {"index.html"} | report_of("a"))


def test_a_full_disk_leaves_the_last_good_report_and_no_index_that_calls_it_current(build, built, monkeypatch):
    good, fsync, room = files_of("a"), os.fsync, iter(range(4))

    def fsync_until_full(descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")
        fsync(descriptor)

    write("scenarios/a.yaml", green=36)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync_until_full)
        assert "cannot write reports/a.csv: No space left" in build(status=1).stderr
    assert files_of("a") == good
    assert "index.html" not in reports()
    assert not list(Path("reports").rglob("*.part"))
    build()
    assert (band("a"), set(reports())) == (31, {"index.html"} | report_of("a") | report_of("east/b"))


def test_a_broken_template_fails_the_build_but_still_gives_an_index(build, built):
    Path("look").mkdir()
    Path("look/index.html").write_text("{% if %}")
    for _ in range(2):
        assert "look/index.html:1:" in build("scenarios", "--templates", "look", status=2).stderr
    assert b"east/b.pdf" in reports()["index.html"]


def test_without_pango_an_older_pdf_is_set_aside_until_a_new_one_can_be_made(build, built):
    old = reports()["a.pdf"]
    build.pango_missing = "install Pango"
    write("scenarios/a.yaml", green=36)
    assert "install Pango" in build().stderr
    assert (band("a"), reports()["a.stale.pdf"], "a.pdf" in reports()) == (31, old, False)
    assert "a.pdf" not in build.index["a.yaml"].links

    assert "install Pango" in build("scenarios", "--strict", status=1).stderr
    assert build.rendered == []

    build.pango_missing = None
    build()
    assert build.rendered == ["a.yaml"]
    assert set(reports()) == {"index.html"} | report_of("a") | report_of("east/b")


def test_without_pango_a_pdf_that_is_still_right_stays(build, built):
    good = reports()
    build.pango_missing = "install Pango"
    build("scenarios", "--force", "--strict")
    assert reports() == good
