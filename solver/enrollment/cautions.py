"""What a planner should know of a classification, though enrollments can still be generated."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from solver.enrollment.groups import Reach, closure, members
from solver.enrollment.model import Classification


class Caution(NamedTuple):
    kind: str  # "over-size", "over-100", "contradiction" or "unequal-together"
    message: str
    courses: tuple[str, ...]
    group: str = ""


def find_warnings(year: Classification) -> list[Caution]:
    together = closure(year).together
    return [
        *_over_size(year),
        *_over_100(year),
        *_contradictions(year, together),
        *_unequal(year),
    ]


def _over_size(year: Classification) -> Iterator[Caution]:
    for row in year.courses:
        if (row.percent or 0) > 100 or 0 < year.students < (row.heads or 0):
            message = f"{row.course} is wanted by more students than there are. Lower its demand."
            yield Caution("over-size", message, (row.course,))


def _over_100(year: Classification) -> Iterator[Caution]:
    shares, heads = year.shares, year.heads
    for group, courses in members(year, "one_of").items():
        total = sum((shares[course] for course in courses), Fraction(0))
        places = sum(heads[course] for course in courses)
        if total > 1:
            amount = f"adds up to {float(100 * total):.4g}%"
        elif places > year.students:
            amount = f"rounds to {places} places for {year.students} students"
        else:
            continue
        message = (
            f"The “one of” group {group} {amount}, so some students will take more than one"
            " of its courses. Lower their demand."
        )
        yield Caution("over-100", message, tuple(courses), group)


def _contradictions(year: Classification, together: Reach) -> Iterator[Caution]:
    for group, courses in members(year, "one_of").items():
        bound = [c for c in courses if len(together[c].intersection(courses)) > 1]
        for whole in dict.fromkeys(together[course] for course in bound):
            both = tuple(course for course in bound if course in whole)
            message = (
                f"{' and '.join(both)} are taken together, yet are in the “one of” group {group}."
                " They will be taken together. Remove them from one of the groups."
            )
            yield Caution("contradiction", message, both, group)


def _unequal(year: Classification) -> Iterator[Caution]:
    heads = year.heads
    for group, courses in members(year, "together").items():
        if len({heads[course] for course in courses} - {0}) > 1:
            message = (
                f"The courses of the “taken together” group {group} differ in demand, so some"
                " students will take only part of it."
            )
            yield Caution("unequal-together", message, tuple(courses), group)
