"""One thread's rounds of freeing some classes and solving for them."""

import time
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from ortools.sat.python.cp_model import CpModel

from solver.exact.engine import Settings
from solver.exact.improving import Improvement, improve
from solver.exact.logic import Lit
from solver.exact.sums import Objective
from solver.model import Timetable
from solver.scoring import Score, score
from solver.search.fixing.neighbourhoods import KINDS, Neighbourhoods
from solver.search.fixing.sizes import Size
from solver.search.pacing import Pace

ROUND_ITERATIONS = 50_000  # what a round counts as
UNLIMITED_SECONDS = 1e9


class Rounds:
    def __init__(self, neighbourhoods: Neighbourhoods, pace: Pace, rng: Random):
        self.neighbourhoods, self.pace, self.rng = neighbourhoods, pace, rng

    def until(self, share: float) -> Iterator[None]:
        """Rounds for this share of the budget that is left."""
        end = self.pace.spent + share * (1 - self.pace.spent)
        while self.pace.spent < end and not self.stopped():
            yield
            self.pace.iterations += ROUND_ITERATIONS

    def stopped(self) -> bool:
        return self.pace.halt.is_set() or self.pace.spent >= 1

    def sizes(self, first: Sequence[float]) -> dict[str, Size]:
        whole = self.neighbourhoods.whole
        return {
            kind: Size(min(size, whole), whole) for kind, size in zip(KINDS, first, strict=True)
        }

    def free(
        self, sizes: dict[str, Size], timetable: Timetable, scored: Score | None = None
    ) -> tuple[list[int], Size]:
        """Draw a neighbourhood, and from it some of the placed classes."""
        kind, source = self.rng.choice(KINDS), self.neighbourhoods
        placed = {c: here for c, here in enumerate(timetable.placements) if here}
        if kind == "curricula":
            order = source.curricula(timetable.enrollments, self.rng)
        elif kind == "courses":
            order = source.similar_courses(self.rng)
        else:
            order = source.assignments(placed, scored or score(source.problem, timetable), self.rng)
        return source.take((c for c in order if c in placed), sizes[kind].value), sizes[kind]

    def solve(
        self,
        cp: CpModel,
        objective: Objective,
        known: Iterable[tuple[Lit, bool]],
        settings: Settings,
        sparing: bool = False,
    ) -> Improvement | None:
        """The settings limit CP-SAT's own measure of work, so the clock changes no result."""
        deadline = self.pace.deadline
        seconds = UNLIMITED_SECONDS if deadline is None else deadline - time.monotonic()
        settings = {**settings, "random_seed": self.rng.randrange(2**31)}
        return improve(cp, objective, known, seconds, self.stopped, settings, sparing)
