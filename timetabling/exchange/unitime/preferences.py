"""<preferences>. Those of each subpart, class and instructor in the file replace its old ones."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from solver.formats.xml import Element
from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK
from timetabling import models as m
from timetabling.exchange.unitime import references, values
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.distributions import Distributions
from timetabling.exchange.unitime.inheritance import set_department_rooms
from timetabling.exchange.unitime.levels import level_of
from timetabling.exchange.unitime.patterns import exact_pattern, weekly_minutes
from timetabling.exchange.unitime.people import NAME
from timetabling.exchange.unitime.register import Register, store
from timetabling.exchange.unitime.values import needed, words
from timetabling.snapshot.levels import Level
from timetabling.snapshot.times import pattern_length

Owner = m.Subpart | m.Class | m.Instructor
OWNER_FIELDS = {m.Subpart: "subpart", m.Class: "klass", m.Instructor: "instructor"}
ROOM_PREFERENCES = ("roomPref", "buildingPref", "groupPref", "featurePref")
REASON = "Unavailable in UniTime"  # marks the absences that the next import replaces


def read_preferences(batch: Batch, root: Element) -> None:
    structure = references.Structure(batch)
    rules = Distributions(batch, structure)
    for element in root.iterfind("department"):
        if department := references.department(batch, element, needed(element, "code")):
            found = ((references.room(batch, e), level_of(e)) for e in element.iterfind("roomPref"))
            levels = {room.pk: level for room, level in found if room}
            set_department_rooms(batch, department, levels)
            rules.read(element, department)
    for element in root.iterfind("instructor"):
        instructor = _instructor(batch, element)
        _replace(batch, element, instructor)
        rules.read(element, instructor)
    for element in root.iterfind("subpart"):
        _replace(batch, element, subpart := structure.subpart(element))
        if subpart and element.find("timePref") is not None:
            for item in structure.classes_of[subpart.pk]:
                if item.pk in batch.fitted:
                    batch.fitted.remove(item.pk)
                    item.time_patterns.clear()
    for element in root.iterfind("class"):
        _replace(batch, element, structure.klass(element))
    rules.save()


def _instructor(batch: Batch, element: Element) -> m.Instructor:
    row = references.instructor(batch, element, words(element, "externalId"), *NAME)
    department = references.department(batch, element, words(element, "department"))
    if department and row.department_id is None:
        store(row, department_id=department.pk)
    if batch.is_first("absences", row.pk):
        row.absences.filter(reason=REASON).delete()
    if dates := batch.dates(element.iterfind("unavailabilities/dates")):
        row.absences.create(
            days=WHOLE_WEEK, start=0, length=SLOTS_PER_DAY, dates=dates, reason=REASON
        )
    return row


def _replace(batch: Batch, element: Element, owner: Owner | None) -> None:
    """The references are followed even without an owner, to report all that is missing."""
    patterns, times = _times(batch, element, owner)
    rooms, dates = list(_rooms(batch, element)), _dates(batch, element)
    if owner is None:
        return
    is_first = batch.is_first("preferences", type(owner), owner.pk)
    if is_first:  # an instructor is listed once for each department
        owner.time_preferences.all().delete()
        owner.room_preferences.all().delete()
    for row in (*times, *rooms):
        row.term = batch.term
        setattr(row, OWNER_FIELDS[type(owner)], owner)
    m.TimePreference.objects.bulk_create(times)
    m.RoomPreference.objects.bulk_create(rooms)
    if isinstance(owner, m.Instructor):
        return
    owner.time_patterns.set(patterns)
    owner.date_patterns.set(dates)
    if isinstance(owner, m.Subpart):
        batch.restated_subparts.add(owner.pk)
    else:
        batch.fitted.discard(owner.pk)


def _times(
    batch: Batch, outer: Element, owner: Owner | None
) -> tuple[list[m.TimePattern], list[m.TimePreference]]:
    patterns: list[m.TimePattern] = []
    rows: list[m.TimePreference] = []
    for element in outer.iterfind("timePref"):
        name, cells = words(element, "pattern"), element.findall("pref")
        if not name:
            rows += map(_block, cells)
        elif name in batch.memory.exact_patterns:
            patterns += _exact(batch, cells, owner)
        elif pattern := references.time_pattern(batch, element, name):
            patterns.append(pattern)
            rows += (row for cell in cells for row in _cells(batch, cell, pattern))
    return patterns, rows


def _days(cell: Element) -> int:
    return values.days(cell, "day" if words(cell, "day") else "days")


def _span(cell: Element) -> tuple[int, int]:
    return values.block(cell, "start", "end" if words(cell, "end") else "stop")


def _start(cell: Element) -> int:
    return values.start_slot(cell, "start" if words(cell, "start") else "time")


def _block(cell: Element) -> m.TimePreference:
    start, length = _span(cell)
    return m.TimePreference(level=level_of(cell, "0"), days=_days(cell), start=start, length=length)


def _cells(batch: Batch, cell: Element, pattern: m.TimePattern) -> list[m.TimePreference]:
    days, length, level = _days(cell), pattern_length(pattern), level_of(cell, "0")
    first, span = _span(cell) if words(cell, "stop", "end") else (_start(cell), length)
    starts = [start for start in pattern.starts if first <= start <= first + span - length]
    if days not in pattern.day_sets or not starts:
        message = _("The time pattern %s has no such time. Import the session setup that has it.")
        batch.missing(cell, message % pattern.code)
        return []
    return [
        m.TimePreference(level=level, days=days, start=start, length=length, time_pattern=pattern)
        for start in starts
    ]


def _exact(batch: Batch, cells: list[Element], owner: Owner | None) -> Iterator[m.TimePattern]:
    if not isinstance(owner, m.Subpart | m.Class):
        return
    weekly = weekly_minutes(batch, owner.subpart_id if isinstance(owner, m.Class) else owner.pk)
    for cell in cells:
        if minutes := weekly // _days(cell).bit_count():
            yield exact_pattern(batch, cell, _days(cell), _start(cell), minutes)
        else:
            batch.unused(cell, _("An exact time needs its subpart's minutes per week."))


def _dates(batch: Batch, outer: Element) -> list[m.DatePattern]:
    """The owner's pattern, or those of its set that the preferences allow."""
    name = words(outer, "pattern")
    allowed = references.date_patterns(batch, outer, name) if name else []
    required = []
    for element in outer.iterfind("datePref"):
        found = references.date_patterns(batch, element, needed(element, "pattern"))
        if (level := level_of(element)) == Level.REQUIRED:
            required += found
        elif level == Level.PROHIBITED and (rest := [p for p in allowed if p not in found]):
            allowed = rest
        elif level:
            batch.unused(element, _("A date preference that does not narrow its owner's patterns."))
    return required or allowed


def _rooms(batch: Batch, outer: Element) -> Iterator[m.RoomPreference]:
    kinds: dict[str, tuple[Register[Any], str]] = {
        "building": (batch.buildings, _("There is no building %s. Import the rooms with it.")),
        "feature": (batch.features, _("No room has the feature %s. Add it, and import again.")),
        "group": (batch.groups, _("There is no room group %s. Add it, and import again.")),
    }
    for element in outer.iterchildren(*ROOM_PREFERENCES):
        kind, level = element.tag.removesuffix("Pref"), level_of(element)
        if kind == "room":
            found = references.room(batch, element)
        elif (found := kinds[kind][0].find(needed(element, kind))) is None:
            batch.missing(element, kinds[kind][1] % words(element, kind))
        if found:
            yield m.RoomPreference(level=level, **{kind: found})
