"""Disruptions for the term are repaired first, then those on certain dates."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from time import monotonic

from solver.editing import Board
from solver.model import Problem, Timetable
from solver.model.problem import TOLERANCE
from solver.model.time import dates_of_weeks
from solver.model.validation import validate
from solver.repair.additions import seated, with_classes
from solver.repair.budget import Budget
from solver.repair.case import OF_STUDENTS
from solver.repair.disruptions import ClassAdded, Disruption, Restriction, when_of
from solver.repair.frame import Frame, from_date
from solver.repair.meetings import Meetings, phasings
from solver.repair.notices import find_notices
from solver.repair.rest import RestOfTerm
from solver.repair.results import Point, Repair
from solver.repair.stage import Stage
from solver.scoring import score

REPORT_SECONDS = 1.0
WAIT_FOR_THE_FEWEST = 2.5  # seconds; then a repair with more changes is better than silence
FOR_THE_TERM = 0.6  # of the time, if there are disruptions on certain dates too
FOR_WEEKS_ALIKE = 0.6  # of the time, before each week is tried on its own


class Repairer:
    def __init__(
        self,
        problem: Problem,
        timetable: Timetable,
        disruptions: Sequence[Disruption],
        since: int,
        leave: Collection[int],
        seed: int,
        begun: float,
        on_progress: Callable[[Repair], None] | None,
    ):
        self.since, self.leave, self.seed, self.begun = since, leave, seed, begun
        self.on_progress, self.reported, self.reported_at = on_progress, list[Point](), -math.inf
        scored = score(problem, timetable)
        self.before = scored.total
        additions = [one for one in disruptions if isinstance(one, ClassAdded)]
        self.term, start = with_classes(problem, timetable, additions)
        validate(self.term, start)
        if problem.students and (additions or scored.broken):
            start = seated(Board(self.term, start), leave)
        if start != timetable:
            scored = score(self.term, start)
        self.is_broken = any(
            found.breach not in OF_STUDENTS and not set(found.classes) <= set(leave)
            for found in scored.broken
        )
        self.start = Point(
            moves=(),
            total=scored.total,
            timetable=start,
            parts={},
            fewest_proven=True,
            cost_proven=True,
        )
        self.lasting, self.dated = list[Restriction](), list[Restriction]()
        left = dates_of_weeks(range(problem.weeks)) & from_date(since)
        for one in (one for one in disruptions if not isinstance(one, ClassAdded)):
            dates = when_of(one).dates
            (self.dated if dates and left & ~dates else self.lasting).append(one)
        notices = find_notices(self.term, start, self.lasting + self.dated, since)
        self.notices = tuple(dict.fromkeys(notices))

    def finish(self, budget: Budget, extra_changes: int) -> Repair:
        """Dates that cover all that is left move whole classes, or failing that single meetings."""
        result = self._attempt(budget, extra_changes)
        to_the_end = [one for one in self.lasting if when_of(one).dates]
        if not (result.impossible and to_the_end):
            return result
        self.lasting = [one for one in self.lasting if one not in to_the_end]
        self.dated += to_the_end
        return self._attempt(budget, extra_changes)

    def _attempt(self, budget: Budget, extra_changes: int) -> Repair:
        if self.dated and (self.lasting or self.is_broken):
            return self._in_two_stages(budget, extra_changes)
        if self.dated:
            stage = self._fewest_on_dates(self.start, budget, extra_changes, True)
        else:
            stage = self._stage(self.start, self._rest(), self.lasting, extra_changes, True)
            stage.curve.find_fewest(budget)
        stage.curve.improve(budget)
        return self._result(stage.points()) if stage.points() else self._failure(stage)

    def _in_two_stages(self, budget: Budget, extra_changes: int) -> Repair:
        """Each point for the term gets its own repair of the dates. Only the bound is proven."""
        first = self._stage(self.start, self._rest(), self.lasting, extra_changes, False)
        first.curve.find_fewest(budget.share(FOR_THE_TERM))
        if not first.points():
            return self._failure(first)
        points: list[Point] = []

        def keep(stage: Stage) -> None:
            for point in stage.points():
                bound = point.changes == first.front.floor
                points.append(replace(point, fewest_proven=bound, cost_proven=False))
            self._report(_undominated(points, extra_changes))

        def add_dates(start: Point, share: float) -> Stage:
            own = budget.share(share)
            stage = self._fewest_on_dates(start, own, 0, False)
            keep(stage)
            stage.curve.improve(own.share(0.3))
            keep(stage)
            return stage

        fewest = first.points()[0]
        second = add_dates(fewest, 0.5)
        first.curve.improve(budget.share(FOR_THE_TERM))
        others = [point for point in first.points() if point.moves != fewest.moves]
        for done, point in enumerate(others):
            if not budget.over():
                add_dates(point, 1 / (len(others) - done))
        if points:
            return self._result(_undominated(points, extra_changes))
        return replace(self._failure(second), impossible=False)

    def _rest(self) -> Frame:
        return RestOfTerm(self.term, self.start.timetable, self.since, self.leave)

    def _fewest_on_dates(self, start: Point, budget: Budget, extra: int, aloud: bool) -> Stage:
        hit = [when_of(one).time(self.term.weeks).meetings for one in self.dated]
        ways = phasings(self.term.weeks, hit, self.since)
        for phases in ways:
            frame = Meetings(self.term, start.timetable, self.since, phases)
            stage = self._stage(start, frame, self.lasting + self.dated, extra, aloud)
            stage.curve.find_fewest(budget if phases is ways[-1] else budget.share(FOR_WEEKS_ALIKE))
            if stage.points():
                break
        return stage

    def _stage(
        self, start: Point, frame: Frame, restrictions: list[Restriction], extra: int, aloud: bool
    ) -> Stage:
        def report(stage: Stage) -> None:
            now, is_fewest = monotonic(), stage.front.fewest == stage.front.floor
            is_due = is_fewest or now > self.begun + WAIT_FOR_THE_FEWEST
            if aloud and self.on_progress and is_due and now > self.reported_at + REPORT_SECONDS:
                self._report(stage.points())

        return Stage(self.term, start, frame, restrictions, extra, self.seed, report)

    def _report(self, points: list[Point]) -> None:
        if self.on_progress and points:
            if points != self.reported:
                self.on_progress(self._result(points))
            self.reported, self.reported_at = points, monotonic()

    def _result(self, points: Sequence[Point]) -> Repair:
        return Repair(
            problem=self.term,
            before=self.before,
            front=tuple(points),
            seconds=monotonic() - self.begun,
            obstacles=self.notices,
        )

    def _failure(self, stage: Stage) -> Repair:
        obstacles = stage.obstacles() + self.notices
        return replace(self._result(()), obstacles=obstacles, impossible=stage.impossible)


def _undominated(points: Sequence[Point], extra_changes: int) -> list[Point]:
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: (point.changes, point.total)):
        if not kept or (
            point.total < kept[-1].total - TOLERANCE
            and point.changes <= kept[0].changes + extra_changes
        ):
            kept.append(point)
    return kept
