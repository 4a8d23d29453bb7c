"""The `Problem` that a term means. Its parts are in the order of the term's rows."""

from functools import cache

from solver.model import (
    Closure,
    Course,
    Instructor,
    Problem,
    Request,
    Room,
    Student,
    Time,
)
from timetabling.snapshot import records as r
from timetabling.snapshot.bells import slots_of
from timetabling.snapshot.calendar import count_weeks, teaching_dates
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.derived import derived_rules
from timetabling.snapshot.good_days import good_day_rules
from timetabling.snapshot.groups import cohorts_of
from timetabling.snapshot.overrides import Claim, Standing, settle
from timetabling.snapshot.rules import stated_rules
from timetabling.snapshot.structure import classes_of, configs_of, courses_of
from timetabling.snapshot.term import Snapshot, grouped, positions, targets


def teaching_dates_of(term: Snapshot) -> int:
    holidays = ((row.starts_on, row.ends_on) for row in term.holidays)
    return teaching_dates(term.starts_on, term.ends_on, holidays)


def problem_of(term: Snapshot) -> Problem:
    teaching = teaching_dates_of(term)
    classes, configs = classes_of(term, teaching), configs_of(term)
    courses = courses_of(term, configs)
    derived = [
        Claim(rule, Standing.DERIVED)
        for row in term.configurations
        if row.id in configs
        for rule in derived_rules(term, classes, configs[row.id], row.limit)
    ]
    derived += (Claim(rule, Standing.DERIVED) for rule in good_day_rules(term, classes, courses))
    return Problem(
        name=term.source_name or term.name,
        weeks=count_weeks(term.starts_on, term.ends_on),
        classes=classes,
        rooms=_rooms(term, teaching),
        courses=courses,
        instructors=_instructors(term, teaching),
        students=_students(term, courses),
        cohorts=cohorts_of(term),
        rules=tuple(settle([*stated_rules(term), *derived])),
        travel=_travel(term),
        weights=term.weights,
        distances=term.distances,
        days=term.days,
        periods=tuple([slots_of(bell)[0] for bell in term.bells] or term.periods),
        overbooking=term.overbooking,
    )


def _blocked(row: r.RoomClosure | r.Absence, teaching: int) -> Time:
    return Time(row.days, row.start, row.length, teaching if row.dates is None else row.dates)


def _rooms(term: Snapshot, teaching: int) -> tuple[Room, ...]:
    buildings: dict[int | None, r.Building] = {row.id: row for row in term.buildings}
    departments: dict[int | None, str] = {row.id: row.code for row in term.departments}
    closures = grouped(term.closures, lambda row: row.room_id)

    def build(row: r.Room) -> Room:
        building = buildings.get(row.building_id)
        spots = ((p.x, p.y) for p in (row, building) if p and p.x is not None and p.y is not None)
        return Room(
            row.code,
            row.name or row.code,
            capacity=row.capacity,
            building=building.code if building else "",
            location=None if row.ignores_distance else next(spots, None),
            closures=tuple(
                Closure(_blocked(c, teaching), departments.get(c.open_to_id))
                for c in closures[row.id]
            ),
            exclusive=row.exclusive,
        )

    return tuple(map(build, term.rooms))


def _travel(term: Snapshot) -> dict[tuple[int, int], int]:
    index = positions(term.rooms)
    travel: dict[tuple[int, int], int] = {}
    for origin, destination, minutes in term.travel_times:
        a, b = index[origin], index[destination]
        pair = (a, b) if a < b else (b, a)
        travel[pair] = max(minutes, travel.get(pair, 0))
    return travel


def _instructors(term: Snapshot, teaching: int) -> tuple[Instructor, ...]:
    absences = grouped(term.absences, lambda row: row.instructor_id)
    return tuple(
        Instructor(
            row.code,
            row.name or row.code,
            unavailable=tuple(_blocked(absence, teaching) for absence in absences[row.id]),
            ignores_distance=row.ignores_distance,
        )
        for row in term.instructors
    )


def _students(term: Snapshot, courses: tuple[Course, ...]) -> tuple[Student, ...]:
    """A demand for a course that has no classes yet is left out."""
    index = positions(term.classes)
    offered = {id_: at for id_, at in positions(term.offerings).items() if courses[at].configs}
    demands = grouped(term.demands, lambda row: row.student_id)
    fixed, prohibited = targets(term.fixed_classes), targets(term.prohibited_classes)
    request = cache(Request)  # students share their requests
    curricula = Curricula(term)
    optional_for, barred_for = cache(curricula.optional_offerings), cache(curricula.barred_classes)
    offering_of = {
        term.classes[c].id: id_ for id_, at in offered.items() for c in courses[at].classes
    }

    def build(row: r.Student) -> Student:
        own = tuple(curricula.memberships.get(row.id, ()))
        asked = {d.offering_id: d for d in demands.get(row.id, ()) if d.offering_id in offered}
        factor = dict.fromkeys(optional_for(own), term.optional_importance)
        reserved = [c for c in barred_for(own) if offering_of.get(c) in asked]
        return Student(
            row.code,
            row.name or row.code,
            requests=tuple(
                request(offered[id_], d.weight, d.importance * factor.get(id_, 1))
                for id_, d in asked.items()
            ),
            attends=tuple(index[c] for c in fixed.get(row.id, ())),
            prohibited=frozenset(index[c] for c in (*prohibited.get(row.id, ()), *reserved)),
        )

    return tuple(map(build, term.students))
