"""What the threads of a search have in common: the limits, and the best timetable so far."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from solver.model import Timetable
from solver.search.team import Team

CHUNK_SECONDS = 0.01
CHUNKS_PER_RUN = 2000
RELAY_DELAY = 0.002


class Pace:
    """One thread's budget. With an iteration limit, chunks do not depend on the clock."""

    def __init__(self, deadline: float | None, limit: int | None, halt: threading.Event):
        self.begun, self.deadline, self.limit, self.halt = time.monotonic(), deadline, limit, halt
        self.iterations = 0

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        spent = self.iterations / self.limit if self.limit else 0.0
        if self.deadline is not None:
            now = time.monotonic()
            if now >= self.deadline:
                return 1.0
            spent = max(spent, (now - self.begun) / (self.deadline - self.begun))
        return min(1.0, spent)

    def chunks(self, until: float = 1.0, weight: int = 1) -> Iterator[tuple[int, float]]:
        """Yield the steps to make next, and how far along this phase is, from 0 to 1.

        A step of the phase counts as `weight` iterations.
        """
        first, steps = self.spent, 64
        while (spent := self.spent) < until and not self.halt.is_set():
            if self.limit:
                steps = min(self.limit // CHUNKS_PER_RUN, 20_000, self.limit - self.iterations)
                steps = max(1, steps // weight)
            begun = time.monotonic()
            self.iterations += steps * weight
            yield steps, (spent - first) / (until - first)
            took = time.monotonic() - begun
            steps = max(16, int(steps * min(2, CHUNK_SECONDS / max(took, 1e-6))))


@dataclass(frozen=True)
class Entry:
    """A thread's best. `snapshot` is in the engine's own terms."""

    unplaced: int
    cost: float
    snapshot: object
    timetable: Callable[[], Timetable]
    evictions: Callable[[int, int], int] = lambda _a, _b: 0
    surcharge: float = 0  # in `cost`, for hard rules that pinned classes break

    @property
    def rank(self) -> tuple[int, float]:
        return self.unplaced, self.cost


class Board:
    def __init__(self, team: Team | None = None) -> None:
        self.team = team
        self.best: Entry | None = None
        self.bound = -math.inf  # no complete timetable that keeps the hard rules costs less
        self.completed_at: float | None = None
        self._checkpoints: dict[object, tuple[tuple[int, float], object]] = {}
        self._lock = threading.Lock()

    def would_take(self, unplaced: int, cost: float) -> bool:
        return self.best is None or (unplaced, cost + 1e-7) < self.best.rank

    def offer(self, entry: Entry) -> None:
        with self._lock:
            if self.would_take(*entry.rank):
                self.best = entry
                if not entry.unplaced and self.completed_at is None:
                    self.completed_at = time.monotonic()

    def compare(
        self, checkpoint: object, rank: tuple[int, float], snapshot: object
    ) -> object | None:
        """Note a thread's state at a checkpoint. Return another's if that was better."""
        with self._lock:
            rival = self._checkpoints.get(checkpoint)
            if rival and rival[0] < rank:
                return rival[1]
            self._checkpoints[checkpoint] = rank, snapshot
            return None


class Relay:
    """Late in a cooling, threads compare states at one temperature, and all go on from the best."""

    def __init__(self, board: Board, name: object, checkpoints: Iterable[float]):
        self.board, self.name, self.waiting = board, name, sorted(checkpoints, reverse=True)
        self.posted: tuple[tuple[int, float], object] | None = None

    def better(
        self, along: float, rank: tuple[int, float], snapshot: Callable[[], object]
    ) -> object | None:
        """Post at a checkpoint, and look a moment later, when the others have posted too."""
        if not self.waiting or along < self.waiting[-1]:
            return None
        if self.posted is None:
            self.posted = rank, snapshot()
            self.board.compare((self.name, self.waiting[-1]), *self.posted)
        if along < self.waiting[-1] + RELAY_DELAY:
            return None
        posted, self.posted = self.posted, None
        return self.board.compare((self.name, self.waiting.pop()), *posted)
