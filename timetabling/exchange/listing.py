"""A file's problem as a term, with each class's times and rooms listed as the file has them."""

from collections.abc import Iterable
from datetime import date, timedelta

from solver import Class, Problem, Time
from solver.rules import KINDS
from timetabling.snapshot import records as r
from timetabling.snapshot.levels import Level, rule_meaning
from timetabling.snapshot.term import Snapshot

Ids = dict[str | None, int]


def snapshot_of(problem: Problem, name: str, first_monday: date) -> Snapshot:
    """The inverse of `problem_of`. Each part's id is its index in the problem."""
    term = Snapshot(
        name=name,
        source_name=problem.name,
        starts_on=first_monday,
        ends_on=first_monday + timedelta(weeks=problem.weeks, days=-1),
        days=problem.days,
        periods=list(problem.periods),
        overbooking=problem.overbooking,
        separate_from_parents=False,  # a file states all of its rules
        link_sole_classes=False,
        spread_subparts=False,
        weights=problem.weights,
        distances=problem.distances,
    )
    owners = [closure.open_to for room in problem.rooms for closure in room.closures]
    owners += [item.department or None for item in problem.classes]
    term.departments = _items("Department", owners)
    departments: Ids = {row.code: row.id for row in term.departments}
    _add_rooms(term, problem, departments)
    subpart_of = _add_courses(term, problem)
    for c, item in enumerate(problem.classes):
        _add_class(term, c, item, subpart_of.get(c), departments.get(item.department))
    _add_people(term, problem)
    _add_rules(term, problem)
    return term


def _items(noun: str, codes: Iterable[str | None]) -> list[r.Item]:
    distinct = dict.fromkeys(code for code in codes if code is not None)
    return [r.Item(i, c, f"{noun} {c}" if c.isdigit() else c) for i, c in enumerate(distinct)]


def _when(time: Time) -> tuple[int, int, int, int]:
    return time.days, time.start, time.length, time.dates


def _add_rooms(term: Snapshot, problem: Problem, departments: Ids) -> None:
    buildings = _items("Building", (room.building or None for room in problem.rooms))
    term.buildings = [r.Building(*item) for item in buildings]
    building_ids = {row.code: row.id for row in buildings}
    for i, room in enumerate(problem.rooms):
        x, y = room.location or (None, None)
        building = building_ids.get(room.building)
        row = r.Room(i, room.key, room.name, room.capacity, building, x, y, room.exclusive)
        term.rooms.append(row)
        term.closures += (
            r.RoomClosure(i, *_when(time), departments.get(open_to))
            for time, open_to in room.closures
        )
    term.travel_times = [r.TravelTime(a, b, minutes) for (a, b), minutes in problem.travel.items()]


def _add_courses(term: Snapshot, problem: Problem) -> dict[int, int]:
    subpart_of: dict[int, int] = {}
    for i, course in enumerate(problem.courses):
        term.offerings.append(r.Offering(i, course.key, course.name))
        for config in course.configs:
            config_id = len(term.configurations)
            term.configurations.append(r.Configuration(config_id, config.key, config.name, i))
            ids = dict(enumerate(config.subparts, len(term.subparts)))
            subpart_of |= {c: id_ for id_, part in ids.items() for c in part.classes}
            for id_, part in ids.items():
                parents = (problem.classes[c].parent for c in part.classes)
                above = next((subpart_of[p] for p in parents if p is not None), None)
                term.subparts.append(r.Subpart(id_, part.key, part.name, config_id, above))
    return subpart_of


def _add_class(
    term: Snapshot, c: int, item: Class, subpart: int | None, department: int | None
) -> None:
    term.classes.append(
        r.Class(
            c,
            item.key,
            item.name,
            subpart_id=subpart,
            limit=item.limit,
            min_limit=item.min_limit,
            parent_id=item.parent,
            department_id=department,
            room_count=item.room_count,
            room_ratio=item.room_ratio,
            only_listed_rooms=True,
            committed=item.committed,
        )
    )
    term.class_instructors += (r.Link(c, i) for i in item.instructors)
    term.listed_rooms += (r.ListedRoom(c, room, penalty) for room, penalty in item.rooms)
    term.listed_times += (
        r.ListedTime(c, *_when(time), time.break_minutes, penalty) for time, penalty in item.times
    )
    if item.pinned:
        term.pins.append(r.Pin(c, c, *_when(item.pinned.time), item.pinned.time.break_minutes))
        term.pin_rooms += (r.Link(c, room) for room in item.pinned.rooms)


def _add_people(term: Snapshot, problem: Problem) -> None:
    for i, teacher in enumerate(problem.instructors):
        row = r.Instructor(i, teacher.key, teacher.name, None, teacher.ignores_distance)
        term.instructors.append(row)
        term.absences += (r.Absence(i, *_when(time)) for time in teacher.unavailable)
    for i, cohort in enumerate(problem.cohorts):
        if cohort.joins:
            term.cohort_overlaps.append(r.Link(*cohort.joins))
            continue
        term.cohorts.append(r.Cohort(i, cohort.key, cohort.name, cohort.optional))
        term.cohort_classes += (r.Link(i, c) for c in dict.fromkeys(cohort.classes))
    for i, student in enumerate(problem.students):
        term.students.append(r.Student(i, student.key, student.name))
        term.demands += (r.Demand(i, *request) for request in student.requests)
        term.fixed_classes += (r.Link(i, c) for c in student.attends)
        term.prohibited_classes += (r.Link(i, c) for c in sorted(student.prohibited))


def _add_rules(term: Snapshot, problem: Problem) -> None:
    for i, rule in enumerate(problem.rules):
        count = sum(unit != "rooms" for unit in KINDS[rule.kind].units)
        numbers, rooms = rule.parameters[:count], rule.parameters[count:]
        level = Level.REQUIRED if rule.hard else Level.PREFERRED
        rule_meaning(rule.kind, numbers, level)
        term.rules.append(r.DistributionRule(i, rule.kind, level, numbers, rule.penalty, rule.key))
        term.rule_members += (r.RuleMember(i, at, c) for at, c in enumerate(rule.classes))
        term.rule_rooms += (r.Link(i, room) for room in rooms)
