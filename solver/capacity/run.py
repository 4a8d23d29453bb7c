"""The entry point."""

from collections.abc import Callable

from solver.capacity.effort import Effort
from solver.capacity.questions import Minimize, Scenario
from solver.capacity.results import Study
from solver.compiling import compile_engines
from solver.errors import InputError
from solver.model import Problem, Timetable
from solver.model.validation import validate
from solver.search.control import Stop


def study(
    problem: Problem,
    question: Minimize | Scenario,
    stop: Stop,
    *,
    seed: int = 0,
    start: Timetable | None = None,
    on_progress: Callable[[Study], None] | None = None,
) -> Study:
    """Answer the question on one thread. A study that is stopped returns what it has.

    `start` is a timetable of the problem to set out from. `on_progress` gets the study so far.
    The time limit begins once the solvers are loaded.
    """
    if stop.seconds is None:
        raise InputError("A study needs a time limit", "Give seconds above 0.")
    validate(problem, start)
    # OR-Tools takes a second to load, which those who only read a study should not pay.
    from solver.capacity.minimizing import Minimizing
    from solver.capacity.scenarios import Comparing

    compile_engines()
    effort = Effort(stop, seed, on_progress)
    if isinstance(question, Minimize):
        Minimizing(problem, question, effort).answer(start)
    else:
        Comparing(problem, question, effort).answer(start)
    effort.report(stage="Cancelled" if effort.cancelled() else "Done")
    return effort.study
