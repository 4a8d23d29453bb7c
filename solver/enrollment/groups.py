"""The transitive closure of "taken together" and "one of" groups."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from solver.enrollment.model import Classification

Reach = dict[str, frozenset[str]]


class Closure(NamedTuple):
    """For each course, those that a path of groups leads to. Both include the course itself."""

    together: Reach  # by "taken together" groups alone
    linked: Reach  # by groups of either kind


def members(year: Classification, kind: Literal["together", "one_of"]) -> dict[str, list[str]]:
    """The courses of each group of a kind."""
    found = defaultdict(list)
    for row in year.courses:
        for group in dict.fromkeys(getattr(row, kind)):
            found[group].append(row.course)
    return found


def closure(year: Classification) -> Closure:
    alone = {row.course: frozenset([row.course]) for row in year.courses}
    if year.majors:
        # Paths stay within a major: sharing a course does not make two choices into one.
        parts = [closure(major) for major in year.majors]
        return Closure(
            _merged(alone, [part.together for part in parts]),
            _merged(alone, [part.linked for part in parts]),
        )
    together = _joined(alone, members(year, "together").values())
    return Closure(together, _joined(together, members(year, "one_of").values()))


def _joined(start: Reach, groups: Iterable[list[str]]) -> Reach:
    reach = dict(start)
    for courses in groups:
        whole = frozenset[str]().union(*(reach[course] for course in courses))
        reach.update(dict.fromkeys(whole, whole))
    return reach


def _merged(alone: Reach, parts: list[Reach]) -> Reach:
    return {c: own.union(*(part.get(c, ()) for part in parts)) for c, own in alone.items()}
