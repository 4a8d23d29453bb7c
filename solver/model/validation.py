"""Checks on a problem built by a program. Kernels trust every index and size."""

from collections.abc import Iterable, Sequence, Sized

from solver.errors import InputError
from solver.model.parts import Class, Course
from solver.model.problem import MOST_PERIODS, Problem
from solver.model.time import WHOLE_WEEK
from solver.model.timetable import Timetable
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS

MOST_WEEKS = 128
WRONG_PARENT = (
    "has a parent that cannot be above it",
    "Choose a parent in a higher subpart of the same configuration.",
)


def validate(problem: Problem, timetable: Timetable | None = None) -> None:
    _require(bool(problem.classes), "The term has no classes", "Add a course with a class.")
    _require(
        1 <= problem.weeks <= MOST_WEEKS,
        "The term is too short or too long",
        f"Use 1 to {MOST_WEEKS} weeks.",
    )
    _check_classes(problem)
    _check_courses(problem)
    _check_rules(problem)
    _refer("A travel time", (r for pair in problem.travel for r in pair), problem.rooms)
    for cohort in problem.cohorts:
        _refer(cohort.name, cohort.classes, problem.classes)
        _refer(cohort.name, cohort.joins, problem.cohorts)
    if timetable is not None:
        fits = len(timetable.placements) == len(problem.classes)
        fits = fits and len(timetable.enrollments) in (0, len(problem.students))
        _require(fits, "The timetable belongs to another problem", "Choose one of this problem.")


def class_with_wrong_parent(classes: Sequence[Class], courses: Sequence[Course]) -> int | None:
    """Going up from a class must stay in its configuration, and meet no subpart twice."""
    for config in (config for course in courses for config in course.configs):
        subpart_of = {c: n for n, part in enumerate(config.subparts) for c in part.classes}
        for c, own in subpart_of.items():
            seen, parent = {own}, classes[c].parent
            while parent is not None:
                if subpart_of.get(parent, own) in seen:
                    return c
                seen.add(subpart_of[parent])
                parent = classes[parent].parent
    return None


def _require(holds: bool, cause: str, remedy: str) -> None:
    if not holds:
        raise InputError(cause, remedy)


def _refer(owner: str, indexes: Iterable[int], parts: Sized) -> None:
    if not all(0 <= index < len(parts) for index in indexes):
        raise InputError(f"{owner} refers to something that is not there", "Correct the index.")


def _check_classes(problem: Problem) -> None:
    for item in problem.classes:
        rooms = [r for r, _ in item.rooms]
        _refer(item.name, rooms + list(item.pinned.rooms if item.pinned else ()), problem.rooms)
        _refer(item.name, item.instructors, problem.instructors)
        _refer(item.name, [item.parent or 0], problem.classes)
        if min(item.limit, item.room_count) < 0 or (item.committed and not item.pinned):
            cause = f"{item.name} has a negative size, or is committed without a placement"
            raise InputError(cause, "Correct the class.")
        if not all(0 <= t.days <= WHOLE_WEEK and t.start >= 0 <= t.length for t, _ in item.times):
            raise InputError(f"{item.name} has an impossible time", "Correct its days or slots.")


def _check_courses(problem: Problem) -> None:
    listed = [c for course in problem.courses for c in course.classes]
    _refer("A course", listed, problem.classes)
    _require(len(listed) == len(set(listed)), "A class is in two subparts", "Keep it in one.")
    if (wrong := class_with_wrong_parent(problem.classes, problem.courses)) is not None:
        raise InputError(f"{problem.classes[wrong].name} {WRONG_PARENT[0]}", WRONG_PARENT[1])
    for student in problem.students:
        courses = {request.course for request in student.requests}
        _refer(student.name, courses, problem.courses)
        _refer(student.name, student.attends, problem.classes)
        twice = len(courses) < len(student.requests) or len(set(student.attends)) < len(
            student.attends
        )
        if twice or any(problem.course_of.get(c) in courses for c in student.attends):
            raise InputError(f"{student.name} takes a course twice", "Remove one of the two.")
        if any(min(weight, importance) < 0 for _, weight, importance in student.requests):
            raise InputError(f"{student.name} has a negative weight", "Use 0 or more.")


def _check_rules(problem: Problem) -> None:
    for rule in problem.rules:
        _require(rule.kind in KINDS, f"There is no rule {rule.kind}", "Correct its kind.")
        _refer(f"A {rule.kind} rule", rule.classes, problem.classes)
        units = KINDS[rule.kind].units
        if "rooms" not in units and len(units) != len(rule.parameters):
            raise InputError(f"A {rule.kind} rule has wrong parameters", f"Give {len(units)}.")
        if rule.kind in PERIOD_KINDS:
            limits = zip(rule.parameters, (MOST_PERIODS, MOST_PERIODS, 7), strict=False)
            _require(
                all(0 <= value <= most for value, most in limits),
                f"A rule asks classes to {KINDS[rule.kind].words(rule.parameters)}",
                f"Use up to {MOST_PERIODS} periods and 7 days.",
            )
        if rule.hard and KINDS[rule.kind].only == "soft":
            raise InputError(f"A {rule.kind} rule cannot be hard", "Give it a penalty.")
        if (rule.penalty or 0) < 0 or len(set(rule.classes)) < len(rule.classes):
            cause = f"A {rule.kind} rule has a negative penalty, or lists a class twice"
            raise InputError(cause, "Correct the rule.")
