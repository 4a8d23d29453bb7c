"""What each phase finds. It is plain data, since months lie between the phases."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model import Time, Timetable
from solver.phased.model import FormerTime

Reason = Literal["prerequisite", "full", "clash", "unscheduled"]


class Shift(NamedTuple):
    """A main lecture before and after. Another day costs three times a day's span."""

    course: int
    before: FormerTime | None
    after: Time
    cost: int  # minutes


@dataclass(frozen=True, slots=True, kw_only=True)
class Alignment:
    """Phase 1. If none was found, `obstacle` says why and nothing is placed."""

    timetable: Timetable  # places the main lectures only
    shifts: tuple[Shift, ...] = ()
    proven: bool = False
    obstacle: str = ""

    @property
    def total(self) -> int:
        return sum(shift.cost for shift in self.shifts)


@dataclass(frozen=True, slots=True, kw_only=True)
class Quantum:
    """Forecast students who are planned as one. A course of an earlier term is a displaced one."""

    subjects: tuple[str, str]  # sorted
    term: int
    size: int
    courses: tuple[int, ...] = ()
    mains: tuple[int, ...] = ()  # courses too
    crowded_out: tuple[int, ...] = ()  # if the list ends below the target: courses without room


class Shortage(NamedTuple):
    """A course with fewer places than students, and the sections that would cover them."""

    course: int
    needed: int
    places: int
    extra_sections: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Demand:
    """The first half of phase 2."""

    delays: dict[int, float]  # of each course with exam records, the share passed late
    displaced: frozenset[int]  # classes kept for students who are a year behind
    quanta: tuple[Quantum, ...]
    shortages: tuple[Shortage, ...] = ()


class Refusal(NamedTuple):
    """Why a student did not get a course. `others` are the courses lacking, or in the way."""

    course: int
    reason: Reason
    others: tuple[int, ...] = ()


class Shortfall(NamedTuple):
    """A student who got fewer credits than were due, or missed a main lecture."""

    student: int
    credits: float
    due: float  # the target, or what is left of their studies if that is less
    refusals: tuple[Refusal, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Allocation:
    """Phase 3. The timetable's enrollments, `quanta` and `credits` follow the students' order."""

    timetable: Timetable
    quanta: tuple[int | None, ...]
    credits: tuple[float, ...]  # main lectures aside
    overlap: int  # the sum that the matching maximised
    shortfalls: tuple[Shortfall, ...]
