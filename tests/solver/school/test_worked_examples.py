"""The examples and figures of Nurmi and Kyngäs."""

from collections import Counter

import numpy as np
import pytest

from solver.school.building import room_groups_for
from solver.school.curricula import read_curricula
from solver.school.difficulty import degree_of_difficulty, level_of
from solver.school.groups import construct_groups
from solver.school.lessons import split
from solver.school.room_assignment import assign_rooms
from solver.school.room_groups import deconstruct
from tests.solver.checkers import read
from tests.solver.school.cases import ctt, school_of

PERIODS = [1, 2, 3, 4, 1, 2, 3, 4, 3]
SEATS = np.array([41, 73, 95])
TABLE_12 = [
    *[(0.720, 1), (3.179, 4), (3.002, 4), (2.185, 2), (6.841, 5), (3.669, 4), (3.437, 4)],
    *[(2.527, 3), (2.721, 3), (3.834, 5), (0.564, 1), (9.136, 5), (2.403, 3), (3.264, 4)],
]


def test_eight_periods_over_the_week_or_the_least_days():
    assert (split(8, 5), split(8, 3)) == ((2, 2, 2, 1, 1), (3, 3, 2))
    school, _ = school_of(ctt({"A": (8, 3, 10)}, [20], days=5, periods=4))
    assert school.courses[0].lessons == (3, 3, 2)


def test_the_groups_and_their_matrix():
    letters = "ABCDEFGH"
    curricula = [[letters.index(c) for c in members] for members in ("ABC", "AC", "CDE", "FGH")]
    groups = construct_groups(curricula, len(letters))
    courses = ["".join(letters[c] for c in members) for members in groups.courses]
    assert courses == ["B", "DE", "FGH", "A", "C"]
    numbers = [1, 3, 4, 5, 6]
    overlaps = {(numbers[a], numbers[b]) for a, b in groups.overlaps}
    assert overlaps == {(1, 5), (1, 6), (3, 6), (5, 6)}


def assigned(students):
    """The loads of the rooms, and the seats that each course lacks."""
    lacking = np.maximum(0.0, np.array(students)[:, None] - SEATS)
    rooms, proven = assign_rooms(np.outer(PERIODS, np.full(8, 1 / 8)), lacking, np.full(3, 8))
    return np.bincount(rooms, PERIODS), lacking[np.arange(9), rooms].tolist(), proven


def test_table_3_needs_no_easing():
    loads, lacking, proven = assigned([10, 20, 30, 40, 50, 60, 70, 80, 90])
    assert (sorted(loads), any(lacking), any(proven)) == ([7, 8, 8], False, False)


def test_table_4_seats_course_h_in_the_room_for_73():
    loads, lacking, proven = assigned([10, 20, 30, 40, 50, 60, 85, 80, 90])  # G fits only room 3
    assert (sorted(loads), proven) == ([7, 8, 8], [False] * 6 + [True] * 3)
    assert lacking == [0, 0, 0, 0, 0, 0, 0, 80 - 73, 0]


def test_table_5_groups_the_rooms_that_host_the_same_courses():
    courses = {name: (1, 1, 10 * n) for n, name in enumerate("ABCDEFG", 1)}
    found = read_curricula(ctt(courses, [21, 31, 33, 61, 63, 71]))
    assert room_groups_for(found, [0, 0, 1, 3, 3, 4, 5]) == [(0,), (1, 2), (3, 4), (5,)]


def test_table_6_deconstructs_into_table_7():
    table = {
        (0, 0): "A..B...",
        (0, 1): "ACB....",
        (0, 2): "....C..",
        (0, 3): "..BA.C.",
        (1, 0): ".....CA",
        (1, 1): ".C.A.B.",
        (1, 2): "A.B....",
        (1, 3): ".CB....",
        (2, 0): "....C..",
        (2, 1): "....CBA",
        (2, 2): "A....BC",
        (2, 3): "A.B...C",
    }
    lectures = [(cell, k) for cell, row in table.items() for k in range(7) if row[k] != "."]
    rooms = ["ABC"[room] for room in deconstruct(range(3), lectures)]
    assert rooms == [table[cell][k] for cell, k in lectures]
    used = [
        Counter(r for (_, c), r in zip(lectures, rooms, strict=True) if c == k) for k in range(7)
    ]
    assert sum(count.total() - max(count.values()) for count in used) == 5


@pytest.mark.parametrize(("number", "expected"), list(enumerate(TABLE_12, 1)))
def test_the_difficulties_of_table_12(shared, number, expected):
    found = read_curricula(read(shared / f"data/cbctt/comp{number:02}.ctt").problem)
    groups = construct_groups([c.courses for c in found.curricula], len(found.courses))
    degree = degree_of_difficulty(found, groups)
    assert (round(degree, 3), level_of(degree)) == expected
