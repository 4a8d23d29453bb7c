from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest

from solver.model import Placement
from solver.phased.alignment import align
from solver.phased.grid import TimeGrid
from solver.phased.model import FormerTime
from tests.solver.phased.programmes import course, programme, with_problem

TWO_PERIODS = TimeGrid(days=(0,), starts=(99, 120))


def main(hour=9, day=0, **more):
    return course(main=True, former=FormerTime(day, round(60 * hour)), **more)


def times(alignment):
    return [str(shift.after) for shift in alignment.shifts]


def test_lectures_of_one_term_part_whatever_their_subjects():
    found = align(programme(main(9.5), main(10, subject="Art"), main(10, term=2), course()))
    assert times(found) == ["Mon 8:15-9:45", "Mon 10:00-11:30", "Mon 10:00-11:30"]
    assert (found.total, found.proven, found.timetable.unplaced) == (75, True, [3])


def test_another_day_costs_three_times_the_longest_shift_within_one():
    assert align(programme(main(day=5))).total == 3 * 630


@pytest.mark.parametrize("seed", range(12))
def test_the_total_is_the_least_of_all_alignments(seed):
    random, grid = Random(seed), TimeGrid(days=(0, 1), starts=(99, 120))
    lectures = [
        (random.randrange(480, 660, 15), random.randrange(2), 1 + n % 2, random.choice("XYZ"))
        for n in range(5)
    ]
    periods = list(product((0, 1), (495, 600)))
    totals = [
        sum(
            abs(start - minute) if day == was else 3 * (max(minute, 600) - min(minute, 495))
            for (day, start), (minute, was, _, _) in zip(choice, lectures, strict=True)
        )
        for choice in product(periods, repeat=5)
        if not any(
            p == q and (a[2] == b[2] or a[3] == b[3])
            for (p, a), (q, b) in combinations(zip(choice, lectures, strict=True), 2)
        )
    ]
    courses = (main(m / 60, day, term=term, lecturer=who) for m, day, term, who in lectures)
    found = align(programme(*courses, grid=grid))
    assert (found.total, found.proven) == (min(totals), True)


def test_a_lecturers_absence_and_pinned_class_are_kept_clear():
    found = programme(main(8.25, lecturer="X"), course(lecturer="X"))
    (lecture, other), periods = found.problem.classes, found.grid.times
    found = with_problem(
        found,
        classes=(lecture, replace(other, pinned=Placement(periods[0]))),
        instructors=(replace(found.problem.instructors[0], unavailable=(periods[1],)),),
    )
    assert times(align(found)) == ["Mon 11:45-13:15"]


@pytest.mark.parametrize(
    ("lectures", "words"),
    [
        ([main()] * 3, "Term 1 has 3 main lectures, which may not overlap, but the week has 2"),
        ([main(term=t, lecturer="X") for t in (1, 2, 3)], "X gives 3 main lectures"),
    ],
)
def test_too_many_lectures_are_counted(lectures, words):
    found = align(programme(*lectures, grid=TWO_PERIODS))
    assert words in found.obstacle
    assert (found.proven, found.shifts) == (True, ())


def test_a_contradiction_names_only_what_causes_it():
    lectures = main(lecturer="X"), main(lecturer="X"), main(term=2, lecturer="Y")
    found = programme(*lectures, grid=TWO_PERIODS)
    away = tuple(replace(i, unavailable=TWO_PERIODS.times[:1]) for i in found.problem.instructors)
    obstacle = align(with_problem(found, instructors=away)).obstacle
    assert "C0 1 and C1 1" in obstacle
    assert "X is away on Mon 8:15" in obstacle
    assert "C2" not in obstacle
    assert "Y " not in obstacle


def test_a_programme_may_have_no_main_lectures():
    found = align(programme(course()))
    assert (found.obstacle, found.shifts, found.proven) == ("", (), True)


def test_an_evening_lecture_keeps_its_day_in_a_week_of_mornings():
    found = align(programme(main(18, day=1), grid=replace(TWO_PERIODS, days=(0, 1))))
    assert (times(found), found.total) == (["Tue 10:00-11:30"], 480)
