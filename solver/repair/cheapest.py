"""Proofs by CP-SAT that no repair with so many changes is cheaper."""

from solver.exact import Costs, Model, requirements_of
from solver.model import Timetable
from solver.repair.budget import Budget
from solver.repair.front import Front
from solver.repair.modelling import changes_in, forbid_bans, size_of, steps_of

MOST_PLACEMENTS = 40_000  # a larger model is not solved in a planner's time
TINY = 150


def is_tiny(front: Front) -> bool:
    """Then proving the whole curve is quicker than searching for it."""
    return size_of(front.case, range(len(front.case.home))) <= TINY


def can_settle(front: Front, cap: int) -> bool:
    return (
        cap not in front.settled and size_of(front.case, _candidates(front, cap)) <= MOST_PLACEMENTS
    )


def settle_cost(front: Front, cap: int, budget: Budget) -> None:
    """What it finds joins the front, proven or not."""
    case, free, best = front.case, _candidates(front, cap), front.within(cap)
    model = Model(case.problem, free, Timetable(case.home))
    touching = (r for r in requirements_of(case.problem) if not free.isdisjoint(r.classes))
    if not model.require(touching, budget.over):
        return
    objective = Costs(case.problem, case.board.given).objective(model, budget.over)
    if objective is None:
        return
    forbid_bans(model, case)
    model.cp.add(changes_in(model, case) <= cap)
    model.cp.minimize(objective.steps)
    if best:
        model.hint(case.board.after(best.steps).timetable)
    found, proven = model.solve(budget.seconds, budget.over)
    if found and front.offer(steps_of(case, found)) and proven and objective.exact:
        front.settled.add(cap)


def _candidates(front: Front, cap: int) -> set[int]:
    """Where the disruption alone accounts for all the changes, no other class can move."""
    case = front.case
    if cap == case.least_changes:
        return case.disturbed
    return case.disturbed | set(filter(case.can_move, range(len(case.home))))
