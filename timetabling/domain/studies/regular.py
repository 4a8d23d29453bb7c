"""The regular week, which is what a study is about."""

from dataclasses import replace

from solver.model import Closure, Problem, Time, Timetable
from solver.model.time import bits


def without_one_offs(problem: Problem, start: Timetable | None) -> Problem:
    """Leave out the closures and absences within one week that `start` runs into.

    Dated moves work around them. Here they would bar that time in every week.
    """
    if start is None or problem.weeks < 2:
        return problem
    booked: list[list[tuple[Time, str]]] = [[] for _ in problem.rooms]
    taught: list[list[Time]] = [[] for _ in problem.instructors]
    for item, here in zip(problem.classes, start.placements, strict=True):
        if here:
            for r in here.rooms:
                booked[r].append((here.time, item.department))
            for i in item.instructors:
                taught[i].append(here.time)

    def stays(closure: Closure, uses: list[tuple[Time, str]]) -> bool:
        barred = [time for time, department in uses if department != closure.open_to]
        return not _is_one_off(closure.time, barred)

    rooms = (
        replace(room, closures=tuple(c for c in room.closures if stays(c, uses)))
        for room, uses in zip(problem.rooms, booked, strict=True)
    )
    instructors = (
        replace(one, unavailable=tuple(t for t in one.unavailable if not _is_one_off(t, times)))
        for one, times in zip(problem.instructors, taught, strict=True)
    )
    return replace(problem, rooms=tuple(rooms), instructors=tuple(instructors))


def _is_one_off(blocked: Time, regular: list[Time]) -> bool:
    weeks = {date // 7 for date in bits(blocked.meetings)}
    return len(weeks) == 1 and any(map(blocked.overlaps, regular))
