"""How many students each pair of courses should share, and the distance F from that."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from solver.enrollment.groups import closure
from solver.enrollment.model import Classification, nearest


class Targets(NamedTuple):
    """`pairs` has each pair once, in the order of the classification's courses."""

    heads: dict[str, int]
    pairs: dict[tuple[str, str], int]


def targets(year: Classification) -> Targets:
    size, heads, (together, linked) = year.students, year.heads, closure(year)
    share = {course: part.as_integer_ratio() for course, part in year.shares.items()}
    # A double major falls back on what the students of each major did.
    pasts = [(y, _takers(y.last_year)) for y in (year, *year.majors) if y.past_weight]

    def expected(c: str, d: str) -> int:
        above, below = share[c][0] * share[d][0], share[c][1] * share[d][1]
        for source, took in pasts:
            if c in took and d in took:
                past = Fraction((took[c] & took[d]).bit_count(), len(source.last_year))
                weight = Fraction(source.past_weight)
                return nearest((weight * past + (1 - weight) * Fraction(above, below)) * size)
        return (2 * above * size + below) // (2 * below)  # `nearest`, without building a Fraction

    pairs = {}
    for c, d in combinations(heads, 2):
        fewest, most = max(0, heads[c] + heads[d] - size), min(heads[c], heads[d])
        if d in together[c] or fewest == most:
            pairs[c, d] = most
        elif d in linked[c]:
            pairs[c, d] = fewest
        else:
            pairs[c, d] = max(fewest, min(most, expected(c, d)))
    return Targets(heads, pairs)


def overlaps(students: Iterable[Iterable[str]]) -> Counter[frozenset[str]]:
    """How many of the students take each pair of courses."""
    return Counter(frozenset(pair) for taken in students for pair in combinations(taken, 2))


def distance(year: Classification, students: Iterable[Iterable[str]]) -> int:
    """F of the generated students and the real ones together, over unordered pairs."""
    return distance_from(targets(year), [*year.real, *students])


def distance_from(wanted: Targets, students: Iterable[Iterable[str]]) -> int:
    takers = dict.fromkeys(wanted.heads, 0) | _takers(students)
    return sum(abs(n - (takers[c] & takers[d]).bit_count()) for (c, d), n in wanted.pairs.items())


def _takers(students: Iterable[Iterable[str]]) -> dict[str, int]:
    """For each course that anyone takes, a bit for each student."""
    takers: dict[str, int] = {}
    for index, taken in enumerate(students):
        for course in taken:
            takers[course] = takers.get(course, 0) | 1 << index
    return takers
