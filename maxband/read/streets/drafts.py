"""An artery's keys and its signals', with the defaults laid under them, before anything is built."""

from dataclasses import dataclass

from maxband.read.document.faults import artery_name, signal_name
from maxband.read.document.fields import Fields
from maxband.read.document.merge import overlay
from maxband.wording import shown


@dataclass(frozen=True)
class Draft:
    name: str
    fields: Fields
    signals: tuple[Fields, ...]
    signal_names: tuple[str, ...]

    def ids(self) -> list[str | None]:
        return [signal.mapping.text_of("id") for signal in self.signals]


def drafts_of(top: Fields) -> list[Draft]:
    drafts = []
    for index, artery in enumerate(top.mapping.items_of("arteries")):
        name, signals, names = artery_name(artery, index), [], []
        defaults = top.mapping.get("defaults")
        if own := artery.get("defaults"):
            defaults = overlay(defaults, own) if defaults else own
        for position, signal in enumerate(artery.items_of("signals")):
            names.append(signal_name(signal, position))
            subject = f"{shown(names[-1])} on {shown(name)}: "
            signals.append(top.about(overlay(defaults, signal) if defaults else signal, subject, signal))
        drafts.append(Draft(name, top.about(artery, f"{shown(name)}: "), tuple(signals), tuple(names)))
    return drafts
