"""Periods against quality, and seats against periods, by the epsilon method."""

import math
from collections.abc import Callable
from dataclasses import replace

from solver.capacity.attempts import SMALL_CELLS, cells
from solver.capacity.effort import Effort, Found
from solver.capacity.fewest import Fewest, fewest_seats
from solver.capacity.fronts import pareto, thinned
from solver.capacity.periods import TeachingDay
from solver.capacity.profiles import Profiles
from solver.exact.bounds import whole_bound
from solver.model import Timetable
from solver.model.problem import TOLERANCE
from solver.search.bounding import plain_bound

LEAST_SECONDS = 6  # for the fewest seats in one week: a few true points beat many poor ones
LONGEST = 2  # a curve ends at this many times the term's own periods


def _lengths(week: TeachingDay, least: int = 0) -> list[int]:
    most = max(LONGEST * week.own, least)
    lengths = [periods for periods in week.lengths() if periods >= least]
    return [periods for periods in lengths if periods <= most] or lengths[:1]


class PeriodCurve:
    def __init__(self, week: TeachingDay, first: Fewest, tell: Callable[["PeriodCurve"], None]):
        assert first.found
        self.week, self.tell, self.best = week, tell, {first.value: first.found}
        self.bounds: dict[int, float] = {}

    def front(self) -> list[int]:
        return pareto(self.best, lambda periods: (periods, self.best[periods].score.total))

    def is_proven(self, periods: int) -> bool:
        found = self.best[periods]
        bound = self.bounds.get(periods, plain_bound(found.problem))
        return found.score.total <= bound + TOLERANCE

    def trace(self, effort: Effort) -> None:
        """The bound rises while it is below its maximum and the cost is above its minimum."""
        *bounds, longest = thinned(_lengths(self.week, self.front()[0]))
        self._anneal(longest, effort.part(0.6 / (len(bounds) + 1)))
        floor, sweep = plain_bound(self.week.with_periods(longest)), effort.part(0.6)
        for done, periods in enumerate(bounds):
            self._anneal(periods, sweep.part(1 / (len(bounds) - done)))
            if periods in self.best and self.best[periods].score.total <= floor + TOLERANCE:
                break
        front = [periods for periods in self.front() if not self.is_proven(periods)]
        for done, periods in enumerate(front):
            self._anneal(periods, effort.part(1 / (len(front) - done)))

    def _anneal(self, periods: int, effort: Effort) -> None:
        if effort.stopped():
            return
        problem = self.week.with_periods(periods)
        near = self.best[[n for n in self.front() if n <= periods][-1]]
        if cells(problem) <= SMALL_CELLS and periods not in self.bounds:
            # The bound counts every student's conflicts, but one without a seat has none.
            counted = replace(problem, students=()) if near.score.hard else problem
            bound = whole_bound(counted, effort.left / 2, effort.stopped)
            self.bounds[periods] = plain_bound(problem) if bound is None else bound
        found = effort.anneal(problem, near.timetable, self.bounds.get(periods, -math.inf))
        if found.faults or near.rank < found.rank:
            found = Found(problem, near.timetable, near.score)
        self.best[periods] = found
        self.tell(self)


def seats_against_periods(
    week: TeachingDay,
    step: int,
    start: Timetable | None,
    effort: Effort,
    tell: Callable[[dict[int, Fewest]], None],
) -> None:
    """The widest gap is halved first, so that a study cut short still spans the curve."""
    lengths, known = _lengths(week), dict[int, Fewest]()
    waiting = list(dict.fromkeys([min(lengths, key=lambda n: abs(n - week.own)), lengths[-1]]))
    while waiting and not effort.stopped():
        periods = waiting.pop(0)
        profiles = Profiles(week.with_periods(periods), step)
        least = profiles.greedy(week.open_slots(periods))
        seconds = max(effort.left / min(6, len(lengths) - len(known)), LEAST_SECONDS)
        known[periods] = fewest = fewest_seats(profiles, least, start, effort.within(seconds))
        start = start or (fewest.found and fewest.found.timetable)
        tell(known)
        if not waiting and (gaps := _gaps(lengths, known)):
            widest = max(gaps, key=len)
            waiting = [widest[len(widest) // 2]]


def _gaps(lengths: list[int], known: dict[int, Fewest]) -> list[list[int]]:
    """Runs of lengths yet to try. None between two with the same answer can be on the curve."""
    gaps, run, before = [], list[int](), None
    for periods in lengths:
        if periods not in known:
            run.append(periods)
            continue
        fewest = known[periods]
        if run and fewest.found and fewest.value != before:
            gaps.append(run)
        run, before = [], fewest.value if fewest.found else None
    return gaps
