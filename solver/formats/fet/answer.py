"""FET's timetable, from its list of activities or from a .fet file that locks them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.errors import InputError
from solver.formats import xml
from solver.formats.fet.document import HARD, Names
from solver.formats.fet.grid import DAYS, times_of
from solver.formats.fet.lessons import Lesson, lessons_of
from solver.model import Class, Placement, Problem, Time, Timetable
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, mask_of

ROOTS = ("Activities_Timetable", "fet")
OTHER_ROOTS = ("Teachers_Timetable", "Students_Timetable")
CHOOSE_THE_ANSWER = "Choose FET's file that ends in _activities.xml or _data_and_timetable.fet."
_AGAIN = "Choose FET's answer to this problem. If that has changed, export it again."


def is_answer(text: str) -> bool:
    """Whether FET wrote the file. Which of its files it is, `read` finds out."""
    first = re.match(r"\s*(?:<[?!][^>]*>\s*)*<(\w+)", re.sub(r"(?s)<!--.*?-->", "", text[:20_000]))
    return first is not None and first[1] in (*ROOTS, *OTHER_ROOTS)


def read(problem: Problem, root: xml.Element) -> Timetable:
    if root.tag not in ROOTS:
        raise InputError("The file is not FET's timetable of activities", CHOOSE_THE_ANSWER)
    _, lessons = lessons_of(problem)
    known = {str(id_) for lesson in lessons for id_ in lesson.ids}
    room_index = {name: r for r, name in enumerate(Names().of(problem.rooms))}
    starts: dict[str, tuple[int, int, xml.Element]] = {}
    rooms: dict[str, set[int]] = defaultdict(set)
    for id_, element, day, hour in _entries(root):
        if id_ not in known:
            raise xml.fail(element, f"No class is FET's activity {id_ or 'without an id'}", _AGAIN)
        if day or hour:
            start = _day(element, day), _slot(element, hour)
            if starts.setdefault(id_, (*start, element))[:2] != start:
                raise xml.fail(element, f"Activity {id_} has two times", "Remove one of them.")
        for name in filter(
            None, map(_text, element.findall("Real_Room") or element.findall("Room"))
        ):
            if name in room_index:
                rooms[id_].add(room_index[name])
            elif not re.match(r"\d+ rooms for ", name):  # a virtual room, yet to be filled
                raise xml.fail(element, f"There is no room {name}", _AGAIN)
    if not starts or (root.tag == "fet" and _is_unsolved(lessons, set(starts))):
        raise InputError("The file holds no timetable", CHOOSE_THE_ANSWER)
    placements: list[Placement | None] = []
    for item, lesson in zip(problem.classes, lessons, strict=True):
        meetings = [starts.get(str(id_)) for id_ in lesson.ids]
        if not meetings or None in meetings:
            placements.append(None)
            continue
        own = rooms[str(lesson.ids[0])]
        own = own if len(own) > lesson.room_count else own | set(lesson.unlimited)
        time = _time(item, lesson, list(filter(None, meetings)))
        placements.append(Placement(time, tuple(sorted(own))))
    return _with_students(problem, placements)


def _text(element: xml.Element | None) -> str:
    return "" if element is None else " ".join((element.text or "").split())


def _entries(root: xml.Element) -> Iterator[tuple[str, xml.Element, str, str]]:
    """An activity's id, the element that may name its rooms, and its day and hour if given."""
    for e in root.iterfind("Activity"):
        yield _text(e.find("Id")), e, _text(e.find("Day")), _text(e.find("Hour"))
    for e in root.iter(
        "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
    ):
        if _text(e.find("Weight_Percentage")) == str(HARD) and _text(e.find("Active")) != "false":
            day, hour = _text(e.find("Preferred_Day")), _text(e.find("Preferred_Hour"))
            yield _text(e.find("Activity_Id")), e, day, hour


def _is_unsolved(lessons: list[Lesson], timed: set[str]) -> bool:
    """Whether the file is the export itself, in which only classes without a choice are locked."""
    free = [str(id_) for lesson in lessons if len(lesson.times) > 1 for id_ in lesson.ids]
    return bool(free) and timed.isdisjoint(free)


def _day(element: xml.Element, name: str) -> int:
    if name.capitalize() not in DAYS:
        raise xml.fail(
            element, f'There is no day "{name}"', "Keep the days' names, such as Monday."
        )
    return DAYS.index(name.capitalize())


def _slot(element: xml.Element, name: str) -> int:
    if match := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])", name):
        slot, rest = divmod(60 * int(match[1]) + int(match[2]), SLOT_MINUTES)
        if slot < SLOTS_PER_DAY and not rest:
            return slot
    raise xml.fail(element, f'There is no period "{name}"', "Keep the hours' names, such as 8:00.")


def _time(item: Class, lesson: Lesson, meetings: list[tuple[int, int, xml.Element]]) -> Time:
    """A time that the class may not have is kept, for the scorer to report."""
    days, (_, start, element) = mask_of(day for day, _, _ in meetings), meetings[0]
    if days.bit_count() < len(meetings) or any(other != start for _, other, _ in meetings):
        cause = f"{item.name} does not meet at one hour on different days"
        raise xml.fail(element, cause, "Keep the constraints that tie its activities together.")
    times = [*(time for time, _ in lesson.times.values()), *times_of(item)]
    exact = (time for time in times if (time.days, time.start) == (days, start))
    return next(exact, None) or replace(times[0], days=days, start=start)


def _with_students(problem: Problem, placements: list[Placement | None]) -> Timetable:
    if not problem.students:
        return Timetable(tuple(placements))
    from solver.editing.board import Board  # slow to import, and schools have no need of it
    from solver.editing.seating import seat_everyone

    return seat_everyone(Board(problem, Timetable(tuple(placements)))).timetable
