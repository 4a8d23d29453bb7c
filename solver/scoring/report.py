"""What the scorer reports."""

from dataclasses import dataclass
from enum import StrEnum


class Breach(StrEnum):
    UNPLACED = "unplaced"
    TIME_NOT_ALLOWED = "time not allowed"
    ROOM_NOT_ALLOWED = "room not allowed"
    MOVED_PIN = "pinned class moved"
    ROOM_CLOSED = "room closed"
    ROOM_CLASH = "room clash"
    INSTRUCTOR_AWAY = "instructor away"
    INSTRUCTOR_CLASH = "instructor clash"
    INSTRUCTOR_WALK = "instructor walk"
    COHORT_CLASH = "cohort clash"
    RULE = "rule"
    OVER_LIMIT = "over limit"
    SECTIONING = "sectioning"


@dataclass(frozen=True, slots=True)
class Violation:
    """A broken hard rule (no `penalty`) or a broken soft one, before its criterion's weight.

    `subject` indexes the room, instructor, cohort, rule or student that `breach` speaks of.
    """

    breach: Breach
    message: str
    classes: tuple[int, ...]
    subject: int | None = None
    penalty: float | None = None


@dataclass(frozen=True, slots=True)
class StudentConflict:
    """Two classes, and the students who have both but cannot attend both."""

    classes: tuple[int, int]
    students: tuple[int, ...]
    weight: float  # the students, weighted
    by_distance: bool  # no overlap, but too far to walk
    avoidable: bool  # one of the classes has an alternative
    committed: bool  # one of the classes belongs to another department


@dataclass(frozen=True, slots=True)
class Score:
    """`costs` holds each criterion before its weight; `total` is their weighted sum."""

    total: float
    costs: dict[str, float]
    broken: tuple[Violation, ...]
    penalised: tuple[Violation, ...]
    conflicts: tuple[StudentConflict, ...]

    @property
    def hard(self) -> int:
        """Broken hard rules and unplaced classes."""
        return len(self.broken)


@dataclass(frozen=True, slots=True)
class Blocker:
    """Something that rules out `share` (0 to 1) of an unplaced class's placements.

    `evictions` counts how often the search saw the class and these others displace each other.
    """

    message: str
    classes: tuple[int, ...]
    share: float
    evictions: int = 0
