"""The entry point."""

import math
from collections.abc import Callable, Collection, Iterable
from time import monotonic

from solver.compiling import compile_engines
from solver.model import Problem, Timetable
from solver.model.validation import validate
from solver.native.cache import is_compiled
from solver.repair.budget import Budget
from solver.repair.disruptions import Disruption
from solver.repair.results import Repair
from solver.repair.validation import check_disruptions, check_request
from solver.search.control import Stop
from solver.search.grid.shape import find_grid

ENGINE = "repair.grid"


def must_compile(problem: Problem) -> bool:
    """Whether a repair of this problem would first compile the search on grids."""
    return not is_compiled(ENGINE) and find_grid(problem) is not None


def repair(
    problem: Problem,
    timetable: Timetable,
    disruptions: Iterable[Disruption],
    stop: Stop,
    *,
    since: int = 0,
    extra_changes: int = 5,
    leave: Collection[int] = (),
    seed: int = 0,
    on_progress: Callable[[Repair], None] | None = None,
) -> Repair:
    """Find the repair with the fewest changes, then the cheapest for up to `extra_changes` more.

    Whatever else no longer holds in the timetable is repaired too, and unplaced classes are placed
    unless they are in `leave`. Meetings before the date `since` stay. `on_progress` gets the first
    repair at once. `stop.iterations` counts rounds of search.
    """
    if must_compile(problem):
        compile_engines([ENGINE])
    begun, disruptions = monotonic(), list(disruptions)
    validate(problem, timetable)
    check_request(problem, timetable, since, extra_changes, leave)
    check_disruptions(problem, disruptions)
    budget = Budget(
        begun + (stop.seconds or math.inf),
        stop.iterations or math.inf,
        stop.requested or (lambda: False),
    )
    from solver.repair.repairer import Repairer  # it loads OR-Tools, which takes a second

    run = Repairer(problem, timetable, disruptions, since, leave, seed, begun, on_progress)
    return run.finish(budget, extra_changes)
