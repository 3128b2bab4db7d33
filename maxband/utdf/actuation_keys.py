"""How an imported controller runs, as the keys of the signal that describes it."""

from collections.abc import Iterable, Mapping

from maxband.importing.yaml_text import flow, number, sequence
from maxband.scenario.controllers import Actuation, Controller, Recall
from maxband.utdf.types import LaneColumn

_LONGEST_DETECTOR = 1000


def actuation_keys(controller: Controller, columns: Iterable[LaneColumn]) -> dict[str, str]:
    """Each value as YAML. `columns` are those of all the nodes that it runs."""
    if not controller.actuated:
        return {}
    own = {phase.name: phase.actuation for phase in controller.phases}
    minor = {name: settings for name, settings in own.items() if name not in controller.offset_phases}
    lengths: dict[str, float] = {}
    for column in columns:
        for name in (column.protected or column.permitted) if column.lanes and column.detector_length else ():
            lengths[name] = max(lengths.get(name, 0.0), min(column.detector_length or 0.0, _LONGEST_DETECTOR))
    calls = {name: number(settings.ped_calls) for name, settings in own.items() if settings.ped_calls}
    counts_calls = any(phase.walk and phase.actuation.ped_calls is not None for phase in controller.phases)
    keys = {
        "control": "actuated",
        "recall": _by_phase({name: own[name].recall for name in own if own[name].recall is not Recall.NONE}),
        "passage": _for_each({name: number(own[name].passage) for name in own}),
        "detector_length": _for_each({name: number(lengths[name]) for name in own if name in lengths}),
        "force_off": _force_offs(minor),
        "dual_entry": sequence(name for name in own if own[name].dual_entry),
        "ped_calls": _by_phase(calls) or "0" * counts_calls,
    }
    return {key: value for key, value in keys.items() if value}


def _force_offs(minor: Mapping[str, Actuation]) -> str:
    floating = {name: "floating" for name, own in minor.items() if own.floating_force_off}
    return "floating" if floating and len(floating) == len(minor) else _by_phase(floating)


def _by_phase(values: Mapping[str, str]) -> str:
    return flow(values) if values else ""


def _for_each(values: Mapping[str, str]) -> str:
    return flow(values) if len(set(values.values())) > 1 else "".join(set(values.values()))
