"""Checks on a request for a repair."""

from collections.abc import Collection, Iterable, Sequence, Sized

from solver.errors import InputError
from solver.model import Problem, Timetable
from solver.repair.disruptions import (
    ClassAdded,
    ClassGrown,
    Disruption,
    InstructorAway,
    NoOverlap,
    PlacementForbidden,
    RoomClosed,
)


def check_request(
    problem: Problem, timetable: Timetable, since: int, extra_changes: int, leave: Collection[int]
) -> None:
    if extra_changes < 0:
        raise InputError("The number of extra changes is negative", "Use 0 or more.")
    if not 0 <= since < 7 * problem.weeks:
        raise InputError("The first date that may change is outside the term", "Choose one in it.")
    if not set(leave) <= set(timetable.unplaced):
        raise InputError(
            "A class to leave unplaced is placed, or not there", "Take it off the list."
        )


def check_disruptions(problem: Problem, disruptions: Sequence[Disruption]) -> None:
    classes = range(len(problem.classes) + sum(isinstance(d, ClassAdded) for d in disruptions))
    for disruption in disruptions:
        match disruption:
            case RoomClosed(room):
                _refer("room", [room], problem.rooms)
            case InstructorAway(instructor):
                _refer("instructor", [instructor], problem.instructors)
            case PlacementForbidden(forbidden, place):
                _refer("class", forbidden, classes)
                _refer("room", [place], problem.rooms)
            case NoOverlap(courses):
                _refer("course", courses, problem.courses)
                if len(set(courses)) < max(2, len(courses)):
                    cause = "Courses that must not overlap need to be two or more"
                    raise InputError(cause, "Name different courses, each once.")
            case ClassGrown(klass, size):
                _refer("class", [klass], classes)
                if size < 1:
                    raise InputError("A class cannot grow to no students", "Use 1 or more.")
            case ClassAdded(_, beside, cohorts):
                _refer("class", [beside], problem.classes)
                _refer("cohort", cohorts, problem.cohorts)


def _refer(noun: str, indexes: Iterable[int | None], parts: Sized) -> None:
    if not all(index is None or 0 <= index < len(parts) for index in indexes):
        raise InputError(f"A disruption names a {noun} that is not there", "Correct the index.")
