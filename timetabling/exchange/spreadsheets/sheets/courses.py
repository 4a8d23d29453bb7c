"""Courses, their structure and their classes."""

from dataclasses import replace
from typing import TYPE_CHECKING

from timetabling.exchange.spreadsheets.kinds import FLAG, LARGEST, Decimal, Entry, Many, Whole
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets.calendar import MEETING, WEEKLY_ALIASES, Weekly
from timetabling.exchange.spreadsheets.sheets.resources import DEPARTMENT, ROOM
from timetabling.snapshot import records as r
from timetabling.snapshot.bells import MOST_BELLS
from timetabling.snapshot.term import Snapshot

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

MOST_ROOMS = 100
COURSE = Column("Course", "offering_id", Ref("offerings", adds=True), required=True)
CONFIGURATION = Column(
    "Configuration",
    "configuration_id",
    Ref("configurations", "offering_id", adds=True, usual="Standard"),
    "Needed only where the course has several.",
)
CLASS = Column("Class", "klass_id", Ref("classes"), required=True)
PENALTY = Column("Penalty", "penalty", Decimal(-LARGEST), "Negative: preferred.", default=0)


def _needs(owner: str) -> tuple[Column, ...]:
    times, dates = Many(Ref("time_patterns")), Many(Ref("date_patterns"))
    return (
        Column("Time patterns", "time_patterns", times, links=f"{owner}_time_patterns"),
        Column("Date patterns", "date_patterns", dates, links=f"{owner}_date_patterns"),
        DEPARTMENT,
        Column("Rooms needed", "room_count", Whole(0, MOST_ROOMS), "Usually 1."),
        Column("Seats per student", "room_ratio", Decimal(), "Usually 1."),
    )


class Subparts(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        courses = {row.id: row.offering_id for row in term.configurations}
        return [e | {"offering_id": courses[e["configuration_id"]]} for e in super().entries(term)]


class Classes(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        courses = {row.id: row.offering_id for row in term.configurations}
        configurations = {row.id: row.configuration_id for row in term.subparts}
        entries = super().entries(term)
        for entry in entries:
            above = entry["configuration_id"] = configurations.get(entry["subpart_id"])
            entry["offering_id"] = None if above is None else courses[above]
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        if (entry["min_limit"] or 0) > entry["limit"]:
            raise BadCell("Lowest limit", "The lowest limit is above the limit", "Lower it.")


SHEETS = (
    Sheet(
        "Courses",
        "offerings",
        r.Offering,
        "What is offered this term.",
        (CODE, NAME, DEPARTMENT),
        key=("code",),
        noun="course",
        essential=True,
        aliases={"title": "name"},
    ),
    Sheet(
        "Cross-listings",
        "cross_listings",
        r.CrossListing,
        "Other codes under which a course is taught.",
        (CODE, NAME, COURSE),
        key=("code",),
    ),
    Sheet(
        "Configurations",
        "configurations",
        r.Configuration,
        "Different ways to take a course. Most courses need no row.",
        (
            COURSE,
            replace(CODE, help="Unique in the course."),
            NAME,
            Column("Limit", "limit", Whole(), "The students that each subpart must seat in all."),
        ),
        key=("offering_id", "code"),
        noun="configuration",
    ),
    Subparts(
        "Subparts",
        "subparts",
        r.Subpart,
        "A course's lecture, seminar and so on, with what their classes have in common.",
        (
            COURSE,
            CONFIGURATION,
            replace(CODE, help="Such as Lecture."),
            NAME,
            Column("Parent", "parent_id", Ref("subparts", "configuration_id", detaches=True)),
            *_needs("subpart"),
        ),
        key=("offering_id", "configuration_id", "code"),
        noun="subpart",
    ),
    Classes(
        "Classes",
        "classes",
        r.Class,
        "What gets a time and a room. Empty patterns and needs are taken from the subpart.",
        (
            CODE,
            NAME,
            replace(COURSE, required=False),
            CONFIGURATION,
            Column(
                "Subpart",
                "subpart_id",
                Ref("subparts", "configuration_id", adds=True, usual="Lecture"),
                "Such as Lecture or Seminar. A student takes one class of each subpart.",
            ),
            Column("Limit", "limit", Whole(), "The most students.", required=True),
            Column(
                "Instructors",
                "instructors",
                Many(Ref("instructors", adds=True), commas=False),
                links="class_instructors",
            ),
            *_needs("class"),
            Column(
                "Parent",
                "parent_id",
                Ref("classes", detaches=True),
                "A class that its students must take too.",
            ),
            Column("Lowest limit", "min_limit", Whole(), "Lets its size follow its room."),
            Column("Only listed rooms", "only_listed_rooms", FLAG, default=False),
            Column("Timetabled elsewhere", "committed", FLAG, "It needs a pin.", default=False),
            Column(
                "Periods", "periods", Whole(1, MOST_BELLS), "In a school, in place of patterns."
            ),
        ),
        key=("code",),
        noun="class",
        essential=True,
        aliases={"size": "limit", "teachers": "instructors", "teacher": "instructors"},
    ),
    Weekly(
        "Listed times",
        "listed_times",
        r.ListedTime,
        "Times that a class chooses from, in place of its patterns.",
        (CLASS, *MEETING, PENALTY),
        aliases=WEEKLY_ALIASES,
    ),
    Sheet(
        "Listed rooms",
        "listed_rooms",
        r.ListedRoom,
        "The rooms of a class that has Only listed rooms.",
        (CLASS, ROOM, PENALTY),
    ),
    Weekly(
        "Pins",
        "pins",
        r.Pin,
        "Classes that must stay at one time and place.",
        (CLASS, *MEETING, Column("Rooms", "rooms", Many(Ref("rooms")), links="pin_rooms")),
        key=("klass_id",),
        aliases=WEEKLY_ALIASES,
    ),
)
