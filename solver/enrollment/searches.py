"""The paper's construction and great deluge (its figure 5), and simulated annealing."""

from solver.enrollment.moves import (
    cost_of_exchange,
    cost_of_joining,
    cost_of_passing,
    exchange,
    join,
    keep_if_best,
    move_only,
    some_other,
    some_taker,
)
from solver.enrollment.state import State
from solver.native.bits import count_bits, lowest_bit, without_lowest_bit
from solver.native.chance import below, bits32, draw
from solver.native.jit import entry, kernel

STEP = 256  # moves at one temperature


@kernel
def _emptiest_course(s: State) -> int:
    chosen, most, ties = -1, 1, 0
    for course in range(s.courses):
        spaces = s.heads[course] - s.count[course]
        if spaces >= most:
            ties = ties + 1 if spaces == most else 1
            most = spaces
            if below(s.chance, ties) == 0:
                chosen = course
    return chosen


@kernel
def _best_newcomer(s: State, course: int, candidates: int) -> int:
    first = course * s.students + s.count[course]
    others = s.students - s.count[course]
    chosen, least, ties = -1, s.courses + 1, 0
    for n in range(min(others, candidates)):
        student = s.roster[first + n] if others <= candidates else some_other(s, course)
        cost = cost_of_joining(s, course, student)
        if cost <= least:
            ties = ties + 1 if cost == least else 1
            least = cost
            if below(s.chance, ties) == 0:
                chosen = student
    return chosen


@entry
def construct(s: State, candidates: int) -> None:
    """Fill each course, looking at so many students for each place."""
    course = _emptiest_course(s)
    while course >= 0 and not s.halt[0]:
        join(s, course, _best_newcomer(s, course, candidates))
        course = _emptiest_course(s)
    keep_if_best(s)


@entry
def great_deluge(s: State, upper: float, lower: float, alpha: float) -> None:
    bound = upper * s.distance
    while s.distance > 0 and bound >= lower * s.distance and not s.halt[0]:
        course = s.movable[below(s.chance, s.movable_count)]
        old, new = some_taker(s, course), some_other(s, course)
        move_only(s, course)
        cost = cost_of_passing(s, course, old, new, False)
        if cost <= 0 or s.distance + cost <= bound:
            exchange(s, old, new)
            keep_if_best(s)
        bound *= 1 - alpha


@kernel
def _is_off_target(s: State, course: int) -> bool:
    off = 0
    for at in range(course * s.words, (course + 1) * s.words):
        off |= s.over[at] | s.under[at]
    return off != 0


@kernel
def _move_another(s: State, a: int, b: int, word: int, among: int) -> None:
    left = (s.taken[a * s.words + word] ^ s.taken[b * s.words + word]) & among & ~s.moving[word]
    if left:
        for _ in range(below(s.chance, count_bits(left))):
            left = without_lowest_bit(left)
        s.moving[word] |= 1 << lowest_bit(left)


@kernel
def _choose_moving(s: State, course: int, a: int, b: int, kind: int) -> None:
    """The course alone, with one other, or with all that its groups tie it to."""
    move_only(s, course)
    if kind < 3:
        for w in range(s.words):
            differing = s.taken[a * s.words + w] ^ s.taken[b * s.words + w]
            s.moving[w] |= differing & s.linked[course * s.words + w]
    elif kind < 5:
        _move_another(s, a, b, below(s.chance, s.words), -1)


@entry
def anneal(s: State, moves: int, hot: float, cold: float, group_weight: int) -> None:
    """`group_weight` is added to the cost of each step away from a group's target."""
    steps = moves // STEP + 1
    temperature, cooling = hot, (cold / hot) ** (1 / steps)
    for _ in range(steps):
        if s.halt[0]:
            return
        for _ in range(STEP):
            if s.distance == 0:
                return
            course = s.movable[below(s.chance, s.movable_count)]
            if not _is_off_target(s, course):
                course = s.movable[below(s.chance, s.movable_count)]
            a, b = some_taker(s, course), some_other(s, course)
            _choose_moving(s, course, a, b, bits32(s.chance) & 7)
            cost = cost_of_exchange(s, a, b, False)
            if group_weight:
                cost += group_weight * cost_of_exchange(s, a, b, True)
            if cost > 0 and cost > temperature * draw(s.chance, s.exponential):
                continue
            # On the best level so far, walk only towards keeping the groups.
            level = cost == 0 and s.distance == s.best_distance
            if level and cost_of_exchange(s, a, b, True) > 0:
                continue
            exchange(s, a, b)
            keep_if_best(s)
        temperature *= cooling
