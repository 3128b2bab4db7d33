"""The benefits of a set's plans together."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from maxband.plan.benefits import Saving, total
from maxband.report.sets.part import SetPart
from maxband.scenario.counts import DAY, HOUR, SATURDAY, SUNDAY
from maxband.scenario.units import UNITS, Units

_WEEKDAYS, _WEEKEND = frozenset(range(SATURDAY)), frozenset((SATURDAY, SUNDAY))
_MOST_WEEKS = 53


class SetBenefits(NamedTuple):
    columns: list[tuple[str, list[Saving | None], Saving | None]]
    """For a year: what is saved, each plan's, and their total."""
    no_total: str
    """Why there is none."""
    prices: Mapping[str, Any]
    ratio: Saving | None


def set_benefits(documents: Sequence[Mapping[str, Any]], parts: Sequence[SetPart]) -> SetBenefits | None:
    priced = [part for part in parts if part["prices"]]
    if not priced:
        return None
    prices, no_total, units = priced[0]["prices"], _why_no_total(priced), UNITS[documents[0]["units"]]
    titles = {
        "delay_vehicle_hours": "Delay (vehicle-hours)",
        "stops": "Stops",
        "fuel": f"Fuel ({units.fuel})",
        "co2_kg": "Carbon dioxide (kg)",
    }
    if len({part["prices"]["currency"] for part in priced}) == 1:
        titles["value"] = "Worth" + (f" ({prices['currency']})" if prices["currency"] else "")
    yearly = {key: [_in_a_year(document, key, units) for document in documents] for key in titles}
    totals = {key: None if no_total else total(filter(None, own)) for key, own in yearly.items() if any(own)}
    value, cost = totals.get("value"), prices["project_cost"]
    columns = [(titles[key], yearly[key], own) for key, own in totals.items()]
    return SetBenefits(columns, no_total, prices, value.times(prices["years"] / cost) if value and cost else None)


def _in_a_year(document: Mapping[str, Any], key: str, units: Units) -> Saving | None:
    if key not in (benefits := document.get("benefits", {})):
        return None
    factor = UNITS[document["units"]].litres / units.litres if key == "fuel" else 1.0
    return Saving(**benefits[key]).times(benefits["days_a_year"] * factor)


def _why_no_total(parts: Sequence[SetPart]) -> str:
    if len({tuple(part["prices"][key] for key in ("currency", "project_cost", "years")) for part in parts}) > 1:
        return "they differ in their currency, project cost or years"
    for one, other in combinations(parts, 2):
        if _days(one) & _days(other) and _minutes(one) & _minutes(other):
            return "their hours overlap or are not given, so an hour might count twice"
    return ""


def _days(part: SetPart) -> frozenset[int]:
    """Those of the week on which it may run: the fewest that hold its counts' days and its days a year."""
    counted, a_year = frozenset(part["weekdays"]), part["prices"]["days_a_year"]
    kinds = (counted & _WEEKEND, _WEEKEND, _WEEKDAYS)
    return next(
        (own for own in kinds if counted <= own and a_year <= _MOST_WEEKS * len(own)), _WEEKDAYS | _WEEKEND
    )


def _minutes(part: SetPart) -> set[int]:
    """What its `hours` have beyond its period may lie on either side."""
    start, end = part["period"] or (0, DAY)
    beyond = max(0, round((part["prices"]["hours"] or 0) * HOUR) - (end - start))
    return {minute % DAY for minute in range(start - beyond, end + beyond)}
