"""Room assignment: one room for each course, as a generalised assignment problem.

It is solved by greedy chains of moves. Rooms that are too small are allowed only when it must.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

CHAINS_PER_COURSE = 12
LONGEST_CHAIN = 12
OVERLOAD_COST, EASING_COST = 1e9, 1e3  # for a period; evenness counts about 1


class Assignment(NamedTuple):
    """`proven`, for each course: counting shows that it, or a rival for its rooms, must yield."""

    rooms: list[int]
    proven: list[bool]


def assign_rooms(
    demand: np.ndarray,
    costs: np.ndarray,
    open_periods: np.ndarray,
    stopped: Callable[[], bool] = lambda: False,
) -> Assignment:
    """`demand[course, period]` spreads a course's periods over those in which it can meet.

    `costs[course, room]` is infinite where the room is ruled out. A room can host a course if
    no other costs less. If nothing helps, some room stays overloaded.
    """
    periods = np.rint(demand.sum(axis=1))
    extra = costs - costs.min(axis=1, keepdims=True)
    hosts, proven = extra == 0, np.zeros(len(periods), bool)
    while (crowd := _crowd(hosts, periods, open_periods)) is not None:
        proven |= crowd
        full = hosts[crowd].any(axis=0)
        if not _ease(hosts, extra, np.outer(crowd, ~full)):
            break
    random = np.random.default_rng(0)
    while True:
        chains = _Chains(
            demand, np.where(hosts, extra, np.inf) * periods[:, None], periods, open_periods
        )
        for _ in range(CHAINS_PER_COURSE * len(periods)):
            if not stopped():
                chains.improve(int(random.integers(len(periods))))
        overloaded = (chains.load > open_periods)[chains.room]
        is_hopeless = crowd is not None or stopped()
        if is_hopeless or not _ease(hosts, extra, np.outer(overloaded, chains.load < open_periods)):
            return Assignment(chains.room.tolist(), proven.tolist())


def _crowd(hosts: np.ndarray, periods: np.ndarray, open_periods: np.ndarray) -> np.ndarray | None:
    """Courses that need more periods than all the rooms that can host them have."""
    for rooms in sorted(np.unique(hosts, axis=0), key=np.sum):
        confined = np.sum(hosts[:, ~rooms], axis=1) == 0
        if periods[confined].sum() > open_periods[rooms].sum():
            return np.asarray(confined)
    return None


def _ease(hosts: np.ndarray, extra: np.ndarray, helpful: np.ndarray) -> bool:
    """Allow the pair of course and room that lacks the fewest seats."""
    lacking = np.where(helpful & ~hosts, extra, np.inf)
    course = lacking.min(axis=1).argmin()
    if np.isinf(least := lacking[course].min()):
        return False
    hosts[course] |= extra[course] <= least
    return True


class _Chains:
    """Among feasible assignments it prefers those that load each room's periods evenly."""

    def __init__(
        self, demand: np.ndarray, costs: np.ndarray, periods: np.ndarray, open_periods: np.ndarray
    ):
        self.costs, self.periods, self.open = EASING_COST * costs, periods, open_periods
        self.rivalry = demand @ demand.T
        np.fill_diagonal(self.rivalry, 0)
        self.room, self.load = np.zeros(len(periods), int), np.zeros(len(open_periods))
        self.crowding = np.zeros(costs.shape)
        for course in np.lexsort((-periods, np.isfinite(costs).sum(axis=1))):
            self._enter(course, int(self._prices(course).argmin()), 1)

    def improve(self, course: int) -> None:
        """Move a course, then one from the room that it entered, and so on. Keep the best part."""
        moves: list[tuple[int, int]] = []
        change, best, kept, last_worse = 0.0, -1e-6, 0, np.inf
        while len(moves) < LONGEST_CHAIN:
            old = int(self.room[course])
            self._enter(course, old, -1)
            prices = self._prices(course)
            staying, prices[old] = prices[old], np.inf
            new = int(prices.argmin()) if np.isfinite(prices).any() else old
            self._enter(course, new, 1)
            if new == old:
                break
            moves.append((course, old))
            change += prices[new] - staying
            if change < best:
                best, kept = change, len(moves)
            elif change > last_worse:
                break
            else:
                last_worse = change
            others = set(np.flatnonzero(self.room == new).tolist()) - {c for c, _ in moves}
            movable = [c for c in sorted(others) if np.isfinite(self.costs[c]).sum() > 1]
            if not movable:
                break
            course = max(movable, key=self._gain_of_leaving)
        for course, old in reversed(moves[kept:]):
            self._enter(course, int(self.room[course]), -1)
            self._enter(course, old, 1)

    def _prices(self, course: int) -> np.ndarray:
        overload = np.clip(self.load + self.periods[course] - self.open, 0, self.periods[course])
        return OVERLOAD_COST * overload + self.costs[course] + self.crowding[course]

    def _gain_of_leaving(self, course: int) -> float:
        room = self.room[course]
        relief = min(max(0, self.load[room] - self.open[room]), self.periods[course])
        return float(
            OVERLOAD_COST * relief + self.costs[course, room] + self.crowding[course, room]
        )

    def _enter(self, course: int, room: int, sign: int) -> None:
        self.room[course] = room
        self.load[room] += sign * self.periods[course]
        self.crowding[:, room] += sign * self.rivalry[course]
