"""The forms that a map's file takes, and those that are refused."""

import gzip
from pathlib import Path

import osmium
import pytest
import yaml

from maxband.osm import reading
from tests.osm.maps import MAIN, Imported, Map, refused, run, street, with_elm

THREE = [("Oak Street", None), ("Elm Street", 300), ("Pine Street", 500)]


def as_pbf(town):
    Path("source.osm").write_text(town.text())
    writer = osmium.SimpleWriter("source.osm.pbf")
    for own in osmium.FileProcessor("source.osm"):
        writer.add(own)
    writer.close()
    return Path("source.osm.pbf").read_bytes()


@pytest.mark.parametrize("name", ["town.osm.pbf", "download", "http:town.osm"])
def test_pbf_under_any_name_to_standard_output(name):
    Path(name).write_bytes(as_pbf(with_elm()))
    result = run("import", name, *MAIN)
    assert [own.get("distance") for own in yaml.safe_load(result.stdout)["arteries"][0]["signals"]] == [
        None,
        300,
        500,
    ]
    assert "[assumed-phasing]" in result.stderr


@pytest.mark.parametrize(
    "form", [{"sign": -1}, {"ways_first": True}, {"sign": -1, "ways_first": True}, {"without": [(300, 200)]}]
)
def test_new_ids_any_order_and_clipped_ways(form):
    assert Imported(with_elm().text(**form)).links == THREE


def test_ways_that_are_there_twice_make_no_junctions():
    town = street(280, 300).cross("Elm Street", 300).mark(280)
    town.ways *= 2
    assert Imported(town).links == THREE


@pytest.mark.parametrize(
    "name", ["a: b # c", "<script>x</script>", "*x, {{7*7}}", "null", "=1+1", '"\\', "Töölö 1"]
)
def test_names_stay_text(name):
    town = Map().way(name, -200, 0, 800, 1000).cross(f"{name}\n2", 0).cross("No", 800).mark(0, 800)
    artery = Imported(town, "--network").scenario.arteries[0]
    assert [artery.name, *(own.name for own in artery.signals)] == [name, f"{name} 2", "No"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (gzip.compress(street().text().encode()), "that is not packed"),
        (street().text()[:-300], "the map cannot be read"),
        ("<html><body>Too many requests</body></html>", "the map cannot be read"),
        (street().text().replace('lat="0.0000000"', 'lat="north"'), "the map cannot be read"),
        ('<osm version="0.6"/>', "the map has no roads"),
        (Map().way("Main Street", 0, 800).text(), "no road of the map has a traffic signal"),
        (Map().way("Main Street", 0, 800).mark(0).text(), "no street with two signals"),
    ],
    ids=["empty", "packed", "cut", "page", "figure", "no roads", "no signal", "one signal"],
)
def test_a_broken_map_is_refused(data, message):
    assert message in refused(data)


def test_a_pbf_that_is_cut_short_is_refused():
    assert "the map cannot be read" in refused(as_pbf(street())[:-20])


def test_an_oversized_map_is_refused(monkeypatch):
    monkeypatch.setattr(reading, "MOST_NODES", 5)
    assert "over 5 points of road" in refused(street())
    monkeypatch.setitem(reading.LARGEST, "osm", 100)
    assert "larger than the limit" in refused(street())


def test_the_map_is_never_written_over():
    Imported(street())
    assert "never written over" in run("import", "town.osm", *MAIN, "-o", "town.osm", "--force").stderr
