"""Whole curves, and what is said to be proven of them, against every timetable."""

import random

import pytest

from solver import Stop, score
from solver.repair import repair
from solver.search.grid.shape import find_grid
from tests.solver.repair.cases import (
    changes_between,
    curve_by_brute_force,
    general_problem,
    grid_problem,
    random_disruption,
    valid_totals,
)
from tests.solver.tiny import HARD_KINDS


def agrees(problem, seed, tries, proven):
    rng, totals = random.Random(seed), valid_totals(problem)
    movable = not all(item.committed for item in problem.classes)
    for _ in range(tries if totals and movable else 0):
        old = rng.choice(list(totals))
        drawn = [random_disruption(problem, old, rng) for _ in range(rng.choice([1, 1, 2]))]
        disruptions, tests = zip(*drawn, strict=True)
        expected = curve_by_brute_force(problem, old, totals, tests)
        result = repair(problem, old, disruptions, Stop(iterations=8))
        assert [(point.changes, point.total) for point in result.front] == expected, disruptions
        assert result.impossible == bool(result.obstacles) == (not expected)
        for point in result.front:
            assert all(test(point.timetable.placements) for test in tests)
            assert score(problem, point.timetable).total == totals[point.timetable] == point.total
            assert changes_between(problem, old, point.timetable) == point.changes
            assert point.fewest_proven == (point is result.front[0])
            assert point.cost_proven == proven
        yield len(expected)


@pytest.fixture(params=[True, False], ids=["proofs", "search alone"])
def proven(request, monkeypatch):
    if not request.param:
        monkeypatch.setattr("solver.repair.cheapest.MOST_PLACEMENTS", -1)
    return request.param


def test_grids(proven):
    problems = {seed: grid_problem(seed) for seed in range(3)}
    assert all(map(find_grid, problems.values()))
    lengths = [n for seed, problem in problems.items() for n in agrees(problem, seed, 5, proven)]
    assert {0, 1, 2} <= set(lengths)


def test_general_problems(proven):
    seeds = range(len(HARD_KINDS) if proven else 12)
    lengths = [n for seed in seeds for n in agrees(general_problem(seed), seed, 1, proven)]
    assert {0, 1, 2} <= set(lengths)
