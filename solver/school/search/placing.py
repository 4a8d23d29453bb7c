"""Putting a lesson in and taking it out. `sign` is 1 or -1, and the result is the change."""

from solver.native.bits import count_bits
from solver.native.jit import entry, kernel
from solver.school.search.state import DAYS, SchoolState


@kernel
def occupy(s: SchoolState, lesson: int, start: int, sign: int) -> int:
    """The hard rules: people, rooms and different days."""
    words, group, leaving = s.words, s.room_group[lesson], sign < 0
    clashes = 0
    for period in range(start, start + s.length[lesson]):
        for word in range(words):
            clashes += count_bits(
                s.rivals[lesson * words + word] & s.present[period * words + word]
            )
        s.present[period * words + (lesson >> 6)] ^= 1 << (lesson & 63)
        clashes += s.load[group * s.periods + period] - leaving >= s.group_size[group]
        s.load[group * s.periods + period] += sign
    course = s.course[lesson]
    cell = course * DAYS + s.period_day[start]
    is_alone = s.on_day[cell] - leaving == 0
    s.on_day[cell] += sign
    s.days_used[course] += sign * is_alone
    return sign * (clashes + s.apart[course] * (1 - is_alone))


@kernel
def mark(s: SchoolState, lesson: int, start: int, sign: int) -> float:
    """The soft rules, but for a course's number of days."""
    day, bits = s.period_day[start], ((1 << s.length[lesson]) - 1) << s.period_of_day[start]
    change = sign * s.time_cost[lesson * s.periods + start]
    for k in range(s.track_start[lesson], s.track_start[lesson + 1]):
        track = s.track[k]
        table, before = s.track_table[track], s.busy[track * DAYS + day] + 0
        change += s.day_cost[table + (before ^ bits)] - s.day_cost[table + before]
        s.busy[track * DAYS + day] = before ^ bits
    return change


@kernel
def cost_of_days(s: SchoolState, lesson: int) -> float:
    return s.days_cost[s.course[lesson] * DAYS + s.days_used[s.course[lesson]]]


@entry
def place(s: SchoolState, lesson: int, start: int) -> None:
    """Enter a lesson for the first time."""
    s.start[lesson] = start
    s.cost -= cost_of_days(s, lesson)
    s.clashes += occupy(s, lesson, start, 1)
    s.cost += cost_of_days(s, lesson) + mark(s, lesson, start, 1)
