from fractions import Fraction

import pytest

from solver import InputError
from solver.enrollment import CourseDemand, targets
from solver.enrollment.cautions import find_warnings
from tests.enrollment.cases import course, taking, year


@pytest.mark.parametrize(
    ("groups", "shared"), [({"one_of": "g"}, 5), ({"together": "g"}, 10), ({}, 8)]
)
def test_targets_are_bounded_as_in_the_papers_example(groups, shared):
    case = year(20, course("C", 10, **groups), course("D", 15, **groups))
    assert targets(case) == ({"C": 10, "D": 15}, {("C", "D"): shared})


def test_shares_are_exact_and_halves_round_up():
    assert targets(year(50, course("A", "29%"), course("B", "5%"))).heads == {"A": 15, "B": 3}


def test_groups_are_closed_transitively():
    rows = [course("M1", 10, "m", "t"), course("M2", 10, "m"), course("N1", 6, "n", "t")]
    pairs = targets(year(20, *rows, course("N2", 6, "no"), course("N3", 6, "o"))).pairs
    assert (pairs["M1", "M2"], pairs["M2", "N3"], pairs["N1", "N3"]) == (10, 0, 6)


@pytest.mark.parametrize(("weight", "shared"), [(0, 10), (Fraction(1, 2), 15), (1, 20)])
def test_last_year_is_blended_in_except_for_new_and_grouped_courses(weight, shared):
    rows = (
        course("A", 20, one_of="g"),
        course("B", 20),
        course("C", 20, one_of="g"),
        course("N", 20),
    )
    pairs = targets(year(40, *rows, last_year=taking("ABC", ""), past_weight=weight)).pairs
    assert (pairs["A", "B"], pairs["A", "N"], pairs["A", "C"]) == (shared, 10, 0)


def warned(*arguments):
    return [(found.kind, found.courses) for found in find_warnings(year(*arguments))]


def test_a_one_of_group_over_100_percent_is_a_warning():
    assert warned(10, course("A", "40%", one_of="g"), course("B", 6, one_of="g")) == []
    over = [("over-100", ("A", "B"))]
    assert warned(10, course("A", "41%", one_of="g"), course("B", 6, one_of="g")) == over
    assert warned(5, course("A", "50%", one_of="g"), course("B", "50%", one_of="g")) == over


def test_taken_together_wins_a_contradiction_with_a_warning():
    rows = course("A", 3, "x", "g"), course("B", 3, "xy"), course("C", 3, "y", "g")
    assert warned(10, *rows) == [("contradiction", ("A", "C"))]
    assert targets(year(10, *rows)).pairs["A", "C"] == 3


def test_demand_that_cannot_be_met_is_a_warning():
    assert warned(10, course("A", 11)) == [("over-size", ("A",))]
    assert warned(10, course("A", 3, "x"), course("B", 4, "x")) == [
        ("unequal-together", ("A", "B"))
    ]


@pytest.mark.parametrize(
    "build",
    [
        lambda: CourseDemand("A"),
        lambda: course("A", -1),
        lambda: year(-1),
        lambda: year(1, course("A", 1), course("A", 0)),
        lambda: year(1, past_weight=2),
    ],
)
def test_nonsense_is_refused(build):
    with pytest.raises(InputError):
        build()
