"""Which classes share students, and what a conflict between them would cost."""

from solver.native.jit import kernel
from solver.search.general.state import State


@kernel
def conflict_weight(s: State, seat: int, c: int, other_seat: int, other: int) -> float:
    if s.committed[c] and s.committed[other]:
        return 0.0
    mine, theirs = s.seat_weight[seat], s.seat_weight[other_seat]
    if mine < 0 and theirs < 0:
        weight = 1.0
    else:
        weight = max(mine, theirs) if mine < 0 or theirs < 0 else 0.5 * (mine + theirs)
        weight *= min(s.seat_importance[seat], s.seat_importance[other_seat])
    if s.has_alternative[c] or s.has_alternative[other]:
        weight *= s.avoidable_factor
    return weight * s.student_weight


@kernel
def rebuild_neighbours(s: State, c: int) -> None:
    first, count, empty = s.neighbour_start[c], 0, s.classes
    for position in range(s.roster_start[c], s.roster_start[c] + s.roster_count[c]):
        seat = s.roster[position]
        student = s.seat_student[seat]
        for other_seat in range(s.seat_start[student], s.seat_start[student + 1]):
            other = s.seat_class[other_seat]
            if other == c or other >= empty:
                continue
            weight = conflict_weight(s, seat, c, other_seat, other)
            if weight > 0:
                s.neighbour[first + count] = other
                count += s.tally[other] == 0
                s.tally[other] += weight
    for k in range(first, first + count):
        s.neighbour_weight[k] = s.tally[s.neighbour[k]]
        s.tally[s.neighbour[k]] = 0
    s.neighbour_count[c] = count
    s.stale[c] = 0
