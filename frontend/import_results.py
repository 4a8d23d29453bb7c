"""What an import changes, with the page that shows each table afterwards."""

from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.urls import reverse

from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.exchange.imported import count_rows
from timetabling.exchange.recording import label_of
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.models import ImportJob, Term

RECENT = 5
TABLES_BY_PAGE = {
    "term-settings": "term terms",
    "holidays": "holidays",
    "date-patterns": "date_patterns",
    "time-patterns": "time_patterns",
    "departments": "departments",
    "buildings": "buildings",
    "features": "features",
    "room-groups": "room_groups",
    "rooms": "rooms closures",
    "travel-times": "travel_times",
    "instructors": "instructors absences",
    "courses": "offerings cross_listings configurations subparts",
    "term-classes": "classes listed_times listed_rooms pins time_preferences room_preferences",
    "cohorts": "cohorts cohort_overlaps",
    "school": "lessons",
    "term-rules": "rules",
    "curricula": "curricula classifications course_demands past_enrollments",
    "combinations": "combinations",
    "students": "students demands",
    "subjects": "subjects",
    "subject-courses": "subject_courses",
    "expected-students": "expected_students",
    "registrations": "registrations",
    "exam-records": "exam_records",
    "phased-settings": "phased_settings",
    "term": "timetables",
}
PAGES = {table: page for page, tables in TABLES_BY_PAGE.items() for table in tables.split()}


class Row(NamedTuple):
    label: str
    counts: list[int]  # added, changed and removed
    address: str


def _address(table: str, term: Term | None) -> str:
    return reverse(PAGES[table], args=[term.pk]) if term else ""


def report_rows(report: dict[str, Any], applied_to: Term | None) -> list[Row]:
    rows = count_rows(report["created"], report["updated"], report["removed"])
    return [Row(label_of(table), counts, _address(table, applied_to)) for table, *counts in rows]


def sheet_changes(job: ImportJob) -> list[dict[str, Any]]:
    tables = {sheet.title: sheet.table for sheet in ALL_SHEETS}
    term = job.term if job.applied else None
    return [sheet | {"address": _address(tables[sheet["sheet"]], term)} for sheet in job.changes]


def recent_imports(term: Term | None) -> QuerySet[ImportJob]:
    """Without a term, those that have not made theirs yet."""
    recover_abandoned()
    return ImportJob.objects.filter(term=term).defer("changes", "mistakes", "report")[:RECENT]
