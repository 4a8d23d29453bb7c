"""Writing any problem as ITC 2019 XML, as nearly as that format can hold it."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from lxml import etree

from solver.formats import xml
from solver.formats.itc2019 import vocabulary as tp
from solver.formats.itc2019.solution import when
from solver.formats.xml import Element
from solver.model import Class, Problem, Rule, Time
from solver.model.parts import Named
from solver.model.time import SLOT_MINUTES
from solver.rules import KINDS


def write(problem: Problem) -> bytes:
    header = {
        "name": problem.name,
        "nrDays": problem.days,
        "slotsPerDay": 288,
        "nrWeeks": problem.weeks,
    }
    root = etree.Element("problem", xml.stringify(header), nsmap={"tp": tp.NAMESPACE})
    scale = weight_scale(problem)
    weights = {name: round(getattr(problem.weights, name) * scale) for name in tp.WEIGHTS}
    xml.add(root, "optimization", weights)
    _add_rooms(problem, xml.add(root, "rooms"))
    _add_courses(problem, xml.add(root, "courses"))
    _add_distributions(problem, xml.add(root, "distributions"))
    students = xml.add(root, "students")
    for student in problem.students:
        element = _add_named(students, "student", student)
        for request in student.requests:
            xml.add(element, "course", {"id": problem.courses[request.course].key})
    return xml.serialise(root)


def weight_scale(problem: Problem) -> int:
    """What makes the weights whole numbers, or nearly."""
    weights = [getattr(problem.weights, name) for name in tp.WEIGHTS]
    return next((s for s in (1, 10) if all(w * s % 1 == 0 for w in weights)), 100)


def needs_room(problem: Problem, item: Class) -> bool:
    rooms = item.pinned.rooms[:1] if item.pinned else [r for r, _ in item.rooms]
    return bool(item.room_count) and all(problem.rooms[r].exclusive for r in rooms)


def _add_named(parent: Element, tag: str, part: Named, /, **more: object) -> Element:
    name = part.name if part.name != part.key else None
    return xml.add(parent, tag, {"id": part.key, **more, tp.NAME: name})


def _time(problem: Problem, time: Time) -> dict[str, object]:
    return {**when(problem, time), "length": time.length}


def _add_rooms(problem: Problem, parent: Element) -> None:
    rooms, elements = problem.rooms, []
    for room in problem.rooms:
        building = {tp.BUILDING: room.building or None}
        elements.append(_add_named(parent, "room", room, capacity=room.capacity, **building))
    # The format has no breaks, so the part of a walk that fits in the usual one is dropped.
    breaks = Counter(item.times[0].time.break_minutes for item in problem.classes if item.times)
    usual_break = max(breaks, key=breaks.__getitem__, default=0)
    by_location: dict[object, int] = {}
    for a, b in combinations(range(len(problem.rooms)), 2):
        key = (a, b) if (a, b) in problem.travel else (rooms[a].location, rooms[b].location)
        if key not in by_location:
            by_location[key] = problem.travel_minutes((a,), (b,))
        slots = math.ceil((by_location[key] - usual_break) / SLOT_MINUTES)
        if slots > 0:
            xml.add(elements[a], "travel", {"room": problem.rooms[b].key, "value": slots})
    for room, element in zip(problem.rooms, elements, strict=True):
        for closure in room.closures:
            if closure.open_to is None:
                xml.add(element, "unavailable", _time(problem, closure.time))


def _add_courses(problem: Problem, parent: Element) -> None:
    avoided: dict[int, set[int]] = {}
    for rule in problem.rules:
        if rule.kind == "AvoidRooms" and rule.hard:
            for c in rule.classes:
                avoided.setdefault(c, set()).update(rule.parameters)

    def add_classes(element: Element, classes: tuple[int, ...]) -> None:
        for c in classes:
            _add_class(problem, element, problem.classes[c], avoided.get(c, set()))

    for course in problem.courses:
        course_element = _add_named(parent, "course", course)
        for config in course.configs:
            config_element = _add_named(course_element, "config", config)
            for part in config.subparts:
                add_classes(_add_named(config_element, "subpart", part), part.classes)
    for c, item in enumerate(problem.classes):
        if c not in problem.course_of:
            element = parent
            for tag in ("course", "config", "subpart"):
                element = _add_named(element, tag, Named(f"class-{item.key}", item.name))
            add_classes(element, (c,))


def _add_class(problem: Problem, parent: Element, item: Class, avoided: set[int]) -> None:
    away = [time for i in item.instructors for time in problem.instructors[i].unavailable]
    times = {t: penalty for t, penalty in item.times if not any(map(t.overlaps, away))}
    rooms = {r: penalty for r, penalty in item.rooms if r not in avoided}
    if item.pinned:
        times, rooms = {item.pinned.time: 0}, dict.fromkeys(item.pinned.rooms[:1], 0)
    has_room = needs_room(problem, item)
    element = _add_named(
        parent,
        "class",
        item,
        limit=item.limit,
        parent=None if item.parent is None else problem.classes[item.parent].key,
        room=None if has_room else False,
        **{tp.DEPARTMENT: item.department or None},
    )
    # The format has no rewards, so the best option costs nothing.
    best_room, best_time = min([0, *rooms.values()]), min([0, *times.values()])
    for r, penalty in rooms.items() if has_room else ():
        attributes = {"id": problem.rooms[r].key, "penalty": round(penalty - best_room)}
        xml.add(element, "room", attributes)
    for time, penalty in times.items():
        xml.add(element, "time", {**_time(problem, time), "penalty": round(penalty - best_time)})


def _add_distributions(problem: Problem, parent: Element) -> None:
    def add_rule(rule: Rule, ours: dict[str, str]) -> None:
        numbers = f"({','.join(map(str, rule.parameters))})" if rule.parameters else ""
        strength = {"required": True} if rule.penalty is None else {"penalty": round(rule.penalty)}
        element = xml.add(parent, "distribution", {"type": rule.kind + numbers, **strength, **ours})
        for c in rule.classes:
            xml.add(element, "class", {"id": problem.classes[c].key})

    for rule in problem.rules:
        for near in nearest_rules(problem, rule):
            add_rule(near, {})
    for instructor, taught in zip(problem.instructors, problem.taught_by, strict=True):
        ours = {tp.INSTRUCTOR: instructor.key, tp.NAME: instructor.name}
        add_rule(Rule("SameAttendees", tuple(taught)), ours)
    for cohort in problem.cohorts:
        ours = {tp.COHORT: cohort.key, tp.NAME: cohort.name}
        add_rule(Rule("SameAttendees", cohort.classes), ours)


def nearest_rules(problem: Problem, rule: Rule) -> Iterator[Rule]:
    """The competition's rules that say the same, or most of it. Some kinds have none."""
    kind, classes, penalty = rule.kind, rule.classes, rule.penalty
    if kind in tp.RULE_TYPES:
        yield rule
    elif kind == "ReversePrecedence":
        yield Rule("Precedence", classes[::-1], (), penalty)
    elif kind == "Spread":
        weights = problem.weights
        relative = (penalty or 1) * weights.spread / (weights.distribution or 1)
        yield Rule("NotOverlap", classes, (), max(1, relative))
    elif kind in ("BackToBack", "BackToBackInRoom"):
        lengths = (max((t.length for t, _ in problem.classes[c].times), default=0) for c in classes)
        yield Rule("SameDays", classes, (), penalty)
        yield Rule("NotOverlap", classes, (), penalty)
        yield Rule("WorkDay", classes, (sum(lengths),), penalty)
    elif kind in ("NotBackToBack", "NotBackToBackInRoom", "GapAtLeast"):
        yield Rule("SameDays", classes, (), penalty)
        yield Rule("MinGap", classes, rule.parameters if KINDS[kind].units else (6,), penalty)
    if kind.endswith("InRoom"):
        yield Rule("SameRoom", classes, (), penalty)
