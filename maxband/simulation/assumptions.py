"""What the simulation had to assume because the scenario does not say."""

from collections import defaultdict

_MOST_NAMED = 6


class Assumptions:
    """Collects each assumption once, with the places where it applies."""

    def __init__(self) -> None:
        self._places: dict[str, list[str]] = defaultdict(list)

    def add(self, assumption: str, where: str | None = None) -> None:
        places = self._places[assumption]
        if where is not None and where not in places:
            places.append(where)

    def sentences(self) -> list[str]:
        return [
            f"{assumption} ({_listed(places)})." if places else f"{assumption}."
            for assumption, places in self._places.items()
        ]


def _listed(places: list[str]) -> str:
    if len(places) <= _MOST_NAMED:
        return "; ".join(places)
    return f"{'; '.join(places[: _MOST_NAMED - 1])}; and {len(places) - _MOST_NAMED + 1} more"
