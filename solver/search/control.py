"""What goes into a search besides the problem, and what comes out."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.errors import InputError
from solver.model import Timetable
from solver.school.report import Conversion
from solver.scoring import Blocker, Score

ALGORITHMS = ("auto", "ifs", "great-deluge", "annealing", "fix-and-optimize", "via-school")


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop:
    """The search ends at the first limit reached, or as soon as `requested()` is true.

    It paces itself by the limits, so one is needed. `iterations` counts per thread.
    """

    seconds: float | None = None
    iterations: int | None = None
    requested: Callable[[], bool] | None = None

    def __post_init__(self) -> None:
        limits = [limit for limit in (self.seconds, self.iterations) if limit is not None]
        if not limits or not all(0 < limit < float("inf") for limit in limits):
            raise InputError("A search needs a limit", "Give seconds or iterations above 0.")


@dataclass(frozen=True, slots=True)
class Progress:
    """The best timetable so far. `timetable()` builds it, which takes time on a large term."""

    seconds: float
    iterations: int
    unplaced: int
    total: float
    timetable: Callable[[], Timetable]


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """`blockers` says, for each unplaced class, what keeps it out, worst first.

    No timetable that keeps every hard rule costs less than `lower_bound`, however its students
    are sectioned. It is None if this timetable breaks one, as the two would not compare.
    """

    timetable: Timetable
    score: Score
    blockers: dict[int, tuple[Blocker, ...]]
    seconds: float
    iterations: int
    setup_seconds: float  # of `seconds`, the time before the first move
    complete_seconds: float | None  # when every class was first placed
    lower_bound: float | None
    conversion: Conversion | None = None  # of `via-school`

    @property
    def proven_optimal(self) -> bool:
        return self.lower_bound == self.score.total
