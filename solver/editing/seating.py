"""Students for a class that is placed for the first time.

They are chosen before its time is, so that all its times are compared with the same students.
"""

from collections import defaultdict

from solver.editing.board import Board, Seats, Steps
from solver.editing.sections import whole_sets
from solver.model import Placement, Time
from solver.model.problem import TOLERANCE
from solver.scoring.students import is_whole_course

ANYWHERE = Placement(Time(0, 0, 0, 0))  # stands for a place that is not chosen yet
WIDTH = 12
# What counts against a class for a student, most first. How full it is, from 0 to 1, comes last.
PROHIBITED, FULL, CHANGE, CONFLICT = 1e9, 1e6, 1e3, 10


def with_students(board: Board, steps: Steps, seats: Seats | None = None) -> Seats:
    """These seats, and those that the newly placed classes call for.

    Whoever lacks a proper seat in such a class's course gets one. If the class is then empty,
    it takes its share from the other classes of its subpart.
    """
    seating = _Seating(board, seats or {})
    for c, here in steps.items():
        course = board.problem.course_of.get(c)
        if here and c not in board.placed and course is not None:
            seating.seat_the_rest(course)
            if seating.load[c] < TOLERANCE:
                seating.fill(c, course)
    return seating.seats


def seat_everyone(board: Board) -> Board:
    """For a timetable that came without students: course by course, with the fewest conflicts."""
    for course in range(len(board.problem.courses)):
        seating = _Seating(board, {})
        seating.seat_the_rest(course)
        board = board.after({}, seating.seats)
    return board


class _Seating:
    def __init__(self, board: Board, seats: Seats) -> None:
        self.board, self.problem = board.after({}, seats), board.problem
        self.seats, self.chosen = dict(seats), set(seats)
        self.load: dict[int, float] = defaultdict(float, self.board.load)

    def seat_the_rest(self, course: int) -> None:
        for student in self._open(course):
            seat = self._seat(student, course)
            whole = is_whole_course(self.problem, self.problem.courses[course], seat)
            if not whole and (sets := self._sets(student, course)):
                self._take(student, course, sets[0])

    def fill(self, c: int, course: int) -> None:
        items, configs = self.problem.classes, self.problem.courses[course].configs
        part = next(p.classes for config in configs for p in config.subparts if c in p.classes)
        share = sum(self.load[o] for o in part) / max(1, sum(items[o].limit for o in part))
        sources = [
            (student, other)
            for student in self._open(course)
            for other in self._seat(student, course)
            if other in part
        ]
        sources.sort(key=lambda s: (self.load[s[1]] <= self._room(s[1]), -self._conflicts(*s)))
        for student, other in sources:
            weight = self.board.links.seats_taken(student, c)
            overfull = self.load[other] > self._room(other)
            spare = self.load[other] > share * items[other].limit
            if overfull or (spare and self.load[c] + weight / 2 <= share * items[c].limit):
                sets = self._sets(student, course, shunned=set(part) - {c})
                if sets and c in sets[0] and all(self._cost(student, o) < FULL for o in sets[0]):
                    self._take(student, course, sets[0])

    def _open(self, course: int) -> list[int]:
        return [s for s in self.board.links.askers[course] if (s, course) not in self.chosen]

    def _seat(self, student: int, course: int) -> tuple[int, ...]:
        return self.seats.get((student, course)) or self.board.seat(student, course)

    def _sets(
        self, student: int, course: int, shunned: set[int] | None = None
    ) -> list[tuple[int, ...]]:
        def cost(c: int) -> float:
            return PROHIBITED if shunned and c in shunned else self._cost(student, c)

        return whole_sets(self.problem, course, cost, WIDTH)

    def _cost(self, student: int, c: int) -> float:
        if c in self.problem.students[student].prohibited:
            return PROHIBITED
        if c in self._seat(student, self.problem.course_of[c]):
            return -CHANGE
        load = self.load[c] + self.board.links.seats_taken(student, c)
        fullness = load / max(1, self.problem.classes[c].limit)
        return FULL * (load > self._room(c)) + CONFLICT * self._conflicts(student, c) + fullness

    def _room(self, c: int) -> float:
        here = self.board.placed.get(c)
        seats = self.problem.seats(c, here.rooms if here else ())
        return seats + self.board.links.extra[c] + TOLERANCE

    def _conflicts(self, student: int, c: int) -> int:
        """With the student's other courses."""
        problem, placed = self.problem, self.board.placed
        return sum(
            not problem.can_attend_both(placed[c], placed[other])
            for other in (self.board.attended(student) if c in placed else ())
            if other in placed and problem.course_of.get(other) != problem.course_of[c]
        )

    def _take(self, student: int, course: int, classes: tuple[int, ...]) -> None:
        weight = self.board.links.requests[student][course].weight
        for c in self._seat(student, course):
            self.load[c] -= weight
        for c in classes:
            self.load[c] += weight
        self.seats[student, course] = classes
