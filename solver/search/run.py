"""The entry point: choose an engine, run its threads, and report."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import lru_cache
from typing import Protocol

from solver.compiling import are_compiled, compile_engines
from solver.errors import InputError
from solver.model import Problem, Timetable
from solver.model.problem import TOLERANCE
from solver.model.validation import validate
from solver.native.cache import is_compiled
from solver.school.run import compile_school_kernel
from solver.school.shape import is_school
from solver.scoring import score
from solver.scoring.blockers import find_blockers
from solver.scoring.scorer import tidy
from solver.search.bounding import plain_bound, raise_bound
from solver.search.control import ALGORITHMS, Progress, Result, Stop
from solver.search.pacing import Board, Pace
from solver.search.team import Team

REPORT_SECONDS = 0.2
MOST_THREADS = 256
LEAST_SEARCH_SECONDS = 0.25  # even if loading has used up the limit


class Engine(Protocol):
    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        """Offer a timetable to the board at once, and better ones until the pace says stop."""


def solve(
    problem: Problem,
    stop: Stop,
    *,
    seed: int = 0,
    threads: int = 1,
    algorithm: str = "auto",
    start: Timetable | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    _team: Team | None = None,
) -> Result:
    """Find the best timetable that breaks no hard rule, leaving classes unplaced if it must.

    `start` is a timetable to improve on. `on_progress` and `stop.requested` are called on this
    thread. One thread, a seed and an iteration limit give the same result every time.
    The search ends early once its timetable is proven optimal.
    `_team` is not public: it links a worker's search to those of the others.
    """
    if algorithm not in ALGORITHMS:
        raise InputError(f"There is no algorithm {algorithm}", f"Use {', '.join(ALGORITHMS)}.")
    if not 1 <= threads <= MOST_THREADS:
        raise InputError(f"A search cannot use {threads} threads", f"Use 1 to {MOST_THREADS}.")
    if not are_compiled():
        compile_engines()
    begun = time.monotonic()
    compile_engines()
    validate(problem, start)
    as_school = algorithm == "auto" and start is None and is_school(problem)
    if (as_school or algorithm == "via-school") and not is_compiled("school"):
        compile_school_kernel()
        begun = time.monotonic()
    prepared = time.monotonic()
    engine = _choose_engine(problem, algorithm, start, stop, as_school)
    searching = time.monotonic()
    deadline, explaining = _timing(stop, begun, searching, searching - prepared)
    board, halt = Board(_team), threading.Event()
    board.bound = plain_bound(problem)
    paces = [Pace(deadline, stop.iterations, halt) for _ in range(threads)]
    numbered = list(enumerate(paces, _team.member * threads if _team else 0))

    def report() -> None:
        if on_progress and (best := board.best):
            iterations, seconds = sum(p.iterations for p in paces), time.monotonic() - begun
            on_progress(
                Progress(
                    seconds,
                    iterations,
                    best.unplaced,
                    tidy(best.cost - best.surcharge),
                    best.timetable,
                )
            )

    @lru_cache(1)
    def keeps_the_rules(_rank: tuple[int, float]) -> bool:
        return board.best is not None and not score(problem, board.best.timetable()).hard

    def is_optimal() -> bool:
        best = board.best
        if best is None or best.unplaced or best.cost > board.bound + TOLERANCE:
            return False
        return keeps_the_rules(best.rank)

    with ThreadPoolExecutor(threads + 1, "search") as pool:
        try:
            jobs = [pool.submit(engine.search, seed, k, p, board) for k, p in numbered]
            proof = pool.submit(raise_bound, problem, stop, board, halt.is_set)
            running = set(jobs)
            while running:
                finished, running = wait(running, REPORT_SECONDS, FIRST_EXCEPTION)
                for job in finished:
                    job.result()
                report()
                if (stop.requested and stop.requested()) or is_optimal():
                    halt.set()
        finally:
            halt.set()
    proof.result()
    assert board.best
    timetable = board.best.timetable()
    scored = score(problem, timetable)
    return Result(
        timetable=timetable,
        score=scored,
        blockers=find_blockers(problem, timetable, board.best.evictions, explaining),
        seconds=time.monotonic() - begun,
        iterations=sum(pace.iterations for pace in paces),
        setup_seconds=searching - begun,
        complete_seconds=board.completed_at and board.completed_at - begun,
        lower_bound=None if scored.hard else _shown(board.bound, scored.total),
        conversion=getattr(engine, "conversion", None),
    )


def _shown(bound: float, total: float) -> float:
    return total if abs(total - bound) <= TOLERANCE else tidy(bound)


def _timing(stop: Stop, begun: float, now: float, building: float) -> tuple[float | None, float]:
    """When the search must end, and the seconds for explaining unplaced classes after it."""
    if stop.seconds is None:
        return None, math.inf
    # Scoring the result takes about as long as building the tables did, at most.
    deadline = begun + max(stop.seconds - building - 0.05, 0.8 * stop.seconds)
    return max(deadline, now + min(stop.seconds / 2, LEAST_SEARCH_SECONDS)), min(
        0.3, stop.seconds / 5
    )


def _choose_engine(
    problem: Problem, algorithm: str, start: Timetable | None, stop: Stop, as_school: bool
) -> Engine:
    from solver.search.general.schedule import GeneralEngine
    from solver.search.grid.schedule import GridEngine
    from solver.search.grid.shape import find_grid

    if algorithm == "fix-and-optimize":
        from solver.search.fixing.engine import FixingEngine

        return FixingEngine(problem, start)
    if algorithm == "via-school":
        from solver.school.engine import SchoolEngine

        return SchoolEngine(problem, stop, start)
    if as_school:
        from solver.school.search.engine import LessonEngine

        return LessonEngine(problem)
    if algorithm == "auto" and (grid := find_grid(problem)):
        return GridEngine(problem, grid, start)
    return GeneralEngine(problem, algorithm, start)
