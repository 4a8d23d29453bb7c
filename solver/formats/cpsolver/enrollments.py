"""Completing the enrollments of older CPSolver files.

They list one class of a course where its subparts are not nested, and leave out the rest.
"""

from collections import defaultdict

from solver.model import Problem, Student, Timetable


def complete(problem: Problem, timetable: Timetable) -> Timetable:
    """Give each such student the missing classes: with a seat, and the fewest conflicts."""
    configs = (config for course in problem.courses for config in course.configs)
    config_of = {c: config for config in configs for p in config.subparts for c in p.classes}
    load: dict[int, float] = defaultdict(float)

    def enroll(student: Student, c: int) -> None:
        load[c] += next(r.weight for r in student.requests if r.course == problem.course_of[c])

    def drawbacks(c: int, others: list[int]) -> tuple[bool, int, float]:
        here, placed = timetable.placements[c], (timetable.placements[d] for d in others)
        conflicts = sum(not problem.can_attend_both(here, p) for p in placed if p) if here else 0
        return load[c] >= problem.classes[c].limit, conflicts, load[c]

    def completed(student: Student, given: tuple[int, ...]) -> tuple[int, ...]:
        taken = list(given)
        for part in (part for c in given for part in config_of[c].subparts):
            top = (c for c in part.classes if problem.classes[c].parent is None)
            allowed = [c for c in top if c not in student.prohibited]
            if allowed and not any(c in taken for c in part.classes):
                taken.append(min(allowed, key=lambda c: drawbacks(c, [*taken, *student.attends])))
                enroll(student, taken[-1])
        return tuple(taken)

    for student, given in zip(problem.students, timetable.enrollments, strict=True):
        for c in given:
            enroll(student, c)
    enrollments = map(completed, problem.students, timetable.enrollments)
    return Timetable(timetable.placements, tuple(enrollments))
