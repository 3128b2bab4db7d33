"""The table of a model's corridors."""

from maxband.importing.names import plain_name
from maxband.utdf.corridors import Corridor, find_corridors
from maxband.utdf.selection import cycles_of
from maxband.utdf.types import Model


def corridor_table(model: Model) -> list[str]:
    """Lines of text: two for each corridor, under a header."""
    corridors = find_corridors(model)
    if not corridors:
        raise model.refusal("the file has no corridor: no street leads straight from one signal to another")
    width = max(len(name) for name in ("Street", *(corridor.name for corridor in corridors)))
    lines = [f"{'Street':<{width}}  Signals  Cycles (signals on each)"]
    for corridor in corridors:
        lines.append(f"{corridor.name:<{width}}  {len(corridor.nodes):>7}  {cycles_of(model, corridor.nodes)}")
        lines.append(f"  {'; '.join(_details(corridor))}")
    return lines


def _details(corridor: Corridor) -> list[str]:
    aliases = {
        plain_name(name): name for name in corridor.streets if plain_name(name) != plain_name(corridor.name)
    }
    return [
        f"nodes {','.join(map(str, corridor.nodes))}",
        *(["one-way"] if corridor.route.one_way else []),
        *([f"in part called {', '.join(aliases.values())}"] if aliases else []),
    ]
