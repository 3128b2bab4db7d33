"""Files as people save and type them."""

import pytest
import yaml

from maxband.files.numbers import parse_quantity
from maxband.files.text import decode
from maxband.read import read_scenario, read_scenario_text
from maxband.read.document import yaml_tree
from tests.read.helpers import elm, only_problem, save, street

CLEAN = street("green: 36 s, left: 10%, all_red: 1.5, patterns: [lead-lag]").replace("Oak", "Café – Süd")
SAVED_AS = {
    **{
        codec: CLEAN.encode(codec)
        for codec in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "comments and markers": "# title\n---\n" + CLEAN.replace("\n", "  # remark\n") + "...\n\x1a",
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "letter case": CLEAN.replace("metric", "Metric").replace("green", "GREEN").replace("36 s", "36 S"),
    "stray spaces": CLEAN.replace("metric", "' metric '").replace("all_red", "All Red ").replace("d-l", "d - l"),
    "tight units": CLEAN.replace("36 s", "36s").replace("10%", "10 %").replace("400", "400m"),
    "tabs": CLEAN.replace(": ", ":\t").replace("\n", "\t\n\t\n"),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "exponent": CLEAN.replace("400", "4e2"),
    "leading zero": CLEAN.replace("400", "0400"),
    "decimal comma": CLEAN.replace("1.5", "1,5").replace("55%", "0,55"),
    "quoted numbers": CLEAN.replace("400", '"400"').replace("maxband: 1", "maxband: '1'"),
    "merge key": CLEAN.replace("all_red: 1.5", "<<: {all_red: 1.5, left: 20%}"),
}


@pytest.fixture(params=["as installed", "without libyaml"])
def either_parser(request, monkeypatch):
    if request.param == "without libyaml":
        monkeypatch.setattr(yaml_tree, "LOADER", yaml.BaseLoader)


@pytest.mark.parametrize("form", SAVED_AS)
def test_the_scenario_and_its_digest_are_those_of_the_clean_file(tmp_path, either_parser, form):
    read, clean = read_scenario(save(tmp_path, {"Main Street.yml": SAVED_AS[form]})), read_scenario_text(CLEAN)
    assert (read, read.digest, read.notes) == (clean, clean.digest, ())


@pytest.mark.parametrize("word", ["No", "on", "101", "1:30", "010", "1e3", "0x1F", "1.50", "2026-01-05", ".nan"])
def test_names_and_ids_stay_as_written(word):
    signal = read_scenario_text(street(f"id: {word}, green: 50%").replace("Elm", word)).arteries[0].signals[1]
    assert (signal.name, signal.intersection.id) == (word, word)


def test_a_list_may_lack_its_brackets():
    signal = elm("green: 50%, patterns: lead/lag, phases: {outbound: {through: 2+9}}")
    assert (signal.patterns, signal.route.outbound.labels) == (("lead-lag",), ("2", "9"))


@pytest.mark.parametrize(
    ("content", "line", "said"),
    [
        (CLEAN.replace("    ratio", "\tratio"), 7, "indented with a tab"),
        (CLEAN.replace("400", "12,500"), 10, "write 12500 or 12.5"),
        (CLEAN.replace("400", "1.200"), 10, "write 1200 or 1.2"),
        (CLEAN.replace("1.5", "1, 5"), 10, "decimal comma"),
        (CLEAN.replace("Elm", "Elm, Qq"), 10, "put the text in quotes"),
        (CLEAN.replace("Elm", "Signal #5"), 10, "start of a comment"),
        (CLEAN.encode("cp1252").replace(b"Elm", b"\x81"), 10, "0x81"),
        (CLEAN.encode("utf-16")[:-1], 10, "UTF-16"),
        (CLEAN.replace("Elm", "\0"), 10, "not a text file"),
        ("{\\rtf1 maxband: 1}", 1, "RTF"),
    ],
)
def test_what_is_in_doubt_is_refused_by_its_cause(tmp_path, either_parser, content, line, said):
    problem = only_problem(save(tmp_path, {"a.yaml": content}))
    assert problem.location.line == line and said in problem.message


@pytest.mark.parametrize(("name", "codec"), [("Невский", "cp1251"), ("长安街", "gbk"), ("Marszałka", "cp1250")])
def test_another_code_page_is_a_warning(tmp_path, name, codec):
    path = save(tmp_path, {"a.yaml": street().replace("Elm", name).encode(codec)})
    (note,) = read_scenario(path).notes
    assert "cp1252" in note and "a.yaml" not in note


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_decoded_text_can_be_saved_as_it_was(codec):
    data = "Süd,1\r\nEnd\n".encode(codec)
    decoded = decode(data, "a.csv")
    assert decoded.text == "Süd,1\r\nEnd\n" and decoded.encode(decoded.text) == data


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("7%", "", 0.07),
        ("−5 sec", "", -5),
        ("0,125", "", 0.125),
        ("1.125", "", 1.125),
        ("1 200,5", "", 1200.5),
        ("1,200.5", "", 1200.5),
        ("1.200.000", "", 1_200_000),
        ("1,200", ",", 1.2),
        ("1,200", ".", 1200),
        ("1,200", "", None),
        ("1,2,3", "", None),
        ("4 10", "", None),
        ("1_000", "", None),
        ("5 days", "", None),
    ],
)
def test_numbers(text, mark, number):
    quantity = parse_quantity(text, mark)
    assert (quantity and quantity.number) == number
