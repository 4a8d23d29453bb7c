"""A tiny college with a known draft, for the tests of pages, the API and jobs.

In the draft, Algebra overlaps Biology (for Zoë), Chemistry is too far from Algebra (for Ian),
and Drawing and Etching take turns in one room. A timetable with no cost exists.
"""

from dataclasses import replace

import solver
from solver import Class, Placement, Request, RoomOption, Student, Time, TimeOption
from solver.model.time import dates_of_weeks

MONDAY, TUESDAY, WEDNESDAY = 1, 2, 4
AULA, LAB_10, LAB_2 = range(3)
STUDENT_NAMES = ("Zoë Dvořáková", "Ian Marsh", "Pat Quill")
INSTRUCTOR = '<b onclick="x()">Dr Bold</b>'


def at(day: int, hour: int, weeks: tuple[int, ...] = (0, 1)) -> Time:
    return Time(day, 12 * hour, 12, dates_of_weeks(weeks))


def _class(key: int, name: str, room: int, *times: Time, **rest) -> Class:
    options = tuple(TimeOption(time) for time in times)
    return Class(str(key), name, times=options, rooms=(RoomOption(room),), limit=10, **rest)


CLASSES = (
    _class(1, "Algebra 1", AULA, at(MONDAY, 9), at(WEDNESDAY, 9), instructors=(0,), department="M"),
    _class(2, "Biology 1", LAB_10, at(MONDAY, 9), department="S"),
    _class(3, "Chemistry 1", LAB_2, at(MONDAY, 10), department="S"),
    _class(4, "Drawing 1", AULA, at(TUESDAY, 9, (0,)), at(TUESDAY, 14, (0,)), department="S"),
    _class(5, "Etching 1", AULA, at(TUESDAY, 9, (1,)), department="S"),
)
PROBLEM = solver.Problem(
    name="college",
    weeks=2,
    classes=CLASSES,
    rooms=tuple(
        solver.Room(str(key), name, capacity=20)
        for key, name in enumerate(("Aula", "Lab 10", "Lab 2"), 1)
    ),
    courses=tuple(
        solver.Course(
            item.key,
            item.name.split()[0],
            configs=(
                solver.Config(item.key, "", subparts=(solver.Subpart(item.key, "", classes=(c,)),)),
            ),
        )
        for c, item in enumerate(CLASSES)
    ),
    instructors=(solver.Instructor("1", INSTRUCTOR),),
    cohorts=(solver.Cohort("1", "Art, year 1", classes=(3, 4)),),
    students=tuple(
        Student(str(key), name, requests=tuple(map(Request, courses)))
        for key, name, courses in zip((1, 2, 3), STUDENT_NAMES, ((0, 1), (0, 2), (0,)), strict=True)
    ),
    rules=(solver.Rule("DifferentTime", (2, 3, 4), penalty=3),),
    travel={(AULA, LAB_2): 30},
    weights=solver.Weights(student=5),
)
DRAFT = solver.Timetable(
    tuple(Placement(item.times[0].time, (item.rooms[0].room,)) for item in CLASSES),
    ((0, 1), (0, 2), (0,)),
)
# Only one of the two can have the room.
OVERFULL = replace(
    PROBLEM, classes=(*CLASSES[:2], _class(3, "Chemistry 1", LAB_10, at(MONDAY, 9)), *CLASSES[3:])
)


def problem_file(problem: solver.Problem = PROBLEM) -> bytes:
    return solver.write_problem(problem, "itc2019")


def draft_file() -> bytes:
    return solver.write_solution(PROBLEM, DRAFT, "itc2019")


def draft_with(**changes: Placement | None) -> solver.Timetable:
    """The draft with some classes moved or unplaced: `draft_with(algebra=None)`."""
    names = (item.name.split()[0].lower() for item in CLASSES)
    pairs = zip(names, DRAFT.placements, strict=True)
    return replace(DRAFT, placements=tuple(changes.get(name, here) for name, here in pairs))
