"""Writing a problem that has numbered periods as `.ctt` or `.ectt`."""

from collections import defaultdict
from itertools import product

from solver.errors import InputError
from solver.formats.cbctt.solution import day_and_period
from solver.model import Problem


def write(problem: Problem, extended: bool) -> bytes:
    """Data that the problem's formulation does not use is written as neutral values."""
    if not problem.periods or problem.students:
        cause = "Only a term with numbered periods and no students fits this format"
        raise InputError(cause, "Use an XML format instead.")
    parameters: dict[str, dict[int, tuple[int, ...]]] = defaultdict(dict)
    for rule in problem.rules:
        parameters[rule.kind].update(dict.fromkeys(rule.classes, rule.parameters))
    week = list(product(range(problem.days), range(len(problem.periods))))
    courses: list[list[object]] = []
    unavailable: list[list[object]] = []
    unsuitable: list[list[object]] = []
    for course in problem.courses:
        if not course.classes:
            continue
        first = course.classes[0]
        item = problem.classes[first]
        teacher = problem.instructors[item.instructors[0]].key if item.instructors else course.key
        min_days = parameters["MinDays"].get(first, (0,))[0]
        double = [int(first in parameters["DoubleLessons"])] * extended
        courses.append([course.key, teacher, len(course.classes), min_days, item.limit, *double])
        allowed = {day_and_period(problem, time) for time, _ in item.times}
        unavailable += [[course.key, *at] for at in week if at not in allowed]
        avoided = parameters["AvoidRooms"].get(first, ())
        unsuitable += [[course.key, problem.rooms[r].key] for r in avoided]
    rooms: list[list[object]] = [
        [r.key, r.capacity, *[r.building or 0] * extended] for r in problem.rooms
    ]
    curricula: list[list[object]] = []
    for cohort in problem.cohorts:
        members = dict.fromkeys(problem.courses[problem.course_of[c]].key for c in cohort.classes)
        curricula.append([cohort.key, len(members), *members])

    lines: list[list[object]] = [
        ["Name:", problem.name],
        ["Courses:", len(courses)],
        ["Rooms:", len(rooms)],
        ["Days:", problem.days],
        ["Periods_per_day:", len(problem.periods)],
        ["Curricula:", len(curricula)],
    ]
    if extended:
        daily = next(iter(parameters["DailyRange"].values()), (0, len(problem.periods)))
        lines.append(["Min_Max_Daily_Lectures:", *daily])
        lines.append(["UnavailabilityConstraints:", len(unavailable)])
        lines.append(["RoomConstraints:", len(unsuitable)])
    else:
        lines.append(["Constraints:", len(unavailable)])
    lines += [[], ["COURSES:"], *courses, [], ["ROOMS:"], *rooms, [], ["CURRICULA:"], *curricula]
    lines += [[], ["UNAVAILABILITY_CONSTRAINTS:"], *unavailable]
    if extended:
        lines += [[], ["ROOM_CONSTRAINTS:"], *unsuitable]
    lines += [[], ["END."]]
    words = (("_".join(str(value).split()) for value in line) for line in lines)
    return "".join(" ".join(line) + "\n" for line in words).encode()
