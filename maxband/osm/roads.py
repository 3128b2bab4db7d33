"""What a way's tags say of a road, for traffic in one direction."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from maxband.importing.names import plain_name, without_quarter
from maxband.scenario.units import METRIC, US

CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "road", "residential")
HIGHWAYS = (*CLASSES, *(f"{name}_link" for name in CLASSES[:5]), "living_street", "service")
"""Those that cars may drive, the most important first."""
_ACCESS = ("motor_vehicle:lanes", "vehicle:lanes", "access:lanes")
TAGS = (
    *("highway", "name", "ref", "destination:ref", "oneway", "junction", "driving_side", "lanes:both_ways"),
    *(
        f"{key}{way}"
        for key in ("lanes", "turn:lanes", "maxspeed", *_ACCESS)
        for way in ("", ":forward", ":backward")
    ),
)
_WAYS_OPEN = dict.fromkeys(("yes", "true", "1"), (True,)) | dict.fromkeys(("-1", "reverse"), (False,))
_LONGEST_NAME, _MOST_LANES = 100, 12


@dataclass(frozen=True, eq=False)
class Road:
    """All the ways that have the same tags share one."""

    tags: Mapping[str, str]

    @cached_property
    def name(self) -> str:
        """Without East or West, so that both halves of a street have one."""
        return without_quarter(self.tags.get("name") or self.tags.get("ref", ""))[:_LONGEST_NAME].strip()

    @cached_property
    def key(self) -> str:
        return plain_name(self.name)

    @property
    def rank(self) -> int:
        return HIGHWAYS.index(self.tags["highway"])

    @property
    def is_service(self) -> bool:
        return self.tags["highway"] == "service"

    @property
    def is_link(self) -> bool:
        """A ramp or a slip lane."""
        return self.tags["highway"].endswith("_link")

    @property
    def is_roundabout(self) -> bool:
        return self.tags.get("junction") in ("roundabout", "circular")

    @cached_property
    def ways_open(self) -> tuple[bool, ...]:
        """The directions in which it may be driven. True is that of the way's nodes."""
        implied = "yes" if self.is_roundabout or self.tags["highway"] == "motorway" else "no"
        oneway = self.tags.get("oneway", implied).lower()
        return _WAYS_OPEN.get(oneway, (True, False))

    @property
    def is_one_way(self) -> bool:
        return len(self.ways_open) == 1

    def speed_limit(self, forward: bool) -> float | None:
        """In m/s. Words such as `none` and `DE:urban` give none."""
        found = re.fullmatch(
            r"([0-9]{1,3}(?:\.[0-9]+)?) ?(mph|km/h|kmh|kph)?",
            self._tag("maxspeed", forward) or self.tags.get("maxspeed", ""),
        )
        if found is None or not 5 <= float(found[1]) <= (120 if found[2] == "mph" else 200):
            return None
        return float(found[1]) * (US if found[2] == "mph" else METRIC).metres_per_second

    @property
    def is_in_mph(self) -> bool:
        return any("mph" in value for key, value in self.tags.items() if key.startswith("maxspeed"))

    def lanes(self, forward: bool) -> int | None:
        """An odd number on a two-way road is taken to include a lane for turns in the middle."""
        if own := _count(self._tag("lanes", forward)):
            return own
        total, other = _count(self.tags.get("lanes", "")), _count(self._tag("lanes", not forward))
        if total is None or self.is_one_way:
            return total
        return max(1, total - self.has_middle_lane - other if other else total // 2)

    @property
    def lanes_across(self) -> int:
        """From kerb to kerb."""
        each = (max(self.lanes(forward) or 1, len(self.arrows(forward) or ())) for forward in self.ways_open)
        return max(sum(each) + self.has_middle_lane, _count(self.tags.get("lanes", "")) or 0)

    @property
    def has_middle_lane(self) -> bool:
        return bool(_count(self.tags.get("lanes:both_ways", "")))

    def arrows(self, forward: bool) -> list[set[str]] | None:
        """Of each lane that cars may use, from left to right. The map lists cycle lanes among them."""
        marked = self._tag("turn:lanes", forward)
        access = next(filter(None, (self._tag(key, forward) for key in _ACCESS)), "").split("|")
        closed = {i for i, word in enumerate(access) if word.strip() == "no"}
        lanes = [set(map(str.strip, own.split(";"))) for i, own in enumerate(marked.split("|")) if i not in closed]
        return lanes if marked and 0 < len(lanes) <= _MOST_LANES else None

    def _tag(self, key: str, forward: bool) -> str:
        own = self.tags.get(f"{key}:{'forward' if forward else 'backward'}", "")
        return (own or (self.tags.get(key, "") if self.is_one_way else "")).strip().lower()


def _count(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,2}", text.strip()) and 0 < int(text) <= _MOST_LANES else None
