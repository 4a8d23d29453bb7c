"""Putting a lecture in a cell and taking it out. No two lectures ever clash."""

from solver.native.jit import entry, kernel
from solver.repair.grid.state import NOWHERE, RepairState
from solver.search.grid.periods import NOBODY, clashes_at, enter_period, leave_period
from solver.search.grid.state import DAYS, GridState


@kernel
def period_cost(s: GridState, lecture: int, period: int) -> float:
    course, day, bit = s.course[lecture], s.period_day[period], s.period_bit[period]
    cost, row = s.time_cost[lecture * s.periods + period], course * DAYS
    if s.on_day[row + day] == 0:
        used = row + s.days_used[course]
        cost += s.days_cost[used + 1] - s.days_cost[used]
    masks = s.cohort_mask[day]
    for k in range(s.cohort_start[course], s.cohort_start[course + 1]):
        table, mask = s.cohort_table[s.cohort[k]], masks[s.cohort[k]]
        cost += s.day_cost[table + (mask | bit)] - s.day_cost[table + mask]
    return cost


@kernel
def room_cost(s: GridState, lecture: int, room: int) -> float:
    course = s.course[lecture]
    is_extra = s.in_room[course * s.rooms + room] == 0
    is_extra &= s.rooms_used[course] >= s.free_rooms[course]
    return s.room_cost[lecture * s.rooms + room] + s.extra_room_cost[course] * is_extra


@kernel
def _exchange(r: RepairState, lecture: int, position: int) -> None:
    other, own = r.order[position], r.position[lecture]
    r.order[own], r.position[other] = other, own
    r.order[position], r.position[lecture] = lecture, position


@kernel
def put(s: GridState, r: RepairState, lecture: int, cell: int) -> None:
    course, period, room = s.course[lecture], cell // s.rooms, cell % s.rooms
    s.cost += period_cost(s, lecture, period) + room_cost(s, lecture, room)
    enter_period(s, lecture, period)
    s.rooms_used[course] += s.in_room[course * s.rooms + room] == 0
    s.in_room[course * s.rooms + room] += 1
    s.occupant[cell], r.cell[lecture] = lecture, cell
    r.unplaced -= 1
    if cell == r.home[lecture]:
        r.changes -= 1
        _exchange(r, lecture, r.changes)


@kernel
def lift(s: GridState, r: RepairState, lecture: int) -> None:
    cell = r.cell[lecture] + 0
    if cell == NOWHERE:
        return
    course, period, room = s.course[lecture], cell // s.rooms, cell % s.rooms
    leave_period(s, lecture)
    s.in_room[course * s.rooms + room] -= 1
    s.rooms_used[course] -= s.in_room[course * s.rooms + room] == 0
    s.cost -= period_cost(s, lecture, period) + room_cost(s, lecture, room)
    s.occupant[cell], r.cell[lecture] = NOBODY, NOWHERE
    r.unplaced += 1
    if cell == r.home[lecture]:
        _exchange(r, lecture, r.changes)
        r.changes += 1


@entry
def load(s: GridState, r: RepairState) -> None:
    """Put the lectures in their `old_cell`, in the order of `journal`, unless they would clash."""
    for lecture in range(s.lectures):
        lift(s, r, lecture)
    s.cost = 0.0
    for k in range(s.lectures):
        lecture = r.journal[k]
        course, cell = s.course[lecture], r.old_cell[lecture]
        if cell != NOWHERE and s.occupant[cell] == NOBODY:
            period = cell // s.rooms
            if s.lecture_of[period][course] == NOBODY and not clashes_at(s, course, period):
                put(s, r, lecture, cell)
