"""A first repair for a school, whose full weeks leave short chains of moves no free period."""

from dataclasses import replace

from solver.model import Class, Placement, RoomOption, TimeOption, Timetable, Weights
from solver.repair.budget import Budget
from solver.repair.case import Case
from solver.repair.front import Front
from solver.repair.modelling import steps_of
from solver.search.control import Stop
from solver.search.run import solve

LARGE = 100  # classes; CP-SAT settles fewer at once
MOST_SECONDS = 20


def has_full_weeks(case: Case) -> bool:
    problem = case.problem
    return bool(problem.periods) and not problem.students and len(problem.classes) > LARGE


def search_near_home(front: Front, budget: Budget, seed: int) -> None:
    """Run the ordinary search on the hard rules, with a cost for each class that moves."""

    case, seconds = front.case, min(budget.seconds, MOST_SECONDS)
    if seconds <= 0:
        return
    problem = replace(
        case.problem,
        classes=tuple(map(_homesick, case.problem.classes, case.home)),
        rules=tuple(rule for rule in case.problem.rules if rule.hard),
        weights=Weights(instructor=0),
    )
    stop = Stop(seconds=seconds, requested=budget.over)
    found = solve(problem, stop, seed=seed, start=Timetable(case.home))
    front.offer(steps_of(case, found.timetable))


def _homesick(item: Class, home: Placement | None) -> Class:
    if home is None:
        return item
    times = (TimeOption(time, int(time != home.time)) for time, _ in item.times)
    rooms = (RoomOption(room, int(room not in home.rooms) / 2) for room, _ in item.rooms)
    return replace(item, times=tuple(times), rooms=tuple(rooms))
