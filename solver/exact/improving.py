"""Solving a model for which one solution is known."""

import math
from collections.abc import Callable, Iterable
from time import monotonic
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, LinearExpr

from solver.exact.engine import Settings, run
from solver.exact.logic import Lit
from solver.exact.sums import Objective

COMPLETING = {"fix_variables_to_their_hinted_value": True, "linearization_level": 0}


class Improvement(NamedTuple):
    """A solution that costs `gain` less than the known one, and at most `slack` over the best.

    No solution of the model costs less than `bound`.
    """

    value: Callable[[Lit], bool]
    gain: float
    slack: float
    bound: float


def improve(
    cp: CpModel,
    objective: Objective,
    known: Iterable[tuple[Lit, bool]],
    seconds: float,
    stopped: Callable[[], bool],
    settings: Settings,
    sparing: bool = False,
) -> Improvement | None:
    """With `sparing`, it changes the known solution only for a gain, and as little as it can.

    None means that the known solution breaks the model, or that there was no time.
    """
    deadline = monotonic() + seconds
    hints = [(literal, value) for literal, value in known if not isinstance(literal, bool)]
    for literal, value in hints:
        cp.add_hint(literal, value)
    best, found, _ = run(cp, seconds, stopped, COMPLETING)
    if not found:
        return None
    before = after = best.value(objective.steps)
    cp.clear_hints()
    if settings.get("use_optimization_hints", True):
        solution = list(best.response_proto.solution)
        cp.proto.solution_hint.vars.extend(range(len(solution)))
        cp.proto.solution_hint.values.extend(solution)
    if sparing:
        cp.add(objective.steps < before)
    cp.minimize(objective.steps)
    search, found, proven = run(cp, deadline - monotonic(), stopped, settings)
    if found and search.value(objective.steps) <= before:
        best, after = search, search.value(objective.steps)
    least = after if proven else min(after, search.best_objective_bound)
    if sparing and found:
        cp.add(objective.steps <= after)
        cp.minimize(LinearExpr.sum([~literal for literal, value in hints if value]))
        nearest, found, _ = run(cp, deadline - monotonic(), stopped, settings)
        best = nearest if found else best
    gain, slack = (before - after) / objective.scale, (after - least) / objective.scale
    bound = objective.cost(after) - objective.error if proven else -math.inf
    return Improvement(best.boolean_value, gain, slack, bound)
