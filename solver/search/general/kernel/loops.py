"""The inner loops. Each runs for a few milliseconds, and the schedule steers between calls."""

from solver.native.chance import below, draw, uniform
from solver.native.jit import entry, kernel
from solver.search.general.kernel.chains import CHANGE_ROOM, INSERT, PUSH, SHIFT, try_chain
from solver.search.general.kernel.forward import forward_step, mend_groups, remove
from solver.search.general.kernel.placing import placement_cost
from solver.search.general.kernel.sectioning import try_resection
from solver.search.general.kernel.snapshots import keep_if_best
from solver.search.general.state import State

SHIFTS, PUSHES = 0.45, 0.35  # shares of the class moves; the rest change a room
STUDENT_HEAT = 0.3  # of the classes' temperature
RESTLESS = 0.02  # the chance that a student without a conflict tries a move
MANY_TWINS = 0.3  # `flexible_heat` of four or more identical students is below this
NEARLY_COMPLETE = 50  # with more classes unplaced, saving each new best costs too much
URGENCY_GROWTH = 0.01


@entry
def search_forward(s: State, steps: int, price: float, until_complete: bool) -> int:
    """Iterative forward search. Once complete, it either returns or unplaces a class to go on."""
    for step in range(steps):
        if s.unplaced_count == 0:
            if until_complete or s.movable_count == 0:
                return step
            remove(s, s.movable[below(s.rng, s.movable_count)])
            mend_groups(s, -1)
        forward_step(s, s.unplaced[below(s.rng, s.unplaced_count)], price)
        if s.unplaced_count == 0 or (
            until_complete and s.unplaced_count < min(s.best_unplaced, NEARLY_COMPLETE)
        ):
            keep_if_best(s)
    keep_if_best(s)
    return steps


@kernel
def _allowance(s: State) -> float:
    if s.water_level > 0:
        return max(0.0, s.water_level - s.cost)
    return s.temperature * draw(s.rng, s.exponential)


@entry
def move_students(s: State, steps: int) -> None:
    for _ in range(steps if s.flexible_count else 0):
        k = below(s.rng, s.flexible_count)
        heat = s.flexible_heat[k]
        if heat < MANY_TWINS and s.temperature > s.twins_move_below:
            continue
        restless = uniform(s.rng) < RESTLESS * heat * heat
        try_resection(s, s.flexible[k], _allowance(s) * STUDENT_HEAT * heat, restless)


@kernel
def _move_class(s: State) -> None:
    chance = uniform(s.rng)
    if s.unplaced_count and below(s.rng, 8) == 0:
        c, kind = s.unplaced[below(s.rng, s.unplaced_count)], INSERT
        s.urgency[c] += s.insisting * URGENCY_GROWTH
    else:
        c = s.movable[below(s.rng, s.movable_count)]
        kind = SHIFT if chance < SHIFTS else PUSH if chance < SHIFTS + PUSHES else CHANGE_ROOM
        if s.option[c] < 0:
            return
        if s.choice_start[c + 1] - s.choice_start[c] == 1 and kind == CHANGE_ROOM:
            kind = PUSH
        if s.option_start[c + 1] - s.option_start[c] == 1:
            kind = CHANGE_ROOM
        elif kind == SHIFT and s.hard_ties[c] < s.hard_start[c + 1] and below(s.rng, 2):
            kind = PUSH
    try_chain(s, c, kind, _allowance(s))


@entry
def improve(s: State, steps: int) -> None:
    """Rounds of class moves and of student moves, since the latter make `neighbour` stale."""
    for _ in range(steps):
        if s.movable_count:
            _move_class(s)
        s.water_level *= s.cooling
        s.round_position += 1
        if s.round_position >= s.class_round:
            s.round_position = 0
            move_students(s, s.student_round)
            keep_if_best(s)
    keep_if_best(s)


@entry
def typical_change(s: State, samples: int) -> float:
    """The mean difference in cost between two random times of a class, where there is one."""
    total, count = 0.0, 0
    for _ in range(samples if s.movable_count else 0):
        c = s.movable[below(s.rng, s.movable_count)]
        first, options = s.option_start[c], s.option_start[c + 1] - s.option_start[c]
        one = placement_cost(s, c, first + below(s.rng, options), s.choice_start[c])
        other = placement_cost(s, c, first + below(s.rng, options), s.choice_start[c])
        total += abs(one - other)
        count += one != other
    return total / max(1, count)
