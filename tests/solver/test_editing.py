"""The cost shown before a move is the scorer's after it."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from solver import Placement, Request, Rule, Student, Timetable
from solver.editing import (
    Board,
    Goal,
    assess,
    every_option,
    rooms_at,
    section_options,
    suggest,
    survey,
    time_options,
    with_students,
)
from solver.rules import KINDS
from solver.scoring.students import is_whole_course
from tests.solver.problems import (
    at,
    make_class,
    make_course,
    make_problem,
    random_problem,
    random_time,
    random_timetable,
)
from timetabling.domain.versions.judging import judge


def random_board(kind, unplaced=0.2):
    """Every problem has its own kind of rule three times, and some that let rooms be shared."""
    rng = random.Random(kind)
    kinds = [kind] * 3 + ["CanShareRoom"] * 2 + rng.sample(sorted(KINDS), 5)
    problem = random_problem(rng.randrange(10**6), kinds)
    timetable = random_timetable(problem, rng, unplaced)
    given = tuple(() if rng.random() < 0.2 else tuple(sorted(c)) for c in timetable.enrollments)
    return Board(problem, replace(timetable, enrollments=given)), rng


def own_classes(board):
    return [c for c, item in enumerate(board.problem.classes) if not item.committed]


def random_place(board, c, rng):
    """Often where another class is, or where this one may not be."""
    item, roll = board.problem.classes[c], rng.random()
    if roll < 0.15:
        return None
    if roll < 0.35:
        return rng.choice(list(board.placed.values()))
    time = random_time(rng) if roll < 0.4 else rng.choice(item.times).time
    return Placement(time, tuple(sorted(rng.sample(range(4), item.room_count))))


def random_seats(board, rng):
    course = rng.randrange(len(board.problem.courses))
    parts = rng.choice(board.problem.courses[course].configs).subparts
    classes = sorted(rng.choice(part.classes) for part in parts if rng.random() < 0.9)
    return {(rng.randrange(len(board.given)), course): tuple(classes)}


def assert_foretold(outcome):
    """Apply the change to a plain timetable, without the board's help, and score that."""
    problem, timetable = outcome.before.problem, outcome.before.timetable
    given = list(timetable.enrollments)
    for (student, course), classes in outcome.seats.items():
        kept = [c for c in given[student] if problem.course_of[c] != course]
        given[student] = tuple(sorted([*kept, *classes]))
    places = (outcome.steps.get(c, here) for c, here in enumerate(timetable.placements))
    changed = Timetable(tuple(places), tuple(given))
    before, after = judge(problem, timetable), judge(problem, changed)
    assert outcome.after.timetable == changed
    assert outcome.hard == after.hard - before.hard
    assert outcome.total == pytest.approx(after.total - before.total, abs=1e-4)
    for name, cost in after.costs.items():
        assert outcome.costs[name] == pytest.approx(cost - before.costs[name], abs=1e-5), name
    return after


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_moves_chains_and_student_moves_cost_what_the_scorer_then_says(kind):
    board, rng = random_board(kind)
    whole = survey(board)
    for _ in range(20):
        moved = rng.sample(own_classes(board), rng.choice([0, 1, 1, 2, 3]))
        steps = {c: random_place(board, c, rng) for c in moved}
        seats = random_seats(board, rng) if not steps or rng.random() < 0.2 else {}
        outcome = assess(board, steps, with_students(board, steps, seats))
        score = assert_foretold(outcome)
        board, whole = outcome.after, outcome.carry(whole)
        assert whole.costs(board.problem) == pytest.approx(score.costs, abs=1e-5)
        assert sorted(whole.clashes) == [conflict.classes for conflict in score.conflicts]
        words = Counter(fault.violation.message for fault in whole.faults.values())
        assert words == Counter(v.message for v in (*score.broken, *score.penalised))


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_each_time_is_offered_at_its_true_cost_in_its_best_rooms(kind):
    board, rng = random_board(kind, unplaced=0.5)
    members = [c for rule in board.problem.rules[:3] for c in rule.classes]
    for c in sorted(set(members) & set(own_classes(board)))[:3]:
        lifted, item = board.after({c: None}), board.problem.classes[c]
        assert_foretold(rng.choice(time_options(board, c)))
        options = time_options(lifted, c)
        assert {o.steps[c].time for o in options} == {time for time, _ in item.times}
        assert_foretold(rng.choice(options))
        for option in options[:6]:
            time = option.steps[c].time
            spaces = combinations(sorted(r for r, _ in item.rooms), item.room_count)
            every = [assess(lifted, {c: Placement(time, r)}, option.seats) for r in spaces]
            assert sorted(o.total for o in rooms_at(lifted, c, time)) == sorted(
                o.total for o in every
            )
            if free := [o.total for o in every if not o.breaks]:
                assert not option.breaks
                assert option.total == pytest.approx(min(free), abs=1e-4)


