"""A scenario from a map's corridors, and from the counts that go with them."""

import json
import os
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from maxband.counts.peak import study_of
from maxband.errors import InputError
from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.importing.scenario_text import Aim, ArteryText, Keys, SignalText, scenario_text
from maxband.importing.yaml_text import comment, flow, number, text
from maxband.osm.corridors import MapCorridor
from maxband.osm.counts import USUAL_DAYS, FoundCount, matched_counts
from maxband.osm.customs import driving_side_of, speeds_are_in_mph
from maxband.osm.junctions import CARDINALS, MappedJunction, degrees_off
from maxband.osm.keys import MapUnits, junction_keys, link_keys
from maxband.osm.layout import MappedArtery, MappedSignal, doubts_of, lay_out_arteries
from maxband.osm.legs import AHEAD, SIDES
from maxband.osm.phasing import StandardPhasing, standard_phasing
from maxband.osm.road_map import RoadMap
from maxband.osm.selection import streets_at
from maxband.osm.sites import Site
from maxband.read import read_scenario
from maxband.scenario.intersections import COMPASS, Approach, DrivingSide, across_traffic
from maxband.scenario.types import Scenario
from maxband.scenario.units import METRIC, US
from maxband.wording import listed

CREDIT = "Map data © OpenStreetMap contributors, ODbL"
_CYCLES, _ROOM = (60, 140), 20
"""Seconds: the usual range, and how far it must reach beyond the minimums."""
_ASKEW = 30.0
"""Degrees from north, east, south or west, beyond which a count may call the approaches otherwise."""
_HEAD = (
    "Imported from the map {}. What stands under `assumed` is not from the map: write the real value on the "
    "signal or in `defaults`, and it takes its place. `maxband check` lists what is left."
)


@dataclass(frozen=True)
class MapJob:
    aim: Aim
    counts: Path | None = None
    """A folder."""
    home: Path = Path()
    """The folder that the scenario will be in."""
    driving_side: DrivingSide | None = None
    name: str = ""


def import_map(
    roads: RoadMap, corridors: Sequence[MapCorridor], job: MapJob, notes: Sequence[Finding] = ()
) -> tuple[str, Scenario]:
    """The scenario as YAML, and as that reads. Raises `InputError`."""
    draft = _Draft(roads, corridors, job, notes)
    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, "scenario.yaml")
        trial.write_text(draft.text(os.path.abspath), encoding="utf-8")
        try:
            scenario = read_scenario(trial)
        except InputError as error:
            faults = "; ".join(problem.message for problem in error.problems[:3])
            raise roads.refusal(
                f"the map{' and the counts' * bool(job.counts)} would make no valid scenario: {faults}"
            ) from None
    return draft.text(lambda path: _from(job.home, path)), scenario


def _count_doubts(
    place: str, signal: MappedSignal, junction: MappedJunction, found: FoundCount | None
) -> Iterator[Finding]:
    if found is None:
        yield Finding("unmatched-count", place, "no count was found for it.", "Give `counts`.")
        return
    if found.date:
        detail = f"its count has no day from Tuesday to Thursday, so {found.date} is taken."
        yield Finding("assumed", place, detail, "For another, change the `date` in its `counts`.")
    if degrees_off(signal.heading, junction.cardinal) > _ASKEW:
        detail = f"the street is askew; its count is taken to call the outbound way {junction.name(AHEAD)}."
        yield Finding("doubtful-count", place, detail)
    if odd := sorted({own[:3] for own in found.movements if own[2] != "U" and not junction.has_roads_for(own)}):
        detail = f"its count has traffic on {listed(odd)}, for which the map has no road."
        advice = "Check that the count is of this signal, and is not turned round."
        yield Finding("doubtful-count", place, detail, advice)


def _from(home: Path, path: Path) -> str:
    try:
        return Path(os.path.relpath(os.path.realpath(path), os.path.realpath(home))).as_posix()
    except ValueError:  # On another Windows drive.
        return path.absolute().as_posix()


