"""Remedies for a whole run on files, where the course lists are made afresh after every change."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model import Timetable
from solver.phased.demand import estimate
from solver.phased.folder import Dataset
from solver.phased.model import Programme
from solver.phased.planning import Change, Plan, Remedy, Task, task_of
from solver.phased.results import Demand


class Advice(NamedTuple):
    """The `changes`, and any lower `target` of credits, give a conflict-free plan.

    It is `confirmed` if that holds also for the course lists that the changed data would give.
    """

    changes: tuple[Change, ...]
    target: float | None
    confirmed: bool

    @property
    def words(self) -> list[str]:
        lower = [f"Plan with --target-ects {self.target:g}"] if self.target else []
        return lower + [change.words for change in self.changes]


@dataclass(frozen=True)
class Adviser:
    """`search` and `mend` take a share of the time that is left."""

    dataset: Dataset
    aligned: Timetable
    search: Callable[[Task, float, Plan | None], Plan]
    mend: Callable[[Task, Plan, float], tuple[Remedy, ...]]
    has_time: Callable[[], bool]

    def advise(self, programme: Programme, demand: Demand, best: Plan) -> tuple[Advice, ...] | Plan:
        """A plan is the answer if another try needed no change."""
        share = 0.2 if _outgrows_the_week(programme, demand) else 0.7
        remedies = self.mend(task_of(programme, self.aligned, demand), best, share)
        if remedies and not remedies[0].changes:
            return remedies[0].plan
        target = None
        while not remedies and self.has_time() and (lower := lower_target(programme, demand, best)):
            target, parameters = lower, replace(programme.parameters, target_credits=lower)
            programme = replace(programme, parameters=parameters)
            demand = estimate(programme, self.dataset.forecast, self.dataset.history)
            task = task_of(programme, self.aligned, demand)
            best = self.search(task, 1 / 3, None)
            if best.conflict_free:
                return (Advice((), target, confirmed=True),)
            if not _outgrows_the_week(programme, demand):
                remedies = self.mend(task, best, 1 / 2)
        found = tuple(self._checked(programme, remedies, target))
        return tuple(advice for advice in found if advice.confirmed) or found

    def _checked(
        self, programme: Programme, remedies: tuple[Remedy, ...], target: float | None
    ) -> Iterator[Advice]:
        for k, remedy in enumerate(remedies):
            holds = self.has_time() and self._holds(programme, remedy, 1 / (len(remedies) - k))
            yield Advice(remedy.changes, target, holds)

    def _holds(self, programme: Programme, remedy: Remedy, share: float) -> bool:
        """New seats, and those that a pair leaves, put other courses on the lists."""
        dropped = {change.subjects for change in remedy.changes}
        forecast = [learner for learner in self.dataset.forecast if learner.pair not in dropped]
        programme = replace(programme, problem=remedy.task.problem)
        demand = estimate(programme, forecast, self.dataset.history)
        task = replace(task_of(programme, self.aligned, demand), cap=remedy.task.cap)
        if [g for g in task.groups if g.needs] == [g for g in remedy.task.groups if g.needs]:
            return True
        return self.search(task, share, replace(remedy.plan, sections=())).conflict_free


def _outgrows_the_week(programme: Programme, demand: Demand) -> bool:
    """No section or seat helps a quantum that has more courses than there are periods."""
    return any(len(q.courses) + len(q.mains) > len(programme.grid.times) for q in demand.quanta)


def lower_target(programme: Programme, demand: Demand, plan: Plan) -> int:
    """The paper's last resort: the whole credits that every quantum with a miss still got."""
    missed = set(plan.missed)
    kept = [
        programme.credits(c for c in demand.quanta[q].courses if (q, c) not in missed)
        for q, course in missed
        if course in demand.quanta[q].courses
    ]
    return min(math.floor(min(kept, default=0)), math.ceil(programme.parameters.target_credits) - 1)
