"""Answering a `Scenario`: the term as it is and as it would be, searched with equal effort."""

import math
from collections.abc import Callable
from dataclasses import replace

from solver.capacity.attempts import errors
from solver.capacity.changes import changed
from solver.capacity.effort import Effort, Found, scored
from solver.capacity.giving_up import GivingUp
from solver.capacity.hours import finish
from solver.capacity.periods import periods_of
from solver.capacity.points import point_of
from solver.capacity.questions import MINUTES_PER_DAY, Scenario
from solver.capacity.results import Point
from solver.capacity.unplaced import unplaced_of
from solver.errors import InputError
from solver.model import Problem, Timetable

MOST_OBSTACLES = 10
EXPLAINING_SHARE = 0.04
CLASSES_A_SECOND = 300  # a shorter search gives a cost that is mostly noise


class Comparing:
    def __init__(self, term: Problem, scenario: Scenario, effort: Effort):
        if not all(0 <= r < len(term.rooms) for r in scenario.closed | scenario.give_up):
            raise InputError(
                "The scenario names a room that is not there", "Choose the term's rooms."
            )
        self.term, self.scenario, self.effort = term, scenario, effort
        self.week = periods_of(term)
        effort.report(on_grid=self.week.on_grid, stage="Timetabling the term as it is")

    def answer(self, start: Timetable | None) -> None:
        scenario, effort = self.scenario, self.effort
        problem = changed(self.term, scenario)
        searches = 1 + scenario.changes_the_term
        share = 0.08 if scenario.give_up else (1 - EXPLAINING_SHARE) / searches
        seconds = share * effort.left
        baseline = first = effort.within(seconds).search(self.term, start)
        self._tell_baseline(baseline)
        if scenario.changes_the_term:
            if effort.cancelled():
                return
            effort.report(stage="Timetabling the scenario")
            first = effort.within(seconds).search(problem, start)
            effort.report(front=(self._point(first),))
            if first.faults:
                self._explain(first)
        if scenario.give_up and not first.faults:
            baseline, first = self._give_up(baseline, first)
        elif scenario.give_up:
            words = "No room can be given up, as the timetable is incomplete with all of them."
            effort.report(obstacles=(words, *effort.study.obstacles))
        self._tell_baseline(self._best_baseline(baseline, first))

    def _give_up(self, baseline: Found, first: Found) -> tuple[Found, Found]:
        effort = self.effort
        giving = GivingUp(first, self.scenario.give_up - self.scenario.closed)
        effort.report(stage="Giving up rooms")
        head, points = effort.study.front, dict[int, Point]()

        def tell() -> None:
            for k, step in enumerate(giving.steps):
                if k not in points or points[k].timetable is not step.timetable:
                    points[k] = self._point(step, tuple(giving.gone[: k + 1]))
            effort.report(front=(*head, *points.values()), kept=giving.kept())

        giving.run(effort.part(0.6), tell)
        tell()
        if giving.steps and not effort.stopped():
            baseline = self._improve(giving, baseline, tell)
        best = min([first, *giving.steps], key=lambda found: found.rank)
        if head and best is not first:
            head = (self._point(best._replace(problem=first.problem)),)
            tell()
        return baseline, best

    def _improve(self, giving: GivingUp, baseline: Found, tell: Callable[[], None]) -> Found:
        """As many steps as time allows, evenly spaced, get as long again as the baseline does."""
        effort, steps = self.effort.part(1 - EXPLAINING_SHARE), len(giving.steps)
        effort.report(stage="Improving the timetables, with and without the rooms")
        worthwhile = max(1, len(self.term.classes) / CLASSES_A_SECOND)
        searches = max(1, min(steps, int(effort.left / worthwhile) - 1))
        seconds = effort.left / (searches + 1)
        again = effort.within(seconds).search(self.term, baseline.timetable)
        for count in (math.ceil(steps * k / searches) for k in range(searches, 0, -1)):
            if not effort.stopped():
                step = giving.steps[count - 1]
                giving.improve(count, effort.within(seconds).search(step.problem, step.timetable))
                tell()
        return min(baseline, again, key=lambda found: found.rank)

    def _best_baseline(self, baseline: Found, found: Found) -> Found:
        """A timetable with less also suits the term as it is, so no loss shows as a gain."""
        if self.scenario.growth or found.rank >= baseline.rank:
            return baseline
        return min(baseline, scored(self.term, found.timetable), key=lambda one: one.rank)

    def _tell_baseline(self, found: Found) -> None:
        point = point_of(found, self.week.own, self.week.open_times(self.week.own))
        unplaced = unplaced_of(self.term, self.scenario, found)
        self.effort.report(baseline=replace(point, unplaced=unplaced))

    def _point(self, found: Found, given_up: tuple[int, ...] = ()) -> Point:
        week, scenario = self.week, self.scenario
        latest = scenario.ends_at or MINUTES_PER_DAY
        times = [time for time in week.open_times(week.own) if finish(time) <= latest]
        periods = max(map(week.level, times), default=0)
        point = point_of(found, periods, times, gone={*scenario.closed, *given_up})
        return replace(point, given_up=given_up, unplaced=unplaced_of(self.term, scenario, found))

    def _explain(self, found: Found) -> None:
        """The point lists single classes. These are the proofs, shortages of hours first."""
        faults = sorted(errors(found.problem), key=lambda fault: -len(fault.classes))
        words = [fault.message for fault in faults[:MOST_OBSTACLES]]
        self.effort.report(obstacles=tuple(words), impossible=bool(faults))
