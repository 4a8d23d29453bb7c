"""Sectioning and student conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from solver.model import Course, Placement, Problem, Request, Student
from solver.model.problem import TOLERANCE
from solver.model.seating import extra_seats
from solver.scoring.placements import Placed
from solver.scoring.report import Breach, StudentConflict, Violation
from solver.scoring.wording import join

Enrollments = Sequence[Sequence[int]]
Verdicts = dict[tuple[int, ...], bool]  # remembers which sets of classes are a whole course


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
    whole: Verdicts = {}
    for index, classes in zip(range(len(problem.students)), given, strict=True):
        yield from check_student(problem, index, classes, whole)
    extra = extra_seats(problem, tolerated=True)
    for c, students in sorted(class_loads(problem, given).items()):
        if violation := check_limit(problem, c, placed.get(c), students, extra[c]):
            yield violation


def class_loads(problem: Problem, given: Enrollments) -> dict[int, float]:
    """The seats taken in each class that has students."""
    load: dict[int, float] = defaultdict(float)
    for student, classes in zip(problem.students, given, strict=True):
        weights = {request.course: request.weight for request in student.requests}
        for c in classes:
            load[c] += weights.get(problem.course_of.get(c, -1), 1)
    return dict(load)


def check_student(
    problem: Problem, index: int, classes: Sequence[int], whole: Verdicts
) -> Iterator[Violation]:
    student, by_course = problem.students[index], defaultdict(list)
    for c in classes:
        by_course[problem.course_of.get(c, -1)].append(c)
    if by_course.keys() != {request.course for request in student.requests}:
        message = _wrong_courses(problem, student, set(by_course))
        yield Violation(Breach.SECTIONING, message, (), index)
    for course, taken in by_course.items():
        if course < 0:
            continue
        key = tuple(taken)
        if key not in whole:
            whole[key] = is_whole_course(problem, problem.courses[course], taken)
        if not whole[key] or not student.prohibited.isdisjoint(taken):
            message = f"{student.name} has a wrong set of {problem.courses[course].name} classes"
            yield Violation(Breach.SECTIONING, message, key, index)


def check_limit(
    problem: Problem, c: int, here: Placement | None, students: float, extra: float
) -> Violation | None:
    seats = problem.seats(c, here.rooms if here else ())
    if students <= seats + extra + TOLERANCE:
        return None
    message = f"{problem.classes[c].name} has {students:g} students and {seats} seats"
    return Violation(Breach.OVER_LIMIT, message, (c,))


def courses_amiss(problem: Problem, index: int, classes: Sequence[int], placed: Placed) -> int:
    """Count the student's courses that are not asked for, or have no seat for them.

    Having no seat in a course that is not timetabled yet only repeats "unplaced".
    """
    taken = {problem.course_of.get(c, -1) for c in classes}
    asked = {request.course for request in problem.students[index].requests}
    missed = (problem.courses[course].classes for course in asked - taken)
    return len(taken - asked) + sum(not own or any(c in placed for c in own) for own in missed)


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


def conflict_factor(problem: Problem, a: int, b: int, by_distance: bool) -> float:
    weights = problem.weights
    avoidable = a in problem.has_alternative or b in problem.has_alternative
    factor = weights.avoidable_conflict if avoidable else 1
    return factor * weights.distance_conflict if by_distance else factor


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
