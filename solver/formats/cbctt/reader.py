"""Turning the tables into a problem: lectures are classes, and curricula are cohorts."""

from collections.abc import Iterator
from functools import cache

from solver.errors import InputError
from solver.formats.cbctt.parser import Tables
from solver.model import (
    Class,
    Cohort,
    Config,
    Course,
    Instructor,
    Problem,
    Room,
    RoomOption,
    Rule,
    Subpart,
    Time,
    TimeOption,
)
from solver.model.time import SLOTS_PER_DAY, SLOTS_PER_HOUR, WHOLE_WEEK

# The penalty of each kind of rule; None is hard. A student without a seat always costs 1.
FORMULATIONS: dict[str, dict[str, int | None]] = {
    "UD1": {"MinDays": 5, "NoIsolated": 1},
    "UD2": {"MinDays": 5, "NoIsolated": 2, "MaxRooms": 1},
    "UD3": {"NoIdle": 4, "DailyRange": 2, "AvoidRooms": 3},
    "UD4": {"MinDays": 1, "NoIdle": 1, "DailyRange": 1, "AvoidRooms": None, "DoubleLessons": 1},
    "UD5": {"MinDays": 5, "NoIsolated": 1, "NoIdle": 2, "DailyRange": 2, "StayInBuilding": 2},
}
FIRST_START = 8 * SLOTS_PER_HOUR


def period_length(periods: int) -> int:
    """The files have no clock times. Periods run from 8:00, an hour each if they fit."""
    return min(SLOTS_PER_HOUR, (SLOTS_PER_DAY - FIRST_START) // periods)


def period_time(starts: tuple[int, ...], day: int, period: int) -> Time:
    return Time(1 << day, starts[period], period_length(len(starts)), WHOLE_WEEK)


def build(tables: Tables, formulation: str) -> Problem:
    if formulation not in FORMULATIONS:
        raise InputError(f"There is no formulation {formulation}", "Use one of UD1 to UD5.")
    if tables.daily_range is None and "DailyRange" in FORMULATIONS[formulation]:
        raise InputError(f"{formulation} needs an .ectt file", "Use UD1 or UD2 with a .ctt file.")
    length = period_length(tables.periods)
    starts = tuple(FIRST_START + length * period for period in range(tables.periods))
    grid = {
        (day, period): TimeOption(period_time(starts, day, period))
        for day in range(tables.days)
        for period in range(tables.periods)
    }
    rooms = [Room(n, n, capacity=seats, building=at) for n, (seats, at) in tables.rooms.items()]
    names = dict.fromkeys(row.teacher for row in tables.courses.values())
    teachers = {name: index for index, name in enumerate(names)}

    @cache
    def room_options(size: int) -> tuple[RoomOption, ...]:
        return tuple(RoomOption(r, max(0, size - room.capacity)) for r, room in enumerate(rooms))

    classes: list[Class] = []
    courses, lectures = [], {}
    for name, row in tables.courses.items():
        times = tuple(o for at, o in grid.items() if (name, *at) not in tables.unavailable)
        lectures[name] = tuple(range(len(classes), len(classes) + row.lectures))
        parts = []
        for number, c in enumerate(lectures[name], 1):
            key = f"{name}#{number}"
            parts.append(Subpart(key, f"Lecture {number}", classes=(c,)))
            lecture = Class(
                key,
                f"{name} lecture {number}",
                times=times,
                rooms=room_options(row.students),
                limit=row.students,
                instructors=(teachers[row.teacher],),
            )
            classes.append(lecture)
        courses.append(Course(name, name, configs=(Config(name, name, subparts=tuple(parts)),)))
    cohorts = [
        Cohort(name, name, classes=tuple(c for course in members for c in lectures[course]))
        for name, members in tables.curricula.items()
    ]
    penalties = FORMULATIONS[formulation]
    return Problem(
        name=tables.name,
        weeks=1,
        days=tables.days,
        periods=starts,
        rooms=tuple(rooms),
        classes=tuple(classes),
        courses=tuple(courses),
        instructors=tuple(Instructor(name, name) for name in teachers),
        cohorts=tuple(cohorts),
        rules=tuple(
            Rule(kind, members, parameters, penalties[kind])
            for kind, members, parameters in _possible_rules(tables, lectures, cohorts)
            if kind in penalties and members
        ),
    )


def _possible_rules(
    tables: Tables, lectures: dict[str, tuple[int, ...]], cohorts: list[Cohort]
) -> Iterator[tuple[str, tuple[int, ...], tuple[int, ...]]]:
    for name, row in tables.courses.items():
        yield "MinDays", lectures[name], (row.min_days,)
        yield "MaxRooms", lectures[name], (1,)
        if row.double_lectures:
            yield "DoubleLessons", lectures[name], ()
        if unsuitable := tables.unsuitable.get(name):
            rooms = tuple(r for r, room in enumerate(tables.rooms) if room in unsuitable)
            yield "AvoidRooms", lectures[name], rooms
    for cohort in cohorts:
        yield "NoIsolated", cohort.classes, ()
        yield "NoIdle", cohort.classes, (period_length(tables.periods),)
        yield "StayInBuilding", cohort.classes, ()
        if tables.daily_range:
            yield "DailyRange", cohort.classes, tables.daily_range
