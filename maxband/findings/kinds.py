"""The catalogue of findings. Users write the names in their files, so a name never changes."""

from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    """Gravest first."""

    SAFETY = "safety"
    """Someone could be hurt."""
    OPERATION = "operation"
    """The street will not run as well as the plan suggests."""
    INPUT = "input"
    """The data are doubtful or incomplete."""
    NOTE = "note"
    """Worth knowing, as an assumption is. It is no warning, and `--strict` ignores it."""


class FindingKind(NamedTuple):
    severity: Severity
    title: str
    meaning: str
    """Why it matters and what to do, for a reviewer who never sees the scenario's keys."""


# Within a severity, the report keeps the order of these tables.
_SAFETY = {
    "assumed-phasing": (
        "Phasing is assumed",
        "This is a first plan. Do not enter it until the controller's own phases are given. Any comparison with "
        "today rests on them too.",
    ),
    "assumed-clearances": (
        "Clearances are assumed",
        "Do not enter the plan until the real yellow, all-red, minimum and pedestrian times are given.",
    ),
    "conflicting-greens": ("Crossing streets have green together", "Check that those movements do not cross."),
    "new-yellow-trap": (
        "New yellow trap",
        "A driver waiting to turn sees yellow and may take it that oncoming traffic is stopping too. "
        "A flashing yellow arrow, a protected turn or another phase order would remove it.",
    ),
    "no-green": ("A phase shows no green", "Its split is used up by its yellow and all-red. Lengthen it."),
    "below-minimum": (
        "A split is below its minimum",
        "It is so today, and the plan does not shorten it. Check the minimum green and the pedestrians' time.",
    ),
    "short-interval": (
        "An interval is shorter than calculated",
        "The plan keeps the time as it is written. See the worksheet, and lengthen it or record why it is enough.",
    ),
    "interval-at-limit": (
        "A calculated interval is cut to its limit",
        "Check its inputs. If they are right, the approach may need advance warning or a lower speed.",
    ),
    "u-turn-against-arrow": (
        "U-turns meet a turn arrow",
        "Both drivers have a green arrow into the same lanes. Ban the U-turn, make it yield, or drop the arrow.",
    ),
    "turn-across-leading-walk": (
        "A turn crosses a leading walk",
        "Pedestrians get no head start on it. Give both directions the leading walk, or hold the turn.",
    ),
    "short-green": (
        "A short green has no stated minimum",
        "Check that it covers the minimum green and the pedestrians' time.",
    ),
    "no-yellow": ("A phase has no yellow", "Other phases at the signal have one, so it may be an oversight."),
    "existing-yellow-trap": (
        "Yellow trap, as today",
        "A driver waiting to turn sees yellow and may take it that oncoming traffic is stopping too. "
        "A flashing yellow arrow or a protected turn would remove it.",
    ),
    "backup-yellow-trap": (
        "Yellow trap if the side street is skipped",
        "Check that the controller serves the side street, or an all-red, before it goes back to an arrow.",
    ),
    "crossing-protected": (
        "The model protects movements that cross",
        "One is taken to give way. Check the model against the controller.",
    ),
    "minimums-missing": ("The model lacks minimum times", "The plan may cut a green or a crossing too short."),
    "phase-numbers": ("Phase numbers are unusual", "Check them against the controller."),
    "unknown-movements": ("A phase's movements are unknown", "Conflicts and yellow traps may be missed."),
}
_OPERATION = {
    "predicted-worse": (
        "Predicted worse than today",
        "See who loses, and simulate the plan, before putting it on the street.",
    ),
    "gain-from-one-movement": (
        "Most of the gain is one movement's",
        "Such a gain often comes of a doubtful count or peak hour factor. Look at that movement on the street.",
    ),
    "queue-outlasts-green": (
        "A queue outlasts its green",
        "The band is not real there: the platoon meets a standing queue. Check the queue, or lengthen the green.",
    ),
    "over-capacity": ("Volume is over capacity", "Queues will grow from cycle to cycle, and block the band."),
    "signal-left-out": (
        "A signal of the model is left out",
        "The plan does not time it, and drivers may stop there.",
    ),
    "link-left-out": ("A link of the model is left out", "The signals at its ends are not coordinated over it."),
    "delay-ignored": ("A delay between signals is ignored", "Drivers may fall behind the band there."),
    "moves-other-signal": ("A signal outside the plan changes with it", "Check its timing on its own street."),
    "newly-coordinated": ("The export coordinates a signal", "Check its recalls."),
    "exported-offset": (
        "The exported offset refers to another event",
        "Key in each offset together with the event that it refers to.",
    ),
    "not-exported": ("The export leaves a setting out", "Set it by hand in Synchro."),
    "others-not-retimed": ("Other controllers keep their timing", "Check the streets that cross this one."),
    "queue-outgrows-link": (
        "A queue outgrows its link",
        "It will at times block the signal behind it, and delay will be more than is estimated.",
    ),
    "queue-outgrows-bay": (
        "A queue outgrows its turn bay",
        "It will at times block the through lane. A longer split for the turn, or a shorter cycle, may help.",
    ),
    "band-given-up": (
        "A direction has no band",
        "Other cycles, speeds or phase orders, or splitting the artery, may regain it.",
    ),
    "band-lost": (
        "A direction loses its band",
        "The plan trades it for less delay or fewer stops elsewhere. Drivers who had a green wave will notice.",
    ),
    "level-of-service-falls": (
        "A movement falls to level E or F",
        "Those drivers pay for the others' gain. Check that the agency accepts it.",
    ),
    "longer-ped-wait": (
        "Pedestrians wait much longer",
        "More of them will cross against the signal. A shorter cycle, a half cycle or a longer walk would help.",
    ),
    "relies-on-early-green": (
        "A coordinated phase relies on early green",
        "If a detector fails, or the other phases run in full, its traffic is over capacity.",
    ),
    "short-arrow": (
        "A busy arrow is short",
        "The cycle or the bands leave no room for more. Check that the turn's queue clears.",
    ),
    "splits-had-to-change": ("Splits change as well as offsets", "Key in those controllers' splits too."),
    "band-not-held": (
        "A band's green can end early",
        "The band is not guaranteed there. Coordinate the phase, or give it maximum recall and a fixed force-off.",
    ),
    "band-needs-speed": (
        "Much of a band is lost at the design speeds",
        "Drivers get the whole band only if they keep to the plan's speeds, link by link.",
    ),
    "thin-band": ("A band is too thin to use", "No vehicle can keep to a band of under a second."),
    "one-way-band-wider": (
        "A one-way band would be wider",
        "Consider favouring one direction, or splitting the artery.",
    ),
    "fast-progression": (
        "The progression is faster than the design speed",
        "If the design speed is the speed limit, the plan rewards speeding.",
    ),
    "worse-in-simulation": ("Worse in simulation", "See the simulation before putting the plan on the street."),
    "doubtful-simulation": ("The simulation is doubtful", "Its figures may not hold on the street."),
    "not-proved": ("The search was cut short", "A longer search may find a better plan."),
    "cycle-outside-range": ("The cycle is outside the range asked for", "Check that it is acceptable."),
    "cycle-locked": ("A locked signal holds the cycle", "Another cycle might give wider bands."),
    "cycle-at-range-end": (
        "The cycle is at the end of its range",
        "The range, not the traffic, may have decided it.",
    ),
    "cycle-at-minimum": ("Minimum splits decide the cycle", "A shorter cycle would break a minimum."),
    "fractional-splits": ("Splits are not whole steps", "Check that the controller accepts them as printed."),
    "fractional-offset": ("An offset is not a whole step", "Key it in with its decimal."),
    "fractional-pin": ("A pinned time is not a whole step", "Check that the controller can take it."),
}
_INPUT = {
    "no-clearances": (
        "Clearances are not given",
        "The bands count yellow and all-red as green, so they are wider than drivers will find them.",
    ),
    "assumed-speed": ("A speed is assumed", "Offsets rest on the speeds. Look up the limit, or drive the street."),
    "assumed-lanes": ("Lanes are assumed", "Capacity and delay rest on them. Check them on an aerial photograph."),
    "doubtful-map": ("The map is unclear", "Check the place on an aerial photograph, or on the street."),
    "unmatched-count": (
        "A count and a signal were not matched",
        "A signal with no count keeps its splits, and has no figures.",
    ),
    "design-speed-above-limit": ("A design speed is above the limit", "Check which of the two is right."),
    "implausible-value": ("A value is implausible", "Check the figure and its unit against their source."),
    "flaw-in-model": (
        "The model has a flaw",
        "What could not be read is left out. Mend the model, and import it again.",
    ),
    "model-disagrees": ("The model's timing is unclear", "Check today's timing against the controller."),
    "doubtful-volumes": (
        "The model's volumes are doubtful",
        "Capacity and delay are misjudged if they are wrong.",
    ),
    "capacity-differs": (
        "A capacity differs from the model's",
        "One has the lanes overloaded, and the other has not. Watch them on the street before cutting their time.",
    ),
    "locked-in-model": ("The model locks a timing", "Check that the plan may change it."),
    "no-units": ("Units are not stated", "Check that the distances and speeds are metric."),
    "splits-as-per-cent": ("Splits are read as per cent", "Check that they were not meant as seconds."),
    "seconds-at-other-cycle": (
        "Seconds were written for another cycle",
        "Check the splits and offsets that this plan takes from another.",
    ),
    "similar-ids": ("Two intersections may be one", "If they are one, their timings are not tied together."),
    "no-saturation-flow": ("A turn has no saturation flow", "Its split may be too short for its traffic."),
    "no-link-volumes": ("Links lack volumes", "The bands may be widest where the traffic is not."),
    "count-gap": ("A count has a gap", "The true peak hour may lie in the gap. Nothing was filled in."),
    "doubtful-table": ("A table may be misread", "Check the report's input against the sheet."),
    "doubtful-count": ("A count may be misread", "Check the turning diagram against the count."),
    "unbalanced-volumes": (
        "Neighbours' volumes do not balance",
        "Side streets or driveways between them may explain it. Otherwise check the counts and their days.",
    ),
    "distance-disagrees": (
        "A distance disagrees with the signals' positions",
        "Offsets rest on the distances. Check it on a map, unless the street winds that much.",
    ),
    "run-left-out": ("A GPS track is left out, whole or in part", "It is in no figure and no drawing."),
    "doubtful-run": ("A GPS run is doubtful", "It is counted. Look at it in the drawing, or drive it again."),
    "runs-cross-on-red": (
        "GPS runs seem to cross on red",
        "The clock, a time zone or the timing is not what was on the street, or actuated greens started early.",
    ),
    "no-current-offset": ("Today's offset is missing", "Today's timing cannot be compared with the plan."),
    "unused-options": ("Options have no effect", "Check that the plan has the objective that was meant."),
    "unused-acceptance": ("An acceptance matches nothing", "It is mistyped, or what it accepted has gone."),
    "missing-letters": ("A font is missing", "Some names cannot be read in the PDF."),
    "doubtful-encoding": ("Names may be misspelt", "Check any names with accents or in other scripts."),
}
_NOTE = {
    "not-counted": ("Some hours were not counted", "Check that the counts cover the busiest time."),
    "no-peak-hour-factor": (
        "A count gives no peak hour factor",
        "Unless one is entered, traffic is taken to be even through the hour, so delay is underestimated.",
    ),
    "partial-run": ("A GPS run is partial", "It counts for its links, but not from end to end."),
    "splits-scaled": (
        "Splits are scaled to the common cycle",
        "There is no timing today to compare the plan with.",
    ),
    "short-split-kept": ("The model has splits below their minimum", "The plan does not shorten them."),
    "flaw-elsewhere": ("The model has a flaw on another street", "It does not bear on this plan."),
    "capacity-left-out": ("Something that bears on capacity is left out", "Those lanes' figures may be off."),
    "link-time-ignored": ("The model's travel time is not used", "Distances and speeds decide the offsets."),
    "band-route": ("How the band passes a signal", "Check that this is how traffic uses the street."),
    "assumed": ("Assumed", "The data did not say. Check that it suits the street."),
}

AFTER_THE_PLAN = (
    *("worse-in-simulation", "doubtful-simulation", "missing-letters", "runs-cross-on-red"),
    *("newly-coordinated", "exported-offset", "not-exported", "others-not-retimed"),
)
"""These come to light after the plan is made, so they are not among its findings."""

STILL_ASSUMED = ("assumed-phasing", "assumed-clearances", "assumed-speed", "assumed-lanes")

OF_TRACKS = ("run-left-out", "doubtful-run", "partial-run")

KINDS = {
    name: FindingKind(severity, *words)
    for severity, table in zip(Severity, (_SAFETY, _OPERATION, _INPUT, _NOTE), strict=True)
    for name, words in table.items()
}
