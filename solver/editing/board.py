"""A timetable, indexed for small changes."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from copy import copy

from solver.editing.links import Links
from solver.model import Placement, Problem, Request, Timetable
from solver.scoring.students import class_loads, conflict_weight

Steps = Mapping[int, Placement | None]  # where each class goes; None unplaces it
Seats = Mapping[tuple[int, int], tuple[int, ...]]  # by student and course: their classes in it


class Board:
    """It never changes: `after` makes another, cheaply. So threads can share one."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.links = problem, Links(problem)
        self.placed = {c: here for c, here in enumerate(timetable.placements) if here}
        self.given = list(timetable.enrollments) or [()] * len(problem.students)
        self.load = class_loads(problem, self.given)
        occupants: list[list[int]] = [[] for _ in problem.rooms]
        for c, here in self.placed.items():
            for r in here.rooms:
                occupants[r].append(c)
        attendees: list[list[int]] = [[] for _ in problem.classes]
        for student in range(len(problem.students)):
            for c in self.attended(student):
                attendees[c].append(student)
        self.occupants = list(map(frozenset, occupants))
        self.attendees = list(map(frozenset, attendees))
        self._shared: dict[int, dict[int, float]] = {}
        self.head_counts: dict[tuple[int, int], float] = {}  # a cache, until someone is reseated

    @property
    def timetable(self) -> Timetable:
        placements = map(self.placed.get, range(len(self.problem.classes)))
        return Timetable(tuple(placements), tuple(self.given))

    def attended(self, student: int) -> tuple[int, ...]:
        return self.given[student] + self.problem.students[student].attends

    def seat(self, student: int, course: int) -> tuple[int, ...]:
        """The student's classes in the course."""
        course_of = self.problem.course_of
        return tuple(sorted(c for c in self.given[student] if course_of.get(c) == course))

    def shared(self, c: int) -> dict[int, float]:
        """The classes that have students in common with this one, and what a conflict weighs."""
        if (known := self._shared.get(c)) is not None:
            return known
        course_of, alike = (
            self.problem.course_of,
            Counter[tuple[int, Request | None, Request | None]](),
        )
        for student in self.attendees[c]:
            requests, classes = self.links.requests[student], self.attended(student)
            own = requests.get(course_of.get(c, -1))
            pairs = [(other, own, requests.get(course_of.get(other, -1))) for other in classes]
            alike.update(pairs * classes.count(c))
        found: dict[int, float] = defaultdict(float)
        for (other, own, theirs), students in alike.items():
            found[other] += students * conflict_weight(own, theirs)
        found.pop(c, None)
        self._shared[c] = known = dict(found)
        return known

    def after(self, steps: Steps, seats: Seats | None = None) -> "Board":
        board = copy(self)
        if steps:
            board._move(steps)
        if seats:
            board._reseat(seats)
        return board

    def _move(self, steps: Steps) -> None:
        self.placed, self.occupants = self.placed.copy(), list(self.occupants)
        for c, here in steps.items():
            if old := self.placed.pop(c, None):
                for r in old.rooms:
                    self.occupants[r] -= {c}
            if here:
                self.placed[c] = here
                for r in here.rooms:
                    self.occupants[r] |= {c}

    def _reseat(self, seats: Seats) -> None:
        self.given, self.load, self.head_counts = list(self.given), dict(self.load), {}
        self.attendees, self._shared = list(self.attendees), self._shared.copy()
        touched = defaultdict(set)
        for (student, course), classes in seats.items():
            old = self.seat(student, course)
            for c in (*self.attended(student), *classes):
                self._shared.pop(c, None)
            kept = (c for c in self.given[student] if c not in old)
            self.given[student] = tuple(sorted([*kept, *classes]))
            for c in {*old} ^ {*classes}:
                touched[c].add(student)
        for c, students in touched.items():
            present = {s for s in students if c in self.attended(s)}
            self.attendees[c] = self.attendees[c] - students | present
            seated = (s for s in self.attendees[c] if c in self.given[s])
            self.load[c] = sum(self.links.seats_taken(s, c) for s in seated)
