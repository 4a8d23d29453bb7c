"""Reading and writing an ITC 2019 solution."""

from collections import defaultdict

from lxml import etree

from solver.formats import xml
from solver.model import Class, Placement, Problem, Time, Timetable


def when(problem: Problem, time: Time) -> dict[str, object]:
    return {
        "days": xml.bitstring(time.days, problem.days),
        "start": time.start,
        "weeks": xml.bitstring(time.weeks, problem.weeks),
    }


def write(problem: Problem, timetable: Timetable) -> bytes:
    root = etree.Element("solution", xml.stringify({"name": problem.name, "technique": "Termplan"}))
    enrolled = defaultdict(list)
    for student, classes in zip(problem.students, timetable.enrollments, strict=False):
        for c in classes:
            enrolled[c].append(student.key)
    for c, (item, here) in enumerate(zip(problem.classes, timetable.placements, strict=True)):
        attributes: dict[str, object] = {"id": item.key}
        if here:
            attributes |= when(problem, here.time)
            attributes["room"] = problem.rooms[here.rooms[0]].key if here.rooms else None
        element = xml.add(root, "class", attributes)
        for key in enrolled[c]:
            xml.add(element, "student", {"id": key})
    return xml.serialise(root)


def read(problem: Problem, root: xml.Element) -> Timetable:
    class_index = {item.key: c for c, item in enumerate(problem.classes)}
    student_index = {student.key: s for s, student in enumerate(problem.students)}
    placements: list[Placement | None] = [None] * len(problem.classes)
    enrollments: list[list[int]] = [[] for _ in problem.students]
    xml.index_by_id(root.iterfind("class"))
    for element in root.iterfind("class"):
        c = xml.lookup(element, "id", class_index, "class")
        placements[c] = _placement(problem, problem.classes[c], element)
        for student in element.iterfind("student"):
            enrollments[xml.lookup(student, "id", student_index, "student")].append(c)
    return Timetable(tuple(placements), tuple(map(tuple, enrollments)))


def _placement(problem: Problem, item: Class, element: xml.Element) -> Placement | None:
    """The competition counts a class outside its own times or rooms as unplaced."""
    if element.get("days") is None:
        return None
    given = xml.bitmask(element, "days"), xml.whole(element, "start"), xml.bitmask(element, "weeks")
    time = next((t for t, _ in item.times if (t.days, t.start, t.weeks) == given), None)
    key = element.get("room", "").strip()
    rooms = tuple(r for r, _ in item.rooms if problem.rooms[r].key == key)
    if time is None or (not rooms and (key or item.room_count)):
        return None
    return Placement(time, rooms)
