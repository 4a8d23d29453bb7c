"""A version as UniTime's course timetable XML."""

from collections.abc import Iterator

from lxml import etree

from solver import Time
from solver.formats import xml
from solver.model.time import SLOT_MINUTES
from timetabling import models as m
from timetabling.domain.problems import build_problem
from timetabling.exchange.unitime import values
from timetabling.exchange.unitime.memory import memory_of
from timetabling.snapshot.times import pattern_length

DOCTYPE = (
    '<!DOCTYPE timetable PUBLIC "-//UniTime//DTD University Course Timetabling/EN"'
    ' "http://www.unitime.org/interface/CourseTimetable.dtd">'
)
CLASS_NAME = ("subject", "courseNbr", "type", "suffix")
Attributes = dict[str, object]


def write_timetable(version: m.Timetable) -> bytes:
    """A class that is not placed is listed without a time."""
    term = version.term
    built, writer = build_problem(term, as_of=version), _Writer(term)
    header = {"campus": "Termplan", "year": term.starts_on.year, "term": term.name}
    header |= writer.memory.session
    header |= {"action": "update", "timeFormat": "HHmm", "dateFormat": "yyyy/M/d"}
    root = etree.Element("timetable", xml.stringify(header))
    classes, rooms = term.classes.in_bulk(), term.rooms.select_related("building").in_bulk()
    for pk, here in zip(built.class_ids, built.load(version).placements, strict=True):
        element = xml.add(root, "class", writer.klass(classes[pk]))
        if here:
            for dates in writer.dates(here.time):
                xml.add(element, "date", dates)
            xml.add(element, "time", writer.time(here.time, built.teaching_dates))
            for index in here.rooms:
                xml.add(element, *writer.room(rooms[built.room_ids[index]]))
    return xml.serialise(root, DOCTYPE)


class _Writer:
    def __init__(self, term: m.Term) -> None:
        self.term, self.memory = term, memory_of(term)
        self.class_ids, self.room_ids = (
            {pk: id_ for id_, pk in self.memory.external_ids.get(model, {}).items()}
            for model in ("Class", "Room")
        )
        self.date_patterns = list(term.date_patterns.all())
        known = self.memory.nominal_minutes
        self.time_patterns = [row for row in term.time_patterns.all() if str(row.pk) in known]

    def klass(self, row: m.Class) -> Attributes:
        parts = self.memory.class_names.get(str(row.pk), [])
        if " ".join(parts) == row.code:
            return {"id": self.class_ids.get(row.pk), **dict(zip(CLASS_NAME, parts, strict=True))}
        return {"id": self.class_ids.get(row.pk, row.code), "name": str(row)}

    def room(self, row: m.Room) -> tuple[str, Attributes]:
        id_, building = self.room_ids.get(row.pk), row.building
        if building and row.code.startswith(f"{building.code} "):
            number = row.code.removeprefix(f"{building.code} ")
            return "room", {"id": id_, "building": building.code, "roomNbr": number}
        return "location", {"id": id_ or row.code, "name": str(row)}

    def dates(self, time: Time) -> Iterator[Attributes]:
        for run in values.runs(time.dates):
            first, last = (values.write_date(self.term.date_of(day)) for day in run)
            yield {"startDate": first, "endDate": last}

    def time(self, time: Time, teaching: int) -> Attributes:
        minutes = time.length * SLOT_MINUTES - time.break_minutes
        times = (
            row.code
            for row in self.time_patterns
            if (row.minutes, pattern_length(row)) == (minutes, time.length)
            and time.days in row.day_sets
            and time.start in row.starts
        )
        dates = (row.code for row in self.date_patterns if row.dates & teaching == time.dates)
        return {
            "days": values.write_days(time.days),
            "startTime": values.write_clock(time.start * SLOT_MINUTES),
            "endTime": values.write_clock(time.start * SLOT_MINUTES + minutes),
            "timePattern": next(times, None),
            "datePattern": next(dates, None),
        }