class _Draft:
    def __init__(
        self, roads: RoadMap, corridors: Sequence[MapCorridor], job: MapJob, notes: Sequence[Finding]
    ) -> None:
        self.roads, self.job, self.notes = roads, job, list(notes)
        self.side, self.measures = self._customs()
        self.arteries, junctions = lay_out_arteries(corridors, self.side)
        self.notes += (
            own for artery in self.arteries for own in doubts_of(artery, junctions, self.measures.units)
        )
        self.passing: dict[Site, list[tuple[MappedArtery, MappedSignal]]] = defaultdict(list)
        for artery in self.arteries:
            for signal in artery.signals:
                self.passing[signal.site].append((artery, signal))
        self.counts = self._counts(job.counts, junctions) if job.counts else {}
        if job.aim.objective == "traffic" and not self.counts:
            raise roads.refusal("a map has no volumes, which `--objective traffic` needs; add `--counts FOLDER`")
        self.junctions = {site: self._described(site, junction) for site, junction in junctions.items()}

    def text(self, path_to: Callable[[Path], str]) -> str:
        arteries = [
            ArteryText(
                own.name, self._artery_keys(own), [self._signal(own, signal, path_to) for signal in own.signals]
            )
            for own in self.arteries
        ]
        return scenario_text(list(self._head()), arteries, reviewed(dict.fromkeys(self.notes), ()))

    def _customs(self) -> tuple[DrivingSide, MapUnits]:
        side, in_mph = self.job.driving_side or driving_side_of(self.roads), speeds_are_in_mph(self.roads)
        if side is None:
            detail = "The map does not show on which side traffic keeps, so it is taken to keep right."
            self.notes.append(Finding("assumed", "", detail, "If not, import again with `--driving-side left`."))
        if in_mph is None:
            self.notes.append(
                Finding("assumed", "", "The map has no speed limits to tell the units by, so they are metric.")
            )
        return side or "right", MapUnits(US if in_mph and side != "left" else METRIC, bool(in_mph))

    def _counts(self, folder: Path, junctions: Mapping[Site, MappedJunction]) -> dict[Site, FoundCount]:
        streets = {
            site: (own[0][0].corridor.name, streets_at(self.roads, site)) for site, own in self.passing.items()
        }
        counts, unmatched = matched_counts(folder, streets)
        if not counts:
            why = (
                "; ".join(f"{own.place}: {own.detail[:-1]}" for own in unmatched[:5])
                or "it has no CSV file or workbook"
            )
            raise self.roads.refusal(
                f"no count in {folder} is of these signals ({why}); name each file after its two streets"
            )
        self.notes += unmatched
        for site, ((artery, signal), *_) in self.passing.items():
            self.notes += _count_doubts(artery.label(signal), signal, junctions[site], counts.get(site))
        return counts

    def _described(self, site: Site, junction: MappedJunction) -> tuple[MappedJunction, StandardPhasing]:
        here = self.passing[site]
        routes = {own for artery, signal in here for own in artery.movements(signal)}
        counted, volumes = set[str](), dict[str, float]()
        if found := self.counts.get(site):
            across = across_traffic(self.side)
            counted = {name[:2] + name[2].replace("U", across.letter) for name in found.movements}
            study = study_of([("", found.count)], None, across)
            volumes = dict(study.hours[0].volumes) if study else {}
        junction = junction.allowing(routes | counted)
        speed = max(
            *map(junction.limit, SIDES), *(own.usual_limit or self.measures.usual_speed for own, _ in here)
        )
        return junction, standard_phasing(junction, routes, volumes, speed)

    def _head(self) -> Iterator[str]:
        needed = max(phasing.shortest_cycle for _, phasing in self.junctions.values())
        shortest, longest = self.job.aim.cycles or (_CYCLES[0], max(_CYCLES[1], needed + _ROOM))
        yield from comment(_HEAD.format(PurePath(self.roads.name).name))
        yield from ("maxband: 1", f"name: {text(self.job.name[:300])}", f"units: {self.measures.units.name}")
        yield f"driving_side: {self.side}"
        yield f"cycle: {flow({'min': number(shortest), 'max': number(longest)})}"
        if objective := self.job.aim.objective or ("traffic" if self.counts else None):
            yield f"objective: {objective}"
        if self.counts:
            yield "# period: 07:00-09:00  # without one, the plan is for the busiest hour of the day"
        if any(found.needs_days for found in self.counts.values()):
            yield f"days: {USUAL_DAYS}"
        yield from (
            "allow_yellow_traps: false",
            f"report:\n  credit: {text(CREDIT)}",
            "defaults:\n  scaling: above-minimums",
        )

    def _artery_keys(self, artery: MappedArtery) -> Keys:
        name = CARDINALS[artery.cardinal]
        return {"directions": Approach(name, COMPASS[name]).words} | (
            {} if artery.corridor.inbound else {"one_way": "true"}
        )

    def _signal(self, artery: MappedArtery, signal: MappedSignal, path_to: Callable[[Path], str]) -> SignalText:
        site, here = signal.site, self.passing[signal.site]
        known, assumed = link_keys(artery, signal, self.measures)
        keys: dict[str, str | Keys] = {"id": text(str(site.number))} if here[1:] else {}
        keys |= known
        if here[0][1] is signal:
            keys["position"] = flow({"lat": f"{site.place[0]:.6f}", "lon": f"{site.place[1]:.6f}"})
            if found := self.counts.get(site):
                choice = {"file": path_to(found.path), "intersection": found.intersection, "date": found.date}
                given = {key: json.dumps(own, ensure_ascii=False) for key, own in choice.items() if own}
                keys["counts"] = given if len(given) > 1 else given["file"]
            mapped, unmapped = junction_keys(*self.junctions[site], self.measures)
            keys, assumed = keys | mapped, assumed | unmapped
        return SignalText(signal.name, keys | ({"assumed": assumed} if assumed else {}))
