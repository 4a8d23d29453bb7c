"""What three-phase planning must know beyond a `Problem`. Courses and classes go by index."""

import math
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from solver.errors import InputError
from solver.model import Problem
from solver.phased.grid import TimeGrid


@dataclass(frozen=True, slots=True, kw_only=True)
class Parameters:
    """The paper's Δ, T, α, β and Π, and its amounts of ECTS credits."""

    quantum_size: int = 5
    late_threshold: float = 30
    isolation_weight: float = 1
    mix_weight: float = 1
    parallel_cap: int = 5  # of one course's sections in one period
    target_credits: float = 20  # for each student, main lectures aside
    term_credits: float = 30  # the nominal load; also what counts as near graduation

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


@dataclass(frozen=True, slots=True, kw_only=True)
class Learner:
    """A student of two subjects, forecast or real. Without `credits`, their passes are summed."""

    key: str
    subjects: tuple[str, str]
    credits: float | None = None


class Pass(NamedTuple):
    """An exam record. Former students have them too."""

    student: str  # a key
    course: int
    term: int  # the student's own count of terms, from 1
