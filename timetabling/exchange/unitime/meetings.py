"""The times, rooms and instructors of classes, in a <timetable> or in <offerings>."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from solver.model.time import SLOT_MINUTES, WHOLE_WEEK
from timetabling import models as m
from timetabling.exchange.unitime import references, values
from timetabling.exchange.unitime.batch import Batch, Meeting
from timetabling.exchange.unitime.patterns import Fitter
from timetabling.exchange.unitime.register import store
from timetabling.exchange.unitime.values import words


def _is_timetable(root: Element) -> bool:
    return root.tag.lower() == "timetable"


def read_places(batch: Batch, root: Element) -> None:
    """No file lists the places outside the university, so a class's <location> creates one."""
    structure = references.Structure(batch)
    for element in root.iterfind(".//class/location"):
        name, outer = words(element, "name"), element.getparent()
        item = (
            structure.find_class(outer) if _is_timetable(root) else batch.class_elements.get(outer)
        )
        if not (item and name) or references.find_room(batch, element):
            continue
        if name.rpartition(" ")[0] not in batch.buildings.by_code:
            message = _("There is no room %s. It is created, as a place outside the university.")
            batch.missing(element, message % name)
            place = batch.rooms.put(
                element, name, words(element, "id"), capacity=0, exclusive=False
            )
            batch.memory.places.append(place.pk)


def _classes(batch: Batch, root: Element) -> Iterator[tuple[Element, m.Class]]:
    structure = references.Structure(batch)
    for element in root.iter("class"):
        item = (
            structure.klass(element) if _is_timetable(root) else batch.class_elements.get(element)
        )
        if item and item.pk in batch.classes.by_id:
            yield element, item
        elif _is_timetable(root):
            _rooms(batch, element)  # so that one import reports all that is missing


def read_meetings(batch: Batch, root: Element) -> None:
    fitter, assignments = Fitter(batch), batch.assignments
    has_times = _is_timetable(root) or root.find(".//class/time") is not None
    sets_instructors = not _is_timetable(root) or xml.flag(root, "instructors")
    assignments.afresh |= _is_timetable(root) and words(root, "action").lower() == "insert"
    for element, item in _classes(batch, root):
        if sets_instructors:
            item.instructors.set(_instructors(batch, element))
        elif element.find("instructor") is not None:
            batch.unused(
                element, _('Instructors are read only with instructors="true" on the root.')
            )
        rooms, time = _rooms(batch, element), element.find("time")
        meeting = None if time is None else _meeting(batch, fitter, element, item, rooms)
        if element.find("arrangeTime") is not None:
            batch.unused(element, _("%s has arranged hours, and is left unplaced.") % item)
        if has_times:
            assignments.meetings[item.pk], assignments.file = meeting, batch.file
        if _is_from_unitime(batch, item) and (meeting or rooms):
            _fit_rooms(batch, element, item, rooms, required=time is None)
        dates = time is None and batch.dates(element.iterfind("date"))
        if dates and _is_from_unitime(batch, item):
            fitter.fit_dates(element, item, WHOLE_WEEK, dates)


def _is_from_unitime(batch: Batch, item: m.Class) -> bool:
    """A timetable never changes what the other classes need."""
    return str(item.pk) in batch.memory.class_names


def _instructors(batch: Batch, outer: Element) -> Iterator[m.Instructor]:
    for element in outer.iterfind("instructor"):
        if xml.flag(element, "lead", True):
            id_ = words(element, "id")
            yield references.instructor(batch, element, id_, "fname", "mname", "lname")
        else:
            batch.unused(element, _('An instructor with lead="false" is not timetabled.'))


def _rooms(batch: Batch, outer: Element) -> list[int]:
    found = (references.room(batch, element) for element in outer.iterchildren("room", "location"))
    return sorted({room.pk for room in found if room})


def _fit_rooms(
    batch: Batch, element: Element, item: m.Class, rooms: list[int], *, required: bool
) -> None:
    """Rooms without a time are required ones. A place outside has no seats, so it is listed."""
    listed = required or any(room in batch.memory.places for room in rooms)
    if listed or item.only_listed_rooms:
        item.listed_rooms.all().delete()
        m.ListedRoom.objects.bulk_create(
            m.ListedRoom(klass=item, room_id=room) for room in (rooms if listed else ())
        )
    count = len(element.xpath("room | location"))
    if required:
        count = min(item.room_count or 1, count)
    store(item, room_count=count, only_listed_rooms=listed)


def _meeting(
    batch: Batch, fitter: Fitter, outer: Element, item: m.Class, rooms: list[int]
) -> Meeting | None:
    element, *others = outer.findall("time")
    for other in others:
        batch.unused(other, _("Only the first time of a class is read."))
    days, start = values.days(element, "days"), values.start_slot(element, "startTime")
    minutes = None
    if words(element, "endTime"):
        end = values.minutes(element, "endTime", 2 * values.DAY_MINUTES) or values.DAY_MINUTES
        if (minutes := end - start * SLOT_MINUTES) < 0:
            raise values.refuse(element, "endTime", _("Give an end that is after the start."))
    dates = _dates(batch, outer, element)
    if dates == 0:
        batch.unused(element, _("The time of %s has no day in the term.") % item)
        return None
    meeting = Meeting(days, start, minutes, dates, rooms)
    name, pattern = words(element, "timePattern"), None
    if name and name not in batch.memory.exact_patterns:
        pattern = references.time_pattern(batch, element, name)
    if not _is_from_unitime(batch, item):
        return meeting._replace(minutes=pattern.minutes) if pattern and minutes is None else meeting
    if dates:
        fitter.fit_dates(element, item, days, dates)
    return meeting._replace(minutes=fitter.fit_time(element, item, meeting, pattern))


def _dates(batch: Batch, outer: Element, time: Element) -> int | None:
    if ranges := outer.findall("date"):
        return batch.dates(ranges)
    if name := words(time, "datePattern"):
        found = references.date_patterns(batch, time, name)
        return found[0].dates if len(found) == 1 else None
    usual = batch.date_patterns.by_id.get(batch.memory.default_dates)
    return usual.dates if usual else None
