"""Generates many classifications in parallel, with progress and a way to cancel."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from solver.enrollment.model import Classification, Taken
from solver.enrollment.shares import distance_from, targets
from solver.errors import InputError
from solver.threads import usual_threads

ALGORITHMS = ("auto", "keep-groups", "great-deluge")
REPORT_SECONDS = 0.2


class Cancelled(Exception):
    """Generation was stopped on request, and has no result."""


class Generated(NamedTuple):
    """Each generated student's courses, and the distance F with the real students counted in."""

    students: tuple[Taken, ...]
    distance: int


def generate(
    classifications: Sequence[Classification],
    *,
    seed: int = 0,
    algorithm: str = "auto",
    threads: int | None = None,
    on_progress: Callable[[int, int], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[Generated]:
    """A result depends only on its own classification, the seed and the algorithm.

    "auto" seeks the lowest distance, even if a student must then take two courses of a "one of"
    group. "keep-groups" puts the groups first. "great-deluge" is the paper's algorithm.
    `on_progress(done, total)` and `cancelled()` are called in the caller's thread.
    """
    if algorithm not in ALGORITHMS:
        raise InputError(
            f"There is no algorithm {algorithm!r}", f"Use one of {', '.join(ALGORITHMS)}."
        )
    if not classifications:
        return []
    import numpy as np

    from solver.enrollment.search import search
    from solver.native.jit import compile_entries

    compile_entries("enrollment")
    halt = np.zeros(1, np.int64)

    def one(year: Classification) -> Generated:
        wanted = targets(year)
        students = search(year, wanted, seed, algorithm, halt)
        return Generated(students, distance_from(wanted, [*year.real, *students]))

    largest_first = sorted(enumerate(classifications), key=lambda item: -item[1].students)
    pool = ThreadPoolExecutor(threads or usual_threads())
    try:
        futures = {at: pool.submit(one, year) for at, year in largest_first}
        waiting = set(futures.values())
        while waiting:
            if cancelled and cancelled():
                raise Cancelled
            waiting = wait(waiting, REPORT_SECONDS).not_done
            if on_progress:
                on_progress(len(futures) - len(waiting), len(futures))
        return [futures[at].result() for at in range(len(futures))]
    finally:
        halt[0] = 1
        pool.shutdown(cancel_futures=True)
