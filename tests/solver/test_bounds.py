"""A lower bound is never above the optimum, and a solve that meets it ends."""

import csv
from dataclasses import replace
from itertools import product

import pytest

from solver import (
    Cohort,
    Request,
    Rule,
    Stop,
    Student,
    TimeOption,
    Timetable,
    read_problem,
    score,
    solve,
)
from solver.exact.bounds import grid_bounds, whole_bound
from solver.search.bounding import plain_bound
from solver.search.grid.shape import find_grid
from tests.solver.problems import at, make_class, make_course, make_problem, random_grid_problem
from tests.solver.tiny import all_timetables, tiny_problem, with_students


def never():
    return False


def optimum(problem):
    """Over every placement and every sectioning."""
    sections = [
        list(product(*(problem.courses[request.course].classes for request in student.requests)))
        for student in problem.students
    ]
    everything = product(all_timetables(problem), product(*sections))
    scores = (score(problem, Timetable(one.placements, given)) for one, given in everything)
    return min((scored.total for scored in scores if not scored.hard), default=None)


def test_the_whole_model_is_exact_unless_students_can_change_sections():
    compared = 0
    for seed in range(16):
        problem, _ = with_students(tiny_problem(seed, bare=True), seed)
        if (best := optimum(problem)) is not None:
            compared += 1
            bound = whole_bound(problem, 60, never)
            assert plain_bound(problem) - 1e-6 <= bound <= best + 1e-6, seed
            assert seed % 2 or bound == pytest.approx(best), seed
    assert compared > 8


def test_a_conflict_that_another_section_avoids_is_in_no_bound():
    classes = [
        make_class(key, [at(hour)], limit=5) for key, hour in zip("ABC", (8, 8, 9), strict=True)
    ]
    courses = [make_course("K", [[0]]), make_course("L", [[1, 2]])]
    student = Student("S", "S", requests=(Request(0), Request(1)))
    assert whole_bound(make_problem(classes, courses=courses, students=[student]), 60, never) == 0


@pytest.mark.parametrize("plain_rooms", [True, False])
@pytest.mark.parametrize("seed", [1, 2])
def test_the_first_stage_and_its_parts_stay_under_every_timetable(seed, plain_rooms):
    problem = random_grid_problem(seed, plain_rooms)
    problem = replace(problem, rules=tuple(r for r in problem.rules if r.kind != "MaxRooms"))
    parts, whole = grid_bounds(problem, find_grid(problem), 120, never)
    found = solve(problem, Stop(iterations=1_000_000)).score
    assert not found.hard
    assert plain_bound(problem) <= parts <= whole <= found.total
    assert whole == found.total or not plain_rooms


@pytest.mark.parametrize("name", ["comp01", "comp04"])
def test_no_bound_is_above_the_best_known(shared, name):
    with open(shared / "reference/cbctt.tsv", newline="") as file:
        known = {line["instance"]: line for line in csv.DictReader(file, delimiter="\t")}
    problem = read_problem((shared / f"data/cbctt/{name}.ctt").read_bytes()).problem
    assert max(grid_bounds(problem, find_grid(problem), 1, never)) <= int(known[name]["best_known"])


def two_for_one_good_hour(hours=(8, 9)):
    times = [TimeOption(at(hour), 3 * (hour - 8)) for hour in hours]
    return make_problem([make_class(key, times, [0]) for key in "AB"])


@pytest.mark.parametrize("algorithm", ["auto", "annealing", "fix-and-optimize"])
def test_a_solve_that_is_proven_optimal_ends(algorithm):
    result = solve(two_for_one_good_hour(), Stop(seconds=10**6), algorithm=algorithm)
    assert (result.score.total, result.lower_bound, result.proven_optimal) == (3, 3, True)


def test_an_optimum_without_a_proof_is_not_called_one():
    result = solve(two_for_one_good_hour(), Stop(iterations=1000))
    assert (result.score.total, result.lower_bound, result.proven_optimal) == (3, 0, False)


def test_a_partial_timetable_has_no_bound():
    result = solve(two_for_one_good_hour(hours=[8]), Stop(iterations=1000))
    assert (result.lower_bound, result.proven_optimal) == (None, False)


def test_an_enormous_penalty_overflows_no_model():
    rules = (Rule("SameStart", (0, 1), penalty=1e20),)
    assert 0.99e20 < whole_bound(replace(two_for_one_good_hour(), rules=rules), 60, never) <= 1e20


def test_a_rule_without_classes_adds_nothing_to_a_bound():
    problem = make_problem(
        [make_class("A", [TimeOption(at(8), 3)], [0])],
        cohorts=[Cohort("Y", "Y", classes=())],
        rules=[Rule("NoIsolated", (), penalty=2)],
    )
    assert list(grid_bounds(problem, find_grid(problem), 60, never)) == [3, 3]
