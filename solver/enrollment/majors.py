"""Double majors: students who follow two classifications at once, and count in each."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from solver.enrollment.groups import closure, members
from solver.enrollment.model import Classification, CourseDemand, Taken, nearest
from solver.errors import InputError


class Combination(NamedTuple):
    """`first` and `second` are indexes of majors. The rest is as in a classification."""

    first: int
    second: int
    students: int
    last_year: tuple[Taken, ...] = ()
    real: tuple[Taken, ...] = ()


def split_majors(
    majors: Sequence[Classification], combinations: Sequence[Combination]
) -> tuple[list[Classification], list[Classification]]:
    """Return each major's students who follow only it, and each combination's students.

    The combinations in turn take their part of a major's head counts, and the single majors
    get the rest, so the counts add up however small the combinations are. A major's `real`
    students are its single ones.
    """
    stocks = {at: _Stock(majors[at]) for row in combinations for at in row[:2]}
    doubles = [_double(row, stocks[row.first], stocks[row.second]) for row in combinations]
    return [stocks[at].rest() if at in stocks else m for at, m in enumerate(majors)], doubles


class _Stock:
    """The students of a major, and their places in courses, that are not yet given out."""

    def __init__(self, major: Classification) -> None:
        self.major, self.students, self.heads = major, major.students, major.heads
        self.shares = major.shares
        self._together = closure(major).together

    def part(self, students: int, settled: dict[str, int]) -> dict[str, int]:
        """Round so that a "one of" group keeps its total: halves of 5 students are 3 and 2."""
        exact = {c: Fraction(n * students, self.students or 1) for c, n in self.heads.items()}
        heads = {c: settled.get(c, nearest(amount)) for c, amount in exact.items()}
        for courses in members(self.major, "one_of").values():
            total = min(
                nearest(sum((exact[c] for c in courses), Fraction(0))),
                ceil(sum(self.shares[c] for c in courses) * students),
            )
            for _ in range(abs(total - sum(heads[c] for c in courses))):
                gap = total - sum(heads[c] for c in courses)
                step = 1 if gap > 0 else -1
                free = [c for c in courses if c not in settled and self.shares[c]]
                free = [c for c in free if 0 <= heads[c] + step <= students]
                if not gap or not free:
                    break
                course = min(free, key=lambda c: step * (heads[c] - exact[c]))
                alike = (c for c in self._together[course] if exact[c] == exact[course])
                heads |= {c: heads[course] + step for c in alike if c not in settled}
        return heads

    def give(self, students: int, heads: dict[str, int]) -> None:
        self.students -= students
        self.heads = {c: max(0, min(self.students, n - heads[c])) for c, n in self.heads.items()}

    def rest(self) -> Classification:
        heads = self.part(self.students, {})
        courses = (
            replace(row, percent=None, heads=heads[row.course]) for row in self.major.courses
        )
        return replace(self.major, students=self.students, courses=tuple(courses))


def _double(row: Combination, first: _Stock, second: _Stock) -> Classification:
    """A course of both majors is settled by the one that wants it more."""
    a, b = first.major, second.major
    if first is second:
        raise InputError(f"{a.label} is combined with itself", "Choose two different majors.")
    for stock in (first, second):
        if row.students > stock.students:
            cause = f"{stock.major.label} has fewer students than its combinations"
            raise InputError(cause, "Count the double majors among its students.")
    wanted_more = {
        course: heads
        for course, heads in second.part(row.students, {}).items()
        if course in first.shares and second.shares[course] > first.shares[course]
    }
    heads = first.part(row.students, wanted_more)
    heads |= second.part(row.students, heads)
    first.give(row.students, heads)
    second.give(row.students, heads)
    return Classification(
        f"{a.curriculum} + {b.curriculum}",
        a.name if a.name == b.name else f"{a.name} + {b.name}",
        row.students,
        tuple(CourseDemand(course, heads=count) for course, count in heads.items()),
        last_year=row.last_year,
        past_weight=Fraction(a.past_weight + b.past_weight) / 2,
        real=row.real,
        majors=(a, b),
    )
