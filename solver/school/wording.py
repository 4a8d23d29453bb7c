"""Each easing in words, with its proof."""

from collections.abc import Iterator

from solver.school.building import Choice
from solver.school.curricula import Curricular, Lectures
from solver.school.report import Easing
from solver.scoring.wording import join

LONGER_THAN_A_DAY = "A lesson cannot be longer than the day."
TOO_LONG = "Its days have too few runs of free periods that long."
TOO_FEW_PERIODS = "The rooms that suit best have fewer periods than their courses need."
NOT_PACKED = "No way was found to give every course a room that suits it best."
NO_ROOM = "No room that it may use is large enough."
INFEASIBLE = "CP-SAT proved that the school had no feasible timetable."
NOT_FOUND = "No feasible timetable of the school was found otherwise."


def _lengths(lessons: tuple[int, ...]) -> str:
    return " + ".join(map(str, lessons))


def _rooms(found: Curricular, rooms: tuple[int, ...]) -> str:
    return (
        "room" + "s" * (len(rooms) > 1) + " " + join([found.problem.rooms[r].name for r in rooms])
    )


def shorter_lessons(
    course: Lectures, before: tuple[int, ...], after: tuple[int, ...], why: str
) -> Iterator[Easing]:
    if before != after:
        words = f"{course.name} has lessons of {_lengths(after)} periods, not {_lengths(before)}."
        yield Easing("lessons", course.name, f"{words} {why}", why != NOT_FOUND)


def poorer_rooms(
    found: Curricular, course: Lectures, rooms: tuple[int, ...], proven: bool
) -> Iterator[Easing]:
    seats = min(found.problem.rooms[r].capacity for r in rooms)
    words, why = f"{course.name} has {_rooms(found, rooms)}", (NOT_PACKED, TOO_FEW_PERIODS)[proven]
    is_poorer = max(course.rooms[r] for r in rooms) > min(course.rooms.values())
    if not is_poorer:
        if any(found.problem.rooms[r].capacity >= course.students for r in course.rooms):
            return
        why, proven = NO_ROOM, True
    lack = f"with {seats} seats for {course.students} students"
    lack = lack if seats < course.students else "against its preferences"
    yield Easing("room", course.name, f"{words}, {lack}. {why}", proven)


def changes(
    found: Curricular, course: Lectures, before: Choice, after: Choice, proven: bool
) -> Iterator[Easing]:
    why = INFEASIBLE if proven else NOT_FOUND
    yield from shorter_lessons(course, before.lessons, after.lessons, why)
    if before.rooms != after.rooms:
        words = f"{_rooms(found, after.rooms)}, not {_rooms(found, before.rooms)}"
        seats = min(found.problem.rooms[r].capacity for r in after.rooms)
        words += f", and {seats} seats for {course.students} students" * (seats < course.students)
        yield Easing("room", course.name, f"{course.name} has {words}. {why}", proven)
