"""A term's classes and courses, as the solver sees them."""

from collections import Counter
from typing import TypeVar

from solver.model import Class, Config, Course, Placement, Subpart
from timetabling.snapshot import records as r
from timetabling.snapshot.rooms import RoomOptions
from timetabling.snapshot.term import Snapshot, grouped, positions, targets
from timetabling.snapshot.times import TimeOptions

Value = TypeVar("Value")


def _first(*values: Value | None, otherwise: Value) -> Value:
    return next((value for value in values if value is not None), otherwise)


def classes_of(term: Snapshot, teaching_dates: int) -> tuple[Class, ...]:
    times, rooms = TimeOptions(term, teaching_dates), RoomOptions(term)
    class_index, room_index = positions(term.classes), positions(term.rooms)
    instructor_index = positions(term.instructors)
    teachers, pin_rooms = targets(term.class_instructors), targets(term.pin_rooms)
    codes: dict[int | None, str] = {row.id: row.code for row in term.departments}
    subparts: dict[int | None, r.Subpart] = {row.id: row for row in term.subparts}
    of_offering = {row.id: row.department_id for row in term.offerings}
    of_config = {row.id: of_offering[row.offering_id] for row in term.configurations}
    pins = {
        pin.klass_id: Placement(
            times.time(pin), tuple(sorted(room_index[room] for room in pin_rooms[pin.id]))
        )
        for pin in term.pins
    }

    def build(row: r.Class) -> Class:
        part = subparts.get(row.subpart_id)
        above = part or row
        offering = of_config[part.configuration_id] if part else None
        department = _first(row.department_id, above.department_id, otherwise=offering)
        count = _first(row.room_count, above.room_count, otherwise=1)
        ratio = _first(row.room_ratio, above.room_ratio, otherwise=1.0)
        return Class(
            row.code,
            row.name or row.code,
            times=times.of(row, teachers[row.id]),
            rooms=rooms.of(row, teachers[row.id], department, ratio) if count else (),
            room_count=count,
            limit=row.limit,
            min_limit=row.min_limit,
            room_ratio=ratio,
            instructors=tuple(instructor_index[i] for i in teachers[row.id]),
            parent=None if row.parent_id is None else class_index[row.parent_id],
            department=codes.get(department, ""),
            pinned=pins.get(row.id),
            committed=row.committed and row.id in pins,
        )

    return tuple(map(build, term.classes))


def configs_of(term: Snapshot) -> dict[int, Config]:
    """By id. Subparts and configurations without a class are left out: nobody can take them."""
    classes = targets((c.subpart_id, i) for i, c in enumerate(term.classes))
    subparts = grouped((s for s in term.subparts if classes[s.id]), lambda s: s.configuration_id)
    offerings = {row.id: row.code for row in term.offerings}
    config_uses = Counter(row.code for row in term.configurations)
    subpart_uses = Counter(row.code for row in term.subparts)

    def key(code: str, uses: Counter[str], within: str) -> str:
        """Files need keys that are unique in the whole term."""
        return code if uses[code] == 1 else f"{within}/{code}"

    def build(row: r.Configuration) -> Config:
        own = key(row.code, config_uses, offerings[row.offering_id])
        parts = (
            Subpart(key(s.code, subpart_uses, own), s.name or s.code, classes=tuple(classes[s.id]))
            for s in subparts[row.id]
        )
        return Config(own, row.name or row.code, subparts=tuple(parts))

    return {row.id: build(row) for row in term.configurations if subparts[row.id]}


def _title(row: r.Offering) -> str:
    """A code such as MAT101 belongs in the name; a file's bare number does not."""
    if f" {row.code} " in f" {row.name} " or (row.name and row.code.isdigit()):
        return row.name
    return f"{row.code} {row.name}".strip()


def courses_of(term: Snapshot, configs: dict[int, Config]) -> tuple[Course, ...]:
    offered = targets((c.offering_id, c.id) for c in term.configurations if c.id in configs)
    return tuple(
        Course(row.code, _title(row), configs=tuple(configs[c] for c in offered[row.id]))
        for row in term.offerings
    )
