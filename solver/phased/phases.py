"""All three phases in one go, for when the real students are already known."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

from solver.model import Timetable
from solver.phased.advice import Advice, Adviser
from solver.phased.alignment import align
from solver.phased.allocation import allocate
from solver.phased.changes import with_sections
from solver.phased.demand import estimate
from solver.phased.folder import Dataset
from solver.phased.model import Programme
from solver.phased.planning import Plan, Remedy, Task, find_remedies, plan, task_of
from solver.phased.results import Alignment, Allocation, Demand, Shortage
from solver.search.control import Stop

PLANNING_SHARE = 0.6  # of phase 2's time; the rest finds remedies, or improves the plan
FINISHING = 8  # phase 3 and its files take less than this many times the estimate of demand
LEAST_SECONDS = 0.2


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """`programme` has any sections that were added for the `shortages`."""

    programme: Programme
    alignment: Alignment
    shortages: tuple[Shortage, ...]
    demand: Demand
    plan: Plan
    remedies: tuple[Advice, ...]
    allocation: Allocation


def run_phases(
    dataset: Dataset,
    seconds: float,
    *,
    seed: int = 0,
    threads: int = 1,
    method: str = "auto",
    add_sections: bool = False,
    stopped: Callable[[], bool] = lambda: False,
    on_step: Callable[[str], None] = lambda _: None,
) -> Outcome | Alignment:
    """If phase 1 fails, its answer is all there is."""
    begun = monotonic()

    def share(part: float) -> Stop:
        left = part * (deadline - monotonic())
        return Stop(seconds=max(left, LEAST_SECONDS), requested=stopped)

    def search(task: Task, part: float, start: Plan | None = None) -> Plan:
        return plan(task, share(part), seed=seed, threads=threads, method=method, start=start)

    def mend(task: Task, best: Plan, part: float) -> tuple[Remedy, ...]:
        return find_remedies(task, best, share(part), seed=seed, threads=threads)

    def has_time() -> bool:
        return monotonic() < deadline and not stopped()

    programme = dataset.programme
    demand = estimate(programme, dataset.forecast, dataset.history)
    shortages, deadline = demand.shortages, begun + seconds - FINISHING * (monotonic() - begun)
    if add_sections and shortages:
        programme = with_sections(programme, {s.course: s.extra_sections for s in shortages})
        demand = estimate(programme, dataset.forecast, dataset.history)
    on_step("Phase 1: aligning the main lectures")
    alignment = align(programme, max(seconds / 2, 2), stopped)
    if alignment.obstacle:
        return alignment
    on_step(f"Phase 2: timetabling and sectioning {len(demand.quanta):,} quanta")
    task, remedies = task_of(programme, alignment.timetable, demand), tuple[Advice, ...]()
    best = search(task, PLANNING_SHARE)
    if not best.conflict_free and not stopped():
        on_step("Phase 2: looking for remedies")
        adviser = Adviser(dataset, alignment.timetable, search, mend, has_time)
        answer = adviser.advise(programme, demand, best)
        best, remedies = (answer, ()) if isinstance(answer, Plan) else (best, answer)
    elif not best.proven_optimal and not stopped():
        again = search(task, 1, best)
        best = again if again.conflict_free and again.total <= best.total else best
    on_step(f"Phase 3: allocating {len(dataset.students):,} students")
    planned = Timetable(best.timetable.placements, best.sections)
    allocation = allocate(programme, demand.quanta, planned, dataset.students, dataset.passes, seed)
    return Outcome(
        programme=programme,
        alignment=alignment,
        shortages=shortages,
        demand=demand,
        plan=best,
        remedies=remedies,
        allocation=allocation,
    )
