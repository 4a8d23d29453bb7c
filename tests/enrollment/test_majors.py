from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError
from solver.enrollment import Combination, generate, split_majors, targets
from tests.enrollment.cases import course, taking, year


def major(letter, students):
    rows = [course(f"{letter}0", "100%"), course(f"{letter}9", "10%")]
    counts = students // 3, students // 3, students - 2 * (students // 3)
    rows += (course(f"{letter}{n}", count, one_of="e") for n, count in enumerate(counts, 1))
    return year(students, *rows, curriculum=letter)


@given(st.lists(st.integers(0, 7), min_size=6, max_size=6))
def test_students_follow_both_majors_and_each_majors_counts_add_up(sizes):
    ab, ac, bc, *alone = sizes
    totals = ab + ac + alone[0], ab + bc + alone[1], ac + bc + alone[2]
    majors = [major(letter, total) for letter, total in zip("ABC", totals, strict=True)]
    rows = [Combination(0, 1, ab), Combination(0, 2, ac), Combination(1, 2, bc)]
    singles, doubles = split_majors(majors, rows)
    results = generate([*singles, *doubles], algorithm="keep-groups")
    assert [len(result.students) for result in results] == [*alone, ab, ac, bc]
    for letters, result in zip(["A", "B", "C", "AB", "AC", "BC"], results, strict=True):
        for taken in result.students:
            assert {name[0] for name in taken} == set(letters)
            assert sorted(name[0] for name in taken if name[1] in "123") == list(letters)
    heads = Counter(name for result in results for taken in result.students for name in taken)
    assert heads == sum((Counter(whole.heads) for whole in majors), Counter())


def choice(curriculum, students, *names):
    rows = (course(name, f"{100 / len(names)}%", one_of="e") for name in names)
    return year(students, *rows, curriculum=curriculum)


def test_a_choice_that_both_majors_list_is_made_once():
    majors = [choice("A", 6, "X", "Y"), choice("B", 8, "Y", "X")]
    singles, (double,) = split_majors(majors, [Combination(0, 1, 5)])
    assert all(len(taken) == 1 for r in generate([*singles, double]) for taken in r.students)


def test_a_shared_course_does_not_join_two_choices():
    majors = [choice("A", 20, "S", "X"), choice("B", 20, "S", "Y")]
    _, (double,) = split_majors(majors, [Combination(0, 1, 20)])
    assert targets(double).pairs == {("S", "X"): 0, ("S", "Y"): 0, ("X", "Y"): 5}


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_course_that_one_major_requires_settles_the_others_choice(order):
    majors = [choice("A", 10, "S", "X"), year(4, course("S", "100%"))]
    singles, (double,) = split_majors(majors, [Combination(*order, 4)])
    assert (double.heads, singles[0].heads) == ({"S": 4, "X": 0}, {"S": 1, "X": 5})


def test_double_majors_use_each_majors_last_year():
    past = {"last_year": taking("AB", ""), "past_weight": Fraction(1)}
    majors = [year(20, course("A", 10), course("B", 10), **past), year(20, course("C", 10))]
    _, (double,) = split_majors(majors, [Combination(0, 1, 20)])
    assert targets(double).pairs == {("A", "B"): 10, ("A", "C"): 5, ("B", "C"): 5}


@pytest.mark.parametrize("row", [Combination(0, 0, 1), Combination(0, 1, 4)])
def test_an_impossible_combination_is_refused(row):
    with pytest.raises(InputError):
        split_majors([major("A", 3), major("B", 9)], [row])
