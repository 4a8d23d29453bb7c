from itertools import product
from random import Random

import pytest

from solver.phased.allocation import allocate
from solver.phased.model import Pass
from solver.phased.results import Quantum, Refusal, Shortfall
from tests.solver.phased.programmes import PAIR, course, learners, programme, timetable


def by_round_robin(found, students, periods=None, passes=(), seed=0):
    planned = timetable(found, periods or range(len(found.problem.classes)))
    result = allocate(found, [], planned, students, passes, seed)
    assert result.timetable.placements == planned.placements
    return result


@pytest.mark.parametrize("seed", range(15))
def test_the_matching_has_the_greatest_overlap(seed):
    random, found = Random(seed), programme(*[course(credits=1)] * 6)
    lists = [tuple(random.sample(range(6), 3)) for _ in range(3)]
    quanta = [
        Quantum(subjects=PAIR, term=1, size=size, courses=courses)
        for size, courses in zip((2, 1, 1), lists, strict=True)
    ]
    passed = [set(random.sample(range(6), 3)) for _ in range(5)]
    passes = [Pass(f"s{n}", c, 1) for n, courses in enumerate(passed) for c in courses]
    result = allocate(found, quanta, timetable(found, range(6), *lists), learners(*[3] * 5), passes)

    def overlap(choice):
        return sum(len(set(lists[q]) - passed[s]) for s, q in enumerate(choice) if q is not None)

    allowed = [
        choice
        for choice in product((0, 1, 2, None), repeat=5)
        if all(choice.count(q) <= quantum.size for q, quantum in enumerate(quanta))
    ]
    assert result.quanta in allowed
    assert overlap(result.quanta) == result.overlap == max(map(overlap, allowed))
    assert [set(own) for own in result.timetable.enrollments] == [{*range(6)} - p for p in passed]


def test_a_student_takes_the_sections_of_a_quantum_of_their_own_pair():
    found = programme(course(seats=[9, 5, 5]))
    pairs = ("Maths", "Music"), PAIR
    quanta = [Quantum(subjects=pair, term=1, size=5, courses=(0,)) for pair in pairs]
    result = allocate(found, quanta, timetable(found, range(3), (1,), (2,)), learners(0), [])
    assert (result.quanta, result.timetable.enrollments) == ((1,), ((2,),))


def test_a_plan_that_was_edited_into_conflict_gives_nobody_one():
    found = programme(course(seats=[1]), course(seats=[1]), course())
    quanta = [Quantum(subjects=PAIR, term=1, size=5, courses=(0, 1, 2))]
    result = allocate(found, quanta, timetable(found, [0, 0, None], (0, 1, 2)), learners(0, 0), [])
    assert sorted(result.timetable.enrollments) == [(0,), (1,)]


@pytest.mark.parametrize("seed", range(4))
def test_those_nearest_graduation_are_served_first_and_in_full(seed):
    found = programme(*[course(seats=[1])] * 7)
    assert by_round_robin(found, learners(0, 212, 215), seed=seed).credits == (0, 10, 25)


@pytest.mark.parametrize("seed", range(4))
def test_then_whoever_has_the_fewest_credits(seed):
    found = programme(*[course(seats=[1])] * 6)
    quanta = [Quantum(subjects=PAIR, term=1, size=1, courses=(0, 1))]
    planned = timetable(found, range(6), (0, 1))
    assert allocate(found, quanta, planned, learners(0, 0, 0), [], seed).credits == (10, 10, 10)


def test_the_earliest_term_comes_first_up_to_the_target():
    found = programme(*(course(term=term, credits=10) for term in (3, 2, 1, 3)))
    result = by_round_robin(found, learners(70))
    assert (result.timetable.enrollments, result.shortfalls) == (((1, 2),), ())


def test_a_shortfall_gives_the_reason_for_each_course():
    found = programme(
        course(None, main=True),
        course(),
        course(prerequisites=(1,)),
        course(seats=[1]),
        course(),
        course("Music"),
        course(term=4),
    )
    result = by_round_robin(found, learners(0, 230), [0, 0, 1, 2, None, 3, 4])
    refusals = (
        Refusal(1, "clash", (0,)),
        Refusal(2, "prerequisite", (1,)),
        Refusal(3, "full"),
        Refusal(4, "unscheduled"),
    )
    assert result.shortfalls == (Shortfall(0, 0, 20, refusals),)


def test_a_passed_prerequisite_opens_a_course():
    found = programme(course(), course(prerequisites=(0,)))
    result = by_round_robin(found, learners(5, 5), passes=[Pass("s0", 0, 1)])
    assert result.timetable.enrollments == ((1,), (0,))


def test_a_full_main_lecture_is_a_shortfall():
    found = programme(course(main=True, seats=[1]), course(credits=20))
    (shortfall,) = by_round_robin(found, learners(0, 0)).shortfalls
    assert (shortfall.credits, shortfall.refusals) == (20, (Refusal(0, "full"),))


@pytest.mark.parametrize("seed", range(4))
def test_a_place_goes_to_a_beginner_if_its_holder_loses_no_credits(seed):
    early, later = course(credits=20, seats=[1]), course(term=2, credits=20)
    result = by_round_robin(programme(early, later), learners(0, 30), seed=seed)
    assert (result.timetable.enrollments, result.shortfalls) == (((0,), (1,)), ())


def test_nobody_gives_up_a_place_for_less():
    found = programme(course(credits=20, seats=[1]), course(term=2, credits=19))
    outcomes = {by_round_robin(found, learners(0, 30), seed=seed).credits for seed in range(8)}
    assert outcomes == {(0, 20), (20, 19)}


def test_one_main_lecture_left_over_does_not_cost_the_next_terms():
    found = programme(course(main=True), course(term=2, main=True), course(term=2))
    assert by_round_robin(found, learners(28, 0)).timetable.enrollments == ((0, 1, 2), (0,))


def test_the_last_main_lectures_of_a_degree_are_given_together():
    found = programme(course(term=7, main=True), course(term=8, main=True))
    assert by_round_robin(found, learners(210)).timetable.enrollments == ((0, 1),)


@pytest.mark.parametrize("seed", range(4))
def test_a_student_past_the_degrees_credits_goes_first_for_what_is_left(seed):
    found = programme(course(term=8, seats=[1]))
    assert by_round_robin(found, learners(200, 250), seed=seed).credits == (0, 5)
