"""Reading an ITC 2019 problem."""

import re
from collections import defaultdict
from dataclasses import replace

from solver.formats import xml
from solver.formats.itc2019 import vocabulary as tp
from solver.formats.structure import check_parents
from solver.formats.xml import Element
from solver.model import (
    Class,
    Closure,
    Cohort,
    Config,
    Course,
    Instructor,
    Problem,
    Request,
    Room,
    RoomOption,
    Rule,
    Student,
    Subpart,
    Time,
    TimeOption,
    Weights,
)
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, bits, dates_of_weeks
from solver.rules import KINDS

_RULE_TYPE = re.compile(r"(\w+)\s*(?:\(\s*(\d{1,6}(?:\s*,\s*\d{1,6})*)\s*\))?")


def read(root: Element) -> Problem:
    return _Reader(root).problem()


class _Reader:
    def __init__(self, root: Element):
        self.root = root
        self.days = xml.whole(root, "nrDays", 7, within=(1, 7))
        self.weeks = xml.whole(root, "nrWeeks", within=(1, tp.MAX_WEEKS))
        xml.whole(root, "slotsPerDay", SLOTS_PER_DAY, within=(SLOTS_PER_DAY, SLOTS_PER_DAY))
        self.room_elements = root.findall("rooms/room")
        self.class_elements = root.findall("courses/course/config/subpart/class")
        self.room_index = xml.index_by_id(self.room_elements)
        self.class_index = xml.index_by_id(self.class_elements)
        self.course_index = xml.index_by_id(root.iterfind("courses/course"))
        self.known_times: dict[tuple[str | None, ...], Time] = {}

    def problem(self) -> Problem:
        root, optimization = self.root, self.root.find("optimization")
        if not self.class_elements:
            raise xml.fail(root, "The problem has no classes", "Add <courses> with classes.")
        if optimization is None:
            raise xml.fail(root, "The problem has no weights", "Add an <optimization> element.")
        rules, instructors, cohorts, teachers = self.distributions()
        classes = [self.klass(e, teachers[c]) for c, e in enumerate(self.class_elements)]
        courses = [self.course(element) for element in root.iterfind("courses/course")]
        check_parents(classes, courses, self.class_elements)
        _name_classes(classes, courses)
        xml.index_by_id(root.iterfind("students/student"))
        return Problem(
            name=root.get("name", ""),
            weeks=self.weeks,
            days=self.days,
            rooms=tuple(map(self.room, self.room_elements)),
            travel=self.travel(),
            classes=tuple(classes),
            courses=tuple(courses),
            instructors=tuple(instructors),
            cohorts=tuple(cohorts),
            students=tuple(map(self.student, root.iterfind("students/student"))),
            rules=tuple(rules),
            weights=Weights(**{name: xml.whole(optimization, name, 0) for name in tp.WEIGHTS}),
        )

    def time(self, element: Element) -> Time:
        key = tuple(map(element.get, ("days", "start", "length", "weeks")))
        if key not in self.known_times:
            days = xml.bitmask(element, "days", self.days)
            dates = dates_of_weeks(bits(xml.bitmask(element, "weeks", self.weeks)))
            self.known_times[key] = Time(days, *xml.start_and_length(element), dates)
        return self.known_times[key]

    def room(self, element: Element) -> Room:
        return Room(
            *_key_and_name(element, "Room"),
            capacity=xml.whole(element, "capacity"),
            building=element.get(tp.BUILDING, ""),
            closures=tuple(Closure(self.time(e)) for e in element.iterfind("unavailable")),
        )

    def travel(self) -> dict[tuple[int, int], int]:
        minutes = {}
        for a, room in enumerate(self.room_elements):
            for element in room.iterfind("travel"):
                b = xml.lookup(element, "room", self.room_index, "room")
                minutes[min(a, b), max(a, b)] = SLOT_MINUTES * xml.whole(element, "value")
        return minutes

    def klass(self, element: Element, instructors: list[int]) -> Class:
        # A solution gives no length, so of times that differ only in length it means the first.
        times: dict[tuple[int, int, int], TimeOption] = {}
        for e in element.iterfind("time"):
            time = self.time(e)
            option = TimeOption(time, xml.number(e, "penalty", 0))
            times.setdefault((time.days, time.start, time.weeks), option)
        needs_room = xml.flag(element, "room", True)
        rooms = {
            xml.lookup(e, "id", self.room_index, "room"): xml.number(e, "penalty", 0)
            for e in (element.iterfind("room") if needs_room else ())
        }
        has_parent = element.get("parent")
        return Class(
            xml.text(element, "id"),
            element.get(tp.NAME, ""),
            times=tuple(times.values()),
            rooms=tuple(map(RoomOption._make, rooms.items())),
            room_count=int(needs_room),
            limit=xml.whole(element, "limit"),
            parent=xml.lookup(element, "parent", self.class_index, "class") if has_parent else None,
            instructors=tuple(instructors),
            department=element.get(tp.DEPARTMENT, ""),
        )

    def members(self, element: Element) -> tuple[int, ...]:
        listed = (xml.lookup(e, "id", self.class_index, "class") for e in element.iterfind("class"))
        return tuple(dict.fromkeys(listed))

    def course(self, element: Element) -> Course:
        configs = (
            Config(
                *_key_and_name(config, "Configuration"),
                subparts=tuple(
                    Subpart(*_key_and_name(part, "Part"), classes=self.members(part))
                    for part in config.iterfind("subpart")
                ),
            )
            for config in element.iterfind("config")
        )
        return Course(*_key_and_name(element, "Course"), configs=tuple(configs))

    def student(self, element: Element) -> Student:
        wanted = element.iterfind("course")
        courses = dict.fromkeys(xml.lookup(e, "id", self.course_index, "course") for e in wanted)
        return Student(*_key_and_name(element, "Student"), requests=tuple(map(Request, courses)))

    def distributions(
        self,
    ) -> tuple[list[Rule], list[Instructor], list[Cohort], dict[int, list[int]]]:
        rules: list[Rule] = []
        instructors: list[Instructor] = []
        cohorts: list[Cohort] = []
        teachers: dict[int, list[int]] = defaultdict(list)
        for element in self.root.iterfind("distributions/distribution"):
            rule = self.rule(element)
            is_people = rule.kind == "SameAttendees" and rule.hard
            if is_people and (key := element.get(tp.INSTRUCTOR)):
                for c in rule.classes:
                    teachers[c].append(len(instructors))
                instructors.append(Instructor(key, element.get(tp.NAME, key)))
            elif is_people and (key := element.get(tp.COHORT)):
                cohorts.append(Cohort(key, element.get(tp.NAME, key), classes=rule.classes))
            else:
                rules.append(rule)
        return rules, instructors, cohorts, teachers

    def rule(self, element: Element) -> Rule:
        written = xml.text(element, "type")
        match = _RULE_TYPE.fullmatch(written)
        if not match or match[1] not in tp.RULE_TYPES:
            remedy = f"Use one of {', '.join(sorted(tp.RULE_TYPES))}."
            raise xml.fail(element, f"The rule type {written} is not known", remedy)
        parameters = tuple(map(int, match[2].split(","))) if match[2] else ()
        if len(parameters) != (needed := len(KINDS[match[1]].units)):
            remedy = f"Give {needed} number(s) in brackets."
            raise xml.fail(element, f"The rule type {written} has the wrong parameters", remedy)
        penalty = None if xml.flag(element, "required") else xml.whole(element, "penalty")
        return Rule(match[1], self.members(element), parameters, penalty)


def _key_and_name(element: Element, noun: str) -> tuple[str, str]:
    key = xml.text(element, "id")
    plain = f"{noun} {key}" if key.isdigit() and noun != "Room" else key
    return key, element.get(tp.NAME) or plain


def _name_classes(classes: list[Class], courses: list[Course]) -> None:
    for course in courses:
        for c in course.classes:
            if not classes[c].name:
                key = classes[c].key
                name = f"{course.name} class {key}" if key.isdigit() else key
                classes[c] = replace(classes[c], name=name)
