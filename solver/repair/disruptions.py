"""What can happen to a timetable. Indexes are into the problem's tuples."""

from dataclasses import dataclass

from solver.errors import InputError
from solver.model import Class, Time
from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK, bits, dates_of_weeks, mask_of


@dataclass(frozen=True, slots=True, kw_only=True)
class When:
    """From slot `start` to slot `end` on these days of the week. Masks are as in `Time`.

    Without `dates` it is for the term, and classes move for good. With them, only meetings move.
    """

    days: int = WHOLE_WEEK
    start: int = 0
    end: int = SLOTS_PER_DAY
    dates: int | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.start < self.end <= SLOTS_PER_DAY:
            raise InputError("The hours of a disruption are not valid", "End after the start.")
        if not 0 < self.days <= WHOLE_WEEK or (self.dates is not None and self.dates <= 0):
            raise InputError("A disruption has no day or no date", "Choose at least one.")

    def time(self, weeks: int) -> Time:
        term = dates_of_weeks(range(weeks))
        dates = term & (self.dates or term)
        days = self.days & mask_of(date % 7 for date in bits(dates))
        return Time(days, self.start, self.end - self.start, dates)


ALWAYS = When()


@dataclass(frozen=True, slots=True)
class RoomClosed:
    room: int
    when: When = ALWAYS


@dataclass(frozen=True, slots=True)
class InstructorAway:
    instructor: int
    when: When = ALWAYS


@dataclass(frozen=True, slots=True)
class PeriodLost:
    when: When


@dataclass(frozen=True, slots=True)
class PlacementForbidden:
    """The classes, and those interchangeable with them, may not meet then in the room (or any)."""

    classes: tuple[int, ...]
    room: int | None
    when: When


@dataclass(frozen=True, slots=True)
class NoOverlap:
    """No class of one of the courses may overlap a class of another.

    `also` pairs a course with a class that counts as one of its own.
    """

    courses: tuple[int, ...]
    dates: int | None = None
    also: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, slots=True)
class ClassGrown:
    """Only those of the class's rooms that hold `size` students remain."""

    klass: int
    size: int
    dates: int | None = None


@dataclass(frozen=True, slots=True)
class ClassAdded:
    """It takes the next index. As a section `beside` a class, it takes a share of the students."""

    item: Class
    beside: int | None = None
    cohorts: tuple[int, ...] = ()


Restriction = RoomClosed | InstructorAway | PeriodLost | PlacementForbidden | NoOverlap | ClassGrown
Disruption = Restriction | ClassAdded


def when_of(restriction: Restriction) -> When:
    if isinstance(restriction, NoOverlap | ClassGrown):
        return When(dates=restriction.dates)
    return restriction.when
