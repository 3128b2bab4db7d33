import pytest

from maxband.read import read_scenario, read_scenario_text
from tests.read.helpers import only_problem, save

HEAD = "maxband: 1\nunits: metric\ncycle: 100\ndefaults: {speed: 50}\narteries:\n- name: Main\n  signals: "
INLINE = """
  - {name: "Rue d'Été, nord", id: 010, green: {outbound: 0.555, inbound: 0.555}}
  - {name: No, distance: 1200, green: {outbound: 0.5, inbound: 0.5}, yellow: 3.5, patterns: [lead-lag, lag-lag]}
"""
CLEAN = (
    "name,id,distance,green.outbound,green.inbound,yellow,patterns\n"
    '"Rue d\'Été, nord",010,,0.555,0.555,,\n'
    "No,,1200,0.5,0.5,3.5,lead-lag lag-lag\n"
)
SEMICOLONS = (
    "name;id;distance;green.outbound;green.inbound;yellow;patterns\n"
    "Rue d'Été, nord;010;;0,555;55,5 %;;\n"
    "No;;1.200;0,5;0,5;3,5;lead-lag, lag-lag\n"
)
SAVED_AS = {
    "clean": CLEAN,
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": CLEAN.replace("\n", "\r"),
    "utf-16 with tabs": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "cp1252 with semicolons": SEMICOLONS.encode("cp1252"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "title": 'Main Street, "speed\nName,Main Street\n,,,\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,\n# remark\n"),
    "padding": CLEAN.replace("\n", ",,\n").replace(",010,", " , 010 ,"),
    "repeated header": CLEAN + CLEAN.partition("\n")[0],
    "pasted from a page": f"```csv\n{CLEAN}```\n",
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "headings": (
        "Patterns,GREEN INBOUND (%),Green_Outbound [%], Yellow (s),Notes,#km,Distance (m),ID,Name\n"
        ',55.5,55.5,,old,0,,010,"Rue d\'Été, nord"\n'
        "Lead Lag; LAG-LAG,50,50%,3.5,,1.2,1200,,No\n"
    ),
}


def with_table(folder, table):
    return save(folder, {"main.yaml": HEAD + "rows.csv", "rows.csv": table})


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_gives_the_scenario_that_yaml_gives(tmp_path, form):
    read, expected = read_scenario(with_table(tmp_path, SAVED_AS[form])), read_scenario_text(HEAD + INLINE)
    assert (read, read.digest, read.notes) == (expected, expected.digest, ())


@pytest.mark.parametrize(
    ("table", "cell", "said"),
    [
        ("name,distance,green\nOak,,50%\n\nElm,400,55", (4, 3), "Elm on Main: `green` is `55`"),
        ("name,distance,green\nOak,,50%\nElm,,50%", (3, 1), "`distance` is missing"),
        ('name,distance,green\n"Oak\nStreet",,50%\nElm,far,50%', (4, 2), "`far`"),
        ("name,distnce,green\nOak,,50%\nElm,400,50%", (1, 2), "did you mean `distance`?"),
        ("name,green,Green\nOak,50%,50%", (1, 3), "duplicate column"),
        ("name,distance,green\nOak,,50%\nElm,400,0,55", (3, 4), "decimal comma"),
        ("name,distance,yellow,all_red\nOak,,3,\nElm,400,3,5,", (3, 5), "too many cells"),
        ("name;distance;green\nOak;;50%\nElm;1.200;50%", (3, 2), "write 1200 or 1.2"),
        ("name;distance;green\nOak;;0,5\nElm;1,200;0,5", (3, 2), "write 1200 or 1.2"),
        ("name,distance,green,green.inbound\nOak,,50%,\nElm,400,50%,40%", (3, 4), "duplicate key `green`"),
        ("name,distance,green\nOak,,50%\nElm,400,50%\nTotal,900,", (4, 1), "row of sums"),
        ('name,distance,green\nOak,,50%\n"Elm,400,50%', (3, 1), "unpaired quotes"),
        ("name,distance,green\n", (1, 1), "no rows"),
        ("Oak,,50%\nElm,400,50%", (1, 1), "no header"),
        (b"PK\x03\x04", (1, 1), "workbook"),
    ],
)
def test_a_fault_points_to_its_cell(tmp_path, table, cell, said):
    problem = only_problem(with_table(tmp_path, table))
    assert problem.location.file == str(tmp_path / "rows.csv") and said in problem.message
    assert (problem.location.line, problem.location.column) == cell
