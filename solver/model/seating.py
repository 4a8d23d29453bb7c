"""How far a class's limit may be stretched."""

import math
from collections import Counter, defaultdict

from solver.model.parts import Config, Course
from solver.model.problem import TOLERANCE, Problem


def extra_seats(problem: Problem, tolerated: bool = False) -> list[float]:
    """The seats that each class may give out beyond its limit.

    Fractional students rarely add up to a limit exactly, so the last one may stick out.
    UniTime also splits a course evenly whatever the limits. With overbooking, that is
    `tolerated` in a given timetable, but our search does not do it.
    """
    demand: dict[int, float] = defaultdict(float)
    rounding: dict[int, float] = defaultdict(float)
    for student in problem.students:
        for course, weight, _ in student.requests:
            demand[course] += weight
            if weight % 1:
                rounding[course] = max(rounding[course], weight - 2 * TOLERANCE)
    extra = [0.0] * len(problem.classes)
    for index, weight in rounding.items():
        for c in problem.courses[index].classes:
            extra[c] = weight
    if problem.overbooking:
        needed = _seats_of_students_without_choice(problem)
        for index, wanted in demand.items():
            needed |= _overbooked_limits(problem, problem.courses[index], wanted)
            if tolerated:
                needed |= _even_split(problem.courses[index], wanted)
        for c, seats in needed.items():
            extra[c] += max(0, seats - problem.classes[c].limit)
    return extra


def config_capacity(problem: Problem, config: Config) -> int:
    totals = (sum(problem.classes[c].limit for c in part.classes) for part in config.subparts)
    return min(totals, default=0)


def _overbooked_limits(problem: Problem, course: Course, demand: float) -> Counter[int]:
    """Each class's share, in proportion to its limit, of a demand that exceeds the seats."""
    capacity = sum(config_capacity(problem, config) for config in course.configs)
    limits: Counter[int] = Counter()
    if demand < capacity + 1:
        return limits
    if not capacity:
        return _even_split(course, demand)
    for config in course.configs:
        for c in (c for part in config.subparts for c in part.classes):
            limits[c] = math.ceil(demand * problem.classes[c].limit / capacity)
    return limits


def _even_split(course: Course, demand: float) -> Counter[int]:
    widths = [min((len(p.classes) for p in k.subparts), default=0) for k in course.configs]
    return Counter(
        {
            c: math.ceil(demand / (sum(widths) - width + len(part.classes)))
            for config, width in zip(course.configs, widths, strict=True)
            for part in config.subparts
            for c in part.classes
        }
    )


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
