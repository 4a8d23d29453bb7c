"""The kernels' running costs equal the scorer's after any sequence of moves."""

import dataclasses
import random
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Breach, Timetable, score
from solver.compiling import compile_engines
from solver.native import chance
from solver.rules import KINDS
from solver.search.general.kernel import loops, snapshots
from solver.search.general.schedule import current_snapshot, start_state
from solver.search.general.state import TOLERATED_COST
from solver.search.general.tables.compiled import Compiled
from solver.search.general.tables.times import Times
from solver.search.grid.layout import Layout, first_layout, new_state, seat_by_size, to_timetable
from solver.search.grid.shape import find_grid
from solver.search.grid.tables import build_tables
from solver.search.grid.times_only import anneal_times
from solver.search.grid.with_rooms import anneal_cells
from tests.solver.problems import at, random_grid_problem, random_problem, random_timetable

seeds = st.integers(0, 10**6)
moves = st.lists(st.sampled_from(["forward", "improve", "students", "reload"]), max_size=6)


@pytest.fixture(scope="module", autouse=True)
def compiled_kernels():
    compile_engines()


def breaches(problem, timetable):
    return {(v.breach, v.classes, v.subject) for v in score(problem, timetable).broken}


def assert_agrees(problem, compiled, s):
    timetable = compiled.decode(current_snapshot(s))
    found = score(problem, timetable)
    assert s.cost + s.floor_cost - TOLERATED_COST * s.tolerated == pytest.approx(
        found.total, abs=1e-5
    )
    assert len(timetable.unplaced) == s.unplaced_count + (np.diff(s.option_start) == 0).sum()
    # Only what the pins break by themselves may be broken, and requests may go unmet.
    pins = Timetable(tuple(item.pinned for item in problem.classes))
    excused = breaches(problem, pins)
    for violation in found.broken:
        if violation.breach is Breach.SECTIONING:
            assert "has no seat" in violation.message
        elif violation.breach is not Breach.UNPLACED:
            assert (violation.breach, violation.classes, violation.subject) in excused, violation


def run(problem, seed, sequence):
    compiled = Compiled(problem)
    start = random_timetable(problem, random.Random(seed)) if seed % 2 else None
    s = start_state(compiled, compiled.encode(start), seed, 0)
    s.temperature = 10
    assert_agrees(problem, compiled, s)
    for move in ["forward", "improve", *sequence]:
        if move == "forward":
            loops.search_forward(s, 60, 100.0, False)
        elif move == "improve":
            s.insisting = not s.insisting
            loops.improve(s, 300)
        elif move == "students":
            loops.move_students(s, 200)
        else:
            before = current_snapshot(s)
            snapshots.load_students(s, before)
            snapshots.load_placements(s, before)
            assert (s.seat_class == before.seat_class).all()
        assert_agrees(problem, compiled, s)


@pytest.mark.parametrize("kind", sorted(KINDS))
@settings(max_examples=8)
@given(seed=seeds, sequence=moves)
def test_each_rule(kind, seed, sequence):
    run(random_problem(seed, [kind] * 4), seed, sequence)


@settings(max_examples=100)
@given(seed=seeds, sequence=moves)
def test_rules_together(seed, sequence):
    run(random_problem(seed), seed, sequence)


@pytest.mark.parametrize("kind", sorted(KINDS))
@settings(max_examples=6)
@given(seed=seeds)
def test_the_kernel_refuses_only_what_the_scorer_refuses(kind, seed):
    """A timetable that keeps a hard rule loads whole, so the kernel is not too strict."""
    problem = random_problem(seed, [kind] * 30)
    compiled = Compiled(dataclasses.replace(problem, rules=()))
    s = start_state(compiled, compiled.encode(None), seed, 0)
    loops.search_forward(s, 300, 100.0, True)
    timetable = compiled.decode(current_snapshot(s))
    hardened = [dataclasses.replace(rule, penalty=None) for rule in problem.rules]
    found = score(dataclasses.replace(problem, rules=tuple(hardened)), timetable)
    broken = {v.subject for v in found.broken if v.breach is Breach.RULE}
    kept = tuple(rule for k, rule in enumerate(hardened) if k not in broken)
    strict = Compiled(dataclasses.replace(problem, rules=kept))
    loaded = start_state(strict, strict.encode(timetable), seed, 0)
    assert strict.decode(current_snapshot(loaded)).placements == timetable.placements


@settings(max_examples=40)
@given(seed=seeds, plain_rooms=st.booleans(), temperature=st.sampled_from([0.2, 1, 5]))
def test_grid_with_rooms(seed, plain_rooms, temperature):
    problem = random_grid_problem(seed, plain_rooms)
    grid = find_grid(problem)
    tables = build_tables(problem, grid)
    assert tables.by_seats == plain_rooms
    s = new_state(tables, first_layout(tables, grid, None, seed), chance.seeded(seed, 0), True)
    s.temperature, s.stability = temperature, 0.5
    for s.clash_cost in (1, 1000):
        anneal_cells(s, 5000)
        found = score(problem, to_timetable(grid, Layout(s.period, s.room), 0))
        assert len({v.classes for v in found.broken}) == s.clashes
        if not s.clashes:
            assert s.cost == pytest.approx(found.total)
    assert s.clashes == 0


@settings(max_examples=40)
@given(seed=seeds, temperature=st.sampled_from([0.2, 1, 5]))
def test_grid_periods_alone_cost_what_the_best_seating_does(seed, temperature):
    problem = random_grid_problem(2 * seed, plain_rooms=True)
    rules = tuple(rule for rule in problem.rules if rule.kind != "MaxRooms")
    problem = dataclasses.replace(problem, rules=rules)
    grid = find_grid(problem)
    tables = build_tables(problem, grid)
    s = new_state(tables, first_layout(tables, grid, None, seed), chance.seeded(seed, 0), False)
    s.temperature = temperature
    for s.clash_cost in (1, 1000):
        anneal_times(s, 5000)
    found = score(problem, to_timetable(grid, seat_by_size(problem, s, s.period), 0))
    assert (found.hard, s.clashes) == (0, 0)
    assert s.cost == pytest.approx(found.total)


def test_a_time_of_no_length_leaves_the_same_walk_whichever_class_comes_first():
    used = [at(9, hours=0, break_minutes=5), at(9, hours=0), at(9, break_minutes=10)]
    times = Times(used)
    gaps = times._gaps()
    for one, other in permutations(used, 2):
        minutes = gaps[times.index[one], times.index[other]] - 1
        assert one.minutes_to_walk(other) == other.minutes_to_walk(one) == minutes
