"""One thread's search on a grid: the periods first, then periods and rooms together.

Clashes are allowed at a price, which adapts so that a steady share of states is free of them.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.model import Problem, Timetable
from solver.native import chance
from solver.search.general.schedule import GeneralEngine, Search
from solver.search.grid.layout import Layout, first_layout, new_state, seat_by_size, to_timetable
from solver.search.grid.shape import Grid
from solver.search.grid.state import FORBIDDEN, GridState
from solver.search.grid.tables import build_tables
from solver.search.grid.times_only import anneal_times
from solver.search.grid.with_rooms import anneal_cells
from solver.search.pacing import Board, Entry, Pace, Relay
from solver.search.team import Decoder, Exchange, Standing, entry_into

COOLINGS = (0.03, 1.0)  # a short one gives a good timetable early; shares of the budget
CHECKPOINTS = (0.6, 0.7, 0.8, 0.9, 0.99)
TIMES_SHARE = 0.85  # of a cooling, where the periods can be settled before the rooms
HOTTEST, COLDEST = 0.36, 0.12  # times the cost of a lone lecture
CLASH_FREE_SHARE, PRICE_ADAPTATION = 0.4, 0.15
MOST_CHUNKS_WITH_CLASHES = 25  # in a row; then the search returns to its best


class _Stage(NamedTuple):
    with_rooms: bool
    hot: float
    cold: float
    least_clash_cost: float = 4  # in temperatures
    first_stability: float = 1  # below 1, rooms still move while the periods are frozen

    @property
    def name(self) -> str:
        return "cells" if self.with_rooms else "periods"


class GridEngine:
    def __init__(self, problem: Problem, grid: Grid, start: Timetable | None):
        self.problem, self.grid, self.start = problem, grid, start
        self.tables = build_tables(problem, grid)

    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        is_partial = self.start is not None and bool(self.start.unplaced)
        layout = (
            None
            if is_partial
            else first_layout(self.tables, self.grid, self.start, 1000 * seed + thread)
        )
        search = _GridSearch(self, chance.seeded(seed, thread), pace, board)
        entry = entry_into(board.team, "periods") or entry_into(board.team, "cells")
        if layout:
            search.publish(new_state(self.tables, layout, search.rng, True))
            layout = layout if entry else search.anneal(layout, COOLINGS[0])
        if layout is None or board.best is None or board.best.unplaced:
            # Forward search either completes the timetable, or finds the best partial timetable.
            general = GeneralEngine(
                self.problem, "auto", self.timetable(layout) if layout else self.start
            )
            forward = Search(general, seed, thread, pace, board)
            forward.construct()
            assert board.best
            found = board.best.timetable()
            layout = None if found.unplaced else first_layout(self.tables, self.grid, found, seed)
            if layout is None:
                return forward.improve()
        if layout:
            search.anneal(layout, COOLINGS[1], entry)

    def layout(self, timetable: Timetable) -> Layout | None:
        return first_layout(self.tables, self.grid, timetable, 0)

    def timetable(self, layout: Layout) -> Timetable:
        return to_timetable(self.grid, layout, len(self.problem.students))


class _GridSearch:
    def __init__(self, engine: GridEngine, rng: np.ndarray, pace: Pace, board: Board):
        self.engine, self.rng, self.pace, self.board = engine, rng, pace, board
        s = engine.tables
        self.least_cost = s.time_cost.min(axis=1).sum() + s.room_cost.min(axis=1).sum()
        unit = _usual_cost(s)
        # A lecture that moves disturbs each of its cohorts, so their number sets the scale.
        cohorts = max(1, np.diff(s.cohort_start)[s.course].mean())
        self.hottest, self.coldest = HOTTEST * unit * cohorts**0.7, COLDEST * unit
        self.clash_cost = 8 * self.hottest

    def publish(self, s: GridState) -> None:
        if s.best_cost < FORBIDDEN and self.board.would_take(0, s.best_cost):
            best = _best_layout(s)
            self.board.offer(Entry(0, s.best_cost, best, partial(self.engine.timetable, best)))
            if s.best_cost <= self.least_cost:
                self.pace.halt.set()

    def anneal(self, layout: Layout, until: float, entry: Standing | None = None) -> Layout:
        """With an `entry`, it takes up the cooling where another search stood."""
        hot, cold, since = self.hottest, self.coldest, entry.along if entry else 0
        layout = (entry and self.engine.layout(entry.timetable())) or layout
        if not self.engine.tables.by_seats:
            return self.cool(layout, until, _Stage(True, 2 * hot, cold / 3), since)
        if not entry or entry.stage == "periods":
            share = TIMES_SHARE * (1 - since) / (1 - TIMES_SHARE * since)
            split = self.pace.spent + share * (until - self.pace.spent)
            layout, since = self.cool(layout, split, _Stage(False, hot, cold), since), 0
        return self.cool(layout, until, _Stage(True, 0.65 * cold, 0.35 * cold, 25, 0.4), since)

    def cool(self, layout: Layout, until: float, stage: _Stage, since: float) -> Layout:
        s, stuck = new_state(self.engine.tables, layout, self.rng, stage.with_rooms), 0
        is_long = until > COOLINGS[0]
        relay = Relay(self.board, stage, CHECKPOINTS if is_long else ())
        rounds = Exchange(self.board.team if is_long else None, stage.name)
        for steps, done in self.pace.chunks(until):
            along = since + (1 - since) * done
            s.temperature = stage.hot * (stage.cold / stage.hot) ** along
            s.stability = min(1, stage.first_stability + (1 - stage.first_stability) * along * 1.1)
            s.clash_cost = max(self.clash_cost, stage.least_clash_cost * s.temperature)
            (anneal_cells if stage.with_rooms else anneal_times)(s, steps)
            shortfall = CLASH_FREE_SHARE - s.clash_free_steps / steps
            self.clash_cost = min(
                s.clash_cost * math.exp(PRICE_ADAPTATION * shortfall), 1e3 * self.hottest
            )
            if stage.with_rooms:
                self.publish(s)
            elif s.best_cost <= self.least_cost:
                break
            better = relay.better(along, (0, s.best_cost), partial(self.result, s, stage))
            if rival := rounds.better(along, (0, s.best_cost), partial(self.freeze, s, stage)):
                better = self.engine.layout(rival)
            stuck = 0 if s.clash_free_steps else stuck + 1
            if stuck > MOST_CHUNKS_WITH_CLASHES and s.best_cost < FORBIDDEN:
                better, stuck = better or self.result(s, stage), 0
            if isinstance(better, Layout):
                s = new_state(self.engine.tables, better, self.rng, stage.with_rooms)
        if stage.with_rooms:
            self.publish(s)
        return self.result(s, stage)

    def freeze(self, s: GridState, stage: _Stage) -> Decoder:
        return partial(self.engine.timetable, self.result(s, stage))

    def result(self, s: GridState, stage: _Stage) -> Layout:
        layout = _best_layout(s)
        return layout if stage.with_rooms else seat_by_size(self.engine.problem, s, layout.period)


def _usual_cost(s: GridState) -> float:
    """The cost of a lone lecture; where there is none, of a usual time or room."""
    for costs in (s.day_cost[:, 1], np.ptp(s.day_cost, axis=1), s.time_cost, s.room_cost):
        costs = np.abs(costs[(costs != 0) & (costs < FORBIDDEN)])
        if len(costs):
            return float(np.median(costs))
    return 1


def _best_layout(s: GridState) -> Layout:
    """The best that is free of clashes; failing that, the present one."""
    if s.best_cost < FORBIDDEN:
        return Layout(s.best_period.copy(), s.best_room.copy())
    return Layout(s.period.copy(), s.room.copy())
