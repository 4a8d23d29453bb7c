"""The fewest changes, by CP-SAT on the classes near the disruption.

Only they choose a place. Any other class stays, or vanishes at the price of one change, so the
optimum is a bound for the whole problem. Those that vanished are freed in turn, until none does.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from ortools.sat.python.cp_model import LinearExpr

from solver.editing import Board, assess
from solver.editing.pricing import Pricer
from solver.exact import Model, requirements_of
from solver.exact.logic import Lit
from solver.model import Timetable
from solver.repair.budget import Budget
from solver.repair.case import Case
from solver.repair.front import Front
from solver.repair.modelling import at, changes_in, forbid_bans, size_of, steps_of
from solver.rules import KINDS

MOST_PLACEMENTS = 150_000


def settle_fewest(front: Front, budget: Budget) -> bool:
    """Raise the front's floor until a repair meets it. True if it is proven that there is none."""
    case = front.case
    requirements, bare = requirements_of(case.problem), _bare_board(case)
    free = case.disturbed
    while front.fewest != front.floor and size_of(case, free) <= MOST_PLACEMENTS:
        model = Model(case.problem, free)
        if not model.require(
            (r for r in requirements if free.intersection(r.classes)), budget.over
        ):
            break
        forbid_bans(model, case)
        vanished = LinearExpr.sum(leaving := _make_way(model, case, bare, free, budget))
        changes = changes_in(model, case) + vanished
        if front.fewest is not None:
            model.cp.add(changes < front.fewest)
        model.cp.minimize((len(leaving) + 1) * changes + vanished)
        answer = model.solve(budget.seconds, budget.over)
        if answer.impossible:
            front.floor = front.floor if front.fewest is None else front.fewest
            return front.fewest is None
        if answer.timetable is None:
            break
        steps = steps_of(case, answer.timetable)
        if front.offer(steps) and answer.proven:
            front.floor = len(steps)
        outcome = assess(case.board, steps)
        wider = free.union(*case.troubles(outcome.after, outcome.carry(case.tally)))
        if wider == free:
            break
        free = wider
    return False


def _bare_board(case: Case) -> Board:
    """With only the rules that no third class can mend."""
    rules = (r for r in case.problem.rules if r.hard and KINDS[r.kind].pair)
    return Board(replace(case.problem, students=(), rules=tuple(rules)), Timetable(case.home))


def _make_way(
    model: Model, case: Case, bare: Board, free: Collection[int], budget: Budget
) -> list[Lit]:
    """Whoever is in a free class's way vanishes. Returns a literal for each that might."""
    others, leaves = bare.after(dict.fromkeys(free)), dict[int, Lit]()
    for c in sorted(free):
        if c in model.fixed or budget.over():
            continue
        pricer, blocked_by = Pricer(others, c), defaultdict(list)
        for offer in (offer for time in pricer.times for offer in pricer.offers(time)):
            for other in {some[0] for some in offer.obstacles if len(some) == 1}:
                blocked_by[other].append(at(model, c, offer.place))
        for other, literals in blocked_by.items():
            if case.can_move(other) and other not in leaves:
                leaves[other] = model.cp.new_bool_var("")
            model.cp.add(LinearExpr.sum(literals) <= leaves.get(other, 0))
    return list(leaves.values())
