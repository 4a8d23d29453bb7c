"""<offerings>: courses with their configurations, subparts and classes."""

import math
import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from timetabling import models as m
from timetabling.exchange.unitime import references
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.register import fitting, loose, store
from timetabling.exchange.unitime.values import needed, refuse, words

UNLIMITED = 99_999
MOST_ROOMS = 100


@dataclass
class Part:
    """A <subpart>. It has no row if its classes are not timetabled."""

    element: Element
    row: m.Subpart | None
    children: list["Part"] = field(default_factory=list)


def read_offerings(batch: Batch, root: Element) -> None:
    for element in root.iterfind("offering"):
        courses = element.findall("course")
        if not courses:
            raise xml.fail(element, _("<offering> has no course"), _("Add a <course> to it."))
        main = next((one for one in courses if xml.flag(one, "controlling")), courses[0])
        code = needed(main, "subject", "courseNbr")
        if not batch.is_first("offering", batch.file, code):
            raise xml.fail(main, _("%s is listed twice") % code, _("Keep one of the offerings."))
        if words(element, "action").lower() == "delete" or not xml.flag(element, "offered", True):
            batch.unused(element, _("%s is not offered.") % code)
            _withdraw(batch, code)
        else:
            _Offering(batch, element, main).read(
                element, [one for one in courses if one is not main]
            )


def _withdraw(batch: Batch, code: str) -> None:
    if row := batch.offerings.by_code.get(code):
        m.Offering.objects.filter(pk=row.pk).delete()
        batch.memory.untimed.pop(str(row.pk), None)
        _forget_deleted(batch)


def _forget_deleted(batch: Batch) -> None:
    term = batch.term
    for register, rows in (
        (batch.offerings, term.offerings),
        (batch.cross_listings, term.cross_listings),
        (batch.classes, term.classes),
    ):
        register.forget(register.by_id.keys() - set(rows.values_list("id", flat=True)))


