"""Steering the repair kernel: its tables, the heat of each round, and what it finds."""

import math

import numpy as np

from solver.model import Placement
from solver.native import chance
from solver.repair.budget import Budget
from solver.repair.front import Front
from solver.repair.grid.cells import load
from solver.repair.grid.chains import anneal
from solver.repair.grid.state import NOWHERE, RepairState
from solver.repair.twins import Steps
from solver.search.grid.shape import Grid
from solver.search.grid.state import DAYS, FORBIDDEN, GridState
from solver.search.grid.tables import build_tables

STEPS_PER_CHANGE, MOST_STEPS = 1500, 60_000  # in a round
COLDEST = 0.25  # times the smallest cost
FIRM_CAP = 1e6


class GridSearch:
    def __init__(self, front: Front, grid: Grid, seed: int):
        self.front, self.case, self.grid = front, front.case, grid
        self.random = np.random.default_rng(abs(seed))
        self.times = {period: time for time, period in grid.times.items()}
        self.s = _empty(build_tables(self.case.problem, grid), seed)
        self._close_banned_cells()
        self.r = self._repair_state()

    def round(self, cap: int, start: Steps | None, budget: Budget) -> None:
        """Search from a repair, or from the disrupted timetable. A round is too short to stop."""
        s, r, random = self.s, self.r, self.random
        r.old_cell[:] = r.home
        for c, place in (start or {}).items():
            r.old_cell[c] = self._cell(place)
        r.journal[:] = np.lexsort((random.random(s.lectures), -r.pinned))
        load(s, r)
        best = self.front.within(cap)
        loss = (best.cost - self.case.cost) / max(1, cap) if best else 0
        hot = r.unit * (max(4, loss / r.unit) / 0.7) ** random.random() * 0.7
        r.cap = cap
        r.excess_price = hot * random.uniform(1, 5) if best and random.random() < 0.5 else FIRM_CAP
        known = r.best_cost.copy()
        steps = min(MOST_STEPS, min(STEPS_PER_CHANGE, 20 * s.lectures) * (cap + 2))
        anneal(s, r, steps, hot, COLDEST * r.unit)
        lowest = np.minimum.accumulate(r.best_cost)
        for changes in np.flatnonzero((r.best_cost < known) & (r.best_cost == lowest)).tolist():
            if self.front.fewest is None or changes <= self.front.caps[-1]:
                cells = r.best_cell[changes]
                moved = np.flatnonzero(cells != r.home).tolist()
                self.front.offer({c: self._placement(int(cells[c])) for c in moved})

    def _cell(self, place: Placement) -> int:
        return self.grid.times[place.time] * self.s.rooms + place.rooms[0]

    def _placement(self, cell: int) -> Placement:
        period, room = divmod(cell, self.s.rooms)
        return Placement(self.times[period], (room,))

    def _close_banned_cells(self) -> None:
        s, rows = self.s, list(self.s.closed)
        for c, bans in self.case.bans.items():
            row = rows[s.closure_row[c]].copy()
            for room, banned in bans:
                hit = [period for time, period in self.grid.times.items() if time.overlaps(banned)]
                row[[period * s.rooms + room for period in hit]] = True
            s.closure_row[c] = len(rows)
            rows.append(row)
        s.closed = rows

    def _repair_state(self) -> RepairState:
        s, r, case = self.s, RepairState(), self.case
        homes = [
            self._cell(here) if here and c not in case.forced else NOWHERE
            for c, here in enumerate(case.home)
        ]
        # A hard rule on rooms shows only in the tables.
        r.home = [
            cell if s.room_cost[c, cell % s.rooms] < FORBIDDEN / 2 else NOWHERE
            for c, cell in enumerate(homes)
        ]
        r.pinned = [not case.can_move(c) for c in range(s.lectures)]
        r.least_room_cost, r.cell = s.room_cost.min(axis=1), np.full(s.lectures, NOWHERE)
        r.order, r.position = np.arange(s.lectures), np.arange(s.lectures)
        r.unplaced = r.changes = s.lectures
        r.unit, r.roams = _smallest_cost(s), case.lasting
        for name in ("journal", "old_cell", "lifted_in"):
            r.allocate(name, s.lectures)
        r.best_cost = np.full(s.lectures + 1, math.inf)
        r.best_cell = np.zeros((s.lectures + 1, s.lectures), np.int32)
        r.require_complete()
        return r


def _empty(s: GridState, seed: int) -> GridState:
    """With the arrays that the repair kernel uses, and no lecture placed."""
    courses, cohorts = len(s.free_rooms), len(s.cohort_table)
    for name, size in (
        ("period", s.lectures),
        ("vacancies", s.periods),
        ("present", s.periods * s.words),
        ("on_day", courses * DAYS),
        ("days_used", courses),
        ("rooms_used", courses),
        ("in_room", courses * s.rooms),
    ):
        s.allocate(name, size)
    s.lecture_of, s.occupant = np.full((s.periods, courses), -1), np.full(s.periods * s.rooms, -1)
    s.cohort_count, s.cohort_mask = np.zeros((s.periods, cohorts)), np.zeros((DAYS, cohorts))
    s.rng, s.exponential = chance.seeded(seed, 0), chance.exponential_table()
    return s


def _smallest_cost(s: GridState) -> float:
    tables = s.time_cost, s.room_cost, s.day_cost, s.days_cost, s.extra_room_cost
    costs = np.abs(np.concatenate([table.ravel() for table in tables]))
    costs = costs[(costs > 0) & (costs < FORBIDDEN / 2)]
    return float(costs.min()) if costs.size else 1
