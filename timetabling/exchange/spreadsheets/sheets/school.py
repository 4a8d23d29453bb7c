"""A school's overlapping groups, and its lessons in a row for each subject."""

from typing import TYPE_CHECKING

from solver import InputError
from timetabling.exchange.spreadsheets.kinds import FLAG, Entry, Many, Text, Whole
from timetabling.exchange.spreadsheets.layout import BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Either, Ref
from timetabling.snapshot import records as r
from timetabling.snapshot.lesson_rows import with_lessons
from timetabling.snapshot.lessons import (
    MOST_IN_A_WEEK,
    SUBJECT_LENGTH,
    Lessons,
    check_lessons,
    lengths_of,
    lessons_of,
)
from timetabling.snapshot.term import Snapshot
from timetabling.storage.pruning import prune

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

TOPIC = "Schools"


class Overlaps(Sheet):
    def settle(self, entry: Entry, book: "Book") -> None:
        if entry["owner"] == entry["target"]:
            raise BadCell("Shares pupils with", "This is the same group", "Name another.")

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        pairs: dict[frozenset[int], r.Link] = {}
        for link in (r.Link(entry["owner"], entry["target"]) for entry in entries):
            pairs.setdefault(frozenset(link), link)
        term.cohort_overlaps = list(pairs.values())


class LessonRows(Sheet):
    """It restates rows of other sheets, so it writes only what the files changed in it."""

    def entries(self, term: Snapshot) -> list[Entry]:
        return list(map(_entry, lessons_of(term)))

    def settle(self, entry: Entry, book: "Book") -> None:
        if sum(field == "group_id" for field, _ in entry["places"]) > 1:
            raise BadCell("Room", "This names several room groups", "Name one.")
        if not entry["groups"]:
            raise BadCell("Group", "This names no group", "Name one.")
        try:
            check_lessons(_lessons(entry), book.term)
        except InputError as error:
            raise BadCell("Split", error.cause, error.remedy) from None

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        former = {entry["id"]: _lessons(entry) for entry in book.former.entries[self.table]}
        listed = [_lessons(entry) for entry in entries if "place" in entry]
        present = {one.id for one in lessons_of(term)}
        wanted = [one for one in listed if one.id not in present or one != former.get(one.id)]
        kept = {_lessons(entry).key for entry in entries}
        gone = [pk for pk, one in former.items() if listed and one.key not in kept]
        if wanted or gone:
            # The id of a new row is no course's, so rows are matched by groups and subject.
            changed = with_lessons(term, (one._replace(id=None) for one in wanted), gone)
            vars(term).update(vars(changed))
            prune(term)


def _entry(lessons: Lessons) -> Entry:
    places = [("room_id", room) for room in lessons.rooms]
    places += [] if lessons.room_group is None else [("group_id", lessons.room_group)]
    split = lessons.split if max(lessons.lengths) > 1 else ""
    more = {"periods": sum(lessons.lengths), "split": split, "places": tuple(places)}
    return lessons._asdict() | more


def _lessons(entry: Entry) -> Lessons:
    return Lessons(
        entry["id"],
        tuple(sorted(entry["groups"])),
        entry["subject"],
        lengths_of(entry["periods"], entry["split"]),
        tuple(sorted(entry["teachers"])),
        tuple(sorted(pk for field, pk in entry["places"] if field == "room_id")),
        next((pk for field, pk in entry["places"] if field == "group_id"), None),
        entry["in_order"],
    )


OVERLAPS = Overlaps(
    "Overlaps",
    "cohort_overlaps",
    r.Link,
    "Two of a school's groups that share pupils, and so never have lessons at once.",
    (
        Column("Group", "owner", Ref("cohorts"), "A row of the sheet Cohorts.", required=True),
        Column("Shares pupils with", "target", Ref("cohorts"), "One group.", required=True),
    ),
    key=("owner", "target"),
    topic=TOPIC,
)
LESSONS = LessonRows(
    "Lessons",
    "lessons",
    Lessons,
    "What each of a school's groups has of a subject. The courses and classes follow from it.",
    (
        Column(
            "Group",
            "groups",
            Many(Ref("cohorts", adds=True)),
            "Such as 7A, or 7A; 7B together.",
            required=True,
        ),
        Column("Subject", "subject", Text(SUBJECT_LENGTH), required=True),
        Column("Teacher", "teachers", Many(Ref("instructors", adds=True), commas=False)),
        Column("Periods", "periods", Whole(1, MOST_IN_A_WEEK), "In a week.", required=True),
        Column("Split", "split", Text(), "Such as 2+1+1. Empty: single periods."),
        Column(
            "Room",
            "places",
            Many(Either({"room_id": Ref("rooms"), "group_id": Ref("room_groups")})),
            "A room or a room group. Empty: none is booked.",
        ),
        Column("In this order", "in_order", FLAG, "As in the split.", default=False),
    ),
    key=("groups", "subject"),
    essential=True,
    topic=TOPIC,
    aliases={"class": "group", "periods_a_week": "periods", "instructor": "teacher"},
)
SHEETS = (OVERLAPS, LESSONS)
