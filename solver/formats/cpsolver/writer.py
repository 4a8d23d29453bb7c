"""Building a CPSolver document from any problem, as nearly as that format can hold it."""

import string

from lxml import etree

from solver.formats import xml
from solver.formats.cpsolver import rules
from solver.formats.cpsolver.rooms import METRES_PER_UNIT
from solver.formats.xml import Element
from solver.model import Problem, Room, Rule
from solver.model.time import SLOTS_PER_DAY, bits

_DEPARTMENT_MARKS = string.digits + string.ascii_letters


def document(problem: Problem) -> Element:
    header = {"version": "2.5", "term": problem.name, "nrDays": 7, "slotsPerDay": SLOTS_PER_DAY}
    root = etree.Element("timetable", xml.stringify(header))
    rooms = xml.add(root, "rooms")
    elements = [_add_room(problem, rooms, room) for room in problem.rooms]
    for (a, b), minutes in problem.travel.items():
        xml.add(elements[a], "travel-time", {"id": problem.rooms[b].key, "minutes": minutes})
    instructors = xml.add(root, "instructors")
    for person in problem.instructors:
        attributes = {"id": person.key, "name": person.name, "ignDist": person.ignores_distance}
        xml.add(instructors, "instructor", attributes)
    configuration = xml.add(root, "configuration")
    xml.add(configuration, "property", {"name": "Distances.Ellipsoid"}).text = "LEGACY"
    _add_classes(problem, xml.add(root, "classes"))
    _add_constraints(problem, xml.add(root, "groupConstraints"))
    students = xml.add(root, "students")
    for student in problem.students:
        element = xml.add(students, "student", {"id": student.key})
        for course, weight, _ in student.requests:
            xml.add(element, "offering", {"id": problem.courses[course].key, "weight": weight})
        for tag, classes in ("class", student.attends), ("prohibited-class", student.prohibited):
            for c in sorted(classes):
                xml.add(element, tag, {"id": problem.classes[c].key})
    return root


def _add_room(problem: Problem, parent: Element, room: Room) -> Element:
    at = room.location
    attributes = {
        "id": room.key,
        "name": room.name,
        "constraint": room.exclusive,
        "capacity": room.capacity,
        "building": room.building or None,
        "location": at and ",".join(str(metres / METRES_PER_UNIT) for metres in at),
    }
    element = xml.add(parent, "room", attributes)
    # The matrix is the same every week, so it cannot hold a closure for a few dates.
    weekly = [c for c in room.closures if 2 * c.time.weeks.bit_count() > problem.weeks]
    if not weekly:
        return element
    departments = sorted({c.open_to for c in weekly if c.open_to is not None})
    marks = dict(zip(departments, _DEPARTMENT_MARKS, strict=False))
    cells = ["*"] * (7 * SLOTS_PER_DAY)
    for time, open_to in weekly:
        mark = marks.get(open_to or "", "#")
        for day in bits(time.days):
            for slot in range(time.start, min(time.end, SLOTS_PER_DAY)):
                cell = day * SLOTS_PER_DAY + slot
                cells[cell] = mark if cells[cell] in ("*", mark) else "#"
    sharing = xml.add(element, "sharing")
    xml.add(sharing, "pattern", {"unit": 1}).text = "".join(cells)
    xml.add(sharing, "freeForAll", {"value": "*"})
    xml.add(sharing, "notAvailable", {"value": "#"})
    for department, mark in marks.items():
        xml.add(sharing, "department", {"value": mark, "id": department})
    return element


def _add_classes(problem: Problem, parent: Element) -> None:
    position = {
        c: {"offering": course.key, "config": config.key, "subpart": part.key}
        for course in problem.courses
        for config in course.configs
        for part in config.subparts
        for c in part.classes
    }
    for c, item in enumerate(problem.classes):
        fixed_size = item.min_limit is None
        attributes = {
            "id": item.key,
            "name": item.name,
            **position.get(c, {}),
            "parent": None if item.parent is None else problem.classes[item.parent].key,
            "committed": item.committed,
            "classLimit" if fixed_size else "maxClassLimit": item.limit,
            "minClassLimit": item.min_limit,
            "roomToLimitRatio": item.room_ratio,
            "nrRooms": item.room_count,
            "scheduler": item.department or None,
        }
        element = xml.add(parent, "class", attributes)
        away = [time for i in item.instructors for time in problem.instructors[i].unavailable]
        times = {t: penalty for t, penalty in item.times if not any(map(t.overlaps, away))}
        rooms = dict(item.rooms)
        if pin := item.pinned:
            times = {pin.time: times.get(pin.time, 0)}
            rooms = {r: rooms.get(r, 0) for r in pin.rooms}
        solution = item.committed or None
        for i in item.instructors:
            xml.add(element, "instructor", {"id": problem.instructors[i].key})
        for r, pref in rooms.items():
            xml.add(
                element, "room", {"id": problem.rooms[r].key, "pref": pref, "solution": solution}
            )
        patterns = {dates: n for n, dates in enumerate(dict.fromkeys(t.dates for t in times), 1)}
        for dates, n in patterns.items():
            xml.add(element, "date", {"id": n, "pattern": xml.bitstring(dates, 7 * problem.weeks)})
        for time, pref in times.items():
            when = {"days": xml.bitstring(time.days, 7), "start": time.start, "length": time.length}
            more = {"breakTime": time.break_minutes, "date": patterns[time.dates], "pref": pref}
            xml.add(element, "time", {**when, **more, "solution": solution})


def _add_constraints(problem: Problem, parent: Element) -> None:
    cohorts = (Rule("SameAttendees", cohort.classes) for cohort in problem.cohorts)
    for number, rule in enumerate((*problem.rules, *cohorts), 1):
        if attributes := rules.attributes(rule):
            element = xml.add(parent, "constraint", {"id": number, **attributes})
            for c in rule.classes:
                xml.add(element, "class", {"id": problem.classes[c].key})
