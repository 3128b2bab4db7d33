"""One movement's column of [Lanes]."""

from maxband.utdf.records import Records
from maxband.utdf.types import LaneColumn

_PROTECTED = tuple(f"Phase{i}" for i in range(1, 5))
_PERMITTED = tuple(f"PermPhase{i}" for i in range(1, 5))
LANE_STRUCTURE = ("Dest Node", "Lanes", "SignControl", *_PROTECTED, *_PERMITTED)
_IN_SATURATION_FLOW = {"Bicycles": "bicycles", "BusStops": "bus stops", "Grade": "grade", "CBD": "city centre"}
"""Synchro's SatFlow allows for these, and for the width of lanes. Other programs' files may have no SatFlow."""
LANE_ROWS = (
    *(*LANE_STRUCTURE, "Shared", "Volume", "Growth", "PHF", "HeavyVehicles", "Peds", "Lane Group Flow"),
    *("SatFlow", "SatFlowPerm", "SatFlowRTOR", "Allow RTOR", "LostTime", "Lost Time Adjust"),
    *("Storage", "StLanes", "FirstDetect", "LastDetect", "Right Channeled", "IdealFlow", *_IN_SATURATION_FLOW),
)
_GIVES_WAY = (1, 3)
"""Codes of Right Channeled, taken for a yield sign and a stop sign."""
_USUAL_IDEAL_FLOW = 1900


def lane_column(lanes: Records, node: int, heading: str, turn: str) -> LaneColumn | None:
    column = heading + turn
    if not any(lanes.text(node, row, column) for row in ("Dest Node", "Lanes")):
        return None

    def phases(rows: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(str(p) for row in rows if (p := lanes.whole(node, row, column, least=-1))))

    def number(row: str, least: float = 0) -> float | None:
        return lanes.number(node, row, column, least=least)

    growth, first_detector, on_red = number("Growth"), number("FirstDetect"), number("SatFlowRTOR")
    count, in_bay = lanes.whole(node, "Lanes", column) or 0, lanes.whole(node, "StLanes", column)
    shared = (lanes.whole(node, "Shared", column) or 0) if count else 0
    allowed = lanes.text(node, "Allow RTOR", column).lower() in ("1", "true", "yes")
    left_out = []
    if count and not number("SatFlow"):
        left_out += [words for row, words in _IN_SATURATION_FLOW.items() if number(row, -100)]
        left_out += ["ideal saturation flow"] * (number("IdealFlow") not in (None, 0, _USUAL_IDEAL_FLOW))
    if number("Right Channeled") in _GIVES_WAY:
        left_out.append("slip lane")
    return LaneColumn(
        heading=heading,
        turn=turn,
        to=lanes.whole(node, "Dest Node", column),
        lanes=count,
        protected=phases(_PROTECTED),
        permitted=phases(_PERMITTED),
        volume=(number("Volume") or 0.0) * (1.0 if growth is None else growth / 100),
        saturation_flow=number("SatFlow") or 0.0,
        phf=number("PHF") or 1.0,
        storage=(number("Storage") or 0.0) if in_bay is None or in_bay >= count else 0.0,
        # Allow RTOR is on by default, even where a lane has no way to turn on red. Its SatFlowRTOR is then 0.
        on_red=allowed and (on_red != 0 or not count),
        shares_left=bool(shared & 1),
        shares_right=bool(shared & 2),
        heavy_share=min(1.0, (number("HeavyVehicles") or 0.0) / 100),
        peds=number("Peds") or 0.0,
        lost_time=number("LostTime", -100),
        lost_time_adjust=number("Lost Time Adjust", -100),
        detector_length=max(0.0, first_detector - (number("LastDetect", -1000) or 0.0))
        if first_detector
        else None,
        group_flow=number("Lane Group Flow"),
        permitted_saturation_flow=number("SatFlowPerm"),
        on_red_saturation_flow=on_red,
        left_out=tuple(left_out),
    )
