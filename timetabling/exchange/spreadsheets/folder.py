"""The files of `termplan phased`, each read as the sheets that hold the same rows."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver.model.time import DAY_NAMES, SLOT_MINUTES, clock
from solver.phased.folder.catalogue import read_grid
from solver.phased.folder.cells import Row as FolderRow
from solver.tables.rows import Row
from timetabling.exchange.spreadsheets.kinds import Entry, Many, Text
from timetabling.exchange.spreadsheets.layout import CODE, NAME, Column
from timetabling.exchange.spreadsheets.readings import FolderFile, Reading
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets import SHEETS, subjects
from timetabling.snapshot.programme import GRID_CODE, grid_pattern_of, usual_grid

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

BY_TABLE = {sheet.table: sheet for sheet in SHEETS}


class Lecturer(Ref):
    """The folder has no list of them, so a new name is a new instructor."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        if self.table in book.listed or self.accepts(text, book):
            return super().read(text, book)
        return book.add(self.table, CODE.kind.read(text, book), None)


LECTURERS = Many(Lecturer("instructors"), commas=False)
SUBPART = Ref("subparts", "configuration_id", adds=True, usual="Section")


def _column(table: str, name: str, **changes: object) -> Column:
    column = next(column for column in BY_TABLE[table].columns if column.name == name)
    return replace(column, **changes)  # type: ignore[arg-type]


def _in_programme(book: "Book", course: int | None) -> bool:
    return course in book.former.keys("subject_courses", "offering_id")


def _with_codes(rows: list[Row]) -> list[Row]:
    return [(line, c | {"code": f"{c['course']} {c['section']}".strip()}) for line, c in rows]


def _on_the_grid(book: "Book") -> Entry:
    """A section needs no room. A term without a grid gets the usual one."""
    used, patterns = grid_pattern_of(book.former.term), book.entries["time_patterns"]
    found = [e for e in patterns if e["code"] == GRID_CODE or (used and e["id"] == used.id)]
    if not found:
        found = [usual_grid()._asdict() | {"id": book.new_id()}]
        book.set_entries("time_patterns", [*patterns, *found])
    pattern = max(found, key=lambda entry: "place" in entry)
    return {"room_count": 0, "time_patterns": (pattern["id"],)}


def _as_pattern(rows: list[Row]) -> list[Row]:
    if not rows:
        return []
    grid = read_grid(FolderRow("", line, cells) for line, cells in rows)
    cells = {
        "code": GRID_CODE,
        "minutes": str(grid.length * SLOT_MINUTES - grid.break_minutes),
        "break": str(grid.break_minutes),
        "days": "; ".join(DAY_NAMES[day] for day in grid.days),
        "start_times": "; ".join(map(clock, grid.starts)),
    }
    return [(rows[0][0], cells)]


def _exams(name: str, *, recent: bool) -> FolderFile:
    """A record that is listed again keeps its side of the planning date."""
    reading = Reading(
        subjects.EXAMS,
        subjects.EXAMS.columns[:3],
        covers=lambda book, entry: entry["recent"] == recent,
        usual=lambda book: {"recent": recent},
    )
    return FolderFile(name, ("student", "course", "term"), (), [reading], aliases=ALIASES)


ALIASES = {"semester": "term", "credits": "ects", "lecturers": "lecturer"}
ALIASES |= {"student_id": "student", "student_number": "student"}
LISTING = ("subject", "term", "ects", "main", "former_day", "former_start", "prerequisites")
PATTERN = ("code", "minutes", "break", "days", "start_times")
COURSES = FolderFile(
    "course",
    ("course", *LISTING[:3]),
    ("name", *LISTING[3:]),
    [
        Reading(
            BY_TABLE["offerings"],
            (replace(CODE, header="Course"), NAME),
            covers=lambda book, entry: _in_programme(book, entry["id"]),
        ),
        Reading(
            subjects.SUBJECT_COURSES,
            tuple(
                replace(c, required=c.required or c.name == "subject")
                for c in subjects.SUBJECT_COURSES.columns
            ),
            covers=lambda *_: True,
        ),
    ],
    marks=LISTING,
    least_marks=3,
    aliases=ALIASES | {"code": "course", "title": "name"},
)
SECTIONS = FolderFile(
    "section",
    ("course", "section", "capacity"),
    ("lecturer",),
    [
        Reading(
            BY_TABLE["classes"],
            (
                CODE,
                subjects.COURSE,
                Column("Section", "label", Text(), required=True),
                _column("classes", "configuration"),
                _column("classes", "subpart", kind=SUBPART),
                _column("classes", "limit", header="Capacity"),
                _column("classes", "instructors", header="Lecturer", kind=LECTURERS),
            ),
            covers=lambda book, entry: _in_programme(book, entry["offering_id"]),
            usual=_on_the_grid,
            rows=_with_codes,
            made=("code",),
        )
    ],
    marks=("course", "section", "capacity", "lecturer"),
    least_marks=2,
    aliases=ALIASES,
)
PERIODS = FolderFile(
    "period",
    ("day", "start", "end"),
    (),
    [
        Reading(
            BY_TABLE["time_patterns"],
            tuple(_column("time_patterns", name) for name in PATTERN),
            covers=lambda *_: False,
            usual=lambda book: {"name": usual_grid().name},
            rows=_as_pattern,
            made=PATTERN,
        )
    ],
    marks=("day", "start", "end"),
    least_marks=2,
)
STUDENTS = FolderFile(
    "student",
    ("student", "first_subject", "second_subject"),
    ("ects", "name"),
    [
        Reading(
            BY_TABLE["students"],
            (replace(CODE, header="Student"), NAME),
            covers=lambda book, e: e["id"] in book.former.keys("registrations", "student_id"),
        ),
        Reading(subjects.REGISTRATIONS, subjects.REGISTRATIONS.columns, lambda *_: True),
    ],
    marks=("first_subject", "second_subject"),
    least_marks=1,
    aliases=ALIASES | {"code": "student"},
)
FILES = (
    COURSES,
    SECTIONS,
    PERIODS,
    STUDENTS,
    _exams("new exam", recent=True),
    _exams("exam", recent=False),
)
