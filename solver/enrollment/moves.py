"""Two students exchange some of their courses, which keeps every head count.

Only pairs of one exchanged course and one other change, each by one student. So the cost of a
move is a few bit counts for each exchanged course.
"""

from solver.enrollment.state import State
from solver.native.bits import count_bits, lowest_bit, without_lowest_bit
from solver.native.chance import below
from solver.native.jit import kernel


@kernel
def takes(s: State, student: int, course: int) -> bool:
    return s.place[course * s.students + student] < s.count[course]


@kernel
def some_taker(s: State, course: int) -> int:
    return s.roster[course * s.students + below(s.chance, s.count[course])]


@kernel
def some_other(s: State, course: int) -> int:
    count = s.count[course]
    return s.roster[course * s.students + count + below(s.chance, s.students - count)]


@kernel
def move_only(s: State, course: int) -> None:
    for w in range(s.words):
        s.moving[w] = (1 << (course & 63)) if w == course >> 6 else 0


@kernel
def cost_of_joining(s: State, course: int, student: int) -> int:
    cost = 0
    for w in range(s.words):
        gained = s.taken[student * s.words + w]
        cost += count_bits(gained) - 2 * count_bits(gained & s.under[course * s.words + w])
    return cost


@kernel
def cost_of_passing(s: State, course: int, old: int, new: int, only_linked: bool) -> int:
    cost = 0
    for w in range(s.words):
        at = course * s.words + w
        had, has = s.taken[old * s.words + w], s.taken[new * s.words + w]
        changed = (had ^ has) & ~s.moving[w]
        if only_linked:
            changed &= s.linked[at]
        nearer = (has & s.under[at]) | (had & s.over[at])
        cost += count_bits(changed) - 2 * count_bits(changed & nearer)
    return cost


@kernel
def cost_of_exchange(s: State, a: int, b: int, only_linked: bool) -> int:
    cost = 0
    for w in range(s.words):
        left = s.moving[w]
        while left:
            bit = lowest_bit(left)
            left = without_lowest_bit(left)
            old = a if (s.taken[a * s.words + w] >> bit) & 1 else b
            cost += cost_of_passing(s, 64 * w + bit, old, a + b - old, only_linked)
    return cost


@kernel
def _set_excess(s: State, c: int, d: int, excess: int) -> None:
    at, bit = c * s.words + (d >> 6), d & 63
    s.excess[c * s.courses + d] = excess
    s.over[at] = (s.over[at] & ~(1 << bit)) | (int(excess > 0) << bit)
    s.under[at] = (s.under[at] & ~(1 << bit)) | (int(excess < 0) << bit)


@kernel
def _share(s: State, course: int, word: int, others: int, step: int) -> None:
    while others:
        bit = lowest_bit(others)
        others = without_lowest_bit(others)
        other = 64 * word + bit
        before = s.excess[course * s.courses + other]
        change = abs(before + step) - abs(before)
        s.distance += change
        s.group_distance += change * ((s.linked[course * s.words + word] >> bit) & 1)
        _set_excess(s, course, other, before + step)
        _set_excess(s, other, course, before + step)


@kernel
def _swap_places(s: State, course: int, a: int, b: int) -> None:
    row = course * s.students
    here, there = s.place[row + a], s.place[row + b]
    s.roster[row + here], s.roster[row + there] = b, a
    s.place[row + a], s.place[row + b] = there, here


@kernel
def join(s: State, course: int, student: int) -> None:
    for w in range(s.words):
        _share(s, course, w, s.taken[student * s.words + w], 1)
    s.taken[student * s.words + (course >> 6)] |= 1 << (course & 63)
    _swap_places(s, course, student, s.roster[course * s.students + s.count[course]])
    s.count[course] += 1


@kernel
def exchange(s: State, a: int, b: int) -> None:
    for w in range(s.words):
        left = s.moving[w]
        while left:
            course = 64 * w + lowest_bit(left)
            left = without_lowest_bit(left)
            old = a if takes(s, a, course) else b
            for v in range(s.words):
                had, has = s.taken[old * s.words + v], s.taken[(a + b - old) * s.words + v]
                _share(s, course, v, had & ~has & ~s.moving[v], -1)
                _share(s, course, v, has & ~had & ~s.moving[v], 1)
            _swap_places(s, course, a, b)
    for w in range(s.words):
        s.taken[a * s.words + w] ^= s.moving[w]
        s.taken[b * s.words + w] ^= s.moving[w]


@kernel
def keep_if_best(s: State) -> None:
    """The whole distance decides and the groups break ties, or the other way round."""
    whole, groups = s.distance - s.best_distance, s.group_distance - s.best_group_distance
    first, second = (groups, whole) if s.groups_first else (whole, groups)
    if first < 0 or (first == 0 and second < 0):
        s.best_distance, s.best_group_distance = s.distance, s.group_distance
        for at in range(s.students * s.words):
            s.best[at] = s.taken[at]
