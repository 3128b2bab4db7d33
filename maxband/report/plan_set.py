"""A set of plans as one PDF: pages that compare and schedule them, and then their finished reports."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, count
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject, TextStringObject

from maxband.report.pdf import engine
from maxband.report.sets.benefits import set_benefits
from maxband.report.sets.part import SetPart
from maxband.report.sets.schedule import schedule_part
from maxband.report.sets.tables import controller_charts
from maxband.report.sets.workbook import set_workbook
from maxband.report.templating import Templates
from maxband.report.words import still_assumed
from maxband.schedule.day_plans import day_plans, why_no_schedule
from maxband.wording import by_name

PLANS_ABREAST = 4
_LETTER_WIDTH = 612


@dataclass(frozen=True)
class SetMember:
    document: Mapping[str, Any]
    """In the plan format."""
    report: bytes | None
    """Its PDF. None without Pango."""
    period: str
    peak_hour: str
    part: SetPart


class RenderedSet(NamedTuple):
    pdf: bytes | None
    workbook: bytes


def render_set(title: str, members: Sequence[SetMember], templates: Path | None = None) -> RenderedSet:
    parts, documents = [member.part for member in members], [member.document for member in members]
    names, weeks = [document["name"] for document in documents], [part["week"] for part in parts]
    why_not, counted = why_no_schedule(weeks), [week for week in weeks if week]
    days, charts = [] if why_not else day_plans(counted), controller_charts(parts)
    credit = " · ".join(dict.fromkeys(part["credit"] for part in parts if part["credit"]))
    assumed = still_assumed(own["kind"] for document in documents for own in document["findings"])
    context = {
        "assumed": assumed,
        "title": title,
        "credit": credit,
        "names": names,
        "charts": charts,
        "abreast": PLANS_ABREAST,
        "in_percent": any(chart.in_percent for chart in charts),
        "force_offs": parts[0]["force_offs"],
        "schedule": schedule_part(counted, days, names) if days else None,
        "no_schedule": why_not if any(member.peak_hour for member in members) else "",
        "unread": list(dict.fromkeys(own for part in parts for own in part["unread"])),
        "benefits": set_benefits(documents, parts),
    }
    pdf = _pdf(title, members, Templates(templates), context) if all(own.report for own in members) else None
    return RenderedSet(pdf, set_workbook(title, names, days, charts, assumed, credit))


def _pdf(
    title: str, members: Sequence[SetMember], pages: Templates, context: Mapping[str, object]
) -> bytes | None:
    reports = [PdfReader(io.BytesIO(member.report or b"")) for member in members]
    paper = "Letter" if round(reports[0].pages[0].mediabox.width) == _LETTER_WIDTH else "A4"

    def comparison(own_pages: int) -> PdfReader | None:
        starts = accumulate((len(report.pages) for report in reports), initial=own_pages + 1)
        plans = [_column(*own) for own in zip(members, starts, count(1), strict=False)]
        tables = [plans[i : i + PLANS_ABREAST] for i in range(0, len(plans), PLANS_ABREAST)]
        printed = engine.typeset(pages.render("set.html", **context, paper=paper, tables=tables))
        if printed.refused:
            raise pages.refuse(list(printed.refused))
        return PdfReader(io.BytesIO(printed.content)) if printed.content else None

    front = comparison(1)
    if front and len(front.pages) > 1:
        front = comparison(len(front.pages))
    if front is None:
        return None
    joined = PdfWriter()
    joined.append(front, outline_item="The plans compared")
    for number, (member, report) in enumerate(zip(members, reports, strict=True), 1):
        _keep_links_within(report, f"plan-{number}-")
        joined.append(report, outline_item=member.document["name"])
    joined.add_metadata({"/Title": title})
    content = io.BytesIO()
    joined.write(content)
    return content.getvalue()


def _keep_links_within(report: PdfReader, prefix: str) -> None:
    """The reports share their anchors' names, so a link would otherwise lead to the first plan's timing sheet."""
    root: Any = report.root_object
    names = root.get("/Names", {}).get_object().get("/Dests") if "/Names" in root else None
    if names is None:
        return
    entries = names.get_object()["/Names"]
    entries[::2] = [TextStringObject(prefix + name) for name in entries[::2]]
    for page in report.pages:
        for link in (annotation.get_object() for annotation in page.annotations or ()):
            if isinstance(link.get("/Dest"), str):
                link[NameObject("/Dest")] = TextStringObject(prefix + link["/Dest"])


def _column(member: SetMember, page: int, number: int) -> dict[str, Any]:
    settings = member.document["settings"]
    arteries = {
        key: artery | {"signals": by_name(artery["signals"], itemgetter("name"))}
        for key, artery in by_name(settings["arteries"], itemgetter("name")).items()
    }
    return {
        "member": member,
        "plan": member.document,
        "settings": settings,
        "arteries": arteries,
        "page": page,
        "number": number,
    }
