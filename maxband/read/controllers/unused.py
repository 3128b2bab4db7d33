"""Warn of detector settings on a controller that nothing says is actuated."""

from collections.abc import Container, Iterator, Sequence

from maxband.findings.types import Finding
from maxband.read.streets.drafts import Draft
from maxband.scenario.schema import ACTUATION_KEYS
from maxband.scenario.types import Scenario
from maxband.wording import listed


def unused_actuation(scenario: Scenario, drafts: Sequence[Draft], tables: Container[str]) -> Iterator[Finding]:
    """`tables` are the files of timing sheets, which list such settings whatever the controller does."""
    for artery, draft in zip(scenario.arteries, drafts, strict=True):
        for signal, fields in zip(artery.signals, draft.signals, strict=True):
            given = ((key, fields.node(key)) for key in (*ACTUATION_KEYS, "dual_entry"))
            keys = [key for key, node in given if node and node.at.file not in tables]
            own = [key for key in keys if fields.is_own(key)]
            meant = own or (keys if not any(other.actuated for other in scenario.controllers) else [])
            if meant and not signal.controller.actuated and not fields.node("control"):
                detail = "settings for actuation are given, which can have no effect at fixed times."
                detail = detail if own else detail.capitalize()
                advice = (
                    f"For {listed([f'`{key}`' for key in meant])}, give `control: actuated`, or `control: fixed`."
                )
                place = fields.label if own else ""
                yield Finding("unused-options", place, detail, advice)
