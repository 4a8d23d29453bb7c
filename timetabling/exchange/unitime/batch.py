"""One import in progress: the term's rows, what the files have said so far, and the remarks."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from solver.formats.xml import Element
from timetabling import models as m
from timetabling.exchange.imported import Remark
from timetabling.exchange.unitime import values
from timetabling.exchange.unitime.memory import Memory
from timetabling.exchange.unitime.register import Item, Register
from timetabling.snapshot.calendar import dates_between


class Remarks:
    """Each message once for each file, with its first line and how often it applies."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, str], int | None] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    def add(self, file: str, element: Element, message: str) -> None:
        self._lines.setdefault((file, message), element.sourceline)
        self._counts[file, message] += 1

    def listed(self) -> list[Remark]:
        found = [
            Remark(message, file, line, self._counts[file, message])
            for (file, message), line in self._lines.items()
        ]
        return sorted(found, key=lambda remark: (remark.file, remark.line or 0))


class Meeting(NamedTuple):
    """A placement as a file gives it. What it leaves open is None."""

    days: int
    start: int
    minutes: int | None
    dates: int | None
    rooms: list[int]


@dataclass
class Assignments:
    """What goes into the imported version."""

    meetings: dict[int, Meeting | None] = field(default_factory=dict)  # by class
    enrollments: dict[int, set[int]] = field(default_factory=dict)  # classes, by student
    afresh: bool = False  # it does not build on the version imported before
    file: str = ""


class Batch:
    def __init__(self, term: m.Term, memory: Memory, by: str) -> None:
        self.term, self.memory, self.by = term, memory, by
        self.file = ""
        self.notes: list[str] = []
        self.missing_remarks, self.unused_remarks = Remarks(), Remarks()
        self.assignments = Assignments()
        self.fitted = set(memory.fitted)
        self.restated_subparts: set[int] = set()  # new, or with their preferences replaced
        self.restated_departments: set[int] = set()
        self.class_elements: dict[Element, m.Class] = {}  # those of the offerings
        self._seen: set[Hashable] = set()
        self.departments = self._register(m.Department)
        self.date_patterns = self._register(m.DatePattern)
        self.time_patterns = self._register(m.TimePattern)
        self.buildings = self._register(m.Building)
        self.features = self._register(m.Feature)
        self.groups = self._register(m.RoomGroup)
        self.rooms = self._register(m.Room)
        self.instructors = self._register(m.Instructor)
        self.offerings = self._register(m.Offering)
        self.cross_listings = self._register(m.CrossListing)
        self.classes = self._register(m.Class)

    def _register(self, model: type[Item]) -> Register[Item]:
        return Register(model, self.term, self.memory.external_ids)

    def missing(self, element: Element, message: str) -> None:
        self.missing_remarks.add(self.file, element, message)

    def unused(self, element: Element, message: str) -> None:
        self.unused_remarks.add(self.file, element, message)

    def is_first(self, *key: Hashable) -> bool:
        """True once for each key."""
        new = key not in self._seen
        self._seen.add(key)
        return new

    def dates(self, ranges: Iterable[Element]) -> int:
        """The mask of those of the days that are in the term."""
        start, end, mask = self.term.starts_on, self.term.ends_on, 0
        for element in ranges:
            first, last = values.date_range(element, start)
            if first < start or last > end:
                self.unused(element, _("Dates outside the term are left out."))
            mask |= dates_between(start, max(first, start), min(last, end))
        return mask
