"""Courses that more students ask for than their classes can seat."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checks.fault import Check, Fault
from solver.checks.options import Options
from solver.model import Course
from solver.model.problem import TOLERANCE
from solver.model.seating import extra_seats
from solver.scoring.wording import class_names, counted, rule_sentence

NOBODY: frozenset[int] = frozenset()


def demand_faults(options: Options) -> Iterator[Fault]:
    problem = options.problem
    seats = [_most_seats(options, c) for c in range(len(problem.classes))]
    extra = extra_seats(problem, tolerated=True)
    stretched = [own + more + TOLERANCE for own, more in zip(seats, extra, strict=True)]
    for index, groups in sorted(_demand(options).items()):
        course = problem.courses[index]
        for barred in sorted(groups.keys() | {NOBODY}, key=len):
            wanted = sum(weight for others, weight in groups.items() if others >= barred)
            if wanted > _capacity(course, stretched, barred)[0] + TOLERANCE:
                fault = _shortage(options, course, wanted, seats, barred)
                yield replace(fault, subjects=(("course", index),))
                break
        else:
            wanted, (capacity, narrowest) = sum(groups.values()), _capacity(course, seats, NOBODY)
            if problem.overbooking and wanted >= capacity + 1:
                message = f"{_asking(course, wanted, capacity)}, so its classes will be overfilled"
                remedy = "Raise their limits, or add a class."
                yield Fault(Check.DEMAND, message, remedy, narrowest, False, (("course", index),))
    for index, rule in enumerate(problem.rules):
        if rule.hard and rule.kind == "MinSeats":
            most = sum(seats[c] for c in rule.classes)
            if most < rule.parameters[0] and not all(
                problem.classes[c].committed for c in rule.classes
            ):
                message = f"{rule_sentence(problem, rule)}, and can seat at most {most}"
                remedy = "Raise their limits, allow them larger rooms, or add a class."
                yield Fault(
                    Check.DEMAND, message, remedy, rule.classes, subjects=(("rule", index),)
                )


def _most_seats(options: Options, c: int) -> int:
    problem = options.problem
    each = (problem.seats(c, (r,)) for r in options.rooms[c])
    return max(each, default=problem.classes[c].limit)


def _demand(options: Options) -> dict[int, dict[frozenset[int], float]]:
    """For each course, its students' weight by the classes of it that they may not have."""
    problem = options.problem
    classes = [frozenset(course.classes) for course in problem.courses]
    demand: dict[int, dict[frozenset[int], float]] = defaultdict(lambda: defaultdict(float))
    for student in problem.students:
        for course, weight, _ in student.requests:
            demand[course][student.prohibited & classes[course]] += weight
    return demand


def _capacity(
    course: Course, seats: Sequence[float], barred: frozenset[int]
) -> tuple[float, tuple[int, ...]]:
    """The most students, and the classes of each configuration's narrowest subpart."""
    total, narrowest = 0.0, list[int]()
    for config in course.configs:
        sizes = (
            (sum(seats[c] for c in part.classes if c not in barred), part.classes)
            for part in config.subparts
        )
        size, classes = min(sizes, default=(math.inf, ()))
        total += size
        narrowest += classes
    return total, tuple(narrowest)


def _asking(course: Course, wanted: float, capacity: float) -> str:
    return f"{course.name} has {counted(wanted, 'student')} and {counted(capacity, 'seat')}"


def _shortage(
    options: Options, course: Course, wanted: float, seats: Sequence[int], barred: frozenset[int]
) -> Fault:
    problem, (capacity, narrowest) = options.problem, _capacity(course, seats, barred)
    short = counted(max(1, math.ceil(wanted - capacity - TOLERANCE)), "seat")
    if barred:
        message = (
            f"{counted(wanted, 'student')} of {course.name} may not be in "
            f"{class_names(problem, sorted(barred))}, which leaves them {counted(capacity, 'seat')}"
        )
        remedy = f"Open one of those classes to them, or add {short} to the others."
        return Fault(Check.DEMAND, message, remedy, narrowest)
    message = _asking(course, wanted, capacity)
    if not narrowest:
        return Fault(Check.DEMAND, message, "Give the course a class.", ())
    by_room = any(seats[c] < problem.classes[c].limit for c in narrowest)
    how = "allow larger rooms" if by_room else "raise a limit"
    message += f" in {class_names(problem, narrowest)}"
    return Fault(Check.DEMAND, message, f"Add {short}: {how}, or add a class.", narrowest)
