"""A synthetic term as UniTime's data exchange files, with its hidden timetable and enrollments."""

from collections import defaultdict
from collections.abc import Iterator

from lxml import etree

from solver.formats import xml
from solver.model.time import SLOT_MINUTES
from timetabling.exchange.unitime import values
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot, targets
from timetabling.synthetic.generator import Synthetic

HEADER = {"campus": "Synthetic", "year": "2001", "term": "Spring"}


def unitime_files(made: Synthetic) -> Iterator[tuple[str, bytes]]:
    """Preferences, rules and curricula are left out."""
    term = made.term
    for root in (_session(term), _rooms(term), _staff(term), _offerings(made), _students(made)):
        yield f"{root.tag}.xml", xml.serialise(root)


def _session(term: Snapshot) -> xml.Element:
    root = etree.Element("sessionSetup", HEADER, dateFormat="yyyy/M/d")
    first, last = map(values.write_date, (term.starts_on, term.ends_on))
    xml.add(root, "session", {"startDate": first, "endDate": last})
    departments, subjects = xml.add(root, "departments"), xml.add(root, "subjectAreas")
    for row in term.departments:
        xml.add(departments, "department", {"code": row.id, "name": row.name})
        xml.add(subjects, "subjectArea", {"abbreviation": f"D{row.id}", "department": row.id})
    patterns = xml.add(root, "timePatterns")
    for pattern in term.time_patterns:
        fields = {
            "name": pattern.code,
            "type": "Standard",
            "nbrMeetings": pattern.day_sets[0].bit_count(),
            "minsPerMeeting": pattern.minutes,
            "nbrSlotsPerMeeting": -(-(pattern.minutes + pattern.break_minutes) // SLOT_MINUTES),
            "breakTime": pattern.break_minutes,
        }
        element = xml.add(patterns, "timePattern", fields)
        for days in pattern.day_sets:
            xml.add(element, "days", {"code": values.write_days(days)})
        for start in pattern.starts:
            xml.add(element, "time", {"start": values.write_clock(start * SLOT_MINUTES)})
    return root


def _rooms(term: Snapshot) -> xml.Element:
    root = etree.Element("buildingsRooms", HEADER)
    for house in term.buildings:
        element = xml.add(root, "building", {"abbreviation": house.code, "name": house.name})
        for room in (room for room in term.rooms if room.building_id == house.id):
            fields = {"externalId": room.id, "roomNumber": room.id, "capacity": room.capacity}
            xml.add(element, "room", fields)
    return root


def _staff(term: Snapshot) -> xml.Element:
    root = etree.Element("staff", HEADER)
    for row in term.instructors:
        fields = {"externalId": row.id, "lastName": row.name, "department": row.department_id}
        xml.add(root, "staffMember", fields)
    return root


def _offerings(made: Synthetic) -> xml.Element:
    """Each row comes after its parent, and has its index as its id."""
    term, root = made.term, etree.Element("offerings", HEADER)
    offerings, configurations = {}, {}
    for row in term.offerings:
        offerings[row.id] = xml.add(root, "offering", {"id": row.id, "offered": True})
        course = {"subject": f"D{row.department_id}", "courseNbr": row.id, "title": row.name}
        xml.add(offerings[row.id], "course", course | {"id": row.id, "controlling": True})
    for one in term.configurations:
        configurations[one.id] = xml.add(offerings[one.offering_id], "config", {"name": one.code})
    members: dict[int | None, list[r.Class]] = defaultdict(list)
    for item in term.classes:
        members[item.subpart_id].append(item)
    subparts: dict[int | None, xml.Element] = {}
    classes: dict[int | None, xml.Element] = {}
    teachers = targets(term.class_instructors)
    for part in term.subparts:
        top, kind = configurations[part.configuration_id], f"T{part.id}"
        subparts[part.id] = xml.add(subparts.get(part.parent_id, top), "subpart", {"type": kind})
        for n, item in enumerate(members[part.id], 1):
            fields = {"id": item.id, "type": kind, "suffix": n, "limit": item.limit}
            classes[item.id] = element = xml.add(classes.get(item.parent_id, top), "class", fields)
            for teacher in teachers.get(item.id, ()):
                xml.add(element, "instructor", {"id": teacher})
            subparts[part.id].set("minPerWeek", str(_place(element, made, item.id)))
    return root


def _place(element: xml.Element, made: Synthetic, c: int) -> int:
    """Add the class's time and rooms, and return its minutes a week."""
    here = made.hidden.placements[c]
    assert here is not None
    start = here.time.start * SLOT_MINUTES
    minutes = here.time.length * SLOT_MINUTES - here.time.break_minutes
    first, last = values.write_clock(start), values.write_clock(start + minutes)
    days = values.write_days(here.time.days)
    xml.add(element, "time", {"days": days, "startTime": first, "endTime": last})
    for room in here.rooms:
        xml.add(element, "room", {"id": room})
    return minutes * here.time.days.bit_count()


def _students(made: Synthetic) -> xml.Element:
    root = etree.Element("studentEnrollments", HEADER)
    for n, classes in enumerate(made.hidden.enrollments):
        student = xml.add(root, "student", {"externalId": f"S{n}"})
        for c in classes:
            xml.add(student, "class", {"externalId": c})
    return root