class _Offering:
    """The file's structure replaces the stored one. Rows that are in both stay."""

    def __init__(self, batch: Batch, element: Element, main: Element) -> None:
        self.batch = batch
        self.course = [needed(main, "subject"), needed(main, "courseNbr")]
        self.row = batch.offerings.put(
            main, " ".join(self.course), words(element, "id"), name=words(main, "title")
        )
        self.configs: list[int] = []
        self.subparts: list[m.Subpart] = []
        self.classes: dict[str, m.Class] = {}
        self.untimed = batch.memory.untimed[str(self.row.pk)] = []
        batch.memory.subject_of[str(self.row.pk)] = subject = self.course[0]
        if owner := batch.departments.by_id.get(batch.memory.subjects.get(subject)):
            store(self.row, department_id=owner.pk)
        else:
            message = _(
                "There is no subject area %s to give a department. Import the session setup."
            )
            batch.missing(main, message % subject)

    def read(self, element: Element, other_courses: list[Element]) -> None:
        listings = [self._cross_listing(course) for course in other_courses]
        for config in element.iterfind("config"):
            self._config(config)
        removed = self.row.cross_listings.exclude(pk__in=listings).delete()[0]
        classes = m.Class.objects.filter(subpart__configuration__offering=self.row)
        removed += classes.exclude(pk__in=[row.pk for row in self.classes.values()]).delete()[0]
        subparts = m.Subpart.objects.filter(configuration__offering=self.row)
        subparts.exclude(pk__in=[row.pk for row in self.subparts]).delete()
        self.row.configurations.exclude(pk__in=self.configs).delete()
        if removed:
            _forget_deleted(self.batch)

    def _cross_listing(self, course: Element) -> int:
        code, title = needed(course, "subject", "courseNbr"), words(course, "title")
        return self.batch.cross_listings.put(
            course, code, words(course, "id"), name=title, offering_id=self.row.pk
        ).pk

    def _config(self, element: Element) -> None:
        code = fitting(element, words(element, "name") or str(len(self.configs) + 1))
        row = self.row.configurations.filter(code=code).first()
        if row and row.pk in self.configs:
            raise refuse(element, "name", _("Give each configuration its own name."))
        row = store(row or m.Configuration(offering=self.row, code=code), limit=_limit(element))
        self.configs.append(row.pk)
        stored = {part.code: part for part in row.subparts.all()}
        self._classes(element, self._subparts(element, row, stored, None), None, row.limit)

    def _subparts(
        self,
        outer: Element,
        config: m.Configuration,
        stored: dict[str, m.Subpart],
        above: int | None,
    ) -> list[Part]:
        parts = []
        for element in outer.iterfind("subpart"):
            code = f"{needed(element, 'type')} {words(element, 'suffix')}".strip()
            name, row = fitting(element, f"{self.row.code} {code}"), None
            if minutes := xml.whole(element, "minPerWeek"):
                if twins := sum(
                    p.name == name and p.configuration == config for p in self.subparts
                ):
                    code = f"{code} ({twins + 1})"
                row = stored.get(code) or m.Subpart(configuration=config, code=code)
                is_new = row.pk is None
                self.subparts.append(store(row, name=name, parent_id=above))
                self._remember(row, minutes, outer, is_new)
            else:
                self.untimed.append(name)
            below = self._subparts(element, config, stored, row.pk if row else above)
            parts.append(Part(element, row, below))
        return parts

    def _remember(self, row: m.Subpart, minutes: int, outer: Element, is_new: bool) -> None:
        config = outer if outer.tag == "config" else next(outer.iterancestors("config"))
        is_weekly = words(config, "durationType") in ("", "MIN_PER_WEEK")
        self.batch.memory.weekly_minutes[str(row.pk)] = minutes if is_weekly else 0
        if is_new:
            self.batch.restated_subparts.add(row.pk)

    def _classes(
        self, outer: Element, parts: list[Part], parent: int | None, seats: int | None
    ) -> None:
        """`seats` are shared evenly among a subpart's classes that have no limit of their own."""
        listed = [(element, _part_of(element, parts)) for element in outer.iterfind("class")]
        for element, part in listed:
            limit, above = _limit(element), parent
            if not words(element, "limit") and seats is not None:
                limit = math.ceil(seats / sum(other is part for _element, other in listed))
            if xml.flag(element, "cancelled"):
                for cancelled in element.iter("class"):
                    self._leave_out(cancelled)
                continue
            if part.row:
                above = self._class(element, part.row, parent, limit).pk
            else:
                self._leave_out(element)
            self._classes(element, part.children, above, limit)

    def _name(self, element: Element) -> list[str]:
        return [*self.course, needed(element, "type"), needed(element, "suffix")]

    def _leave_out(self, element: Element) -> None:
        name = " ".join(self._name(element))
        self.untimed += filter(None, (name, words(element, "id")))
        self.batch.unused(element, _("%s is cancelled or has no weekly minutes.") % name)

    def _class(
        self, element: Element, subpart: m.Subpart, parent: int | None, limit: int | None
    ) -> m.Class:
        batch, name = self.batch, self._name(element)
        if (code := " ".join(name)) in self.classes:
            raise xml.fail(element, _("%s is listed twice") % code, _("Give each its own suffix."))
        rooms, ratio = (0, 0.0) if limit is None else (1, 1.0)  # as UniTime has unlimited classes
        if (ratio := xml.number(element, "roomRatio", ratio)) < 0:
            raise refuse(element, "roomRatio", _("Use 0 or more."))
        manager = references.department(batch, element, words(element, "managingDept"))
        row = self.classes[code] = batch.classes.put(
            element,
            code,
            words(element, "id"),
            subpart_id=subpart.pk,
            parent_id=parent,
            limit=UNLIMITED if limit is None else limit,
            room_count=xml.whole(element, "nbrRooms", rooms, within=(0, MOST_ROOMS)),
            room_ratio=ratio,
            department_id=manager and manager.pk,
        )
        batch.memory.class_names[str(row.pk)] = name
        batch.class_elements[element] = row
        return row


def _limit(element: Element) -> int | None:
    return None if words(element, "limit").lower() in ("", "inf") else xml.whole(element, "limit")


def _part_of(element: Element, parts: list[Part]) -> Part:
    """Of two subparts of one type, a class such as 2a belongs to the one with the suffix a."""
    kind = needed(element, "type")
    alike = [part for part in parts if loose(words(part.element, "type")) == loose(kind)]
    if not alike:
        remedy = _("Add the subpart, or nest the class as its subpart is nested.")
        raise xml.fail(element, _("This class has no %s subpart at its level") % kind, remedy)
    letters = re.sub(r".*\d", "", words(element, "suffix"))
    return next((part for part in alike if words(part.element, "suffix") == letters), alike[0])
