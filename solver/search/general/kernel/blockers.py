"""The placed classes that a placement would break a hard pair rule with."""

from solver.native.jit import kernel
from solver.search.general.kernel.relations import link_level
from solver.search.general.state import NEVER, State


@kernel
def _add(s: State, other: int) -> None:
    if s.stamp[other] != s.stamp_now:
        s.stamp[other] = s.stamp_now
        s.blocker[s.blocker_count] = other
        s.blocker_count += 1


@kernel
def _may_share(s: State, c: int, other: int) -> bool:
    found = False
    for k in range(s.sharer_start[c], s.sharer_start[c + 1]):
        found = found or s.sharer[k] == other
    return found


@kernel
def _space_taken(s: State, time: int, space: int) -> int:
    taken = 0
    for k in range(s.occupant_start[space], s.occupant_start[space] + s.occupant_count[space]):
        if s.gap[time][s.slot[2 * s.occupant[k]]] == 0:
            taken += s.space_needed[s.occupant[k]]
    return taken


@kernel
def can_share(s: State, c: int, time: int, space: int) -> bool:
    """Whether all that is in the way sits in this very space, and may share it with the class."""
    found, spare = 0, s.space_capacity[space] - s.space_needed[c]
    for k in range(s.occupant_start[space], s.occupant_start[space] + s.occupant_count[space]):
        other = s.occupant[k]
        other_time = s.slot[2 * other]
        if s.gap[time][other_time] == 0:
            if not _may_share(s, c, other) or _space_taken(s, other_time, space) > spare:
                return False
            found += 1
    return found == s.busy[space][time] and _space_taken(s, time, space) <= spare


@kernel
def find_blockers(s: State, c: int, option: int, choice: int, check_edges: bool) -> int:
    """Fill `blocker`, and return the count. The class itself must be unplaced."""
    time, space = s.option_time[option], s.choice_space[choice]
    gaps, travel = s.gap[time], s.travel[space]
    s.stamp_now += 1
    s.blocker_count = 0
    if check_edges:
        o, words = option - s.option_start[c], s.words[c]
        for edge in range(s.hard_start[c], s.hard_start[c + 1]):
            key = s.hard_key[edge]
            if (s.masks[s.hard_base[edge] + s.slot[key] * words + (o >> 6)] >> (o & 63)) & 1:
                _add(s, key >> 1)
    for k in range(s.walker_start[c], s.walker_start[c + 1]):
        other = s.walker[k]
        if 0 < gaps[s.slot[2 * other]] <= travel[s.space[other]]:
            _add(s, other)
    for link in range(s.link_start[c], s.link_start[c + 1]):
        if link_level(s, link, time, space) == NEVER:
            _add(s, s.link_other[link])
    if s.busy[space][time] == 0:
        return s.blocker_count
    if s.sharer_start[c] == s.sharer_start[c + 1] or not can_share(s, c, time, space):
        for r in range(s.rival_start[space], s.rival_start[space + 1]):
            first = s.occupant_start[s.rival[r]]
            for k in range(first, first + s.occupant_count[s.rival[r]]):
                if gaps[s.slot[2 * s.occupant[k]]] == 0:
                    _add(s, s.occupant[k])
    return s.blocker_count
