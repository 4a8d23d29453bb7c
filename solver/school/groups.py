"""Student group construction: curricula become groups, and a matrix of their overlaps."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple


class Groups(NamedTuple):
    """The base groups come first, and `origins` has the curriculum of each.

    Every later group is optional, and takes one course.
    """

    courses: list[tuple[int, ...]]
    origins: list[int]
    of_curricula: list[tuple[int, ...]]
    overlaps: list[tuple[int, int]]
    shared: int  # courses that are in several curricula


def construct_groups(curricula: Sequence[Sequence[int]], courses: int) -> Groups:
    """A curriculum keeps the courses that are its alone, and has no group if there are none."""
    times_listed = Counter(course for members in curricula for course in members)
    own = [tuple(c for c in members if times_listed[c] == 1) for members in curricula]
    groups = [members for members in own if members]
    groups += [(course,) for course in range(courses) if times_listed[course] != 1]
    group_of = {course: g for g, members in enumerate(groups) for course in members}
    of_curricula = [tuple(sorted({group_of[c] for c in members})) for members in curricula]
    return Groups(
        courses=groups,
        origins=[k for k, members in enumerate(own) if members],
        of_curricula=of_curricula,
        overlaps=sorted({pair for members in of_curricula for pair in combinations(members, 2)}),
        shared=sum(count > 1 for count in times_listed.values()),
    )