@pytest.mark.parametrize("kind", sorted(KINDS)[::5])
def test_suggestions_and_sections_cost_what_the_scorer_then_says(kind):
    board, rng = random_board(kind, unplaced=0.4)
    found = []
    for c in rng.sample(own_classes(board), 3):
        found += (outcomes := suggest(board, Goal(c), lambda c: c % 5 != 0).outcomes)
        assert [(o.hard, o.total) for o in outcomes] == sorted((o.hard, o.total) for o in outcomes)
    for outcome in found:
        assert_foretold(outcome)
        assert not outcome.breaks
        assert len(outcome.steps) <= 3
        assert all(here and c % 5 for c, here in outcome.steps.items())
    course = board.problem.courses[0]
    for outcome in section_options(board, 0, 0):
        assert_foretold(outcome)
        assert is_whole_course(board.problem, course, outcome.seats[0, 0])


def queue_for_one_room():
    """A can meet only at 8, where B is. B could go at 9, where C is, and C at 10."""
    hours = {"A": [8], "B": [8, 9], "C": [9, 10]}
    problem = make_problem([make_class(k, map(at, h), [0]) for k, h in hours.items()])
    return Board(problem, Timetable((None, Placement(at(8), (0,)), Placement(at(9), (0,)))))


def test_a_blocked_time_names_the_class_in_the_way_and_a_chain_of_three_clears_it():
    board = queue_for_one_room()
    (option,) = time_options(board, 0)
    assert [f.violation.message for f in option.breaks] == ["A and B are in room R0 at once"]
    assert [bool(option.breaks) for option in every_option(board, 2)] == [False, False]
    assert [bool(option.breaks) for option in time_options(board, 1, room=0)] == [False, True]
    (chain,) = suggest(board, Goal(0)).outcomes
    assert {c: here.time for c, here in chain.steps.items()} == {0: at(8), 1: at(9), 2: at(10)}
    assert suggest(board, Goal(0), movable=lambda c: c != 2).outcomes == []


def test_a_conflict_of_a_class_that_must_stay_is_resolved_by_moving_the_other():
    classes = [make_class("A", [at(8), at(11)]), make_class("B", [at(8), at(8.5), at(9)])]
    problem = make_problem(classes, students=[Student("S", "S", attends=(0, 1))])
    board = Board(problem, Timetable((Placement(at(8)), Placement(at(8)))))
    (found,) = suggest(board, Goal(0, other=1), movable=lambda c: c == 1).outcomes
    assert (found.steps, found.total) == ({1: Placement(at(9))}, -1)


def test_making_a_broken_rule_worse_counts_as_breaking_it():
    classes = [make_class(key, [at(8), at(9)]) for key in "ABC"]
    problem = make_problem(classes, rules=[Rule("NotOverlap", (0, 1, 2))])
    board = Board(problem, Timetable(tuple(Placement(at(hour)) for hour in (8, 8, 9))))
    outcome = assess(board, {2: Placement(at(8))})
    assert (outcome.hard, len(outcome.breaks)) == (0, 1)


def lecture_and_labs(given, placed):
    classes = [
        make_class("Lecture", [at(8)], limit=6),
        *(make_class(f"Lab {n}", [at(9 + n)], limit=4, parent=0) for n in (1, 2)),
    ]
    students = [Student(f"S{n}", f"S{n}", requests=(Request(0),)) for n in range(6)]
    problem = make_problem(classes, courses=[make_course("K", [[1, 2], [0]])], students=students)
    places = (Placement(c.times[0].time) if n < placed else None for n, c in enumerate(classes))
    return Board(problem, Timetable(tuple(places), (given,) * 6))


@pytest.mark.parametrize(("given", "c"), [((), 0), ((0, 1), 2)], ids=["new course", "new lab"])
def test_a_newly_placed_class_gets_its_students(given, c):
    (option,) = time_options(lecture_and_labs(given, placed=c), c)
    assert option.after.load == {0: 6, 1: 3, 2: 3}
    assert not option.breaks
