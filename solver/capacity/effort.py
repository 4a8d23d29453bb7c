"""A study's time, its searches, and what it has found so far."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any, NamedTuple

from solver.capacity.grids import with_priced_capacity
from solver.capacity.results import Study, faults_of
from solver.model import Placement, Problem, Timetable
from solver.model.problem import TOLERANCE
from solver.scoring import Score, score
from solver.search.control import Progress, Stop
from solver.search.run import solve

LEAST_SECONDS = 0.05
PRICE_OF_A_SIZE = 6  # times the heaviest soft rule


class Found(NamedTuple):
    problem: Problem
    timetable: Timetable
    score: Score

    @property
    def faults(self) -> int:
        return faults_of(self.score)

    @property
    def rank(self) -> tuple[int, float]:
        return self.score.hard, self.score.total


def scored(problem: Problem, timetable: Timetable) -> Found:
    return Found(problem, timetable, score(problem, timetable))


@dataclass
class _Shared:
    study: Study
    seed: int
    cancelled: bool = False


class Effort:
    def __init__(self, stop: Stop, seed: int, on_progress: Callable[[Study], None] | None):
        self.begun = monotonic()
        self.deadline = self.begun + (stop.seconds or 0)
        self._requested, self._on_progress = stop.requested, on_progress
        self._shared = _Shared(Study(), 100_000 * seed)

    @property
    def study(self) -> Study:
        return replace(self._shared.study, seconds=monotonic() - self.begun)

    def report(self, **news: Any) -> None:
        self._shared.study = replace(self._shared.study, **news)
        if self._on_progress:
            self._on_progress(self.study)

    @property
    def left(self) -> float:
        return max(0, self.deadline - monotonic())

    def cancelled(self) -> bool:
        if self._requested and self._requested():
            self._shared.cancelled = True
        return self._shared.cancelled

    def stopped(self) -> bool:
        return self.cancelled() or not self.left

    def part(self, share: float) -> "Effort":
        """A share of the time that is left. What it does not use remains."""
        return self.within(share * self.left)

    def within(self, seconds: float) -> "Effort":
        part = copy(self)
        part.deadline = min(self.deadline, monotonic() + seconds)
        return part

    def search(self, problem: Problem, start: Timetable | None, enough: float = -math.inf) -> Found:
        """It ends early at a complete timetable that costs no more than `enough`."""
        reached, seconds = False, max(self.left, LEAST_SECONDS)

        def watch(progress: Progress) -> None:
            nonlocal reached
            reached = not progress.unplaced and progress.total <= enough + TOLERANCE

        self._shared.seed += 1
        result = solve(
            problem,
            Stop(seconds=seconds, requested=lambda: reached or self.cancelled()),
            seed=self._shared.seed,
            start=start and _within(problem, start),
            on_progress=watch,
        )
        return Found(problem, result.timetable, result.score)

    def complete(self, problem: Problem, start: Timetable | None) -> Found:
        """The first complete timetable, whatever it costs. Costs would only slow the search."""
        sectioned = start is not None and len(start.enrollments) == len(problem.students)
        if not (start and sectioned) or any(c.min_limit is not None for c in problem.classes):
            return self.search(problem, start, math.inf)
        found = self.search(_without_costs(problem), Timetable(start.placements), math.inf)
        return scored(problem, replace(start, placements=found.timetable.placements))

    def anneal(self, problem: Problem, start: Timetable, enough: float = -math.inf) -> Found:
        """As `search`, but by the quickest engine. A class may be left in too small a room."""
        heaviest = max((rule.penalty or 0 for rule in problem.rules), default=0)
        price = PRICE_OF_A_SIZE * (heaviest * problem.weights.distribution or 1)
        if priced := with_priced_capacity(problem, price):
            return scored(problem, self.search(priced, start, enough).timetable)
        return self.search(problem, start, enough)


def _without_costs(problem: Problem) -> Problem:
    hard = tuple(rule for rule in problem.rules if rule.hard)
    weights = replace(problem.weights, time=0, room=0, instructor=0)
    return replace(problem, students=(), rules=hard, weights=weights)


def _within(problem: Problem, start: Timetable) -> Timetable:
    """A class whose room is gone keeps its time, as a hint."""
    placements = (
        Placement(here.time) if here and max(here.rooms, default=-1) >= len(problem.rooms) else here
        for here in start.placements
    )
    return replace(start, placements=tuple(placements))
