"""Double-subject programmes. The columns are those of the files that `termplan phased` reads."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver import InputError
from solver.model.time import bits
from timetabling.exchange.spreadsheets.clock import Days, Start
from timetabling.exchange.spreadsheets.kinds import (
    FLAG,
    Decimal,
    Entry,
    Many,
    Text,
    Whole,
    loose,
    quoted,
)
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets.resources import DEPARTMENT
from timetabling.models.base import CODE_LENGTH
from timetabling.models.subjects import MOST_CREDITS, MOST_TERMS
from timetabling.snapshot import records as r

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

TOPIC = "Three phases"
CREDITS = Decimal(0, MOST_CREDITS)
STUDY_TERM = Whole(1, MOST_TERMS)
COURSE = Column("Course", "offering_id", Ref("offerings"), required=True)
PAIR = (
    Column("First subject", "first_id", Ref("subjects"), required=True),
    Column("Second subject", "second_id", Ref("subjects"), required=True),
    Column("ECTS", "credits", CREDITS, "So far. Empty: the sum of their exam records."),
)


class SubjectOrAll(Ref):
    def read(self, text: str, book: "Book", scope: int | None = None) -> Any:
        if loose(text) in ("all", "all subjects") and not self.accepts(text, book):
            return None
        return super().read(text, book, scope)


class Day(Days):
    """One weekday, from 0."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        if len(days := list(bits(super().read(text, book)))) != 1:
            raise InputError(f"{quoted(text)} is not one day", "Write one, such as Mon.")
        return days[0]

    def write(self, value: int, book: "Book") -> str:
        return super().write(1 << value, book)


class SubjectCourses(Sheet):
    def settle(self, entry: Entry, book: "Book") -> None:
        if (entry["former_day"] is None) != (entry["former_start"] is None):
            column = "Former day" if entry["former_day"] is None else "Former start"
            raise BadCell(column, "The cell is empty", "Give the day and the time, or neither.")


class TwoSubjects(Sheet):
    def settle(self, entry: Entry, book: "Book") -> None:
        if entry["first_id"] == entry["second_id"]:
            raise BadCell("Second subject", "The two subjects are the same", "Correct one.")


SUBJECTS = Sheet(
    "Subjects",
    "subjects",
    r.StudySubject,
    "The subjects of which every student takes two.",
    (CODE, NAME, DEPARTMENT),
    key=("code",),
    noun="subject",
    by_name=True,
    open_ended=True,
    topic=TOPIC,
)
SUBJECT_COURSES = SubjectCourses(
    "Subject courses",
    "subject_courses",
    r.SubjectCourse,
    "Each course's subject, term of study and credits. Its sections are its classes.",
    (
        replace(COURSE, kind=Ref("offerings", adds=True)),
        Column("Subject", "subject_id", SubjectOrAll("subjects", adds=True), "Empty: all."),
        Column("Term", "study_term", STUDY_TERM, "Of study, from 1.", required=True),
        Column("ECTS", "ects", CREDITS, required=True),
        Column("Main", "main", FLAG, "A main lecture, with one section.", default=False),
        Column("Former day", "former_day", Day(), "Of a main lecture."),
        Column("Former start", "former_start", Start()),
        Column("Prerequisites", "prerequisites", Many(Ref("offerings")), links="prerequisites"),
    ),
    key=("offering_id",),
    aliases={"credits": "ects", "semester": "term", "term_of_study": "term"},
    topic=TOPIC,
)
FORECAST = TwoSubjects(
    "Forecast",
    "expected_students",
    r.ExpectedStudent,
    "The students who are known or expected when the timetable is planned.",
    (Column("Student", "code", Text(CODE_LENGTH), "As in Exams.", required=True), *PAIR),
    key=("code",),
    aliases={"credits": "ects"},
    topic=TOPIC,
)
REGISTRATIONS = TwoSubjects(
    "Registrations",
    "registrations",
    r.Registration,
    "The real students' subjects, months later.",
    (Column("Student", "student_id", Ref("students", adds=True), required=True), *PAIR),
    key=("student_id",),
    aliases={"credits": "ects"},
    topic=TOPIC,
)
EXAMS = Sheet(
    "Exams",
    "exam_records",
    r.ExamRecord,
    "Who passed which course, and when.",
    (
        Column("Student", "student", Text(CODE_LENGTH), "Former ones count too.", required=True),
        COURSE,
        Column("Term", "passed_in", STUDY_TERM, "The student's own count.", required=True),
        Column("Since planning", "recent", FLAG, "It does not shape the timetable.", default=False),
    ),
    key=("student", "offering_id"),
    aliases={"semester": "term"},
    least_of="passed_in",
    topic=TOPIC,
)
SHEETS = (SUBJECTS, SUBJECT_COURSES, FORECAST, REGISTRATIONS, EXAMS)
