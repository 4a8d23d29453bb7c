"""Annealing periods and rooms together: a lecture moves to a cell, or swaps with its occupant."""

from solver.native.chance import TABLE_SIZE, below, bits32
from solver.native.jit import entry, kernel
from solver.search.grid.periods import (
    NOBODY,
    clash_change,
    cohort_change,
    enter_period,
    exchange_periods,
    keep_if_best,
    own_change,
)
from solver.search.grid.state import FORBIDDEN, GridState

# A throw of 0 to 255 picks the move by the first bound that it is under; past them, a new period.
REHOUSING, ROOM_ONLY = 16, 100


@kernel
def _seat_change(s: GridState, lecture: int, period: int, room: int) -> float:
    if s.closed[s.closure_row[lecture]][period * s.rooms + room]:
        return FORBIDDEN
    return s.room_cost[lecture * s.rooms + room] - s.room_cost[lecture * s.rooms + s.room[lecture]]


@kernel
def _stability_change(s: GridState, course: int, old: int, new: int) -> float:
    if old == new:
        return 0.0
    spare = s.rooms_used[course] - s.free_rooms[course]
    more = (s.in_room[course * s.rooms + new] == 0) - (s.in_room[course * s.rooms + old] == 1)
    return s.extra_room_cost[course] * (max(0, spare + more) - max(0, spare))


@kernel
def _count_room(s: GridState, lecture: int, change: int) -> None:
    course = s.course[lecture]
    cell = course * s.rooms + s.room[lecture]
    s.rooms_used[course] += (s.in_room[cell] + change > 0) - (s.in_room[cell] > 0)
    s.in_room[cell] += change


@kernel
def _change_room(s: GridState, lecture: int, room: int) -> None:
    _count_room(s, lecture, -1)
    s.room[lecture] = room
    _count_room(s, lecture, 1)


@entry
def place(s: GridState, lecture: int, period: int, room: int) -> None:
    """Enter a lecture for the first time, and leave `cost` and `clashes` to the caller."""
    enter_period(s, lecture, period)
    s.room[lecture] = room
    s.occupant[period * s.rooms + room] = lecture
    _count_room(s, lecture, 1)


@kernel
def _try_cell(s: GridState, lecture: int, new: int, room: int, allowance: float) -> None:
    course, old, old_room = s.course[lecture], s.period[lecture], s.room[lecture]
    other = s.occupant[new * s.rooms + room]
    other_course = s.course[other] + 0 if other != NOBODY else NOBODY
    if other_course == course or (new != old and s.lecture_of[new][course] != NOBODY):
        return
    clashes = 0
    if new != old:
        if other != NOBODY and s.lecture_of[old][other_course] != NOBODY:
            return
        clashes = clash_change(s, course, other_course, old, new)
        allowance -= s.clash_cost * clashes
        if clashes > 0 and allowance < -s.clash_cost:
            return
    change = _seat_change(s, lecture, new, room)
    stability = _stability_change(s, course, old_room, room)
    if other != NOBODY:
        change += _seat_change(s, other, old, old_room)
        stability += _stability_change(s, other_course, room, old_room)
    if new != old:
        change += own_change(s, lecture, old, new) + cohort_change(
            s, course, other_course, old, new
        )
        if other != NOBODY:
            change += own_change(s, other, new, old) + cohort_change(
                s, other_course, course, new, old
            )
    if change + s.stability * stability > allowance or change >= FORBIDDEN / 2:
        return
    if new != old:
        exchange_periods(s, lecture, other, new)
    s.occupant[old * s.rooms + old_room], s.occupant[new * s.rooms + room] = other, lecture
    _change_room(s, lecture, room)
    if other != NOBODY:
        _change_room(s, other, old_room)
    s.cost += change + stability
    s.clashes += clashes
    keep_if_best(s)


@kernel
def _try_rehousing(s: GridState, lecture: int, room: int, allowance: float) -> None:
    """Swap two rooms in every period in which the course is in the first."""
    course, old_room, count = s.course[lecture], s.room[lecture] + 0, 0
    change = stability = 0.0
    for k in range(s.course_start[course], s.course_start[course + 1]):
        mine = s.course_lecture[k]
        if s.room[mine] != old_room:
            continue
        period = s.period[mine]
        other = s.occupant[period * s.rooms + room]
        change += _seat_change(s, mine, period, room)
        if other != NOBODY:
            change += _seat_change(s, other, period, old_room)
        s.chain[count] = period
        count += 1
    if change > allowance + 2 * s.extra_room_cost[course]:
        return
    for k in range(count):
        stability += _swap_rooms(s, s.chain[k], old_room, room)
    if change + s.stability * stability <= allowance:
        s.cost += change + stability
        keep_if_best(s)
        return
    for k in range(count):
        _swap_rooms(s, s.chain[k], old_room, room)


@kernel
def _swap_rooms(s: GridState, period: int, room: int, other_room: int) -> float:
    row, stability = period * s.rooms, 0.0
    first, second = s.occupant[row + room], s.occupant[row + other_room]
    s.occupant[row + room], s.occupant[row + other_room] = second, first
    if first != NOBODY:
        stability += _stability_change(s, s.course[first], room, other_room)
        _change_room(s, first, other_room)
    if second != NOBODY:
        stability += _stability_change(s, s.course[second], other_room, room)
        _change_room(s, second, room)
    return stability


@entry
def anneal_cells(s: GridState, steps: int) -> None:
    s.clash_free_steps = 0
    for _ in range(steps):
        s.clash_free_steps += s.clashes == 0
        lecture, dice = below(s.rng, s.lectures), bits32(s.rng)
        allowance = s.temperature * s.exponential[dice & (TABLE_SIZE - 1)]
        keeps_room, dice = (dice >> 20) & 1, (dice >> 12) & 255
        period, room, first = s.period[lecture] + 0, below(s.rng, s.rooms), s.allowed_start[lecture]
        if dice < REHOUSING:
            if room != s.room[lecture]:
                _try_rehousing(s, lecture, room, allowance)
            continue
        if dice >= ROOM_ONLY:
            period = s.allowed[first + below(s.rng, s.allowed_start[lecture + 1] - first)] + 0
            room = s.room[lecture] + 0 if keeps_room else room
        _try_cell(s, lecture, period, room, allowance)
