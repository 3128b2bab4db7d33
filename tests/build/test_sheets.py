"""A large network's PDFs of controller sheets are kept as current as its report."""

from pathlib import Path

import pytest

from tests.build.repository import BROKEN, report_of, reports, write


@pytest.fixture(autouse=True)
def built(build, in_empty_folder):
    write("scenarios/city.yaml")
    build.arteries = ["1-main", "2-mill"]
    assert "controller sheets -> reports/city.sheets" in build().stderr


def sheets(name="city"):
    return sorted(reports(f"reports/{name}.sheets"))


def test_they_are_written_with_the_report_and_linked_from_the_index(build):
    assert sheets() == ["artery-1-main.pdf", "artery-2-mill.pdf"]
    assert 'href="city.sheets/artery-2-mill.pdf"' in Path("reports/index.html").read_text(encoding="utf-8")
    assert "1 unchanged" in build().stdout


def test_one_that_is_deleted_comes_back(build):
    Path("reports/city.sheets/artery-1-main.pdf").unlink()
    build()
    assert sheets() == ["artery-1-main.pdf", "artery-2-mill.pdf"]


def test_a_new_plan_leaves_none_of_the_old_one_but_a_users_own_copy_marked_as_stale(build):
    Path("reports/city.sheets/artery-1-signed.pdf").write_text("Signed")
    assert "1 unchanged" in build().stdout
    write("scenarios/city.yaml", green=36)
    build.arteries = ["1-main"]
    build()
    assert sheets() == ["artery-1-main.pdf", "artery-1-signed.stale.pdf"]
    assert reports()["city.sheets/artery-1-main.pdf"].startswith(reports()["city.pdf"])


def test_they_are_stale_while_the_scenario_has_a_fault(build):
    write("scenarios/city.yaml", BROKEN)
    build(status=2)
    assert sheets() == ["artery-1-main.stale.pdf", "artery-2-mill.stale.pdf"]
    write("scenarios/city.yaml")
    build()
    assert sheets() == ["artery-1-main.pdf", "artery-2-mill.pdf"]


@pytest.mark.parametrize(("green", "ending"), [(30, ".pdf"), (36, ".stale.pdf")])
def test_without_pango_they_stay_current_only_for_the_same_plan(build, green, ending):
    write("scenarios/city.yaml", green=green)
    build.pango_missing = "no Pango"
    build("scenarios", "--force")
    assert sheets() == [f"artery-1-main{ending}", f"artery-2-mill{ending}"]


def test_they_go_with_their_scenario(build):
    Path("scenarios/city.yaml").unlink()
    write("scenarios/other.yaml")
    build()
    assert not Path("reports/city.sheets").exists()


def test_they_move_with_their_report(build):
    assert "1 unchanged" in build(".").stdout
    assert sheets("scenarios/city") == ["artery-1-main.pdf", "artery-2-mill.pdf"]
    assert not Path("reports/city.sheets").exists()


def test_they_are_marked_even_where_the_rest_of_the_report_has_gone(build):
    for name in report_of("city"):
        Path("reports", name).unlink()
    write("scenarios/city.yaml", BROKEN)
    build(status=2)
    assert sheets() == ["artery-1-main.stale.pdf", "artery-2-mill.stale.pdf"]


def test_one_that_is_held_open_is_named_and_the_others_are_still_marked(build, monkeypatch):
    def replace(path, target, real=Path.replace):
        if path.name == "artery-1-main.pdf":
            raise PermissionError(13, "Permission denied")
        return real(path, target)

    monkeypatch.setattr(Path, "replace", replace)
    write("scenarios/city.yaml", BROKEN)
    assert "cannot mark reports/city.sheets/artery-1-main.pdf as out of date" in build(status=2).stderr
    assert sheets() == ["artery-1-main.pdf", "artery-2-mill.stale.pdf"] and "city.stale.txt" in reports()


def test_they_come_back_with_pango_after_a_fault_that_was_mended_without_it(build):
    write("scenarios/city.yaml", BROKEN)
    build(status=2)
    write("scenarios/city.yaml")
    build.pango_missing = "no Pango"
    assert "no Pango" in build().stderr
    build.pango_missing = None
    build()
    assert sheets() == ["artery-1-main.pdf", "artery-2-mill.pdf"]


def test_a_users_copy_of_an_earlier_plan_is_not_written_over(build):
    for green in (34, 36):
        Path("reports/city.sheets/artery-1-signed.pdf").write_text(f"Signed before {green}")
        write("scenarios/city.yaml", green=green)
        build()
    kept = {text for name, text in reports("reports/city.sheets").items() if name.endswith(".stale.pdf")}
    assert kept == {b"Signed before 34", b"Signed before 36"}


def test_one_that_is_restored_beside_its_stale_self_leaves_no_second_copy(build):
    sheet = reports()["city.sheets/artery-1-main.pdf"]
    write("scenarios/city.yaml", BROKEN)
    for _ in range(2):
        Path("reports/city.sheets/artery-1-main.pdf").write_bytes(sheet)
        build(status=2)
    assert sheets() == ["artery-1-main.stale.pdf", "artery-2-mill.stale.pdf"]
