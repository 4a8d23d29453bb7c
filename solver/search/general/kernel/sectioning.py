"""Moving a student to other classes of a course, or swapping two students."""

from solver.native.chance import below, uniform
from solver.native.jit import kernel
from solver.search.general.kernel.seating import (
    bundle_cost,
    copy_bundle,
    follows_parent,
    give_bundle,
    is_prohibited,
    outside_cost,
)
from solver.search.general.state import EPSILON, INFINITE, State

TARGETS_TRIED, PARTNERS_TRIED = 4, 4


@kernel
def _is_barred(s: State, student: int, c: int) -> bool:
    """An unplaced class has no conflicts, and would draw everyone."""
    return (c != s.classes and s.option[c] < 0) or is_prohibited(s, student, c)


@kernel
def _best_class(s: State, request: int, part: int) -> int:
    """The class of a subpart, under the bundle's parents, with the fewest conflicts."""
    seat, best, best_cost = s.request_seat[request], -1, INFINITE
    for k in range(s.part_class_start[part], s.part_class_start[part + 1]):
        c = s.part_class[k]
        if follows_parent(s, c, s.bundle) and not _is_barred(s, s.seat_student[seat], c):
            cost = outside_cost(s, request, c) + EPSILON * uniform(s.rng)
            if s.load[c] + s.seat_weight[seat] > s.capacity[c]:
                cost += 0.5 * s.student_weight
            if cost < best_cost:
                best, best_cost = c, cost
    return best


@kernel
def _bundle_around(s: State, request: int, target: int) -> bool:
    """Fill `bundle` with the target, its parents, and as many present classes as still fit."""
    seat, config = s.request_seat[request], s.class_config[target]
    for position in range(s.course_width[s.request_course[request]]):
        s.bundle[position] = s.classes
    while target >= 0:
        if _is_barred(s, s.seat_student[seat], target):
            return False
        s.bundle[s.class_position[target]] = target
        target = s.parent[target]
    for position in range(s.part_start[config + 1] - s.part_start[config]):
        if s.bundle[position] != s.classes:
            continue
        c = s.seat_class[seat + position] + 0
        if s.class_config[c] != config or not follows_parent(s, c, s.bundle):
            c = _best_class(s, request, s.part_start[config] + position)
            if c < 0:
                return False
        s.bundle[position] = c
    return True


@kernel
def _full_class(s: State, request: int) -> int:
    seat = s.request_seat[request]
    for position in range(s.course_width[s.request_course[request]]):
        c = s.bundle[position]
        if c != s.seat_class[seat + position] and s.load[c] + s.seat_weight[seat] > s.capacity[c]:
            return c
    return -1


@kernel
def _plan_swap(s: State, request: int, partner: int, whole: bool) -> bool:
    """Fill `bundle` and `other_bundle` for an exchange, of all classes or of those that change."""
    seat, other_seat = s.request_seat[request], s.request_seat[partner]
    width = s.course_width[s.request_course[request]]
    extra = s.seat_weight[seat] - s.seat_weight[other_seat]
    for position in range(width):
        mine, theirs = s.seat_class[seat + position], s.seat_class[other_seat + position]
        if whole or s.cursor[position]:
            if mine != theirs and (
                s.load[theirs] + extra > s.capacity[theirs]
                or s.load[mine] - extra > s.capacity[mine]
                or _is_barred(s, s.seat_student[seat], theirs)
                or _is_barred(s, s.seat_student[other_seat], mine)
            ):
                return False
            mine, theirs = theirs, mine
        s.bundle[position], s.other_bundle[position] = mine, theirs
    for position in range(width):
        if not follows_parent(s, s.bundle[position], s.bundle):
            return False
        if not follows_parent(s, s.other_bundle[position], s.other_bundle):
            return False
    return True


@kernel
def _try_swaps(s: State, request: int, full: int, present: float, allowance: float) -> bool:
    seat, width = s.request_seat[request], s.course_width[s.request_course[request]]
    whole = s.class_config[full] != s.class_config[s.seat_class[seat]]
    for position in range(width):
        s.cursor[position] = s.bundle[position] != s.seat_class[seat + position]
    count = s.roster_count[full]
    offset = below(s.rng, count)
    for k in range(min(count, PARTNERS_TRIED)):
        partner = s.seat_request[s.roster[s.roster_start[full] + (offset + k) % count]]
        if partner < 0 or not (
            _plan_swap(s, request, partner, whole) or _plan_swap(s, request, partner, True)
        ):
            continue
        change = (
            bundle_cost(s, partner, s.other_bundle) + bundle_cost(s, request, s.bundle) - present
        )
        copy_bundle(s, partner, s.spare_bundle)
        change -= bundle_cost(s, partner, s.spare_bundle)
        if change <= allowance:
            give_bundle(s, request, s.bundle)
            give_bundle(s, partner, s.other_bundle)
            s.cost += change
            return True
    return False


@kernel
def try_resection(s: State, request: int, allowance: float, even_if_content: bool) -> bool:
    course, seat = s.request_course[request], s.request_seat[request]
    if s.seat_class[seat] == s.classes:
        return False
    copy_bundle(s, request, s.bundle)
    present = bundle_cost(s, request, s.bundle)
    if present == 0 and not even_if_content:
        return False
    first = s.part_class_start[s.part_start[s.config_start[course]]]
    count = s.part_class_start[s.part_start[s.config_start[course + 1]]] - first
    offset = below(s.rng, count)
    for k in range(min(count, TARGETS_TRIED) if present > 0 else 1):
        target = s.part_class[first + (offset + k) % count]
        if target == s.seat_class[seat + s.class_position[target]]:
            continue
        if outside_cost(s, request, target) > present + allowance + EPSILON:
            continue
        if not _bundle_around(s, request, target):
            continue
        change = bundle_cost(s, request, s.bundle) - present
        if change > allowance + EPSILON:
            continue
        full = _full_class(s, request)
        if full < 0:
            give_bundle(s, request, s.bundle)
            s.cost += change
            return True
        if _try_swaps(s, request, full, present, allowance + EPSILON):
            return True
    return False
