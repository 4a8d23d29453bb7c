"""Proving how low the cost can go, beside the search. OR-Tools is loaded only if it is needed."""

import math
import time
from collections.abc import Callable

from solver.model import Problem
from solver.search.control import Stop
from solver.search.grid.shape import find_grid
from solver.search.pacing import Board

SHARE = 0.04  # of the time limit
LEAST_SECONDS, MOST_SECONDS = 0.5, 60
# The options that a model may have for each second that it gets.
WHOLE_OPTIONS, GRID_OPTIONS = 2_000, 10_000


def plain_bound(problem: Problem) -> float:
    """Every class at its best time and in its best rooms. No other cost is below 0."""
    weights, total = problem.weights, 0.0
    for item in problem.classes:
        if not item.committed:
            total += weights.time * min((penalty for _, penalty in item.times), default=0)
            rooms = sorted(penalty for _, penalty in item.rooms)[: item.room_count]
            total += weights.room * sum(rooms)
    return total


def raise_bound(problem: Problem, stop: Stop, board: Board, stopped: Callable[[], bool]) -> None:
    """It runs only under a time limit, and only on models that are small enough for its share."""
    seconds = min(SHARE * (stop.seconds or 0), MOST_SECONDS)
    if seconds < LEAST_SECONDS:
        return
    free = [item for item in problem.classes if not item.committed]
    cells = sum(len(item.times) * max(1, len(item.rooms)) for item in free)
    small = cells <= WHOLE_OPTIONS * seconds
    few_times = sum(len(item.times) for item in free) <= GRID_OPTIONS * seconds
    grid = find_grid(problem) if few_times else None
    if stopped() or not (small or grid):
        return
    from solver.exact.bounds import grid_bounds, whole_bound

    deadline = time.monotonic() + seconds
    if grid:
        for bound in grid_bounds(problem, grid, seconds / 2 if small else seconds, stopped):
            board.bound = max(board.bound, bound)
    if small and not stopped():
        whole = whole_bound(problem, deadline - time.monotonic(), stopped)
        board.bound = max(board.bound, -math.inf if whole is None else whole)
