"""Running the search's threads."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass

from solver.native.chance import seeded
from solver.phased.planning.frame import NONE, Frame, Layout
from solver.phased.planning.schedule import Best, Search, best_of
from solver.phased.planning.state import PlanState
from solver.phased.planning.tables import build_tables, new_state
from solver.scoring.scorer import tidy
from solver.search.control import Progress
from solver.search.pacing import Pace
from solver.search.run import REPORT_SECONDS

PUBLISH_SECONDS = 0.2


@dataclass(frozen=True, kw_only=True)
class Effort:
    """What a call may spend. `deadline` and `begun` are on the monotonic clock."""

    begun: float
    deadline: float | None
    iterations: int | None
    stopped: Callable[[], bool]
    seed: int = 0
    threads: int = 1
    on_progress: Callable[[Progress], None] | None = None

    def seconds(self, share: float, otherwise: float) -> float:
        """A share of the time that is left, if there is a deadline."""
        if self.deadline is None:
            return otherwise
        return max(0, share * (self.deadline - time.monotonic()))

    def until(self, share: float) -> float | None:
        return None if self.deadline is None else time.monotonic() + self.seconds(share, 0)


def search(
    frame: Frame, effort: Effort, start: Layout | None, *, mend: bool = False
) -> tuple[Best, int]:
    """The best of the threads, and their steps in all."""
    tables, halt = build_tables(frame), threading.Event()
    states = [new_state(tables, seeded(effort.seed, k), start) for k in range(effort.threads)]
    paces = [Pace(effort.deadline, effort.iterations, halt) for _ in states]
    bests = [best_of(s) for s in states]

    def work(k: int) -> None:
        due = 0.0

        def publish(s: PlanState) -> None:
            nonlocal due
            if effort.on_progress and time.monotonic() > due:
                bests[k], due = best_of(s), time.monotonic() + PUBLISH_SECONDS

        thread = Search(states[k], paces[k], publish)
        if mend:
            thread.mend()
            halt.set()
        else:
            thread.run()
        bests[k] = best_of(states[k])

    with ThreadPoolExecutor(effort.threads, "plan") as pool:
        try:
            running = {pool.submit(work, k) for k in range(effort.threads)}
            while running:
                finished, running = wait(running, REPORT_SECONDS, FIRST_EXCEPTION)
                for job in finished:
                    job.result()
                _report(frame, effort, min(bests), sum(pace.iterations for pace in paces))
                if effort.stopped():
                    halt.set()
        finally:
            halt.set()
    return min(bests), sum(pace.iterations for pace in paces)


def _report(frame: Frame, effort: Effort, best: Best, iterations: int) -> None:
    if effort.on_progress:
        missed = without_clashes(frame, best.layout).way.count(NONE)
        seconds, total = time.monotonic() - effort.begun, tidy(best.cost)
        effort.on_progress(
            Progress(seconds, iterations, missed, total, lambda: frame.timetable(best.layout))
        )


def without_clashes(frame: Frame, layout: Layout) -> Layout:
    """Of two courses that clash, a group keeps the one with more at stake."""
    ways, busy = list(layout.way), [set[int]() for _ in frame.task.groups]
    for d in sorted(range(len(ways)), key=lambda d: -frame.demands[d].need.stake):
        g = frame.demands[d].group
        taken = set(busy[g])
        for c in frame.ways[ways[d]] if ways[d] != NONE else ():
            if layout.time[c] in taken:
                ways[d] = NONE
                break
            taken.update(frame.overlapping[layout.time[c]])
        else:
            busy[g] = taken
    return Layout(layout.time, ways)
