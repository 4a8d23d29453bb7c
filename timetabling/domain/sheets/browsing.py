"""Finding things on a sheet, for pages and the API alike."""

from collections.abc import Mapping
from typing import TypeVar

from django.db.models import Q, QuerySet

from timetabling.domain.text import fold
from timetabling.models import (
    CurriculumConflict,
    Entry,
    Finding,
    Pin,
    Report,
    Sheet,
    Student,
    Subject,
    Walk,
)

Searchable = TypeVar("Searchable", Entry, Subject, CurriculumConflict, Walk)
MOST_WORDS = 10
YEARS = (Subject.Kind.CLASSIFICATION, Subject.Kind.COMBINATION)

LOSSES = ("time", "room", "distribution")
CLASS_FILTERS = ("unplaced", "pinned", *LOSSES)
FINDING_FILTERS: Mapping[str, Q] = {
    "conflicts": Q(kind=Finding.Kind.CONFLICT),
    "overlap": Q(kind=Finding.Kind.CONFLICT, by_distance=False),
    "distance": Q(kind=Finding.Kind.CONFLICT, by_distance=True),
    "hard": Q(kind=Finding.Kind.CONFLICT, avoidable=False),
    "avoidable": Q(kind=Finding.Kind.CONFLICT, avoidable=True),
    "rules": Q(kind__in=[Finding.Kind.BROKEN, Finding.Kind.PENALISED]),
    "broken": Q(kind=Finding.Kind.BROKEN),
    "penalised": Q(kind=Finding.Kind.PENALISED),
    "distribution": Q(criterion="distribution"),
    "instructor": Q(criterion="instructor"),
    "spread": Q(criterion="spread"),
    "blockers": Q(kind=Finding.Kind.BLOCKER),
    "by_edit": Q(by_edit=True),
}


def matching(rows: QuerySet[Searchable], query: str) -> QuerySet[Searchable]:
    """Keep the rows that hold every word of the query."""
    for word in fold(query).replace("\0", " ").split()[:MOST_WORDS]:
        rows = rows.filter(search__contains=word)
    return rows


def _offered(sheet: Sheet) -> QuerySet[Subject]:
    """A free room is worth a look, but a curriculum's unused year is not."""
    return sheet.subjects.exclude(kind__in=YEARS, classes=[])


def find_subjects(sheet: Sheet, kind: str = "", query: str = "") -> QuerySet[Subject]:
    subjects = _offered(sheet).filter(kind=kind) if kind else _offered(sheet)
    return matching(subjects, query)


def kinds_on(sheet: Sheet) -> list[Subject.Kind]:
    present = set(_offered(sheet).order_by().values_list("kind", flat=True).distinct())
    return [kind for kind in Subject.Kind if kind in present]


def classes_of(subject: Subject) -> QuerySet[Entry]:
    return Entry.objects.filter(sheet_id=subject.sheet_id, ref__in=subject.classes)


def students_of(report: Report, entry: Entry) -> QuerySet[Subject]:
    enrolled = report.version.enrollments.filter(klass_id=entry.ref).values("student_id")
    fixed = Student.objects.filter(fixed_classes=entry.ref).values("pk")
    return find_subjects(report, Subject.Kind.STUDENT).filter(
        Q(ref__in=enrolled) | Q(ref__in=fixed)
    )


def pins_of(report: Report) -> QuerySet[Pin]:
    """The pins that planners set; a committed class's is part of the data."""
    return Pin.objects.filter(klass__term_id=report.version.term_id, klass__committed=False)


def find_classes(report: Report, only: str = "", query: str = "") -> QuerySet[Entry]:
    """`only` is one of CLASS_FILTERS. Those that lose something come worst first."""
    entries = matching(report.entries.select_related("loss"), query)
    if only == "unplaced":
        return entries.filter(placed=False).prefetch_related("blockers__entries")
    if only == "pinned":
        return entries.filter(ref__in=pins_of(report).values("klass_id"))
    if only in LOSSES:
        return entries.filter(**{f"loss__{only}__gt": 0}).order_by(f"-loss__{only}", "id")
    return entries


def find_findings(report: Report, only: str = "") -> QuerySet[Finding]:
    """`only` is a key of FINDING_FILTERS."""
    findings = report.findings.filter(FINDING_FILTERS.get(only, Q()))
    return findings.select_related("blocks").prefetch_related("entries")
