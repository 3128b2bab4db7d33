"""The constraints of one artery: the paper's LP2, a function for each family.

In both directions w runs from the start of green to the band's front edge. The paper measures the inbound one
from the other side, which changes signs in equation 14 and nothing else.
"""

import math
from itertools import pairwise

from maxband.model.instance import Street
from maxband.model.keys import Key, Kind
from maxband.model.variables import ArteryVariables, Bands, Expression, GreenTerms, Program, Wave
from maxband.scenario.directions import DIRECTIONS, Both, each, link_ends
from maxband.timing.cycles import CycleSpan


def either_green(program: Program, key: Key, green: GreenTerms) -> GreenTerms:
    """At a half-cycle signal a band may use the first green or the second."""
    return GreenTerms(green.start + 0.5 * program.integer(key, 0, 1), green.room)


def speeds_within_tolerance(program: Program, street: Street, wave: Wave) -> None:
    """Equation 15."""
    if program.span.low == program.span.high:
        return  # The bounds of t say it all.
    for link, t in zip(street.artery.links, wave.t, strict=True):
        fastest, slowest = link.time_range(wave.direction)
        if fastest == slowest:
            program.require(t == fastest * program.z)
        else:
            program.require(t >= fastest * program.z)
            program.require(t <= slowest * program.z)


def speed_changes_gently(program: Program, street: Street, wave: Wave) -> None:
    """Equation 16, on running time ÷ design running time, so that a change of speed limit is no breach."""
    limit, d = street.artery.speed_change, wave.direction
    for (link, t), (following, next_t) in pairwise(zip(street.artery.links, wave.t, strict=True)):
        if link.pinned_speed[d] or following.pinned_speed[d]:
            continue
        paces = [[(time - k.dwell[d]) / k.running_time(d) for time in k.time_range(d)] for k in (link, following)]
        if max(paces[0][1] - paces[1][0], paces[1][1] - paces[0][0]) > limit:
            running, next_running = t - link.dwell[d] * program.z, next_t - following.dwell[d] * program.z
            change = link.running_time(d) / following.running_time(d) * next_running - running
            program.require(change <= limit * link.running_time(d) * program.z)
            program.require(change >= -limit * link.running_time(d) * program.z)


def fits_in_green(program: Program, street: Street, wave: Wave, i: int, back: Expression) -> None:
    """Equation 13: what follows w ends before the red. In the strict variant the room is less the queue."""
    green = wave.greens[i]
    if green.room is not None:
        rooms = (opening.room for opening in street.crossings[i].openings[wave.direction])
        waiver = (1 - min(room.extremes(program.span)[0] for room in rooms if room)) * (1 - wave.kept)
        program.require(wave.w[i] + back <= green.room + waiver + wave.overrun)


def bands_keep_ratio(program: Program, artery: ArteryVariables, b: Both[Expression], k: float) -> None:
    """Equation 9: the lesser direction gets at least its share, and for k = 1 the bands are equal.

    It is waived where a band is lost.
    """
    if any((artery.street.index, d) in program.concessions.lost for d in DIRECTIONS):
        return
    kept = each(lambda d: artery.waves[d].kept)
    if k == 1 and program.bands is not Bands.OPTIONAL:
        program.require(b.inbound == b.outbound)
        return
    if k <= 1:
        program.require(b.inbound >= k * b.outbound - k * (1 - kept.inbound))
    if k >= 1:
        program.require(b.inbound <= k * b.outbound + (1 - kept.outbound))


def link_offset(program: Program, street: Street, wave: Wave, link: int) -> Expression:
    """Equation 2: from the zero of the controller at a link's start to that at its end, along the band.

    The band leaves the far signal earlier than it arrives, by the queue clearance time τ.
    """
    near, far = link_ends(link, wave.direction)
    tau = program.time(street.crossings[far].queue[wave.direction])
    leaves, arrives = (wave.greens[i].start + wave.w[i] for i in (near, far))
    return leaves + wave.t[link] + wave.drift[link] - tau - arrives


def out_and_back_in_whole_cycles(program: Program, artery: ArteryVariables) -> None:
    """Equation 14: out along a link and back again takes m whole cycles."""
    for link, (out, back) in enumerate(zip(artery.offsets["outbound"], artery.offsets["inbound"], strict=True)):
        program.require_whole_cycles(Key(Kind.LINK_CYCLES, artery.street.index, None, link), out + back)


def given_up_band_drifts(program: Program, artery: ArteryVariables) -> None:
    """With a band given up, any m would do, and the search would try them all. So m is pinned, and the band's
    travel times drift to match."""
    street = artery.street
    for link in range(len(street.artery.links)):
        m = program.variables[Key(Kind.LINK_CYCLES, street.index, None, link)]
        usual, reach = usual_loop_integer(street, link, program.span)
        for wave in artery.waves.values():
            for sign in (1, -1):
                program.require(sign * wave.drift[link] <= reach * (1 - wave.kept))
                program.require(sign * (m - usual) <= reach * wave.kept)


def usual_loop_integer(street: Street, link: int, span: CycleSpan) -> tuple[int, int]:
    """A value of m, and more than any other can differ from it."""
    least, most = street.round_trips[link]
    low, high = least.extremes(span)[0], most.extremes(span)[1]
    return round(low), math.ceil(high - low) + 6
