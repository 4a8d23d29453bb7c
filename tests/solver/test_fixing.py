"""Fix-and-optimize: its neighbourhoods, their sizes, and the two stages."""

from dataclasses import replace
from random import Random

import pytest

from solver import Cohort, Placement, Rule, Stop, TimeOption, Timetable, score, solve
from solver.search.fixing.neighbourhoods import Neighbourhoods
from solver.search.fixing.rounds import ROUND_ITERATIONS
from solver.search.fixing.sizes import Size
from tests.solver.problems import at, make_class, make_problem, random_grid_problem


def dearest(problem):
    """A complete timetable, made without the soft rules and with the times' prices reversed."""
    classes = tuple(
        replace(item, times=tuple(TimeOption(time, -penalty) for time, penalty in item.times))
        for item in problem.classes
    )
    return solve(replace(problem, classes=classes, rules=()), Stop(iterations=2000)).timetable


GRID = random_grid_problem(2, plain_rooms=True)
PROBLEMS = {
    "grid": GRID,
    "closures": random_grid_problem(1, plain_rooms=False),
    "general": replace(GRID, rules=(*GRID.rules[:14], Rule("SameDays", (0, 5), penalty=2))),
}


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_rounds_take_a_poor_start_to_the_optimum_and_repeat_themselves(problem):
    start, stop = dearest(problem), Stop(iterations=4 * ROUND_ITERATIONS)
    first, again = (
        solve(problem, stop, algorithm="fix-and-optimize", start=start) for _ in range(2)
    )
    annealed = solve(problem, Stop(iterations=100_000)).score
    assert first.timetable == again.timetable
    assert not first.score.hard
    assert first.score.total <= annealed.total < score(problem, start).total


def test_threads_share_the_work_and_report_it():
    seen, stop = [], Stop(iterations=2 * ROUND_ITERATIONS)
    options = {"threads": 2, "start": dearest(GRID), "on_progress": seen.append}
    result = solve(GRID, stop, algorithm="fix-and-optimize", **options)
    assert seen[-1].total == result.score.total < score(GRID, options["start"]).total


def test_a_size_follows_the_smoothed_gap():
    size = Size(100, most=120)
    for _ in range(20):
        size.update(0)
    assert size.value == 120
    size.update(1)
    shrunk = size.value
    size.update(0)  # one easy subproblem does not outweigh the hard one
    assert size.value < shrunk < 120


def test_curricula_that_share_classes_are_freed_together():
    groups = [(0, 1), (3, 4), (1, 2), (4, 5)]
    problem = make_problem(
        [make_class(str(c), [at(8)]) for c in range(6)],
        cohorts=[Cohort(str(g), str(g), classes=g) for g in groups],
    )
    source = Neighbourhoods(problem)
    drawn = {frozenset(source.take(source.curricula((), Random(k)), 3)) for k in range(20)}
    assert drawn == {frozenset({0, 1, 2}), frozenset({3, 4, 5})}


def test_courses_of_a_size_are_freed_together():
    classes = [make_class(str(n), [at(8)], limit=n) for n in (10, 200, 12, 210)]
    source = Neighbourhoods(make_problem(classes))
    drawn = {frozenset(source.take(source.similar_courses(Random(k)), 2)) for k in range(20)}
    assert drawn == {frozenset({0, 2}), frozenset({1, 3})}


def test_costly_assignments_are_freed_most_often():
    problem = make_problem(
        [make_class(str(c), [TimeOption(at(8), 9 * (c == 2))]) for c in range(5)]
    )
    placed, source = dict.fromkeys(range(5), Placement(at(8))), Neighbourhoods(problem)
    scored = score(problem, Timetable(tuple(placed.values())))
    firsts = [next(source.assignments(placed, scored, Random(k))) for k in range(40)]
    assert firsts.count(2) > 25
