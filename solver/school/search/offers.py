"""Handing a thread's best timetables to the board, as the scorer judges them."""

from collections.abc import Callable

import numpy as np

from solver.model import Problem, Timetable
from solver.scoring import score
from solver.search.pacing import Board, Entry, Pace

MOVES_BETWEEN_OFFERS = 4000  # for each lesson, as an offer is scored in Python


class Offers:
    def __init__(
        self, problem: Problem, decode: Callable[[np.ndarray], Timetable], pace: Pace, board: Board
    ):
        self.problem, self.decode, self.pace, self.board = problem, decode, pace, board
        self.offered, self.offered_at = np.empty(0), 0

    def now(self, starts: np.ndarray) -> None:
        if not np.array_equal(starts, self.offered):
            self.offered, self.offered_at = starts.copy(), self.pace.iterations
            timetable = self.decode(starts)
            total = score(self.problem, timetable).total
            self.board.offer(Entry(len(timetable.unplaced), total, None, lambda: timetable))

    def at_times(self, starts: np.ndarray) -> None:
        if self.pace.iterations - self.offered_at >= MOVES_BETWEEN_OFFERS * len(starts):
            self.now(starts)
