"""A school as its file describes it. Parts refer to one another by index."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model import Time
from solver.model.parts import Named
from solver.model.time import WHOLE_WEEK

Cell = tuple[int, int]  # a day from Monday, and a period of that day


class Period(NamedTuple):
    """In slots. `length` includes the break at the end."""

    start: int
    length: int
    break_minutes: int = 0


@dataclass(frozen=True)
class Week:
    days: int
    periods: tuple[Period, ...]

    @property
    def cells(self) -> list[Cell]:
        return [(day, period) for day in range(self.days) for period in range(len(self.periods))]

    def time(self, day: int, period: int, length: int = 1) -> Time | None:
        """None if the lesson would run past the day's end, or across a gap between periods."""
        run = self.periods[period : period + length]
        slots = run[-1].start + run[-1].length - run[0].start
        if len(run) < length or slots != sum(p.length for p in run):
            return None
        return Time(1 << day, run[0].start, slots, WHOLE_WEEK, run[-1].break_minutes)

    def starts(self, length: int, closed: frozenset[Cell]) -> list[Cell]:
        return [
            (day, period)
            for day, period in self.cells
            if self.time(day, period, length) and closed.isdisjoint(covered((day, period), length))
        ]


def covered(start: Cell, length: int) -> list[Cell]:
    return [(start[0], start[1] + n) for n in range(length)]


@dataclass(frozen=True, slots=True, kw_only=True)
class SchoolRoom(Named):
    seats: int
    closed: frozenset[Cell] = frozenset()


@dataclass(frozen=True, slots=True, kw_only=True)
class RoomGroup(Named):
    rooms: tuple[int, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class StudentGroup(Named):
    optional: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class SchoolCourse(Named):
    """`rooms` is one fixed room or a room group's. `lessons` are lengths in periods."""

    teachers: tuple[int, ...]
    group: int
    rooms: tuple[int, ...]
    students: int
    lessons: tuple[int, ...]
    unavailable: frozenset[Cell] = frozenset()
    unwanted: dict[Cell, float] = field(default_factory=dict)


class SchoolRule(NamedTuple):
    """A rule on all the lessons of some groups, courses or teachers. No penalty: hard."""

    kind: str
    parameters: tuple[int, ...]
    penalty: float | None
    on: str  # group, course or teacher
    members: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class School:
    name: str
    week: Week
    rooms: tuple[SchoolRoom, ...]
    room_groups: tuple[RoomGroup, ...]
    teachers: tuple[Named, ...]
    groups: tuple[StudentGroup, ...]
    overlaps: tuple[tuple[int, int], ...]  # groups with students in common, lower index first
    courses: tuple[SchoolCourse, ...]
    rules: tuple[SchoolRule, ...]
