"""What UniTime's courses take from their session and department, whichever file came first."""

from collections import defaultdict

from timetabling import models as m
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.references import Structure
from timetabling.exchange.unitime.register import store
from timetabling.snapshot.levels import Level


def _subparts_by_department(batch: Batch) -> dict[int | None, list[int]]:
    """A subpart goes with the department that manages its first class."""
    structure, found = Structure(batch), defaultdict(list)
    for pk, subpart in structure.subparts.items():
        managers = [item.department_id for item in structure.classes_of[pk][:1]]
        owner = batch.offerings.by_id[subpart.configuration.offering_id].department_id
        found[next(filter(None, [*managers, subpart.department_id]), owner)].append(pk)
    return found


def set_department_rooms(batch: Batch, department: m.Department, levels: dict[int, int]) -> None:
    """Take the department's old preferences off its subparts. `inherit` adds the new ones."""
    key, memory = str(department.pk), batch.memory
    new = {str(room): v for room, v in levels.items() if v not in (Level.NEUTRAL, Level.REQUIRED)}
    old, memory.room_levels[key] = memory.room_levels.get(key, {}), new
    if old != new:
        batch.restated_departments.add(department.pk)
        subparts = _subparts_by_department(batch)[department.pk] if old else []
        for room, level in old.items():
            rows = m.RoomPreference.objects.filter(subpart__in=subparts)
            rows.filter(room=int(room), level=level).delete()


def inherit(batch: Batch) -> None:
    _departments(batch)
    _default_dates(batch)
    _department_rooms(batch)


def _departments(batch: Batch) -> None:
    memory = batch.memory
    for row in batch.offerings.by_id.values():
        owner = memory.subjects.get(memory.subject_of.get(str(row.pk), ""))
        if row.department_id is None and owner in batch.departments.by_id:
            store(row, department_id=owner)
            own = m.Subpart.objects.filter(configuration__offering=row)
            batch.restated_subparts.update(own.values_list("id", flat=True))


def _default_dates(batch: Batch) -> None:
    if usual := batch.date_patterns.by_id.get(batch.memory.default_dates):
        rows = m.Subpart.objects.filter(
            configuration__offering__term=batch.term, date_patterns=None
        )
        usual.subpart_set.add(*(row for row in rows if str(row.pk) in batch.memory.weekly_minutes))


def _department_rooms(batch: Batch) -> None:
    """A subpart's own preference for a room overrides its department's."""
    stated = set(batch.term.room_preferences.values_list("subpart_id", "room_id"))
    m.RoomPreference.objects.bulk_create(
        m.RoomPreference(term=batch.term, subpart_id=subpart, room_id=int(room), level=level)
        for department, subparts in _subparts_by_department(batch).items()
        for room, level in batch.memory.room_levels.get(str(department), {}).items()
        if int(room) in batch.rooms.by_id
        for subpart in subparts
        if subpart in batch.restated_subparts or department in batch.restated_departments
        if (subpart, int(room)) not in stated
    )
