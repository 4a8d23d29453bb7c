"""Lower bounds: no timetable that places every class and keeps the hard rules costs less."""

import time
from collections.abc import Callable, Iterable, Iterator

from solver.exact.costs import Costs
from solver.exact.engine import CORES, run
from solver.exact.grid.times import TimesModel
from solver.exact.grid.week import Week
from solver.exact.logic import Logic
from solver.exact.model import Model
from solver.exact.requirements import requirements_of
from solver.exact.sums import Objective, Term, objective_of
from solver.model import Problem
from solver.search.grid.shape import Grid

COURSES_IN_A_PART = 12
PARTS_SHARE = 0.75  # of the time, at most

Stopped = Callable[[], bool]


def whole_bound(problem: Problem, seconds: float, stopped: Stopped) -> float | None:
    """From the whole model, with only those student conflicts that no sectioning avoids."""
    deadline = time.monotonic() + seconds

    def over() -> bool:
        return stopped() or time.monotonic() > deadline

    model = Model(problem, range(len(problem.classes)))
    if not model.require(requirements_of(problem), over):
        return None
    objective = Costs(problem, _certain_enrollments(problem)).objective(model, over)
    return objective and _least(model, objective, deadline - time.monotonic(), stopped)


def _certain_enrollments(problem: Problem) -> list[list[int]]:
    certain = [
        [part.classes[0] for part in course.configs[0].subparts if len(part.classes) == 1]
        if len(course.configs) == 1
        else []
        for course in problem.courses
    ]
    return [
        [c for r in student.requests for c in certain[r.course]] for student in problem.students
    ]


def grid_bounds(problem: Problem, grid: Grid, seconds: float, stopped: Stopped) -> Iterator[float]:
    """The first stage cut into parts, which is quick, and then whole."""
    deadline, week = time.monotonic() + seconds, Week(problem, grid)
    yield _sum_of_parts(week, time.monotonic() + PARTS_SHARE * seconds, stopped)
    if not stopped() and time.monotonic() < deadline:
        model = TimesModel(week, range(len(problem.classes)), {})
        objective = objective_of(model.terms())
        if (bound := _least(model, objective, deadline - time.monotonic(), stopped)) is not None:
            yield bound


def _sum_of_parts(week: Week, deadline: float, stopped: Stopped) -> float:
    """Each cost is counted in one part, and each part ignores the courses outside it."""
    parts, total = list(_parts(week)), 0.0
    uncounted = set(week.grid.course_of)
    for left, (courses, cohorts) in zip(range(len(parts), 0, -1), parts, strict=True):
        if stopped() or time.monotonic() > deadline:
            break
        lectures = [c for c, course in enumerate(week.grid.course_of) if course in courses]
        model = TimesModel(week, lectures, {})
        terms: list[Term] = list(model.course_terms(courses & uncounted))
        for index in cohorts:
            terms += model.day_terms(*week.day_rules[index])
        seconds = (deadline - time.monotonic()) / min(left, 3)
        if (least := _least(model, objective_of(terms), seconds, stopped)) is not None:
            total += least
            uncounted -= courses
    rest = (twins for index in week.twins_of if (twins := week.twins[index]).course in uncounted)
    return total + sum(_cheapest(t.periods.values()) + _cheapest(t.rooms.values()) for t in rest)


def _cheapest(costs: Iterable[float]) -> float:
    return min(costs, default=0)


def _parts(week: Week) -> Iterator[tuple[set[int], list[int]]]:
    """Cohorts that share courses, and those courses."""
    waiting = {index: courses for index, (courses, _) in enumerate(week.day_rules) if courses}
    while waiting:
        courses, cohorts = set[int](), list[int]()
        while waiting:
            index = min(waiting, key=lambda k: len(waiting[k] - courses) / len(waiting[k]))
            if cohorts and len(courses | waiting[index]) > max(len(courses), COURSES_IN_A_PART):
                break
            courses |= waiting.pop(index)
            cohorts.append(index)
        yield courses, cohorts


def _least(model: Logic, objective: Objective, seconds: float, stopped: Stopped) -> float | None:
    model.cp.minimize(objective.steps)
    engine, found, proven = run(model.cp, seconds, stopped, CORES)
    # Stopped before it had loaded the model, CP-SAT reports a bound of 0, whatever the costs.
    if not found and (proven or not engine.best_objective_bound):
        return None
    return objective.cost(round(engine.best_objective_bound)) - objective.error
