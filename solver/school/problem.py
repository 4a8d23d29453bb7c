"""A school as an ordinary problem: a lesson is a class, and a student group is a cohort."""

from collections import defaultdict

from solver.model import (
    Class,
    Closure,
    Cohort,
    Config,
    Course,
    Instructor,
    Problem,
    Room,
    RoomOption,
    Rule,
    Subpart,
    TimeOption,
)
from solver.model.cohorts import with_overlaps
from solver.school.model import School, SchoolCourse, SchoolRoom, Week, covered


def as_problem(school: School) -> Problem:
    classes: list[Class] = []
    courses = []
    lessons: dict[tuple[str, int], list[int]] = defaultdict(list)
    for index, course in enumerate(school.courses):
        owners = [("course", index), ("group", course.group)]
        owners += [("teacher", teacher) for teacher in course.teachers]
        parts = []
        for number, length in enumerate(course.lessons, 1):
            for owner in owners:
                lessons[owner].append(len(classes))
            lesson = _lesson(school.week, course, number, length)
            parts.append(Subpart(lesson.key, f"Lesson {number}", classes=(len(classes),)))
            classes.append(lesson)
        config = Config(course.key, course.name, subparts=tuple(parts))
        courses.append(Course(course.key, course.name, configs=(config,)))
    groups = [
        Cohort(group.key, group.name, classes=tuple(lessons["group", g]), optional=group.optional)
        for g, group in enumerate(school.groups)
    ]
    rules = [
        Rule(kind, (*{c: 0 for m in members for c in lessons[on, m]},), parameters, penalty)
        for kind, parameters, penalty, on, members in school.rules
    ]
    return Problem(
        name=school.name,
        weeks=1,
        days=school.week.days,
        periods=tuple(period.start for period in school.week.periods),
        rooms=tuple(_room(school.week, room) for room in school.rooms),
        classes=tuple(classes),
        courses=tuple(courses),
        instructors=tuple(Instructor(teacher.key, teacher.name) for teacher in school.teachers),
        cohorts=with_overlaps(groups, school.overlaps),
        rules=tuple(rule for rule in rules if rule.classes),
    )


def _room(week: Week, room: SchoolRoom) -> Room:
    closures = tuple(Closure(time) for cell in sorted(room.closed) if (time := week.time(*cell)))
    return Room(room.key, room.name, capacity=room.seats, closures=closures)


def _lesson(week: Week, course: SchoolCourse, number: int, length: int) -> Class:
    times = tuple(
        TimeOption(time, sum(course.unwanted.get(cell, 0) for cell in covered(start, length)))
        for start in week.starts(length, course.unavailable)
        if (time := week.time(*start, length))
    )
    return Class(
        f"{course.key}#{number}",
        f"{course.name} lesson {number}",
        times=times,
        rooms=tuple(map(RoomOption, course.rooms)),
        room_count=min(1, len(course.rooms)),
        limit=course.students,
        instructors=course.teachers,
    )
