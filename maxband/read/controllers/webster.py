"""The flow ratios by which Webster's rule shares the green."""

from collections.abc import Mapping
from dataclasses import dataclass

from maxband.findings.types import Finding
from maxband.read.document.tree import Node
from maxband.read.streets.approaches import SIDES, Frame
from maxband.scenario.intersections import COMPASS, Turn, Way, at_kerb
from maxband.wording import listed


@dataclass(frozen=True)
class Demand:
    """Volume ÷ saturation flow of each of `SIDES`, for its through phase and for its arrow."""

    through: dict[str, float]
    arrow: dict[str, float]

    def critical(self, one: str, other: str) -> float:
        """An arrow shares its ring with the oncoming through."""
        return max(self.through[one] + self.arrow[other], self.through[other] + self.arrow[one])

    @property
    def main(self) -> float:
        return self.critical("outbound", "inbound")

    @property
    def cross(self) -> float:
        return self.critical("cross_outbound", "cross_inbound")


def demand_of(frame: Frame) -> Demand:
    """The paper leaves out the turn at the kerb, and so does a scenario that gives no clearances."""
    fields, setting = frame.entry.fields, frame.entry.setting
    if fields.node("volumes") is None:
        message = "`green` is missing; give it or `splits`, or `volumes` and `capacities` for Webster's rule"
        raise fields.omission(None, message)
    volumes, capacities = frame.stated("volumes"), frame.stated("capacities")
    ratios = flow_ratios(frame, volumes, capacities)
    kerb = at_kerb(setting.driving_side)
    if not any(_any_time(fields.node(key)) for key in ("yellow", "all_red")):
        ratios = flow_ratios(
            frame, {way: node for way, node in volumes.items() if way.turn is not kerb}, capacities
        )

    def ratio(side: str, turn: Turn) -> float:
        return max((own for way, own in ratios.items() if way[:2] == (frame.sides[side], turn)), default=0.0)

    return Demand(
        through={side: max(ratio(side, Turn.THROUGH), ratio(side, kerb)) for side in SIDES},
        arrow={side: ratio(side, setting.across) for side in SIDES},
    )


def flow_ratios(frame: Frame, volumes: Mapping[Way, Node], capacities: Mapping[Way, Node]) -> dict[Way, float]:
    """A turn at the kerb that has no saturation flow of its own rides with the through, or else the other turn."""
    fields, setting = frame.entry.fields, frame.entry.setting
    flows = {way: float(node.value) for way, node in capacities.items() if node.value}
    loads: dict[Way, float] = {}
    lacking = []
    for way, node in volumes.items():
        at_the_kerb = way.turn is at_kerb(setting.driving_side)
        shared = [Way(way.approach, turn) for turn in (Turn.THROUGH, setting.across) if at_the_kerb]
        lane = next((lane for lane in (way, Way(way.approach, way.turn), *shared) if lane in flows), None)
        if lane:
            loads[lane] = loads.get(lane, 0.0) + node.value
        elif node.value and not at_the_kerb:
            lacking.append(f"`{_key(frame, way, node)}`")
        elif node.value:
            turn = f"the {way.words} turn"
            detail = f"{turn} has no saturation flow, so the splits from volumes do not count it."
            fields.faults.note(Finding("no-saturation-flow", frame.entry.label, detail))
    if lacking:
        message = f"Webster's rule needs a saturation flow above zero for {listed(lacking)}"
        at = fields.node("capacities") or fields.node("volumes")
        raise fields.omission(at, f"{message}; add it to `capacities`, or give `green`")
    return {way: load / flows[way] for way, load in loads.items()}


def _key(frame: Frame, way: Way, volume: Node) -> str:
    if volume.key[:2].upper() in COMPASS:
        return volume.key
    return f"{next((side for side in SIDES if frame.sides[side] == way.approach), way.approach.name)}.{way.turn}"


def _any_time(node: Node | None) -> bool:
    return node is not None and (any(map(_any_time, node.value.values())) if node.is_mapping else bool(node.value))
