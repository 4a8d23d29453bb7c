"""Short searches that show a school to be feasible, or which of its lessons are in the way."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.school.building import Choice, build_school
from solver.school.curricula import Curricular
from solver.school.groups import Groups
from solver.school.lessons import split
from solver.school.model import School
from solver.school.problem import as_problem
from solver.school.search.phases import Phases
from solver.school.search.tables import Tables
from solver.search.pacing import Pace

TRIAL_MOVES = 20_000  # for each lesson
MOST_ROUNDS = 8


class Trial(NamedTuple):
    choices: Sequence[Choice]
    school: School
    tables: Tables
    starts: np.ndarray
    unplaced: list[int]


class Trials:
    def __init__(self, found: Curricular, groups: Groups, stopped: Callable[[], bool]):
        self.found, self.groups, self.stopped = found, groups, stopped

    def of(self, choices: Sequence[Choice], starts: np.ndarray | None = None) -> Trial:
        """The school with these starts, or with the best that a short search finds."""
        school = build_school(self.found, self.groups, choices)
        tables, halt = Tables(as_problem(school)), threading.Event()
        if starts is None:
            pace = Pace(None, TRIAL_MOVES * len(tables.times), halt)
            search = Phases(tables, 0, 0, pace, lambda _: halt.set() if self.stopped() else None)
            search.find_feasible({})
            starts = search.starts
        return Trial(choices, school, tables, starts, tables.timetable(starts).unplaced)

    def split_until_feasible(self, trial: Trial) -> Trial:
        """Give one more lesson to the courses that clash, round by round. Returns the best."""
        best = trial
        for _ in range(MOST_ROUNDS):
            if self.stopped() or not (courses := _in_the_way(trial)):
                break
            trial = self.of(
                [
                    Choice(split(sum(lessons), len(lessons) + (k in courses)), rooms)
                    for k, (lessons, rooms) in enumerate(trial.choices)
                ]
            )
            best = min(best, trial, key=lambda other: len(other.unplaced))
        return best


def _in_the_way(trial: Trial) -> set[int]:
    """Each unplaced lesson's course; if that cannot be split, those of its rivals."""
    s, courses = trial.tables.fixed, set()
    can_split = np.array([choice.lessons[0] > 1 for choice in trial.choices])[s.course]
    for c in trial.unplaced:
        rivals = trial.tables.rivals[c] | (s.room_group == s.room_group[c])
        courses.update(s.course[[c] if can_split[c] else rivals & can_split].tolist())
    return courses
