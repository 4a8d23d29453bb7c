"""Completing the enrollments of older CPSolver files.

They list one class of a course where its subparts are not nested, and leave out the rest.
"""

from collections import Counter

from solver.model import Problem, Student, Timetable


def complete(problem: Problem, timetable: Timetable) -> Timetable:
    """Give each such student the missing classes: with a seat, and the fewest conflicts."""
    configs = (config for course in problem.courses for config in course.configs)
    config_of = {c: config for config in configs for p in config.subparts for c in p.classes}
    load = Counter(c for given in timetable.enrollments for c in given)

    def drawbacks(c: int, others: list[int]) -> tuple[bool, int, int]:
        here, placed = timetable.placements[c], (timetable.placements[d] for d in others)
        conflicts = sum(not problem.can_attend_both(here, p) for p in placed if p) if here else 0
        return load[c] >= problem.classes[c].limit, conflicts, load[c]

    def completed(student: Student, given: tuple[int, ...]) -> tuple[int, ...]:
        taken = list(given)
        for c in given:
            for part in config_of[c].subparts:
                if any(d in taken for d in part.classes):
                    continue
                allowed = [
                    d
                    for d in part.classes
                    if problem.classes[d].parent is None and d not in student.prohibited
                ]
                if allowed:
                    taken.append(
                        min(allowed, key=lambda d: drawbacks(d, [*taken, *student.attends]))
                    )
                    load[taken[-1]] += 1
        return tuple(taken)

    enrollments = map(completed, problem.students, timetable.enrollments)
    return Timetable(timetable.placements, tuple(enrollments))
