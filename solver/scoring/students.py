"""Sectioning and student conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from solver.model import Course, Problem, Request, Student
from solver.model.problem import TOLERANCE
from solver.model.seating import extra_seats
from solver.scoring.placements import Placed
from solver.scoring.report import Breach, StudentConflict, Violation
from solver.scoring.wording import join

Enrollments = Sequence[Sequence[int]]


def is_whole_course(problem: Problem, course: Course, classes: Sequence[int]) -> bool:
    """Whether the classes are one from each subpart of a configuration, with their parents."""
    taken = set(classes)
    if any(problem.classes[c].parent not in (None, *taken) for c in taken):
        return False
    return any(
        len(config.subparts) == len(classes)
        and all(len(taken.intersection(part.classes)) == 1 for part in config.subparts)
        for config in course.configs
    )


def check_sectioning(problem: Problem, placed: Placed, given: Enrollments) -> Iterator[Violation]:
    load: dict[int, float] = defaultdict(float)
    whole: dict[tuple[int, ...], bool] = {}
    for index, (student, classes) in enumerate(zip(problem.students, given, strict=True)):
        weights = {request.course: request.weight for request in student.requests}
        by_course = defaultdict(list)
        for c in classes:
            course = problem.course_of.get(c, -1)
            by_course[course].append(c)
            load[c] += weights.get(course, 1)
        if by_course.keys() != weights.keys():
            message = _wrong_courses(problem, student, set(by_course))
            yield Violation(Breach.SECTIONING, message, (), index)
        for course, taken in by_course.items():
            if course < 0:
                continue
            key = tuple(taken)
            if key not in whole:
                whole[key] = is_whole_course(problem, problem.courses[course], taken)
            if not whole[key] or not student.prohibited.isdisjoint(taken):
                message = (
                    f"{student.name} has a wrong set of {problem.courses[course].name} classes"
                )
                yield Violation(Breach.SECTIONING, message, key, index)
    extra = extra_seats(problem, tolerated=True)
    for c, students in sorted(load.items()):
        seats = problem.seats(c, placed[c].rooms if c in placed else ())
        if students > seats + extra[c] + TOLERANCE:
            message = f"{problem.classes[c].name} has {students:g} students and {seats} seats"
            yield Violation(Breach.OVER_LIMIT, message, (c,))


def _wrong_courses(problem: Problem, student: Student, taken: set[int]) -> str:
    missing = [problem.courses[r.course].name for r in student.requests if r.course not in taken]
    if missing:
        return f"{student.name} has no seat in {join(missing)}"
    return f"{student.name} is in a course that they did not ask for"


def conflict_weight(a: Request | None, b: Request | None) -> float:
    """A class attended without a request weighs as much as the one it conflicts with."""
    requests = [request for request in (a, b) if request]
    if not requests:
        return 1
    mean = sum(request.weight for request in requests) / len(requests)
    return mean * min(request.importance for request in requests)


def find_conflicts(problem: Problem, placed: Placed, given: Enrollments) -> list[StudentConflict]:
    items = problem.classes
    fine: dict[tuple[int, int], bool] = {}
    affected: dict[tuple[int, int], list[int]] = defaultdict(list)
    weight: dict[tuple[int, int], float] = defaultdict(float)
    for index, (student, classes) in enumerate(zip(problem.students, given, strict=True)):
        for pair in combinations(sorted(c for c in (*classes, *student.attends) if c in placed), 2):
            a, b = pair
            if pair not in fine:
                others = items[a].committed and items[b].committed
                fine[pair] = others or problem.can_attend_both(placed[a], placed[b])
            if not fine[pair]:
                requests = {request.course: request for request in student.requests}
                affected[pair].append(index)
                weight[pair] += conflict_weight(
                    *(requests.get(problem.course_of.get(c, -1)) for c in pair)
                )
    return [
        StudentConflict(
            classes=(a, b),
            students=tuple(students),
            weight=weight[a, b],
            by_distance=not placed[a].time.overlaps(placed[b].time),
            avoidable=a in problem.has_alternative or b in problem.has_alternative,
            committed=items[a].committed or items[b].committed,
        )
        for (a, b), students in sorted(affected.items())
    ]
