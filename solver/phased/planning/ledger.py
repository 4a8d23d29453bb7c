"""Moving a class and seating a group, with every count kept up to date."""

from solver.native.jit import kernel
from solver.phased.planning.state import PlanState

NONE = -1
DAYS_A_WEEK = 2  # Measure.DAYS_A_WEEK
SPARE_DAYS = 7  # that measure's cell after those of the days


@kernel
def _attend(s: PlanState, g: int, t: int, step: int) -> None:
    """Add (1) or remove (-1) a class at this time in a group's week."""
    row = g * s.times
    clashes = s.busy[row + t]
    for k in range(s.overlap_start[t], s.overlap_start[t + 1]):
        s.busy[row + s.overlap[k]] += step
    clashes = step * min(clashes, s.busy[row + t])
    if clashes:
        s.clashes += clashes * s.size[g]
        s.trouble[g] += clashes
        s.fine += clashes * s.price[g]
    isolated = int(s.beside[row + t] == 0)
    for k in range(s.adjoin_start[t], s.adjoin_start[t + 1]):
        u = row + s.adjoin[k]
        before = s.beside[u]
        s.beside[u] = before + step
        isolated -= s.held[u] * (min(before, before + step) == 0)
    s.held[row + t] += step
    s.isolated += step * isolated


@kernel
def _charge(s: PlanState, party: int, excess: int) -> None:
    if excess:
        s.excess += excess
        s.trouble[party] += excess
        s.fine += excess * s.price[party]


@kernel
def _take(s: PlanState, party: int, cell: int, amount: int) -> None:
    before = s.slack[cell]
    s.slack[cell] = before - amount
    _charge(s, party, max(0, amount - before) - max(0, -before))


@kernel
def occupy(s: PlanState, c: int, t: int, step: int) -> None:
    """Count a class in (1) or out (-1) of its limits and links."""
    for k in range(s.bound_start[c], s.bound_start[c + 1]):
        party = s.bound[k]
        row, use = s.row[party], s.measure[party] * s.times + t
        for j in range(s.use_start[use], s.use_start[use + 1]):
            cell = row + s.use_cell[j]
            if s.measure[party] == DAYS_A_WEEK:
                before = s.slack[cell]
                s.slack[cell] = before + step
                if min(before, before + step) == 0:
                    _take(s, party, row + SPARE_DAYS, step)
            else:
                _take(s, party, cell, step * s.use_amount[j])
    for k in range(s.link_start[c], s.link_start[c + 1]):
        other = s.time[s.link_class[k]]
        if other != NONE and s.link_broken[s.link_table[k] + t * s.times + other]:
            _charge(s, s.link_party[k], step)
    s.wishes += step * s.wish[c * s.times + t]


@kernel
def shift(s: PlanState, c: int, t: int) -> None:
    old, first = s.time[c], s.member_start[c]
    occupy(s, c, old, -1)
    occupy(s, c, t, 1)
    s.time[c] = t
    for k in range(first, first + s.members[c]):
        g = s.group[s.member[k]]
        _attend(s, g, old, -1)
        _attend(s, g, t, 1)


@kernel
def full_class(s: PlanState, d: int, way: int) -> int:
    """A class of the way that has too few seats for this demand, or NONE."""
    if way != NONE:
        for k in range(s.way_start[way], s.way_start[way + 1]):
            if s.seats_left[s.way_class[k]] < s.size[s.group[d]]:
                return s.way_class[k]
    return NONE


@kernel
def _enrol(s: PlanState, d: int, way: int, step: int) -> None:
    g = s.group[d]
    s.missed -= step * s.size[g] * s.stake[d]
    s.trouble[g] -= step
    s.fine -= step * s.price[g] * s.stake[d] * s.miss_factor
    for k in range(s.way_start[way], s.way_start[way + 1]):
        c = s.way_class[k]
        s.seats_left[c] -= step * s.size[g]
        _attend(s, g, s.time[c], step)
        for j in range(s.second_start[d], s.second_start[d + 1]):
            cell = c * s.subjects + s.second[j]
            before = s.of_subject[cell]
            s.of_subject[cell] = before + step
            s.mix += step * (min(before, before + step) == 0)
        place = s.member_start[c]
        end = place + s.members[c]
        s.members[c] += step
        if step > 0:
            s.member[end] = d
        else:
            while s.member[place] != d:
                place += 1
            s.member[place] = s.member[end - 1]


@kernel
def seat(s: PlanState, d: int, way: int) -> None:
    """Give a demand another way, or NONE. The caller has made sure of the seats."""
    if s.way[d] != NONE:
        _enrol(s, d, s.way[d], -1)
    s.way[d] = way
    if way != NONE:
        _enrol(s, d, way, 1)
