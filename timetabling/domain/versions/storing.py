"""Reading and writing timetable versions, in terms of primary keys; pinning."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db import transaction

from solver.model import Time
from timetabling.models import Class, Enrollment, Pin, Placement, Timetable
from timetabling.snapshot.term import targets
from timetabling.storage.bulk import consistent_reads, insert_rows

TIME_FIELDS = ("days", "start", "length", "dates", "break_minutes")


class Contents(NamedTuple):
    placements: dict[int, tuple[Time, list[int]]]  # by class: the time and the rooms
    enrollments: Iterable[tuple[int, int]]  # student and class


def time_columns(time: Time) -> dict[str, int]:
    return {name: getattr(time, name) for name in TIME_FIELDS}


def read_version(version: Timetable) -> Contents:
    with consistent_reads():
        links = Placement.rooms.through.objects.filter(placement__timetable=version)
        rooms = targets(links.values_list("placement_id", "room_id"))
        rows = version.placements.values_list("id", "klass_id", *TIME_FIELDS)
        return Contents(
            {klass: (Time(*time), rooms[placement]) for placement, klass, *time in rows},
            list(version.enrollments.values_list("student_id", "klass_id")),
        )


def lock_version(version: Timetable) -> Timetable:
    """Make other writers wait until this transaction ends, and return the row as it now is."""
    return Timetable.objects.select_for_update().get(pk=version.pk)


@transaction.atomic
def write_version(version: Timetable, contents: Contents) -> None:
    """Replace what the version holds, leaving out whatever has been deleted from the term."""
    if version.pk is None:
        version.save()
    else:
        version.revision = lock_version(version).revision + 1
        version.save(update_fields=["name", "updated_at", "revision"])
        version.enrollments.all().delete()
        version.placements.all().delete()
        version.dated_weeks.all().delete()
    term = version.term
    classes, rooms, students = (
        set(rows.values_list("id", flat=True)) for rows in (term.classes, term.rooms, term.students)
    )
    placements = Placement.objects.bulk_create(
        Placement(timetable=version, klass_id=klass, **time_columns(time))
        for klass, (time, _) in contents.placements.items()
        if klass in classes
    )
    insert_rows(
        Placement.rooms.through,
        ("placement_id", "room_id"),
        [(p.pk, r) for p in placements for r in contents.placements[p.klass_id][1] if r in rooms],
    )
    insert_rows(
        Enrollment,
        ("timetable_id", "student_id", "klass_id"),
        [(version.pk, s, c) for s, c in contents.enrollments if s in students and c in classes],
    )


@transaction.atomic
def pin_class(placement: Placement) -> Pin:
    """Make every later solve keep the class where this placement has it."""
    pin, _ = Pin.objects.update_or_create(
        klass=placement.klass, defaults=time_columns(placement.time)
    )
    pin.rooms.set(placement.rooms.all())
    return pin


def unpin_class(klass: Class) -> None:
    Pin.objects.filter(klass=klass).delete()
