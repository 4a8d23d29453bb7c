"""The search's moves. Each is made, and undone if it costs more than `bar` allows."""

from solver.native.chance import below
from solver.native.jit import kernel
from solver.phased.planning.ledger import NONE, full_class, seat, shift
from solver.phased.planning.state import PlanState

INFINITY = float("inf")
LIKELY_GAIN = 2  # in isolated lectures: a move whose clashes cost more is not even tried


@kernel
def energy(s: PlanState) -> float:
    return s.fine + s.care * (s.alpha * s.isolated + s.beta * s.mix + s.wish_weight * s.wishes)


@kernel
def _class_at(s: PlanState, g: int, t: int) -> int:
    for d in range(s.item_start[g], s.item_start[g + 1]):
        way = s.way[d]
        if way != NONE:
            for k in range(s.way_start[way], s.way_start[way + 1]):
                if s.time[s.way_class[k]] == t:
                    return s.way_class[k]
    return NONE


@kernel
def _rival(s: PlanState, c: int) -> int:
    """Some class under one of this one's limits."""
    limits = s.bound_start[c + 1] - s.bound_start[c]
    if not limits:
        return NONE
    party = s.bound[s.bound_start[c] + below(s.rng, limits)]
    first = s.item_start[party]
    return s.item[first + below(s.rng, s.item_start[party + 1] - first)] - s.demands


@kernel
def _trade(s: PlanState, c: int, other: int, bar: float) -> None:
    if other == NONE:
        return
    old, t = s.time[c], s.time[other]
    if old == t or max(s.wish[c * s.times + t], s.wish[other * s.times + old]) == INFINITY:
        return
    shift(s, c, t)
    shift(s, other, old)
    if energy(s) > bar:
        shift(s, other, t)
        shift(s, c, old)


@kernel
def move_class(s: PlanState, c: int, bar: float) -> None:
    """To another time; if one of its groups is busy then, perhaps trading with that class."""
    options = s.allowed_start[c + 1] - s.allowed_start[c]
    if options < 2:
        return
    if below(s.rng, 16) == 0:
        _trade(s, c, _rival(s, c), bar)
        return
    old, t = s.time[c], s.allowed[s.allowed_start[c] + below(s.rng, options)]
    if t == old:
        return
    fine, blocked, first = 0.0, NONE, s.member_start[c]
    for k in range(first, first + s.members[c]):
        g = s.group[s.member[k]]
        there = s.held[g * s.times + t]
        fine += s.price[g] * (there - s.busy[g * s.times + old] + 1)
        if there:
            blocked = g
    if s.excess or energy(s) + fine - LIKELY_GAIN * s.alpha <= bar:
        shift(s, c, t)
        if energy(s) <= bar:
            return
        shift(s, c, old)
    if blocked != NONE and below(s.rng, 4) == 0:
        _trade(s, c, _class_at(s, blocked, t), bar)


@kernel
def any_way(s: PlanState, d: int) -> int:
    count = s.choice_start[d + 1] - s.choice_start[d]
    return s.choice[s.choice_start[d] + below(s.rng, count)] if count else NONE


@kernel
def _may_take(s: PlanState, d: int, way: int) -> bool:
    for k in range(s.choice_start[d], s.choice_start[d + 1]):  # noqa: SIM110
        if s.choice[k] == way:
            return True
    return False


@kernel
def move_group(s: PlanState, d: int, bar: float) -> None:
    """To other sections of the course, or out of it, perhaps in the place of another group."""
    old, way = s.way[d], any_way(s, d)
    if s.trouble[s.group[d]] and below(s.rng, 8) == 0:
        way = NONE
    if way == old:
        return
    seat(s, d, NONE)
    c = full_class(s, d, way)
    if c == NONE and way != NONE and below(s.rng, 3) == 0:
        c = s.way_class[s.way_start[way] + below(s.rng, s.way_start[way + 1] - s.way_start[way])]
    if c != NONE and s.members[c]:
        other = s.member[s.member_start[c] + below(s.rng, s.members[c])]
        theirs = s.way[other]
        seat(s, other, NONE)
        if full_class(s, d, way) == NONE:
            seat(s, d, way)
            instead = old if below(s.rng, 4) and _may_take(s, other, old) else any_way(s, other)
            if full_class(s, other, instead) == NONE:
                seat(s, other, instead)
            if energy(s) <= bar:
                return
            seat(s, d, NONE)
        seat(s, other, theirs)
    elif full_class(s, d, way) == NONE:
        seat(s, d, way)
        if energy(s) <= bar:
            return
    seat(s, d, old)
