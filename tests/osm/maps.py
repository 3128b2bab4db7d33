"""Small maps, drawn in metres east and north, and their import."""

import math
from pathlib import Path
from xml.sax.saxutils import quoteattr

import yaml
from click.testing import CliRunner

from maxband.cli import main
from maxband.read import read_scenario

LIGHTS = {"highway": "traffic_signals"}
CROSSING = {"highway": "crossing", "crossing": "marked;traffic_signals"}
MAIN = ("--street", "Main Street")


class Map:
    """Ways that have a point in common meet there."""

    def __init__(self, origin=(0.0, 10.0), turned=0):
        self.origin, self.turned, self.nodes, self.ways = origin, turned, {}, []

    def way(self, name, *points, **tags):
        """In a tag's key, `_` stands for `:`. A point may be just its metres east."""
        points = [point if isinstance(point, tuple) else (point, 0) for point in points]
        self.nodes = {point: {} for point in points} | self.nodes
        tags = {"highway": "primary", "name": name, "maxspeed": "50"} | tags
        self.ways.append(
            (points, {key.replace("_", ":").replace("both:", "both_"): own for key, own in tags.items() if own})
        )
        return self

    def mark(self, *points, tags=LIGHTS):
        self.nodes |= {point if isinstance(point, tuple) else (point, 0): tags for point in points}
        return self

    def cross(self, name, x, *ys, **tags):
        """From south to north."""
        return self.way(name, *((x, y) for y in sorted({-200, *(ys or [0]), 200})), **tags)

    def place(self, x, y=0):
        """The lengths of a degree are those of the published series for WGS 84."""
        point, lat = complex(x, y) * 1j ** (self.turned / 90), math.radians(self.origin[0])
        north = 111_132.92 - 559.82 * math.cos(2 * lat) + 1.175 * math.cos(4 * lat)
        east = 111_412.84 * math.cos(lat) - 93.5 * math.cos(3 * lat)
        return self.origin[0] + point.imag / north, math.remainder(self.origin[1] + point.real / east, 360)

    def text(self, sign=1, ways_first=False, without=()):
        def tagged(tags):
            return "".join(f"<tag k={quoteattr(k)} v={quoteattr(str(v))}/>" for k, v in tags.items())

        ids = {point: sign * (i + 1) for i, point in enumerate(sorted(self.nodes))}
        nodes = [
            '<node id="{}" lat="{:.7f}" lon="{:.7f}">{}</node>'.format(ids[at], *self.place(*at), tagged(tags))
            for at, tags in self.nodes.items()
            if at not in without
        ]
        ways = [
            f'<way id="{sign * (i + 1)}">'
            + "".join(f'<nd ref="{ids[at]}"/>' for at in points)
            + tagged(tags)
            + "</way>"
            for i, (points, tags) in enumerate(self.ways)
        ]
        return "\n".join(['<osm version="0.6">', *(ways + nodes if ways_first else nodes + ways), "</osm>"])


def street(*between, town=None, **tags):
    """Main Street, with signals at Oak Street and at Pine Street, 800 m east, and with nodes `between` them."""
    town = (town or Map()).way("Main Street", -200, 0, *between, 800, 1000, **tags)
    return town.cross("Oak Street", 0).cross("Pine Street", 800).mark(0, 800)


def with_elm(**tags):
    """And with a signal at Elm Street, 300 m from Oak Street."""
    return street(300, **tags).cross("Elm Street", 300).mark(300)


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


class Imported:
    def __init__(self, town, *options):
        Path("town.osm").write_text(town if isinstance(town, str) else town.text(), encoding="utf-8")
        choice = () if {"--street", "--network"} & set(options) else MAIN
        result = run("import", "town.osm", *choice, *options, "-o", "first.yaml", "--force")
        assert result.exit_code == 0, result.stderr
        self.tree = yaml.safe_load(Path("first.yaml").read_text(encoding="utf-8"))
        self.scenario = read_scenario(Path("first.yaml"))
        self.artery = self.tree["arteries"][0]
        self.signals = self.artery["signals"]
        self.links = [(own["name"], own.get("distance")) for own in self.signals]

    def said(self, kind="doubtful-map"):
        return said(self.scenario, kind)


def said(scenario, kind):
    return "\n".join(f"{own.place}: {own.detail}" for own in scenario.findings if own.kind == kind)


def refused(town, *options):
    data = town.text() if isinstance(town, Map) else town
    Path("town.osm").write_bytes(data.encode() if isinstance(data, str) else data)
    result = run("import", "town.osm", *(options or MAIN), "-o", "refused.yaml")
    assert result.exit_code == 2
    assert not Path("refused.yaml").exists()
    return result.stderr
