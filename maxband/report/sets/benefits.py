"""The benefits of a set's plans together."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from maxband.plan.benefits import Saving, total
from maxband.report.sets.part import SetPart
from maxband.scenario.counts import DAY

_WEEKEND_DAYS = 110
"""A plan that runs on no more days a year than this is taken to be for the weekend."""


class SetBenefits(NamedTuple):
    rows: list[tuple[str, list[Saving | None], Saving | None]]
    """For a year: what is saved, each plan's, and their total."""
    no_total: str
    """Why there is none."""
    prices: Mapping[str, Any]
    ratio: Saving | None


def set_benefits(
    documents: Sequence[Mapping[str, Any]], parts: Sequence[SetPart], fuel: str
) -> SetBenefits | None:
    priced = [part for part in parts if part["prices"]]
    if not priced:
        return None
    prices, no_total = priced[0]["prices"], _why_no_total(priced, documents)
    titles = {
        "delay_vehicle_hours": "Delay (vehicle-hours)",
        "stops": "Stops",
        "fuel": f"Fuel ({fuel})",
        "co2_kg": "Carbon dioxide (kg)",
        "value": "Worth" + (f" ({prices['currency']})" if prices["currency"] else ""),
    }
    yearly = {key: [_in_a_year(document.get("benefits", {}), key) for document in documents] for key in titles}
    totals = {key: None if no_total else total(filter(None, own)) for key, own in yearly.items() if any(own)}
    value, cost = totals.get("value"), prices["project_cost"]
    rows = [(titles[key], yearly[key], own) for key, own in totals.items()]
    return SetBenefits(rows, no_total, prices, value.times(prices["years"] / cost) if value and cost else None)


def _in_a_year(benefits: Mapping[str, Any], key: str) -> Saving | None:
    return Saving(**benefits[key]).times(benefits["days_a_year"]) if key in benefits else None


def _why_no_total(parts: Sequence[SetPart], documents: Sequence[Mapping[str, Any]]) -> str:
    shared = {tuple(part["prices"][key] for key in ("currency", "project_cost", "years")) for part in parts}
    if len(shared) > 1 or len({document["units"] for document in documents}) > 1:
        return "they differ in their units, currency, project cost or years"
    for one, other in combinations(parts, 2):
        same_days = len({own["prices"]["days_a_year"] > _WEEKEND_DAYS for own in (one, other)}) == 1
        if same_days and _minutes(one) & _minutes(other):
            return "their periods overlap or are not given, so an hour might count twice"
    return ""


def _minutes(part: SetPart) -> set[int]:
    return {minute % DAY for minute in range(*(part["period"] or (0, DAY)))}
