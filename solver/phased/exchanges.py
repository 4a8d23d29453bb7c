"""A last step of phase 3, which the paper lacks.

Its round-robin starts everybody on the earliest courses, the only ones that beginners can take.
"""

from collections import defaultdict
from collections.abc import Iterable

from solver.phased.enrolling import Enrollee


class Exchanges:
    """Places from the round-robin, which their holders give up if other courses serve as well."""

    def __init__(self, given: Iterable[tuple[Enrollee, int]]) -> None:
        self._holders: dict[int, list[Enrollee]] = defaultdict(list)  # by section
        for student, course in given:
            if not student.near_graduation:
                self._holders[student.sections[course]].append(student)

    def make_room_for(self, student: Enrollee) -> list[int]:
        """The course in which a place has come free, if any."""
        listings = student.programme.listings
        for course in sorted(
            student.open - student.sections.keys(), key=lambda c: listings[c].term
        ):
            for section in filter(student.is_free_for, student.seats.of_course[course]):
                holders = self._holders[section]
                while holders:
                    if _changes_over(holders.pop(), course):
                        return [course]
        return []


def _changes_over(holder: Enrollee, course: int) -> bool:
    """To one other course, and only if that leaves them at their goal."""
    listings, section = holder.programme.listings, holder.leave(course)
    if holder.credits >= holder.goal:
        return True
    for other in sorted(holder.pending, key=lambda c: listings[c].term):
        enough = holder.credits + listings[other].credits >= holder.goal
        if other != course and enough and not listings[other].main and holder.options(other):
            holder.join_any(other)
            return True
    holder.join(course, section)
    return False
