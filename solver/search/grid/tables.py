"""A grid problem as the tables that its kernel reads."""

from functools import partial

import numpy as np

from solver.model import Problem, Rule
from solver.native.ragged import flatten
from solver.search.domains import domains
from solver.search.grid.shape import Grid
from solver.search.grid.state import DAYS, FORBIDDEN, GridState


def build_tables(problem: Problem, grid: Grid) -> GridState:
    s, per_day = GridState(), len(grid.starts)
    s.lectures, s.rooms = len(problem.classes), len(problem.rooms)
    s.periods = len(grid.days) * per_day
    s.period_day, position = np.divmod(np.arange(s.periods), per_day)
    s.period_bit = 1 << position
    _fill_domains(s, problem, grid)
    _fill_courses(s, problem, grid)
    _fill_cohorts(s, problem, grid)
    _fill_levels(s, problem)
    return s


def _fill_domains(s: GridState, problem: Problem, grid: Grid) -> None:
    s.time_cost = np.full((s.lectures, s.periods), FORBIDDEN)
    s.room_cost = np.full((s.lectures, s.rooms), FORBIDDEN)
    for c, domain in enumerate(domains(problem)):
        s.time_cost[c, [grid.times[time] for time in domain.times]] = list(domain.times.values())
        s.room_cost[c, [space[0] for space in domain.spaces]] = list(domain.spaces.values())
    s.allowed_start, s.allowed = flatten(
        [np.flatnonzero(r < FORBIDDEN).tolist() for r in s.time_cost]
    )
    departments = sorted({item.department for item in problem.classes})
    closed = np.zeros((len(departments) + 1, s.periods, s.rooms), bool)
    for r, room in enumerate(problem.rooms):
        for time, period in grid.times.items() if room.closures else ():
            closed[1:, period, r] = [room.is_closed(time, name) for name in departments]
    s.closed = closed.reshape(len(closed), -1)
    s.closure_row = [
        0 if c.pinned else 1 + departments.index(c.department) for c in problem.classes
    ]


def _fill_courses(s: GridState, problem: Problem, grid: Grid) -> None:
    s.course = grid.course_of
    courses = max(grid.course_of) + 1
    s.course_start, s.course_lecture = flatten(
        [np.flatnonzero(s.course == k).tolist() for k in range(courses)]
    )
    s.words = (courses + 63) // 64
    rivals = np.zeros((courses, 64 * s.words), bool)
    for clique in map(list, grid.cliques):
        rivals[np.ix_(clique, clique)] = True
    np.fill_diagonal(rivals, False)
    s.rivals = np.packbits(rivals, axis=1, bitorder="little").view(np.int64)
    s.days_cost = np.zeros((courses, DAYS))
    s.free_rooms, s.extra_room_cost = np.zeros(courses), np.zeros(courses)
    for rule in grid.course_rules:
        course, cost = grid.course_of[rule.classes[0]], _weight(problem, rule)
        if rule.kind == "MinDays":
            s.days_cost[course] = cost * np.maximum(0, rule.parameters[0] - np.arange(DAYS))
        else:
            s.free_rooms[course], s.extra_room_cost[course] = rule.parameters[0], cost


def _weight(problem: Problem, rule: Rule) -> float:
    return (rule.penalty or 0) * problem.weights.distribution


def _excesses(days: np.ndarray, length: int, kind: str, parameters: tuple[int, ...]) -> np.ndarray:
    if kind == "NoIsolated":
        return np.bitwise_count(days & ~(days << 1 | days >> 1)).astype(int)
    busy = np.bitwise_count(days).astype(int)
    if kind == "DailyRange":
        return np.maximum(0, np.maximum(parameters[0] - busy, busy - parameters[1])) * (busy > 0)
    idle, gap = np.zeros_like(days), np.zeros_like(days)
    for period in range(1, len(days).bit_length() - 1):
        is_busy, has_begun = days >> period & 1, days & (1 << period) - 1 != 0
        idle += is_busy * (gap * length // max(1, parameters[0]))
        gap = (gap + has_begun) * (1 - is_busy)
    return idle


def _fill_cohorts(s: GridState, problem: Problem, grid: Grid) -> None:
    """Tabulate the day rules for every set of busy periods."""
    days = np.arange(1 << len(grid.starts))
    excesses = partial(_excesses, days, next(iter(grid.times)).length)
    tables: dict[tuple, int] = {(): 0}
    courses = len(s.free_rooms)
    attends = np.zeros((courses + 1, len(grid.day_rules) + 1), bool)  # row 0 is for no course
    table_of = []
    for cohort, (classes, rules) in enumerate(grid.day_rules.items()):
        attends[[grid.course_of[c] + 1 for c in classes], cohort] = True
        key = tuple(sorted((rule.kind, rule.parameters, _weight(problem, rule)) for rule in rules))
        table_of.append(tables.setdefault(key, len(tables)) * len(days))
    s.cohort_table, s.in_cohort = [*table_of, 0], attends
    s.cohort_start, s.cohort = flatten([np.flatnonzero(row).tolist() for row in attends[1:]])
    s.day_cost = [
        sum(
            (weight * excesses(kind, parameters) for kind, parameters, weight in key),
            np.zeros(len(days)),
        )
        for key in tables
    ]


def _fill_levels(s: GridState, problem: Problem) -> None:
    """Levels exist only where a room costs a class just the seats that it lacks."""
    sizes = np.array([item.limit for item in problem.classes])
    seats = np.array([room.capacity for room in problem.rooms])
    lacking = problem.weights.room * np.maximum(0, sizes[:, None] - seats)
    free = np.array([item.pinned is None for item in problem.classes])
    s.by_seats = bool(np.allclose(s.room_cost[free], lacking[free])) and not s.closed.any()
    marks = np.unique([*sizes, *seats])
    lower, widths = marks[:-1], np.diff(marks)
    rooms_above = (seats > lower[:, None]).sum(axis=1)
    course_sizes = np.maximum.reduceat(sizes[s.course_lecture], s.course_start[:-1])
    binds = (course_sizes > lower[:, None]).sum(axis=1) > rooms_above
    binds &= rooms_above < s.rooms
    s.levels, s.level_cost = binds.sum(), problem.weights.room * widths[binds]
    s.level = (sizes[:, None] > lower[binds]).sum(axis=1)
    s.surplus = np.tile(np.append(-rooms_above[binds], 0), (s.periods, 1))
