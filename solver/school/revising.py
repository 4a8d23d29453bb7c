"""A school after a capacity study has changed its problem's rooms, sizes or times."""

from dataclasses import replace

from solver.model import Class, Problem
from solver.model.time import bits
from solver.school.curricula import unused_key
from solver.school.model import Cell, Period, RoomGroup, School, SchoolCourse, SchoolRoom, Week


def revised(school: School, problem: Problem) -> School:
    """`problem` has the school's lessons in their order, and a course's are changed alike."""
    added = {
        Period(time.start, time.length, time.break_minutes)
        for item in problem.classes
        for time, _ in item.times
        if time.start > school.week.periods[-1].start
    }
    week = Week(school.week.days, (*school.week.periods, *sorted(added)))
    problem = replace(problem, periods=tuple(period.start for period in week.periods))
    courses = tuple(
        _course(course, week, problem, [problem.classes[c] for c in own.classes])
        for course, own in zip(school.courses, problem.courses, strict=True)
    )
    closed = {room.key: room.closed for room in school.rooms}
    rooms = tuple(
        SchoolRoom(
            r.key, r.name, seats=r.capacity, closed=closed[r.key] if r.closures else frozenset()
        )
        for r in problem.rooms
    )
    keys, codes = {room.key for room in rooms}, {g.rooms: g.key for g in school.room_groups}
    groups = tuple(
        RoomGroup(key := unused_key(codes.get(shared, f"G{n}"), keys), key, rooms=shared)
        for n, shared in enumerate(sorted({c.rooms for c in courses if len(c.rooms) > 1}), 1)
    )
    return replace(school, week=week, rooms=rooms, room_groups=groups, courses=courses)


def _course(
    course: SchoolCourse, week: Week, problem: Problem, lessons: list[Class]
) -> SchoolCourse:
    """One that has lost all its rooms gets no time, since a course without a room needs none."""
    first = lessons[0]
    usable: set[Cell] = {
        (time.days.bit_length() - 1, period)
        for item in lessons
        for time, _ in item.times
        for period in bits(problem.periods_of(time))
        if first.rooms or not first.room_count
    }
    rooms, unavailable = tuple(r for r, _ in first.rooms), frozenset(week.cells) - usable
    return replace(course, rooms=rooms, students=first.limit, unavailable=unavailable)
