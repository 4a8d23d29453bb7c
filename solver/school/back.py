"""The way back: a school's timetable as a timetable of the problem that it was made from."""

from collections import defaultdict
from collections.abc import Iterator

from solver.errors import InputError
from solver.model import Placement, Problem, Timetable
from solver.model.time import bits
from solver.school.curricula import Curricular, read_curricula
from solver.school.model import Cell
from solver.school.room_groups import deconstruct


def from_school(problem: Problem, school: Problem, timetable: Timetable) -> Timetable:
    """Courses and rooms are matched by key, so the school's file may have been edited.

    Lessons break into lectures, which get their rooms anew. Unplaced lessons stay unplaced.
    """
    return WayBack(read_curricula(problem), school).convert(timetable)


class WayBack:
    def __init__(self, found: Curricular, school: Problem):
        self.found, self.school = found, school
        courses = {course.key: k for k, course in enumerate(found.courses)}
        rooms = {room.key: r for r, room in enumerate(found.problem.rooms)}
        if odd := courses.keys() ^ {course.key for course in school.courses}:
            raise _mismatch(f"only one of the two has the course {min(odd)}")
        if odd := {room.key for room in school.rooms} - rooms.keys():
            raise _mismatch(f"only the school has the room {min(odd)}")
        if school.periods != tuple(period.start for period in found.week.periods):
            raise _mismatch("their periods differ")
        if roomless := next((item for item in school.classes if not item.rooms), None):
            raise _mismatch(f"{roomless.name} has no room")
        self.course_of = {c: courses[school.courses[k].key] for c, k in school.course_of.items()}
        self.room = [rooms[room.key] for room in school.rooms]

    def convert(self, timetable: Timetable) -> Timetable:
        found = self.found
        placements: list[Placement | None] = [None] * len(found.problem.classes)
        waiting = [iter(course.classes) for course in found.courses]
        by_group = defaultdict(list)
        for lesson, cell in self._periods(timetable):
            rooms = tuple(sorted(self.room[r] for r, _ in self.school.classes[lesson].rooms))
            by_group[rooms].append((cell, self.course_of[lesson]))
        for rooms, lectures in by_group.items():
            lectures.sort()
            for (cell, course), room in zip(lectures, deconstruct(rooms, lectures), strict=True):
                name = found.courses[course].name
                if (lecture := next(waiting[course], None)) is None:
                    raise _mismatch(f"{name} has more periods in the school")
                if cell not in found.times:
                    raise _mismatch(f"{name} meets in a period that only the school has")
                placements[lecture] = Placement(found.times[cell], (room,))
        return Timetable(tuple(placements), ((),) * len(found.problem.students))

    def _periods(self, timetable: Timetable) -> Iterator[tuple[int, Cell]]:
        for lesson, here in enumerate(timetable.placements):
            for period in bits(self.school.periods_of(here.time)) if here else ():
                assert here
                yield lesson, (here.time.days.bit_length() - 1, period)


def _mismatch(cause: str) -> InputError:
    remedy = "Give the problem that the school was converted from."
    return InputError(f"The school does not match the problem: {cause}", remedy)
