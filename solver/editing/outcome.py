"""What a change would do, exactly."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from solver.editing.board import Board, Seats, Steps
from solver.editing.tally import AnyRooms, Fault, Tally, keyed, student_faults, tally
from solver.model.problem import TOLERANCE
from solver.scoring.report import Breach
from solver.scoring.scorer import tidy


@dataclass(frozen=True)
class Outcome:
    """`old` and `new` tally the same part of the timetable. Figures are after minus before."""

    steps: Steps
    seats: Seats
    before: Board
    after: Board
    old: Tally
    new: Tally

    @cached_property
    def costs(self) -> dict[str, float]:
        old, new = self.old.costs(self.before.problem), self.new.costs(self.before.problem)
        return {name: tidy(new[name] - old[name]) for name in new}

    @cached_property
    def total(self) -> float:
        weights = self.before.problem.weights
        return tidy(sum(getattr(weights, name) * cost for name, cost in self.costs.items()))

    @property
    def hard(self) -> int:
        return self.new.hard - self.old.hard

    @cached_property
    def added(self) -> list[Fault]:
        """Violations that are new or worse, other than being unplaced."""
        return _beyond(self.new, self.old)

    @cached_property
    def removed(self) -> list[Fault]:
        return _beyond(self.old, self.new)

    @property
    def breaks(self) -> list[Fault]:
        return [fault for fault in self.added if fault.hard]

    def carry(self, whole: Tally) -> Tally:
        """The whole timetable's tally, from before the change to after it."""
        parts = {}
        for name, entries in vars(whole).items():
            old = getattr(self.old, name)
            parts[name] = {k: v for k, v in entries.items() if k not in old}
            parts[name] |= getattr(self.new, name)
        return Tally(**parts)


class Trial:
    """Tries placements for some classes, doing once what they have in common.

    Every try must place and unplace the same classes as `sample`.
    """

    def __init__(self, board: Board, sample: Steps, seats: Seats) -> None:
        self.board, self.seats, self.seated = board, seats, board.after({}, seats)
        self.reseated = {c for key, new in seats.items() for c in {*board.seat(*key)} ^ {*new}}
        students = {student for student, _ in seats}
        tried = self.seated.after(sample)
        for c in sample:
            course = board.problem.course_of.get(c)
            # Whether it is a fault to have no seat depends on whether the course has begun.
            if course is not None and _has_begun(board, course) != _has_begun(tried, course):
                students.update(s for s in board.links.askers[course] if not board.seat(s, course))
        old = tally(board, sample, self.reseated)
        self.old = replace(old, faults=old.faults | keyed(student_faults(board, sorted(students))))
        self.of_students = keyed(student_faults(tried, sorted(students)))
        self._known: dict[object, AnyRooms] = defaultdict(AnyRooms)

    def outcome(self, steps: Steps) -> Outcome:
        after = self.seated.after(steps)
        times = tuple((c, here and here.time) for c, here in steps.items())
        new = tally(after, steps, self.reseated, self._known[times])
        new.faults.update(self.of_students)
        return Outcome(steps, self.seats, self.board, after, self.old, new)


def assess(board: Board, steps: Steps, seats: Seats | None = None) -> Outcome:
    return Trial(board, steps, seats or {}).outcome(steps)


def _has_begun(board: Board, course: int) -> bool:
    return any(c in board.placed for c in board.problem.courses[course].classes)


def _beyond(these: Tally, those: Tally) -> list[Fault]:
    return [
        fault
        for key, fault in these.faults.items()
        if fault.violation.breach != Breach.UNPLACED
        if key not in those.faults or fault.extent > those.faults[key].extent + TOLERANCE
    ]
