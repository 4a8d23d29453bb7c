"""One department's share of a problem, around the classes that others have already placed."""

from collections.abc import Sequence
from dataclasses import replace

from solver.model import Class, Course, Placement, Problem, RoomOption, Student, TimeOption
from solver.model import Timetable as Solution
from solver.rules import KINDS
from solver.rules.periods import FILLING_KINDS
from timetabling.snapshot.derived import ancestors

# These ask for at least so much of all their classes, which a few of them need not give.
NEED_ALL_CLASSES = ("MinDays", "MinSeats", *FILLING_KINDS)


def _committed(item: Class, placement: Placement) -> Class:
    return replace(
        item,
        times=(TimeOption(placement.time),),
        rooms=tuple(RoomOption(room) for room in placement.rooms),
        room_count=len(placement.rooms),
        pinned=placement,
        committed=True,
    )


def _course(course: Course, index: dict[int, int]) -> Course:
    """Keep the subparts whose classes are all present: fewer would not seat everyone."""
    configs = []
    for config in course.configs:
        subparts = tuple(
            replace(subpart, classes=tuple(index[c] for c in subpart.classes))
            for subpart in config.subparts
            if all(c in index for c in subpart.classes)
        )
        if subparts:
            configs.append(replace(config, subparts=subparts))
    return replace(course, configs=tuple(configs))


def _own_course(course: Course, own: set[int], index: dict[int, int]) -> Course:
    if own.isdisjoint(course.classes):
        return replace(course, configs=())
    return _course(course, index)


def for_department(whole: Problem, department: str, base: Solution) -> tuple[Problem, list[int]]:
    """Return the department's problem, and the index in `whole` of each of its classes.

    Other departments' classes are committed where they are placed or pinned, and left out
    otherwise. Students stay in the classes that `base` gives them in other departments' courses.
    """
    own = {c for c, item in enumerate(whole.classes) if item.department == department}
    fixed = {
        c: placement
        for c, item in enumerate(whole.classes)
        if c not in own and (placement := base.placements[c] or item.pinned)
    }
    kept = sorted(own | fixed.keys())
    index = {old: new for new, old in enumerate(kept)}
    courses = tuple(_own_course(course, own, index) for course in whole.courses)
    sectioned = {kept[c] for course in courses for c in course.classes}

    def present(classes: Sequence[int]) -> tuple[int, ...]:
        return tuple(index[c] for c in classes if c in index)

    def build_class(c: int) -> Class:
        item = _committed(whole.classes[c], fixed[c]) if c in fixed else whole.classes[c]
        above = [a for a in ancestors(whole.classes, c) if a in sectioned and c in sectioned]
        return replace(item, parent=index[above[0]] if above else None)

    def build_student(student: Student, enrolled: Sequence[int]) -> Student:
        elsewhere = [c for c in enrolled if not courses[whole.course_of[c]].configs]
        return replace(
            student,
            requests=tuple(q for q in student.requests if courses[q.course].configs),
            attends=present([*student.attends, *elsewhere]),
            prohibited=frozenset(present(list(student.prohibited))),
        )

    rules = (
        replace(rule, classes=classes)
        for rule in whole.rules
        if len(classes := present(rule.classes)) >= (2 if KINDS[rule.kind].pair else 1)
        and (rule.kind not in NEED_ALL_CLASSES or len(classes) == len(rule.classes))
    )
    # The seats of a configuration that was left out are made up by stretching the others.
    short = any(
        0 < len(part.configs) < len(course.configs)
        for part, course in zip(courses, whole.courses, strict=True)
    )
    problem = replace(
        whole,
        classes=tuple(map(build_class, kept)),
        courses=courses,
        students=tuple(map(build_student, whole.students, base.enrollments)),
        cohorts=tuple(replace(group, classes=present(group.classes)) for group in whole.cohorts),
        rules=tuple(rules),
        overbooking=whole.overbooking or short,
    )
    return problem, kept
