"""Saving the best timetable, and loading one."""

from solver.native.block import Ints
from solver.native.jit import entry, kernel
from solver.search.general.kernel.blockers import find_blockers
from solver.search.general.kernel.forward import mend_groups
from solver.search.general.kernel.groups import EVERY_DATE, is_broken, refresh_group, tolerate
from solver.search.general.kernel.placing import is_usable, placement_cost, put, vacate
from solver.search.general.kernel.seating import join, leave
from solver.search.general.state import EPSILON, TOLERATED_COST, Snapshot, State


@kernel
def _copy(source: Ints, target: Ints, count: int) -> None:
    for k in range(count):
        target[k] = source[k]


@entry
def keep_if_best(s: State) -> bool:
    if s.discounting or s.unplaced_count > s.best_unplaced:
        return False
    if s.unplaced_count == s.best_unplaced and s.cost > s.best_cost - EPSILON:
        return False
    s.best_unplaced, s.best_cost, s.best_floor_cost = s.unplaced_count, s.cost, s.floor_cost
    s.best_tolerated = s.tolerated
    _copy(s.option, s.best_option, s.classes)
    _copy(s.choice, s.best_choice, s.classes)
    _copy(s.seat_class, s.best_seat_class, s.seats)
    return True


@entry
def load_students(s: State, given: Snapshot) -> None:
    """Unplace everything, and give each seat its class."""
    for c in range(s.classes):
        if s.option[c] >= 0:
            vacate(s, c)
    for seat in range(s.seats):
        leave(s, seat)
    for seat in range(s.seats):
        join(s, seat, given.seat_class[seat])


@kernel
def _refresh_groups(s: State) -> None:
    for group in range(s.groups):
        refresh_group(s, group, EVERY_DATE, EVERY_DATE)


@entry
def load_placements(s: State, given: Snapshot) -> None:
    """Place the pinned classes come what may, then those given that break nothing."""
    s.cost, s.floor_cost = TOLERATED_COST * s.tolerated, 0.0
    for group in range(s.groups):
        s.cost += s.group_cost[group]
    for c in range(s.classes):
        if s.pinned[c]:
            put(s, c, s.option_start[c], s.choice_start[c])
    _refresh_groups(s)
    for group in range(s.groups):
        if is_broken(s, group):
            tolerate(s, group)
    for c in range(s.classes):
        option, choice = given.option[c], given.choice[c]
        if s.pinned[c] or option < 0 or not is_usable(s, c, s.option_time[option], choice):
            continue
        if find_blockers(s, c, option, choice, True) == 0:
            put(s, c, option, choice)
    _refresh_groups(s)
    mend_groups(s, -1)


@kernel
def _sum_of_placement_costs(s: State) -> float:
    total = 0.0
    for c in range(s.classes):
        if s.option[c] >= 0:
            total += placement_cost(s, c, s.option[c], s.choice[c])
    return total


@entry
def reweigh_avoidable_conflicts(s: State, factor: float) -> None:
    before = _sum_of_placement_costs(s)
    s.avoidable_factor = factor
    for c in range(s.classes):
        s.stale[c] = 1
    s.cost += (_sum_of_placement_costs(s) - before) / 2  # a conflict is in two classes' costs
