"""Phase 2's entry point: search, then prove what can be proven, then finish."""

import time
from collections.abc import Callable
from dataclasses import replace

from solver.compiling import PLANNING_ENGINE
from solver.errors import InputError
from solver.model.problem import TOLERANCE
from solver.native.cache import is_compiled
from solver.native.jit import compile_entries
from solver.phased.planning.bounds import least_cost
from solver.phased.planning.cost import cost_of, missed_courses
from solver.phased.planning.finishing import (
    broken_rules,
    finish,
    has_more_to_decide,
    still_attended,
)
from solver.phased.planning.frame import Frame, Layout
from solver.phased.planning.proofs import contradictions, fixed_faults, model_size, seat_shortages
from solver.phased.planning.results import Plan
from solver.phased.planning.searching import Effort, search, without_clashes
from solver.phased.planning.task import Task
from solver.scoring.scorer import tidy
from solver.search.control import Progress, Stop
from solver.search.run import MOST_THREADS

METHODS = ("auto", "search", "exact")
SMALL = 3000  # the size of model up to which CP-SAT is asked for the optimum
MOST_EXACT_SIZE = 2_000_000
STEPS_A_CHOICE = 200  # times the square of the classes and demands: no longer search pays
EXACT_SECONDS = 5  # for proofs, and for "auto" on a small case


def begin(stop: Stop, seed: int, threads: int) -> Effort:
    """Start the clock, after any first compilation."""
    if not 1 <= threads <= MOST_THREADS:
        raise InputError(f"A search cannot use {threads} threads", f"Use 1 to {MOST_THREADS}.")
    if not is_compiled(PLANNING_ENGINE):
        compile_entries(PLANNING_ENGINE)
    begun = time.monotonic()
    compile_entries(PLANNING_ENGINE)
    return Effort(
        begun=begun,
        deadline=None if stop.seconds is None else begun + stop.seconds,
        iterations=stop.iterations,
        stopped=stop.requested or (lambda: False),
        seed=seed,
        threads=threads,
    )


def plan(
    task: Task,
    stop: Stop,
    *,
    seed: int = 0,
    threads: int = 1,
    method: str = "auto",
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Timetable and section together: the fewest missed seats first, then the least cost.

    In `on_progress`, `unplaced` counts the courses that groups miss. Small tasks end early.
    """
    if method not in METHODS:
        raise InputError(f"There is no method {method}", f"Use {', '.join(METHODS)}.")
    task.validate()
    effort = replace(begin(stop, seed, threads), on_progress=on_progress)
    frame = Frame(task)
    size = model_size(frame, range(len(frame.demands)))
    if method == "exact" and size > MOST_EXACT_SIZE:
        raise InputError("The term is too large for the exact model", "Use the search.")
    exact = method == "exact" or (method == "auto" and size <= SMALL)
    share = 0.2 if method == "exact" else 0.6 if has_more_to_decide(task.problem) else 0.9
    layout = frame.layout(start.timetable, start.sections) if start else None
    best, iterations = search(frame, narrowed(frame, effort, share), layout)
    layout, bound, reasons = best.layout, None, [*fixed_faults(frame), *seat_shortages(frame)]
    if exact and not reasons and not effort.stopped():
        seconds = effort.seconds(0.5 if has_more_to_decide(task.problem) else 0.9, EXACT_SECONDS)
        seconds = seconds if method == "exact" else min(seconds, EXACT_SECONDS)
        cost = None if best.excess or best.lost else best.cost
        layout, bound, reasons = _solve_exactly(frame, layout, cost, seconds, effort)
    found = conclude(frame, layout, effort)
    if found.missed and not reasons and method != "search":
        seconds = effort.seconds(0.7, EXACT_SECONDS)
        reasons = list(contradictions(frame, found.missed, seconds, effort.stopped))
    if frame.lists_every_way and found.conflict_free:
        found = replace(found, lower_bound=tidy(max(bound or 0, least_cost(frame))))
    elif frame.lists_every_way and reasons:
        found = replace(found, verdict="impossible", reasons=tuple(reasons))
    return replace(found, seconds=time.monotonic() - effort.begun, iterations=iterations)


def narrowed(frame: Frame, effort: Effort, share: float) -> Effort:
    """A share of the time, and no more steps than a task of this size can use."""
    choices = len(frame.demands) + len(frame.penalties)
    enough = STEPS_A_CHOICE * (choices + 50) ** 2
    return replace(effort, deadline=effort.until(share), iterations=effort.iterations or enough)


def _solve_exactly(
    frame: Frame, layout: Layout, cost: float | None, seconds: float, effort: Effort
) -> tuple[Layout, float | None, list[str]]:
    from solver.phased.planning.exact import ExactModel

    deadline = time.monotonic() + seconds
    model = ExactModel(frame, range(len(frame.demands)), range(len(frame.penalties)))
    model.minimise_cost()
    model.hint(layout)
    answer = model.solve(deadline - time.monotonic(), effort.stopped)
    if answer.layout is None:
        reason = "No choice of times and sections keeps the hard rules and seats every group"
        return layout, None, [reason] if answer.proven else []
    total = cost_of(frame.task, frame.timetable(answer.layout), frame.sections(answer.layout)).total
    if cost is None or total < cost - TOLERANCE:
        layout = answer.layout
    return layout, total if answer.proven else answer.bound, []


def conclude(frame: Frame, layout: Layout, effort: Effort) -> Plan:
    """Make a layout a timetable, and judge it by the plain definitions alone."""
    task, layout = frame.task, without_clashes(frame, layout)
    timetable, sections = frame.timetable(layout), frame.sections(layout)
    if has_more_to_decide(task.problem) or (broken := broken_rules(task, timetable)):
        timetable = finish(task, timetable, sections, effort)
        broken = broken_rules(task, timetable)
    sections = still_attended(task, timetable, sections)
    missed, cost = tuple(missed_courses(task, sections)), cost_of(task, timetable, sections)
    return Plan(
        timetable=timetable,
        sections=sections,
        missed=missed,
        isolated=cost.isolated,
        mix=cost.mix,
        total=cost.total,
        verdict="not found" if missed or broken else "conflict-free",
        broken=broken,
    )
