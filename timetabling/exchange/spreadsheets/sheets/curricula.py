"""Curricula. The sheet of that name is the table that `termplan enroll` reads."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from timetabling.domain.curricula.drafts import parse_demand
from timetabling.exchange.spreadsheets.kinds import (
    Choice,
    Decimal,
    Entry,
    Kind,
    Many,
    Percentage,
    Text,
    Whole,
    loose,
)
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets.grid import Grid
from timetabling.exchange.spreadsheets.sheets.resources import DEPARTMENT
from timetabling.models import CurriculumCourse
from timetabling.models.base import CODE_LENGTH
from timetabling.models.curricula import MOST_STUDENTS
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

Amount = tuple[float | None, int | None]  # a percentage or a head count
HEADS = Whole(0, MOST_STUDENTS)


class Demand(Kind):
    def read(self, text: str, book: "Book", scope: int | None = None) -> Amount:
        percent, heads = parse_demand(text)
        return None if percent is None else float(percent), heads

    def write(self, value: Amount, book: "Book") -> str:
        return str(value[1]) if value[0] is None else Percentage().write(value[0], book)

    def essence(self, value: Amount | None) -> Hashable:
        return value and (Decimal().essence(value[0]), value[1])


class CourseCode(Text):
    """It need not be offered. One that is gets back its case, spacing and leading zeros."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> str:
        offered = book.index("offerings")
        codes = [offered.by_id[pk]["code"] for pk in offered.matches(text)]
        is_offered = len(codes) == 1 and loose(codes[0]) == loose(text)
        if is_offered and text not in book.former.curriculum_courses:
            return codes[0]
        return super().read(text, book)


class Groups(Kind):
    empty = ()

    def read(self, text: str, book: "Book", scope: int | None = None) -> tuple[str, ...]:
        names = filter(None, map(str.strip, text.split("|")))
        return tuple(Text(CODE_LENGTH).read(name, book) for name in names)

    def write(self, value: Iterable[str], book: "Book") -> str:
        return "|".join(value)

    def essence(self, value: Iterable[str]) -> Hashable:
        return frozenset(value)


def year_columns(second: bool = False, **options: bool) -> tuple[Column, Column]:
    """A curriculum and one of its classifications. `options` are those of `Ref`."""
    headers, field = ("Curriculum", "Classification"), "curriculum_id"
    if second:
        headers, field = ("Second curriculum", "Second classification"), "second_curriculum_id"
    required = not options.get("detaches")
    year = "second_id" if second else "classification_id"
    return (
        Column(headers[0], field, Ref("curricula", "", usual="", **options), required=required),
        Column(
            headers[1], year, Ref("classifications", field, usual="", **options), required=required
        ),
    )


def name_years(entry: Entry, years: Iterable[int], curriculum_of: dict[int, int]) -> None:
    """Fill in the fields of `year_columns`, for up to two classifications."""
    first, second, *_ = *years, None, None
    entry["classification_id"], entry["second_id"] = first, second
    entry["curriculum_id"] = None if first is None else curriculum_of[first]
    entry["second_curriculum_id"] = None if second is None else curriculum_of[second]


class Classifications(Sheet):
    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        """New ones go after those of their curriculum."""
        last: dict[int, int] = {}
        for entry in sorted(entries, key=lambda entry: entry["id"] < 0):
            before = last.get(entry["curriculum_id"], -1)
            if entry["id"] < 0:
                entry["position"] = before + 1
            last[entry["curriculum_id"]] = max(before, entry["position"])
        super().store(entries, term, book)

    def entries(self, term: Snapshot) -> list[Entry]:
        order = {row.id: at for at, row in enumerate(term.curricula)}
        entries = super().entries(term)
        return sorted(entries, key=lambda e: (order[e["curriculum_id"]], e["position"]))


class DoubleMajors(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        curriculum_of = {row.id: row.curriculum_id for row in term.classifications}
        entries = super().entries(term)
        for entry in entries:
            name_years(entry, (entry["first_id"], entry["second_id"]), curriculum_of)
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        entry["first_id"] = entry["classification_id"]
        if entry["curriculum_id"] == entry["second_curriculum_id"]:
            cause = "A double major needs two curricula"
            raise BadCell("Second curriculum", cause, "Choose another second major.")


class LastYear(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        curriculum_of = {row.id: row.curriculum_id for row in term.classifications}
        entries = super().entries(term)
        return [e | {"curriculum_id": curriculum_of[e["classification_id"]]} for e in entries]


_CURRICULUM, _YEAR = year_columns(adds=True)
_SECOND_CURRICULUM, _SECOND_YEAR = year_columns(second=True)
_COURSE = Column("Course", "course", CourseCode(CODE_LENGTH), "Its code.", required=True)

SHEETS = (
    Sheet(
        "Programmes",
        "curricula",
        r.Curriculum,
        "The details of each curriculum.",
        (
            CODE,
            NAME,
            Column("Academic area", "academic_area", Text()),
            Column("Majors", "majors", Many(Text(), ordered=True)),
            DEPARTMENT,
            Column("Weight of last year", "history_weight", Decimal(0, 1), "0 to 1.", default=0.5),
            Column("Reserved classes", "classes", Many(Ref("classes")), links="reserved_classes"),
        ),
        key=("code",),
        noun="curriculum",
        open_ended=True,
    ),
    Classifications(
        "Classifications",
        "classifications",
        r.Classification,
        "The years or semesters of each curriculum.",
        (
            _CURRICULUM,
            replace(CODE, help="Such as 01."),
            NAME,
            Column("Last-like", "last_like", HEADS, "Its students a year ago."),
            Column("Projection", "projection", Percentage(), "The part of them to expect."),
            Column("Requested", "requested", HEADS, "The students to plan for instead."),
        ),
        key=("curriculum_id", "code"),
        noun="classification",
        open_ended=True,
    ),
    Grid(
        "Curricula",
        "course_demands",
        r.CourseDemand,
        "The courses that each year of each curriculum takes. Students are generated from it.",
        (
            _CURRICULUM,
            replace(_YEAR, help="Its year or semester, such as 01.", required=False),
            Column("Students", "students", HEADS, "In the classification.", derived=True),
            _COURSE,
            Column("Demand", "amount", Demand(), "A percentage such as 40%, or a head count."),
            Column("Together", "together", Groups(), "Groups taken together, separated by |."),
            Column("One of", "one_of", Groups(), "Groups of which a student takes one course."),
            Column(
                "Role",
                "role",
                Choice({role: role for role in CurriculumCourse.Role.values}),
                "Empty: it follows from the demand and the groups.",
            ),
        ),
        key=("curriculum_id", "classification_id", "course"),
        essential=True,
    ),
    DoubleMajors(
        "Double majors",
        "combinations",
        r.Combination,
        "The pairs of majors that students follow.",
        (
            *year_columns(),
            _SECOND_CURRICULUM,
            replace(
                _SECOND_YEAR, help="Empty: the same.", required=False, otherwise="classification"
            ),
            Column("Students", "students", HEADS, required=True),
        ),
        key=("curriculum_id", "classification_id", "second_curriculum_id", "second_id"),
    ),
    LastYear(
        "Last year",
        "past_enrollments",
        r.PastEnrollment,
        "The courses that each student took a year ago, under their classification then.",
        (Column("Student", "student", Text(CODE_LENGTH), required=True), *year_columns(), _COURSE),
    ),
)
