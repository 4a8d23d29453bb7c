"""Phase 1: the main lectures move onto the grid, by as little as possible in all."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from ortools.sat.python.cp_model import LinearExpr

from solver.exact import Model, requirements_of
from solver.model import Cohort, Problem, Time, Timetable
from solver.model.time import SLOT_MINUTES
from solver.phased.grid import TimeGrid
from solver.phased.model import FormerTime, Programme
from solver.phased.obstacles import counted_obstacle, proven_obstacle
from solver.phased.results import Alignment, Shift

OTHER_DAY_FACTOR = 3


def shift_cost(grid: TimeGrid, before: FormerTime | None, after: Time) -> int:
    if before is None:
        return 0
    if after.days == 1 << before.day:
        return abs(after.start * SLOT_MINUTES - before.minute)
    # The former start counts too, or one far outside the periods would rather change its day.
    starts = before.minute, *(start * SLOT_MINUTES for start in grid.starts)
    return OTHER_DAY_FACTOR * max(max(starts) - min(starts), grid.length * SLOT_MINUTES)


def align(
    programme: Programme, seconds: float = 30, stopped: Callable[[], bool] = lambda: False
) -> Alignment:
    """No two of one term of study overlap, and the problem's own hard rules hold among them."""
    deadline, listings, grid = monotonic() + seconds, programme.listings, programme.grid
    mains = {s: c for c in sorted(listings) if listings[c].main for s in programme.sections(c)}
    problem = _with_terms_apart(programme, mains)
    nothing = Timetable((None,) * len(problem.classes))
    if obstacle := counted_obstacle(programme, mains):
        return Alignment(timetable=nothing, proven=True, obstacle=obstacle)
    around = Timetable(tuple(item.pinned for item in problem.classes))
    model = Model(problem, mains, around)
    model.require(r for r in requirements_of(problem) if not mains.keys().isdisjoint(r.classes))
    model.cp.minimize(
        LinearExpr.sum(
            [
                shift_cost(grid, listings[course].former, time) * chosen
                for section, course in mains.items()
                for time, chosen in model.times[section].items()
            ]
        )
    )
    found, proven = model.solve(deadline - monotonic(), stopped)
    if found is None:
        obstacle = "The time ran out before the main lectures were aligned. Allow more."
        if proven:
            obstacle = proven_obstacle(problem, mains, deadline, stopped)
        return Alignment(timetable=nothing, proven=proven, obstacle=obstacle)
    placements = tuple(p if c in mains else None for c, p in enumerate(found.placements))
    shifts = (
        Shift(course, former, placed.time, shift_cost(grid, former, placed.time))
        for section, course in mains.items()
        for former, placed in [(listings[course].former, placements[section])]
        if placed
    )
    return Alignment(timetable=Timetable(placements), shifts=tuple(shifts), proven=proven)


def _with_terms_apart(programme: Programme, mains: dict[int, int]) -> Problem:
    """Any two subjects can be combined, so all main lectures of a term are one cohort."""
    terms = defaultdict(list)
    for section, course in mains.items():
        terms[programme.listings[course].term].append(section)
    cohorts = (Cohort(f"term-{t}", f"Term {t}", classes=tuple(terms[t])) for t in sorted(terms))
    problem = programme.problem
    return replace(problem, cohorts=(*problem.cohorts, *cohorts), students=())
