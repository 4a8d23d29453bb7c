"""Double majors: students who follow the same year of several curricula at once."""

from collections.abc import Sequence
from fractions import Fraction

from solver.enrollment.groups import closure, members
from solver.enrollment.model import Classification, CourseDemand, nearest


def combine(
    curriculum: str, name: str, students: int, majors: Sequence[Classification]
) -> Classification:
    """Each major's shares, applied to `students`. A course in several takes its largest share.

    A major's head counts are shares of its own students or, if it has none, of `students`.
    """
    shares: dict[str, Fraction] = {}
    for major in majors:
        for course, share in _apportioned(major, students).items():
            shares[course] = max(share, shares.get(course, share))
    courses = tuple(CourseDemand(course, 100 * share) for course, share in shares.items())
    return Classification(curriculum, name, students, courses, majors=tuple(majors))


def _apportioned(major: Classification, students: int) -> dict[str, Fraction]:
    """Round so that a "one of" group keeps its total: halves of 5 students are 3 and 2.

    Combinations are small, and a planner cannot adjust each one's head counts.
    """
    shares = {row.course: row.share(major.students or students) for row in major.courses}
    heads = {course: nearest(share * students) for course, share in shares.items()}
    together = closure(major).together
    for courses in members(major, "one_of").values():
        total = nearest(sum((shares[course] for course in courses), Fraction(0)) * students)
        surplus = sum(heads[course] for course in courses) - total
        step = -1 if surplus > 0 else 1
        furthest = sorted(courses, key=lambda c: step * (heads[c] - shares[c] * students))
        for course in furthest[: abs(surplus)]:
            alike = [c for c in together[course] if heads[c] == heads[course]]
            heads.update(dict.fromkeys(alike, max(0, min(students, heads[course] + step))))
    return {
        course: share
        if nearest(share * students) == heads[course]
        else Fraction(heads[course], students)
        for course, share in shares.items()
    }
