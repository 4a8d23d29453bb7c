"""Solving a model for which one solution is known."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel

from solver.exact.engine import Settings, run
from solver.exact.logic import Lit
from solver.exact.sums import Objective


class Improvement(NamedTuple):
    """A solution that costs `gain` less than the known one, and at most `slack` over the best."""

    value: Callable[[Lit], bool]
    gain: float
    slack: float


def improve(
    cp: CpModel,
    objective: Objective,
    known: Iterable[tuple[Lit, bool]],
    seconds: float,
    stopped: Callable[[], bool],
    settings: Settings,
) -> Improvement | None:
    """None means that the known solution breaks the model, or that there was no time."""
    for literal, value in known:
        if not isinstance(literal, bool):
            cp.add_hint(literal, value)
    completing = {"fix_variables_to_their_hinted_value": True, "linearization_level": 0}
    first, found, _ = run(cp, seconds, stopped, completing)
    if not found:
        return None
    before = first.value(objective.steps)
    cp.clear_hints()
    if settings.get("use_optimization_hints", True):
        solution = list(first.response_proto.solution)
        cp.proto.solution_hint.vars.extend(range(len(solution)))
        cp.proto.solution_hint.values.extend(solution)
    cp.minimize(objective.steps)
    second, found, _ = run(cp, seconds - first.wall_time, stopped, settings)
    best = second if found and second.value(objective.steps) <= before else first
    after = best.value(objective.steps)
    slack = max(0, after - second.best_objective_bound)
    return Improvement(
        best.boolean_value, (before - after) / objective.scale, slack / objective.scale
    )
