"""What phase 2 answers."""

from dataclasses import dataclass
from typing import Literal

from solver.model import Timetable

Verdict = Literal["conflict-free", "impossible", "not found"]
Sections = tuple[tuple[int, ...], ...]  # each group's classes


@dataclass(frozen=True, kw_only=True)
class Plan:
    """No group has two classes at once, and no section is over its limit.

    What did not fit is in `missed`, as pairs of a group and a course. `broken` says which hard
    rules could not be kept, and `reasons` why a verdict of "impossible" is certain.
    No conflict-free plan costs less than `lower_bound`.
    """

    timetable: Timetable
    sections: Sections
    missed: tuple[tuple[int, int], ...]
    isolated: int
    mix: int
    total: float
    verdict: Verdict
    reasons: tuple[str, ...] = ()
    broken: tuple[str, ...] = ()
    lower_bound: float | None = None
    seconds: float = 0
    iterations: int = 0

    @property
    def conflict_free(self) -> bool:
        return self.verdict == "conflict-free"

    @property
    def proven_optimal(self) -> bool:
        return self.conflict_free and self.lower_bound == self.total
