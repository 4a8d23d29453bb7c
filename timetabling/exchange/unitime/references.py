"""Following the references in a file. Each one that leads nowhere is reported."""

from collections import defaultdict

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from timetabling import models as m
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.register import Item, Register, loose
from timetabling.exchange.unitime.values import first, needed, words


def department(batch: Batch, element: Element, code: str, id_: str = "") -> m.Department | None:
    """One that has a code is created if need be."""
    found = batch.departments.by_code.get(code) or batch.departments.find(code, id_)
    if found is None and code:
        message = _("There is no department %s. It is created, and the session setup can name it.")
        batch.missing(element, message % code)
        return batch.departments.put(element, code, id_)
    if found is None and id_:
        message = _("There is no department with the id %s. Import the session setup that has it.")
        batch.missing(element, message % id_)
    return found


def instructor(batch: Batch, element: Element, id_: str, *name_parts: str) -> m.Instructor:
    """As in UniTime, one who is not known is created."""
    name = words(element, *name_parts)
    if not (id_ or name):
        raise xml.fail(element, _("<instructor> has no id and no name"), _("Give it either."))
    if found := batch.instructors.find("" if id_ else name, id_):
        return found
    message = _("The instructor %s is not among the staff, and is created.")
    batch.missing(element, message % (f"{name} ({id_})" if name and id_ else name or id_))
    return batch.instructors.put(element, id_ or name, id_, name=name)


def _preferred(register: Register[Item], element: Element, name: str) -> Item | None:
    id_ = first(element, "id", "externalId")
    if not (id_ or name):
        cause = _("<%s> has no id and no name") % element.tag
        raise xml.fail(element, cause, _("Give it either."))
    by_name = element.getroottree().getroot().get("prefer") == "name"
    return (register.find(name) if by_name else None) or register.find(name, id_)


def room_name(element: Element) -> str:
    return first(element, "name", "location") or words(element, "building", "roomNbr", "room")


def find_room(batch: Batch, element: Element) -> m.Room | None:
    return _preferred(batch.rooms, element, room_name(element))


def room(batch: Batch, element: Element) -> m.Room | None:
    found = find_room(batch, element)
    if found is None:
        message = _("There is no room %s. Import the buildings and rooms that have it.")
        batch.missing(element, message % (room_name(element) or first(element, "id", "externalId")))
    return found


def find_course(batch: Batch, name: str, id_: str = "") -> m.Offering | m.CrossListing | None:
    named = batch.offerings.by_code.get(name) or batch.cross_listings.by_code.get(name)
    return named or batch.offerings.find(name, id_) or batch.cross_listings.find(name, id_)


def offering_id(course: m.Offering | m.CrossListing) -> int:
    return course.offering_id if isinstance(course, m.CrossListing) else course.pk


def course(batch: Batch, element: Element, number: str) -> m.Offering | m.CrossListing | None:
    name = needed(element, "subject", number)
    found = find_course(batch, name, words(element, "externalId"))
    if found is None:
        message = _("There is no course %s. Import the offerings that have it.")
        batch.missing(element, message % name)
    return found


def class_name(element: Element) -> str:
    parts = words(element, "subject", "courseNbr", "course", "type", "suffix")
    return words(element, "name") or parts


def time_pattern(batch: Batch, element: Element, name: str) -> m.TimePattern | None:
    found = batch.time_patterns.find(name)
    if found is None:
        message = _("There is no time pattern %s. Import the session setup that has it.")
        batch.missing(element, message % name)
    return found


def date_patterns(batch: Batch, element: Element, name: str) -> list[m.DatePattern]:
    """The pattern, or the alternatives of the set with this name."""
    names = batch.memory.date_sets.get(name, [name])
    found = [pattern for one in names if (pattern := batch.date_patterns.find(one))]
    if not found:
        message = _("There is no date pattern %s in the term. Import the session setup with it.")
        batch.missing(element, message % name)
    return found


class Structure:
    """Finds classes and subparts, under any name of their course, once the offerings are in."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._untimed = {loose(name) for names in batch.memory.untimed.values() for name in names}
        parts = m.Subpart.objects.filter(configuration__offering__term=batch.term)
        self.subparts = {row.pk: row for row in parts.select_related("configuration")}
        self._named: dict[tuple[int, str], list[m.Subpart]] = defaultdict(list)
        for row in self.subparts.values():
            self._named[row.configuration.offering_id, loose(row.code)].append(row)
        self.classes_of: dict[int | None, list[m.Class]] = defaultdict(list)
        for item in batch.classes.by_id.values():
            self.classes_of[item.subpart_id].append(item)

    def find_class(self, element: Element) -> m.Class | None:
        classes = self._batch.classes
        found = _preferred(classes, element, class_name(element))
        return found or classes.find(self._controlling(class_name(element)))

    def klass(self, element: Element) -> m.Class | None:
        found = self.find_class(element)
        if found is None:
            name = class_name(element) or first(element, "id", "externalId")
            self._report(element, name, _("There is no class %s. Import the offerings with it."))
        return found

    def subpart(self, element: Element) -> m.Subpart | None:
        name, config = needed(element, "subject", "course"), words(element, "config")
        code = words(element, "type", "suffix")
        if listed := find_course(self._batch, name):
            for row in self._named[offering_id(listed), loose(code)]:
                if config in ("", row.configuration.code):
                    return row
        message = _("There is no subpart %s. Import the offerings with it.")
        self._report(element, f"{name} {code}", message)
        return None

    def _controlling(self, name: str) -> str:
        """The name with its course's controlling name in place of a cross-listed one."""
        parts = name.split()
        for at in range(2, len(parts)):
            if listing := self._batch.cross_listings.by_code.get(" ".join(parts[:at])):
                return " ".join(
                    [self._batch.offerings.by_id[listing.offering_id].code, *parts[at:]]
                )
        return name

    def _report(self, element: Element, name: str, message: str) -> None:
        if {
            loose(self._controlling(name)),
            loose(first(element, "id", "externalId")),
        } & self._untimed:
            self._batch.unused(element, _("%s is cancelled or has no weekly minutes.") % name)
        else:
            self._batch.missing(element, message % name)
