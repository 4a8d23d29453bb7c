"""What a change of period costs, and making it. A course never meets twice in one period."""

import numpy as np

from solver.native.bits import count_bits
from solver.native.jit import kernel
from solver.search.grid.state import DAYS, GridState

NOBODY = -1


@kernel
def clashes_at(s: GridState, course: int, period: int) -> int:
    count, words = 0, s.words
    for word in range(words):
        count += count_bits(s.rivals[course * words + word] & s.present[period * words + word])
    return count


@kernel
def are_rivals(s: GridState, course: int, other: int) -> int:
    return (s.rivals[course * s.words + (other >> 6)] >> (other & 63)) & 1


@kernel
def clash_change(s: GridState, course: int, other: int, old: int, new: int) -> int:
    """For a course going from old to new, and the other, if any, going back."""
    change = clashes_at(s, course, new) - clashes_at(s, course, old)
    if other != NOBODY:
        change += clashes_at(s, other, old) - clashes_at(s, other, new)
        change -= 2 * are_rivals(s, course, other)
    return change


@kernel
def own_change(s: GridState, lecture: int, old: int, new: int) -> float:
    """The time's own cost, and the course's number of days."""
    change = s.time_cost[lecture * s.periods + new] - s.time_cost[lecture * s.periods + old]
    old_day, new_day, course = s.period_day[old], s.period_day[new], s.course[lecture]
    row, used = course * DAYS, s.days_used[course]
    gained = (s.on_day[row + new_day] == 0) - (s.on_day[row + old_day] == 1)
    gained = gained if old_day != new_day else 0
    return change + s.days_cost[row + used + gained] - s.days_cost[row + used]


@kernel
def cohort_change(s: GridState, course: int, other: int, old: int, new: int) -> float:
    """Cohorts that also attend the other course, which takes this one's place, see no change."""
    old_bit, new_bit, change = s.period_bit[old], s.period_bit[new], 0.0
    old_masks, new_masks = s.cohort_mask[s.period_day[old]], s.cohort_mask[s.period_day[new]]
    counts, shared, cost = s.cohort_count[old], s.in_cohort[other + 1], s.day_cost
    same_day = s.period_day[old] == s.period_day[new]
    for k in range(s.cohort_start[course], s.cohort_start[course + 1]):
        cohort = s.cohort[k]
        table, before, target = s.cohort_table[cohort], old_masks[cohort], new_masks[cohort]
        after = before ^ (old_bit if counts[cohort] == 1 else 0)
        target = after if same_day else target + 0
        step = cost[table + after] - cost[table + before]
        step += cost[table + (target | new_bit)] - cost[table + target]
        change += step * (1 - np.int64(shared[cohort]))
    return change


@kernel
def enter_period(s: GridState, lecture: int, period: int) -> None:
    course, day, bit = s.course[lecture], s.period_day[period], s.period_bit[period]
    s.period[lecture] = period
    s.lecture_of[period][course] = lecture
    s.present[period * s.words + (course >> 6)] |= 1 << (course & 63)
    s.days_used[course] += s.on_day[course * DAYS + day] == 0
    s.on_day[course * DAYS + day] += 1
    s.vacancies[period] -= 1
    counts, masks = s.cohort_count[period], s.cohort_mask[day]
    for k in range(s.cohort_start[course], s.cohort_start[course + 1]):
        counts[s.cohort[k]] += 1
        masks[s.cohort[k]] |= bit


@kernel
def leave_period(s: GridState, lecture: int) -> None:
    course, period = s.course[lecture], s.period[lecture]
    day, bit = s.period_day[period], s.period_bit[period]
    s.lecture_of[period][course] = NOBODY
    s.present[period * s.words + (course >> 6)] &= ~(1 << (course & 63))
    s.on_day[course * DAYS + day] -= 1
    s.days_used[course] -= s.on_day[course * DAYS + day] == 0
    s.vacancies[period] += 1
    counts, masks = s.cohort_count[period], s.cohort_mask[day]
    for k in range(s.cohort_start[course], s.cohort_start[course + 1]):
        cohort = s.cohort[k]
        masks[cohort] ^= bit if counts[cohort] == 1 else 0
        counts[cohort] -= 1


@kernel
def exchange_periods(s: GridState, lecture: int, other: int, new: int) -> None:
    old = s.period[lecture]
    leave_period(s, lecture)
    if other != NOBODY:
        leave_period(s, other)
        enter_period(s, other, old)
    enter_period(s, lecture, new)


@kernel
def keep_if_best(s: GridState) -> None:
    if s.clashes == 0 and s.cost < s.best_cost - 1e-7:
        s.best_cost = s.cost
        for lecture in range(s.lectures):
            s.best_period[lecture], s.best_room[lecture] = s.period[lecture], s.room[lecture]
