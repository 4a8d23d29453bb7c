"""A CPSolver solution is the problem's own document with the chosen options marked."""

from copy import deepcopy

from solver.errors import InputError
from solver.formats import xml
from solver.formats.cpsolver import reader
from solver.formats.cpsolver.calendar import Calendar
from solver.model import Class, Placement, Problem, Time, Timetable


def mark(document: xml.Element, problem: Problem, timetable: Timetable) -> bytes:
    """Keeps all that the reader skips, so that UniTime can load the result."""
    root = deepcopy(document)
    elements = root.findall("classes/class")
    calendar = Calendar(elements)
    for element, here in zip(elements, timetable.placements, strict=True):
        times = calendar.times(element)
        time = here and _same_time(here.time, [time for _, time in times])
        chosen = [e for e, option in times if option == time][:1]
        rooms = {problem.rooms[r].key for r in here.rooms} if here else set()
        chosen += [e for e in element.iterfind("room") if xml.text(e, "id") in rooms]
        chosen += element.findall("instructor") if here else []
        for option in element.iterchildren("time", "room", "instructor"):
            option.attrib.pop("solution", "")
        for option in chosen:
            option.set("solution", "true")
    enrollments = timetable.enrollments or [()] * len(problem.students)
    students = root.iterfind("students/student")
    for element, student, given in zip(students, problem.students, enrollments, strict=True):
        for old in element.findall("class"):
            element.remove(old)
        for c in (*given, *student.attends):
            xml.add(element, "class", {"id": problem.classes[c].key})
    return xml.serialise(root)


def read(problem: Problem, root: xml.Element) -> Timetable:
    """Match another document's solution to the problem by ids."""
    other, solved = reader.read(root)
    class_index = {item.key: c for c, item in enumerate(problem.classes)}
    room_index = {room.key: r for r, room in enumerate(problem.rooms)}

    def known(index: dict[str, int], key: str, noun: str) -> int:
        if key not in index:
            raise InputError(f"The problem has no {noun} {key}", "Choose a solution of this one.")
        return index[key]

    placements = [item.pinned if item.committed else None for item in problem.classes]
    for item, here in zip(other.classes, solved.placements, strict=True):
        if here and not item.committed:
            c = known(class_index, item.key, "class")
            rooms = sorted(known(room_index, other.rooms[r].key, "room") for r in here.rooms)
            placements[c] = Placement(_own_time(problem.classes[c], here.time), tuple(rooms))
    student_index = {student.key: s for s, student in enumerate(problem.students)}
    enrollments: list[tuple[int, ...]] = [()] * len(problem.students)
    for student, given in zip(other.students, solved.enrollments, strict=True):
        if given:
            classes = (known(class_index, other.classes[c].key, "class") for c in given)
            enrollments[known(student_index, student.key, "student")] = tuple(classes)
    return Timetable(tuple(placements), tuple(enrollments))


def _own_time(item: Class, time: Time) -> Time:
    return _same_time(time, [option for option, _ in item.times]) or time


def _same_time(time: Time, options: list[Time]) -> Time | None:
    """Two documents may count their dates from different weeks."""

    def shape(t: Time) -> tuple[int, ...]:
        return t.days, t.start, t.length, t.meetings >> max(0, t.first_date)

    return time if time in options else next((t for t in options if shape(t) == shape(time)), None)
