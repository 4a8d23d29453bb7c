"""How far a class's limit may be stretched."""

import math
from collections import Counter, defaultdict

from solver.model.parts import Config, Course
from solver.model.problem import TOLERANCE, Problem


def extra_seats(problem: Problem) -> list[float]:
    """The seats that each class may give out beyond its limit.

    Fractional students rarely add up to a limit exactly, so the last one may stick out.
    """
    demand: dict[int, float] = defaultdict(float)
    rounding: dict[int, float] = defaultdict(float)
    for student in problem.students:
        for course, weight, _ in student.requests:
            demand[course] += weight
            if weight % 1:
                rounding[course] = max(rounding[course], weight - 2 * TOLERANCE)
    extra = [0.0] * len(problem.classes)
    for index, wanted in demand.items():
        for c in problem.courses[index].classes:
            extra[c] = rounding[index]
    if problem.overbooking:
        needed = _seats_of_students_without_choice(problem)
        for index, wanted in demand.items():
            needed |= _overbooked_limits(problem, problem.courses[index], wanted)
        for c, seats in needed.items():
            extra[c] += max(0, seats - problem.classes[c].limit)
    return extra


def config_capacity(problem: Problem, config: Config) -> int:
    totals = (sum(problem.classes[c].limit for c in part.classes) for part in config.subparts)
    return min(totals, default=0)


def _overbooked_limits(problem: Problem, course: Course, demand: float) -> Counter[int]:
    """Each class's share of the demand: equal or by limit, whichever is more."""
    capacity = sum(config_capacity(problem, config) for config in course.configs)
    limits: Counter[int] = Counter()
    if demand < capacity + 1:
        return limits
    for config in course.configs:
        share = config_capacity(problem, config) / capacity if capacity else 1
        for part in config.subparts:
            for c in part.classes:
                by_limit = problem.classes[c].limit / capacity if capacity else 0
                limits[c] = math.ceil(demand * max(by_limit, share / len(part.classes)))
    return limits


def _seats_of_students_without_choice(problem: Problem) -> Counter[int]:
    """Students kept out of some classes must fit in the rest, shared out evenly."""
    weights: dict[tuple[int, ...], float] = defaultdict(float)
    for student in problem.students:
        if not student.prohibited:
            continue
        for course, weight, _ in student.requests:
            for config in problem.courses[course].configs:
                for part in config.subparts:
                    left = tuple(c for c in part.classes if c not in student.prohibited)
                    if 0 < len(left) < len(part.classes):
                        weights[left] += weight
    seats: Counter[int] = Counter()
    for left, weight in weights.items():
        if weight >= sum(problem.classes[c].limit for c in left) + 1:
            seats += Counter(dict.fromkeys(left, math.ceil(weight / len(left))))
    return seats
