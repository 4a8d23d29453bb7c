"""Whole layouts, a period and a room for each lecture: made, loaded and turned into timetables."""

from typing import NamedTuple

import numpy as np

from solver.model import Placement, Problem, Timetable
from solver.native import chance
from solver.search.grid.shape import Grid
from solver.search.grid.state import DAYS, FORBIDDEN, GridState
from solver.search.grid.times_only import replace_level
from solver.search.grid.with_rooms import place


class Layout(NamedTuple):
    period: np.ndarray
    room: np.ndarray


def first_layout(s: GridState, grid: Grid, start: Timetable | None, seed: int) -> Layout | None:
    """Every lecture in a cell of its own, clashing or not; None if greed finds no such layout."""
    random = np.random.default_rng(abs(seed))
    layout = Layout(np.full(s.lectures, -1), np.full(s.lectures, -1))
    taken = np.zeros((s.periods, s.rooms), bool)
    meets = np.zeros((len(s.free_rooms), s.periods), bool)
    rivals = rival_matrix(s)
    clashes = np.zeros(meets.shape, np.int32)
    given = {
        c: (grid.times[here.time], here.rooms[0])
        for c, here in enumerate(start.placements if start else ())
        if here and here.time in grid.times and len(here.rooms) == 1
    }
    cells = (s.time_cost < FORBIDDEN).sum(axis=1) * (s.room_cost < FORBIDDEN).sum(axis=1)
    is_new = [c not in given for c in range(s.lectures)]
    for c in np.lexsort((-s.level, cells, is_new, cells > 1)).tolist():
        course = s.course[c]
        cost = s.time_cost[c, :, None] + s.room_cost[c] + random.random((s.periods, 1))
        cost[
            taken
            | meets[course, :, None]
            | s.closed[s.closure_row[c]].reshape(taken.shape).astype(bool)
        ] = FORBIDDEN
        if c in given and cost[given[c]] < FORBIDDEN / 2:
            period, room = given[c]
        else:
            period, room = divmod(int((cost + 1e6 * clashes[course, :, None]).argmin()), s.rooms)
        if cost[period, room] >= FORBIDDEN / 2:
            return None
        layout.period[c], layout.room[c] = period, room
        taken[period, room] = meets[course, period] = True
        clashes[:, period] += rivals[course]
    return layout


def rival_matrix(s: GridState) -> np.ndarray:
    return np.unpackbits(s.rivals.view(np.uint8), axis=1, bitorder="little")[:, : len(s.rivals)]


def seat_by_size(problem: Problem, s: GridState, period: np.ndarray) -> Layout:
    """Give each period's largest lectures the largest rooms, around those pinned to a room."""
    sizes = np.array([item.limit for item in problem.classes])
    seats = np.array([room.capacity for room in problem.rooms])
    suitable = s.room_cost < FORBIDDEN
    room = np.where(suitable.sum(axis=1) == 1, suitable.argmax(axis=1), -1)
    largest_first = np.argsort(-seats, kind="stable")
    for p in range(s.periods):
        waiting = np.flatnonzero((period == p) & (room < 0))
        free = largest_first[~np.isin(largest_first, room[period == p])]
        room[waiting[np.argsort(-sizes[waiting], kind="stable")]] = free[: len(waiting)]
    return Layout(period.copy(), room)


def new_state(tables: GridState, layout: Layout, rng: np.ndarray, with_rooms: bool) -> GridState:
    s = tables.copy()
    courses, cohorts = len(s.free_rooms), len(s.cohort_table)
    for names, size in (
        ("period room best_period best_room", s.lectures),
        ("chain", s.lectures + s.periods),
        ("present", s.periods * s.words),
        ("chain_mask", s.words),
        ("on_day", courses * DAYS),
        ("days_used rooms_used", courses),
        ("in_room", courses * s.rooms),
        ("cost_to_add gain_to_remove", s.periods * (s.levels + 1)),
    ):
        for name in names.split():
            s.allocate(name, size)
    s.lecture_of, s.occupant = np.full((s.periods, courses), -1), np.full(s.periods * s.rooms, -1)
    s.cohort_count, s.cohort_mask = np.zeros((s.periods, cohorts)), np.zeros((DAYS, cohorts))
    s.surplus, s.vacancies = s.surplus.copy(), np.full(s.periods, s.rooms)
    s.rng, s.exponential = rng, chance.exponential_table()
    s.require_complete()
    for period in range(s.periods):
        replace_level(s, period, 0, 0)
    for c, (period, room) in enumerate(
        zip(layout.period.tolist(), layout.room.tolist(), strict=True)
    ):
        place(s, c, period, room)
        replace_level(s, period, 0, int(s.level[c]))
    meets = (s.lecture_of >= 0).astype(np.float32)
    s.clashes = round(float((meets @ rival_matrix(s).astype(np.float32) * meets).sum()) / 2)
    s.cost = _cost_of_times(s) + (_cost_of_rooms(s) if with_rooms else _cost_of_seats(s))
    s.best_cost = FORBIDDEN if s.clashes else s.cost
    s.best_period[:], s.best_room[:] = layout
    return s


def _cost_of_times(s: GridState) -> float:
    own = s.time_cost[np.arange(s.lectures), s.period].sum()
    days = s.days_cost[np.arange(len(s.days_used)), s.days_used].sum()
    return own + days + s.day_cost.ravel()[s.cohort_table + s.cohort_mask].sum()


def _cost_of_rooms(s: GridState) -> float:
    own = s.room_cost[np.arange(s.lectures), s.room].sum()
    return own + s.extra_room_cost @ np.maximum(0, s.rooms_used - s.free_rooms)


def _cost_of_seats(s: GridState) -> float:
    return (np.maximum(0, s.surplus[:, :-1]) @ s.level_cost).sum()


def to_timetable(grid: Grid, layout: Layout, students: int) -> Timetable:
    times = {period: time for time, period in grid.times.items()}
    cells = zip(layout.period.tolist(), layout.room.tolist(), strict=True)
    return Timetable(tuple(Placement(times[p], (r,)) for p, r in cells), ((),) * students)
