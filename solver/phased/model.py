"""What three-phase planning must know beyond a `Problem`. Courses and classes go by index."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple

from solver.errors import InputError
from solver.model import Problem
from solver.phased.grid import TimeGrid

DECIMALS = 6  # sums of credits are rounded, so that they can be compared


@dataclass(frozen=True, slots=True, kw_only=True)
class Parameters:
    """The paper's delta, T, alpha, beta and pi, and its amounts of ECTS credits."""

    quantum_size: int = 5
    late_threshold: float = 30
    isolation_weight: float = 1
    mix_weight: float = 1
    parallel_cap: int = 5  # of one course's sections in one period
    target_credits: float = 20  # for each student, main lectures aside
    term_credits: float = 30  # the nominal load; also what counts as near graduation
    degree_credits: float = 240

    def __post_init__(self) -> None:
        for item in fields(self):
            least = 0 if item.name.endswith(("weight", "threshold")) else 1
            if not least <= getattr(self, item.name) < math.inf:
                name = item.name.replace("_", " ")
                raise InputError(f"The {name} is not valid", f"Use {least} or more.")


class FormerTime(NamedTuple):
    day: int  # 0 is Monday
    minute: int  # after midnight


@dataclass(frozen=True, slots=True, kw_only=True)
class Listing:
    """A course's place in the curriculum. Without a subject, it is for all subjects."""

    subject: str | None
    term: int  # of study, from 1
    credits: float
    main: bool = False  # a main lecture has one section
    former: FormerTime | None = None
    prerequisites: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Programme:
    """A `Problem` whose classes are the courses' sections, and a listing for each course.

    A class's `limit` is its capacity, and its time options lie on the grid. All meet in the
    same week. A course without a listing is no part of the programme.
    """

    problem: Problem
    listings: dict[int, Listing]
    grid: TimeGrid = field(default_factory=TimeGrid)
    parameters: Parameters = field(default_factory=Parameters)

    def sections(self, course: int) -> list[int]:
        return self.problem.courses[course].classes

    def label(self, section: int) -> str:
        """A section's name without its course's code."""
        course = self.problem.courses[self.problem.course_of[section]]
        return self.problem.classes[section].name.removeprefix(f"{course.key} ")

    def places(self, course: int) -> int:
        return sum(self.problem.classes[section].limit for section in self.sections(course))

    def credits(self, courses: Iterable[int]) -> float:
        return round(sum(self.listings[course].credits for course in courses), DECIMALS)

    def courses_for(self, subjects: tuple[str, str]) -> list[int]:
        """What is taught to a pair of subjects, in the catalogue's order."""
        if subjects not in self._curricula:
            wanted = (None, *subjects)
            courses = (c for c, listing in self._taught.items() if listing.subject in wanted)
            self._curricula[subjects] = sorted(courses)
        return self._curricula[subjects]

    @cached_property
    def _taught(self) -> dict[int, Listing]:
        """A course without sections counts only in exam records and as a prerequisite."""
        return {c: listing for c, listing in self.listings.items() if self.sections(c)}

    @cached_property
    def _curricula(self) -> dict[tuple[str, str], list[int]]:
        return {}

    @cached_property
    def terms(self) -> list[int]:
        """The terms of study on offer: all of them, or one season's."""
        return sorted({listing.term for listing in self._taught.values()})

    def term_from(self, term: int) -> int:
        """The first term on offer from this one on, or else the last."""
        return next((t for t in self.terms if t >= term), max(self.terms, default=term))


@dataclass(frozen=True, slots=True, kw_only=True)
class Learner:
    """A student of two subjects, forecast or real. Without `credits`, their passes are summed."""

    key: str
    subjects: tuple[str, str]
    credits: float | None = None

    @property
    def pair(self) -> tuple[str, str]:
        return min(self.subjects), max(self.subjects)


class Pass(NamedTuple):
    """An exam record. Former students have them too."""

    student: str  # a key
    course: int
    term: int  # the student's own count of terms, from 1
