"""The conversion scheme of Nurmi and Kyngäs, from a curriculum-based problem to a school."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.model import Problem
from solver.school import wording
from solver.school.building import Choice, room_groups_for
from solver.school.curricula import Curricular, read_curricula
from solver.school.difficulty import degree_of_difficulty, level_of, uses_room_groups
from solver.school.groups import construct_groups
from solver.school.lessons import construct_lessons, fitted
from solver.school.obstacles import Trial
from solver.school.report import Conversion, Easing
from solver.school.room_assignment import Assignment, assign_rooms
from solver.school.trials import Trials


class Converted(NamedTuple):
    found: Curricular
    trial: Trial
    report: Conversion


def convert(problem: Problem, stopped: Callable[[], bool] = lambda: False) -> Converted:
    found = read_curricula(problem)
    groups = construct_groups([c.courses for c in found.curricula], len(found.courses))
    difficulty = degree_of_difficulty(found, groups)
    level, assignment = level_of(difficulty), _assign_rooms(found, stopped)
    places: list[tuple[int, ...]] = [(room,) for room in range(len(problem.rooms))]
    if uses_room_groups(level):
        places = room_groups_for(found, assignment.rooms)
    choices, easings = _choose(found, assignment, places)
    trials = Trials(found, groups, stopped)
    trial = trials.of(choices)
    if trial.unplaced:
        trial, proven = _eased(trials, trial, places)
        for course, before, after in zip(found.courses, choices, trial.choices, strict=True):
            easings += wording.changes(found, course, before, after, proven)
    report = Conversion(
        difficulty=round(difficulty, 3),
        level=level,
        lessons=len(trial.starts),
        student_groups=len(trial.school.groups),
        room_groups=len(trial.school.room_groups),
        easings=tuple(easings),
        feasible=not trial.unplaced,
    )
    return Converted(found, trial, report)


def _eased(trials: Trials, first: Trial, places: list[tuple[int, ...]]) -> tuple[Trial, bool]:
    """Trials find some easing quickly. CP-SAT looks for the least, and for the proof."""
    from solver.school.easing import ease  # loads OR-Tools

    quick = trials.ease_until_feasible(first, places)
    known = None if quick.unplaced else quick.choices
    least = ease(trials.found, first.choices, places, known, trials.stopped)
    if least is None:
        return quick, False
    starts = [day * first.tables.per_day + period for day, period in least.starts]
    return trials.of(least.choices, starts), least.proven


def _assign_rooms(found: Curricular, stopped: Callable[[], bool]) -> Assignment:
    cells = found.week.cells
    can_meet = np.array([[cell in c.times for cell in cells] for c in found.courses], float)
    is_open = np.array([[cell not in closed for cell in cells] for closed in found.closed], float)
    is_open *= can_meet.any(axis=0)
    periods = np.array([[len(course.classes)] for course in found.courses])
    rooms = range(len(found.closed))
    costs = np.array([[c.rooms.get(r, np.inf) for r in rooms] for c in found.courses], float)
    usable = can_meet @ is_open.T * np.isfinite(costs)
    costs[usable < np.minimum(periods, usable.max(axis=1, keepdims=True))] = np.inf
    demand = periods * can_meet / can_meet.sum(axis=1, keepdims=True)
    return assign_rooms(demand, costs, is_open.sum(axis=1), stopped)


def _choose(
    found: Curricular, assignment: Assignment, places: list[tuple[int, ...]]
) -> tuple[list[Choice], list[Easing]]:
    place_of, week = {room: rooms for rooms in places for room in rooms}, found.week
    choices, easings = [], list[Easing]()
    for course, room, proven in zip(found.courses, *assignment, strict=True):
        closed = found.closed[room] | (set(week.cells) - course.times.keys())
        lessons = construct_lessons(course, week)
        choices.append(Choice(fitted(lessons, week, closed), place_of[room]))
        why = wording.LONGER_THAN_A_DAY if lessons[0] > len(week.periods) else wording.TOO_LONG
        easings += wording.shorter_lessons(course, lessons, choices[-1].lessons, why)
        easings += wording.poorer_rooms(found, course, place_of[room], proven)
    return choices, easings
