"""Running CP-SAT on one thread, so that it can be stopped."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from time import monotonic
from typing import NamedTuple

from ortools.sat.python import cp_model

SECONDS_BETWEEN_LOOKS = 0.05
SETTINGS = {
    "linearization_level": 2,  # clause learning alone cannot prove that there are too few hours
    "cp_model_presolve": False,  # on many small models, these three cost more than they save
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "num_workers": 1,
    "catch_sigint_signal": False,
}
# Raising the bound by unsatisfiable cores suits sums of small penalties. A hint only slows it.
CORES = {"optimize_with_core": True, "linearization_level": 0, "use_optimization_hints": False}

Settings = Mapping[str, float]


class Outcome(NamedTuple):
    engine: cp_model.CpSolver
    found: bool
    proven: bool


def run(
    cp: cp_model.CpModel,
    seconds: float,
    stopped: Callable[[], bool],
    settings: Settings | None = None,
) -> Outcome:
    engine, deadline = cp_model.CpSolver(), monotonic() + seconds
    engine.parameters.max_time_in_seconds = max(0, seconds)
    for name, value in {**SETTINGS, **(settings or {})}.items():
        setattr(engine.parameters, name, value)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(engine.solve, cp)
        try:
            while not wait([search], SECONDS_BETWEEN_LOOKS).done:
                if stopped() or monotonic() > deadline:
                    engine.stop_search()
        finally:
            engine.stop_search()
    status = search.result()
    if status == cp_model.MODEL_INVALID:
        raise ValueError(engine.solution_info())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Outcome(engine, found, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))
