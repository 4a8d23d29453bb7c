"""Solutions as lines of `course room day period`, and the competition's count of violations."""

from solver.errors import InputError
from solver.formats.cbctt.parser import rows
from solver.formats.cbctt.reader import period_time
from solver.model import Placement, Problem, Time, Timetable
from solver.scoring import Breach, Score
from solver.scoring.distribution import excess


def looks_like_solution(text: str) -> bool:
    words = next(rows(text[:2000]), (0, []))[1]
    return len(words) == 4 and words[2].isdigit() and words[3].isdigit()


def day_and_period(problem: Problem, time: Time) -> tuple[int, int]:
    if time.days.bit_count() != 1 or time.start not in problem.periods:
        raise InputError(f"{time} is not one period of one day", "Use an XML format instead.")
    return time.days.bit_length() - 1, problem.periods.index(time.start)


def write(problem: Problem, timetable: Timetable) -> bytes:
    lines = []
    for course in problem.courses:
        for here in filter(None, (timetable.placements[c] for c in course.classes)):
            if len(here.rooms) != 1:
                raise InputError(f"{course.name} is not in one room", "Use an XML format instead.")
            day, period = day_and_period(problem, here.time)
            lines.append(f"{course.key} {problem.rooms[here.rooms[0]].key} {day} {period}\n")
    return "".join(lines).encode()


def read(problem: Problem, text: str) -> Timetable:
    waiting = {course.key: iter(course.classes) for course in problem.courses}
    rooms = {room.key: r for r, room in enumerate(problem.rooms)}
    placements: list[Placement | None] = [None] * len(problem.classes)
    for row in rows(text):
        row.expect("course", "room", "day", "period")
        course, room = row.known(0, waiting, "course"), row.known(1, rooms, "room")
        day = row.whole(2, "day", problem.days - 1)
        period = row.whole(3, "period", len(problem.periods) - 1)
        if (lecture := next(waiting[course], None)) is None:
            raise row.fail(f"{course} has more lines than lectures", "Remove the extra line.")
        placements[lecture] = Placement(period_time(problem.periods, day, period), (rooms[room],))
    return Timetable(tuple(placements))


def tally(problem: Problem, timetable: Timetable, score: Score) -> tuple[int, float]:
    """To the validator, two lectures of a course in one period are a single isolated lecture."""
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    distinct = {(problem.course_of[c], here.time): c for c, here in placed.items()}
    total = score.total
    if len(distinct) < len(placed):
        once = {c: placed[c] for c in distinct.values()}
        for rule in (rule for rule in problem.rules if rule.kind == "NoIsolated"):
            counted_again = excess(problem, rule, placed) - excess(problem, rule, once)
            total -= (rule.penalty or 0) * counted_again
    return _count_hard(problem, timetable, score), total


def _count_hard(problem: Problem, timetable: Timetable, score: Score) -> int:
    """The format's convention counts courses and periods where the scorer counts classes."""
    distinct: set[tuple[object, ...]] = set()
    for violation in score.broken:
        classes, breach = violation.classes, violation.breach
        courses = sorted(problem.course_of[c] for c in classes)
        here = timetable.placements[classes[0]]
        if breach is Breach.UNPLACED:
            distinct.add(("short", courses[0]))
        elif breach is Breach.TIME_NOT_ALLOWED:
            distinct.add(("misplaced", classes[0]))
        elif breach is Breach.ROOM_CLASH:
            distinct.add(("room", here))
        elif breach is Breach.RULE:
            unsuitable = problem.rules[violation.subject or 0].parameters
            for c in classes:
                if (placement := timetable.placements[c]) and placement.rooms[0] in unsuitable:
                    distinct.add(("unsuitable", c))
        elif len(courses) == 2 and courses[0] == courses[1]:
            distinct.update([("short", courses[0]), ("misplaced", max(classes))])
        else:
            distinct.add(("clash", *courses))
    return len(distinct)
