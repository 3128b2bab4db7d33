"""The common peak hour: of the hours that every count has whole, the one with the most vehicles in all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from maxband.findings.types import Finding
from maxband.scenario.counts import DAY, HOUR, Count, CountedHour, CountStudy, Figures, Period
from maxband.scenario.intersections import APPROACH_NAMES, COMPASS, Turn

QUARTER = 15


def study_of(counts: Sequence[tuple[str, Count]], period: Period | None, across: Turn) -> CountStudy | None:
    """`counts` come with their places' names. None if they share no hour. Of equal hours, the first wins."""
    first, last = period or (0, DAY)
    totals = {start: total_in([c for _, c in counts], start, HOUR) for start in range(first, last - HOUR + 1)}
    whole = {start: total for start, total in totals.items() if total is not None}
    if not whole:
        return None
    start = max(whole, key=whole.__getitem__) % DAY
    return CountStudy(
        period, Period(start, start + HOUR), tuple(counted_in(*own, start, across) for own in counts)
    )


def total_in(counts: Sequence[Count], start: int, minutes: int) -> float | None:
    """The vehicles at all the intersections. None unless each was counted for just that time."""
    total = 0.0
    for count in counts:
        if (intervals := count.within(start, minutes)) is None:
            return None
        total += sum(sum(interval.values()) for interval in intervals)
    return total


def counted_in(place: str, count: Count, start: int, across: Turn, minutes: int = HOUR) -> CountedHour:
    """A shorter time is given at its hourly rate."""
    counted, crossing, trucks = (
        _hourly(own, start, minutes) for own in (count.intervals, count.pedestrians, count.heavy)
    )
    volumes, heavy = _with_u_turns(counted, across), _with_u_turns(trucks, across)
    quarters = range(start, start + minutes - QUARTER + 1, count.step)
    busiest = max(total_in([count], time, QUARTER) or 0.0 for time in quarters)
    order = sorted(volumes, key=lambda name: (_APPROACH_ORDER.index(name[:2]), "LTR".index(name[2])))
    moving = [name for name in order if volumes[name]]
    exits = {name: _approach_of_exit(name) for name in moving if name[2] != "T"}
    return CountedHour(
        place=place,
        count=count,
        volumes={name: round(volumes[name], 2) for name in order},
        u_turns={name: round(own, 2) for name, own in counted.items() if name.endswith("U") and own},
        phf=sum(volumes.values()) / (4 * busiest) if busiest else None,
        heavy_vehicles={name: round(heavy[name] / volumes[name], 4) for name in moving if name in heavy},
        conflicting_peds={name: round(crossing[leg], 2) for name, leg in exits.items() if leg in crossing},
    )


def _hourly(figures: Figures, start: int, minutes: int) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for minute in range(start, start + minutes):
        for name, figure in figures.get(minute % DAY, {}).items():
            sums[name] += figure * (HOUR / minutes)
    return sums


def _with_u_turns(counted: dict[str, float], across: Turn) -> dict[str, float]:
    volumes: dict[str, float] = defaultdict(float)
    for name, vehicles in counted.items():
        if vehicles or not name.endswith("U"):
            volumes[name[:2] + name[2].replace("U", across.letter)] += vehicles
    return volumes


def _approach_of_exit(turn: str) -> str:
    """The eastbound right leaves by the south leg, by which the northbound traffic comes."""
    heading = (COMPASS[turn[:2]] + (270 if turn[2] == "R" else 90)) % 360
    return APPROACH_NAMES[heading]


_APPROACH_ORDER = ("NB", "SB", "EB", "WB", "NE", "SW", "NW", "SE")


def stretches(count: Count, within: Period, *, counted: bool) -> list[Period]:
    """The times that were counted, or those that were not."""
    minutes = {(start + minute) % DAY for start in count.intervals for minute in range(count.step)}
    runs = ((kind, list(run)) for kind, run in groupby(range(*within), key=lambda time: time % DAY in minutes))
    return [Period(run[0], run[-1] + 1) for kind, run in runs if kind == counted]


def coverage(count: Count) -> str:
    return f"{', '.join(map(str, stretches(count, Period(0, DAY), counted=True)[:6]))}"


def no_common_hour(counts: Sequence[tuple[str, Count]], period: Period | None) -> str:
    covered = defaultdict(list)
    for place, count in counts:
        covered[f"{coverage(count)} in steps of {count.step} minutes"].append(place)
    told = "; ".join(f"{', '.join(places[:3])}: {times}" for times, places in list(covered.items())[:8])
    return f"no whole hour{f' within {period}' if period else ''} is in every count ({told})"


def count_findings(study: CountStudy) -> Iterator[Finding]:
    gaps = [_gaps(hour.count, study.period) for hour in study.hours]
    for hour, own in zip(study.hours, gaps, strict=True):
        if own:
            usual = all(_is_unstudied(gap, study.period) and all(gap in other for other in gaps) for gap in own)
            detail = f"there is no count for {', '.join(map(str, own))}, so the peak hour was not sought there."
            yield Finding("not-counted" if usual else "count-gap", hour.place, detail)
        yield from (Finding("doubtful-count", hour.place, doubt) for doubt in hour.count.doubts)
        if not any(hour.volumes.values()):
            yield Finding("doubtful-count", hour.place, f"the count has no vehicles in {study.peak}.")
        elif hour.phf is None:
            detail = f"counts of {hour.count.step} minutes give no peak hour factor."
            yield Finding("no-peak-hour-factor", hour.place, detail)


def _gaps(count: Count, period: Period | None) -> list[Period]:
    whole = Period(min(count.intervals), min(DAY, max(count.intervals) + count.step))
    return stretches(count, period or whole, counted=False)


def _is_unstudied(gap: Period, period: Period | None) -> bool:
    """Counts are often made of the busy hours alone."""
    if period is None:
        return gap.end - gap.start > HOUR
    return gap.end - gap.start >= HOUR and (gap.start == period.start or gap.end == period.end)
