"""A term for students to read. It starts on Monday 22 March 2027, in Prague.

The clocks go forward after its first week, and its second Monday is a holiday. Physics has two
lectures with two labs each, or a reading course. Its first lecture overlaps Maths, and Art, in
week 2 only, overlaps Maths too.
"""

import re
from datetime import date

import solver
from solver import Class, Config, Course, Placement, Request, RoomOption, Subpart, TimeOption
from tests.college import MONDAY, TUESDAY, WEDNESDAY, at

FIRST_DAY = date(2027, 3, 22)
THURSDAY, WEEKS = 8, (0, 1, 2)
FORMULA = "=1+1"
TIMES = {
    "Maths": at(MONDAY | WEDNESDAY, 9, WEEKS),
    "Physics A": at(MONDAY, 9, WEEKS),
    "Physics B": at(MONDAY, 11, WEEKS),
    "Lab A1": at(TUESDAY, 9, WEEKS),
    "Lab A2": at(TUESDAY, 10, WEEKS),
    "Lab B1": at(TUESDAY, 11, WEEKS),
    "Lab B2": at(TUESDAY, 12, WEEKS),
    "Reading": at(THURSDAY, 9, WEEKS),
    "Art": at(WEDNESDAY, 9, (1,)),
}
PARENTS = {3: 1, 4: 1, 5: 2, 6: 2}
LATE = at(THURSDAY, 15, WEEKS)


def _configuration(key, name, **parts):
    subparts = (Subpart(f"{key}{n}", part, classes=c) for n, (part, c) in enumerate(parts.items()))
    return Config(key, name, subparts=tuple(subparts))


PROBLEM = solver.Problem(
    name="school",
    weeks=3,
    classes=tuple(
        Class(
            str(c + 1),
            name,
            times=(TimeOption(time), TimeOption(LATE)),
            rooms=(RoomOption(c),),
            limit=9,
            parent=PARENTS.get(c),
            instructors=(0,) if name == "Maths" else (),
        )
        for c, (name, time) in enumerate(TIMES.items())
    ),
    rooms=tuple(
        solver.Room(str(c + 1), f"Hall {c}" if c else FORMULA, capacity=20) for c in range(9)
    ),
    courses=(
        Course("1", "Mathematics", configs=(_configuration("1", "", Lecture=(0,)),)),
        Course(
            "2",
            "Physics",
            configs=(
                _configuration("2", "Taught", Lecture=(1, 2), Lab=(3, 4, 5, 6)),
                _configuration("3", "By reading", Seminar=(7,)),
            ),
        ),
        Course("3", "Fine art", configs=(_configuration("4", "", Studio=(8,)),)),
    ),
    instructors=(solver.Instructor("1", "Dr Sums"),),
    students=(solver.Student("7", "Zoë Dvořáková", requests=(Request(0), Request(1))),),
)


def timetable(late=(), attends=(0, 2, 5)):
    times = (LATE if name in late else time for name, time in TIMES.items())
    return solver.Timetable(tuple(Placement(t, (c,)) for c, t in enumerate(times)), (attends,))


def files():
    solution = solver.write_solution(PROBLEM, timetable(), "itc2019")
    return [("school.xml", solver.write_problem(PROBLEM, "itc2019")), ("draft.xml", solution)]


def address_on(response):
    """What a page offers to copy."""
    return re.search(r'id="address" value="([^"]+)"', response.text)[1]
