"""A school's timetable: a line for each lesson, with its day, first period and room."""

from dataclasses import replace

from solver.formats.cbctt.solution import day_and_period
from solver.formats.school.lines import TIMETABLE, VERSION, quoted, read_lines
from solver.model import Class, Placement, Problem, Time, Timetable
from solver.model.time import DAY_NAMES, WHOLE_WEEK


def write(problem: Problem, timetable: Timetable) -> bytes:
    lines = [f"{TIMETABLE} {VERSION}", "# lesson COURSE NUMBER DAY PERIOD ROOM"]
    for course in problem.courses:
        for number, c in enumerate(course.classes, 1):
            if here := timetable.placements[c]:
                day, period = day_and_period(problem, here.time)
                words = [quoted(course.key), str(number), DAY_NAMES[day], str(period + 1)]
                rooms = (quoted(problem.rooms[r].key) for r in here.rooms)
                lines.append(" ".join(["lesson", *words, *rooms]))
    return "\n".join([*lines, "end\n"]).encode()


def read(problem: Problem, text: str) -> Timetable:
    courses = {course.key: k for k, course in enumerate(problem.courses)}
    rooms = {room.key: r for r, room in enumerate(problem.rooms)}
    placements: list[Placement | None] = [None] * len(problem.classes)
    for line in read_lines(text, ("lesson",))["lesson"]:
        line.expect("COURSE NUMBER DAY PERIOD ROOM", 4, None)
        course, number, day, period, *where = line.values
        lessons = problem.courses[line.known(course, courses, "course")].classes
        c = lessons[line.whole(number, "lesson's number", 1, len(lessons)) - 1]
        if placements[c]:
            raise line.fail(f"Lesson {number} of {course} is listed twice", "Remove one line.")
        start = problem.periods[line.whole(period, "period", 1, len(problem.periods)) - 1]
        time = _time(problem.classes[c], 1 << line.day(day, problem.days), start)
        placements[c] = Placement(
            time, tuple(sorted({line.known(r, rooms, "room") for r in where}))
        )
    return Timetable(tuple(placements))


def _time(lesson: Class, days: int, start: int) -> Time:
    """One that the lesson may not have is read too, for the scorer to report."""
    times = [time for time, _ in lesson.times]
    usual = times[0] if times else Time(days, start, 1, WHOLE_WEEK)
    allowed = (time for time in times if (time.days, time.start) == (days, start))
    return next(allowed, replace(usual, days=days, start=start))
