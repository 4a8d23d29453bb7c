"""Short searches that show a school to be feasible, or which of its lessons are in the way."""

import threading
from collections.abc import Callable, Sequence

from solver.school.building import Choice, build_school
from solver.school.curricula import Curricular
from solver.school.groups import Groups
from solver.school.obstacles import Trial, eased
from solver.school.problem import as_problem
from solver.school.search.phases import Phases
from solver.school.search.tables import Tables
from solver.search.pacing import Pace

TRIAL_MOVES = 20_000  # for each lesson
MOST_ROUNDS = 24


class Trials:
    def __init__(self, found: Curricular, groups: Groups, stopped: Callable[[], bool]):
        self.found, self.groups, self.stopped = found, groups, stopped

    def of(self, choices: Sequence[Choice], starts: Sequence[int | None] = ()) -> Trial:
        """The school with the best timetable that a short search finds from these starts."""
        school = build_school(self.found, self.groups, choices)
        tables, halt = Tables(as_problem(school)), threading.Event()
        pace = Pace(None, TRIAL_MOVES * len(tables.times), halt)
        search = Phases(tables, 0, 0, pace, lambda _: halt.set() if self.stopped() else None)
        for c, start in enumerate(starts):
            if start in tables.times[c]:
                search.starts[c] = start
        search.find_feasible({})
        unplaced = tables.timetable(search.starts).unplaced
        return Trial(list(choices), school, tables, search.starts, unplaced)

    def ease_until_feasible(self, trial: Trial, places: Sequence[tuple[int, ...]]) -> Trial:
        """Round by round, the courses that clash get other rooms or one more lesson.

        Returns the best.
        """
        best = trial
        for _ in range(MOST_ROUNDS):
            if self.stopped() or (choices := eased(self.found, trial, places)) == trial.choices:
                break
            trial = self.of(choices, _carried_over(trial, choices))
            best = min(best, trial, key=lambda other: len(other.unplaced))
        return best


def _carried_over(trial: Trial, choices: Sequence[Choice]) -> list[int | None]:
    """A start for each lesson of the courses that have not changed."""
    starts: list[int | None] = []
    for k, (before, after) in enumerate(zip(trial.choices, choices, strict=True)):
        own = trial.starts[trial.tables.fixed.course == k].tolist()
        starts += own if before.lessons == after.lessons else [None] * len(after.lessons)
    return starts
