"""Reading a CPSolver file: the problem, and the solution that it may hold."""

from collections import defaultdict

from solver.formats import xml
from solver.formats.cpsolver import rules
from solver.formats.cpsolver.calendar import Calendar
from solver.formats.cpsolver.enrollments import complete
from solver.formats.cpsolver.rooms import read_rooms, read_travel
from solver.formats.structure import check_parents
from solver.formats.xml import Element
from solver.model import (
    Class,
    Config,
    Course,
    Instructor,
    Placement,
    Problem,
    Request,
    RoomOption,
    Rule,
    Student,
    Subpart,
    TimeOption,
    Timetable,
    Weights,
)
from solver.model.time import SLOTS_PER_DAY

# UniTime's defaults, but for spread, which counts overlapping pairs here.
WEIGHTS = Weights(time=0.3, room=1, distribution=2, student=1, instructor=1, spread=0.1)


def read(root: Element) -> tuple[Problem, Timetable]:
    return _Reader(root).read()


class _Reader:
    def __init__(self, root: Element):
        xml.whole(root, "slotsPerDay", SLOTS_PER_DAY, within=(SLOTS_PER_DAY, SLOTS_PER_DAY))
        self.root, self.elements = root, root.findall("classes/class")
        if not self.elements:
            raise xml.fail(root, "The file has no <classes>", "Export the problem from the solver.")
        self.class_index = xml.index_by_id(self.elements)
        self.room_index = xml.index_by_id(root.iterfind("rooms/room"))
        self.calendar = Calendar(self.elements)
        teaching = (xml.text(e, "id") for e in root.iterfind("classes/class/instructor"))
        self.instructor_index = {key: i for i, key in enumerate(dict.fromkeys(teaching))}
        self.tops = [self.top_of(element) for element in self.elements]
        # An export with names says which offering a configuration is of, and only there.
        self.offerings = {
            e.get("id"): e.get("offering") for e in root.iterfind("configurations/config")
        }

    def read(self) -> tuple[Problem, Timetable]:
        root = self.root
        classes, placements = zip(*map(self.klass, self.elements, self.tops), strict=True)
        courses = self.courses()
        check_parents(classes, courses, self.elements)
        # Nobody is sectioned into another department's course: those enrollments are given.
        own = {
            course.key: index
            for index, course in enumerate(courses)
            if not all(classes[c].committed for c in course.classes)
        }
        xml.index_by_id(root.iterfind("students/student"))
        students = [self.student(e, own) for e in root.iterfind("students/student")]
        constraints = root.iterfind("groupConstraints/constraint")
        problem = Problem(
            name=" ".join(filter(None, map(root.get, ("initiative", "term")))),
            weeks=self.calendar.weeks,
            rooms=read_rooms(root, self.calendar.all_dates),
            travel=read_travel(root, self.room_index),
            classes=classes,
            courses=courses,
            instructors=self.instructors(),
            students=tuple(student for student, _ in students),
            rules=tuple(filter(None, (self.rule(e, classes) for e in constraints))),
            weights=WEIGHTS,
            overbooking=True,
        )
        return problem, complete(problem, Timetable(placements, tuple(g for _, g in students)))

    def top_of(self, element: Element) -> Element:
        """Only a class without a parent says which offering it belongs to."""
        for _ in self.elements:
            if not element.get("parent"):
                return element
            element = self.elements[xml.lookup(element, "parent", self.class_index, "class")]
        raise xml.fail(element, "The class is its own ancestor", "Correct its parent.")

    def offering_of(self, top: Element) -> str:
        return (top.get("offering") or self.offerings.get(top.get("config")) or "").strip()

    def klass(self, element: Element, top: Element) -> tuple[Class, Placement | None]:
        key, times = xml.text(element, "id"), self.calendar.times(element)
        rooms = {xml.lookup(e, "id", self.room_index, "room"): e for e in element.iterfind("room")}
        room_count = xml.whole(element, "nrRooms", 1, within=(0, 100))
        time = next((time for e, time in times if xml.flag(e, "solution")), None)
        chosen = tuple(sorted(r for r, e in rooms.items() if xml.flag(e, "solution")))
        placement = Placement(time, chosen) if time else None
        committed = xml.flag(element, "committed")
        if committed and not placement:
            cause = f"Class {key} is committed, but has no time"
            raise xml.fail(element, cause, 'Mark its time and rooms with solution="true".')
        limit = xml.whole(element, "classLimit", xml.whole(element, "maxClassLimit", 0))
        least = xml.whole(element, "minClassLimit", limit)
        offering = self.offering_of(top)
        teachers = (
            self.instructor_index[xml.text(e, "id")] for e in element.iterfind("instructor")
        )
        options = {
            t: TimeOption(t, xml.number(e, "npref" if e.get("npref") else "pref", 0))
            for e, t in reversed(times)
        }
        item = Class(
            key,
            element.get("name")
            or (f"Course {offering} class {key}" if offering else f"Class {key}"),
            times=tuple(options[t] for t in dict.fromkeys(t for _, t in times)),
            rooms=tuple(RoomOption(r, xml.number(e, "pref", 0)) for r, e in rooms.items()),
            room_count=len(chosen) if committed else room_count,
            limit=limit,
            min_limit=least if least < limit else None,
            room_ratio=max(0, xml.number(element, "roomToLimitRatio", 1)),
            instructors=tuple(dict.fromkeys(teachers)),
            parent=None if top is element else self.class_index[xml.text(element, "parent")],
            department=element.get("scheduler", ""),
            pinned=placement if committed else None,
            committed=committed,
        )
        return item, placement

    def courses(self) -> tuple[Course, ...]:
        tree: dict[str, dict[str, dict[str, list[int]]]] = defaultdict(lambda: defaultdict(dict))
        for c, (element, top) in enumerate(zip(self.elements, self.tops, strict=True)):
            if offering := self.offering_of(top):
                subpart = element.get("subpart") or f"class-{element.get('id')}"
                tree[offering][top.get("config", offering)].setdefault(subpart, []).append(c)

        def config(key: str, parts: dict[str, list[int]]) -> Config:
            subparts = (Subpart(k, f"Part {k}", classes=tuple(v)) for k, v in parts.items())
            return Config(key, f"Configuration {key}", subparts=tuple(subparts))

        return tuple(
            Course(key, f"Course {key}", configs=tuple(config(*item) for item in configs.items()))
            for key, configs in tree.items()
        )

    def instructors(self) -> tuple[Instructor, ...]:
        listed = {xml.text(e, "id"): e for e in self.root.iterfind("instructors/instructor")}
        return tuple(
            Instructor(
                key,
                (listed[key].get("name") if key in listed else "") or f"Instructor {key}",
                ignores_distance=key in listed and xml.flag(listed[key], "ignDist"),
            )
            for key in self.instructor_index
        )

    def members(self, element: Element, tag: str = "class") -> tuple[int, ...]:
        listed = (xml.lookup(e, "id", self.class_index, "class") for e in element.iterfind(tag))
        return tuple(dict.fromkeys(listed))

    def student(self, element: Element, own: dict[str, int]) -> tuple[Student, tuple[int, ...]]:
        wanted = {
            key: Request(own[key], max(0, xml.number(e, "weight", 1)))
            for e in element.iterfind("offering")
            if (key := xml.text(e, "id")) in own
        }
        classes, key = self.members(element), xml.text(element, "id")
        given = tuple(c for c in classes if self.offering_of(self.tops[c]) in wanted)
        student = Student(
            key,
            f"Student {key}",
            requests=tuple(wanted.values()),
            attends=tuple(c for c in classes if c not in given),
            prohibited=frozenset(self.members(element, "prohibited-class")),
        )
        return student, given

    def rule(self, element: Element, classes: tuple[Class, ...]) -> Rule | None:
        seats = xml.whole(element, "courseLimit", 0)
        for parent in self.members(element, "parentClass"):
            least = classes[parent].min_limit
            seats = classes[parent].limit if least is None else least
        seats += round(xml.number(element, "delta", 0))
        return rules.read(element, self.members(element), max(0, seats))
