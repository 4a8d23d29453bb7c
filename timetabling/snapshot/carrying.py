"""The parts of a term that can be carried into the next."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from timetabling.snapshot import records as r
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.term import Snapshot, targets

# Only the tables that others hang from.
TABLES_OF = {
    "rooms": ("rooms", "buildings", "features", "room_groups", "pins"),
    "instructors": ("instructors",),
    "courses": ("offerings", "classes", "cohorts", "subjects"),
    "preferences": ("time_preferences", "room_preferences"),
    "rules": ("rules",),
    "curricula": ("curricula",),
    "history": ("past_enrollments",),
    "settings": ("phased_settings",),
}


def with_history(term: Snapshot) -> Snapshot:
    """Real students become their classification's history. One without any keeps what it has."""
    curricula = Curricula(term)
    asked = targets(row[:2] for row in term.demands)
    codes = {row.id: row.code for row in term.students}
    real = {pk: students for pk, students in curricula.real.items() if students}
    past = [row for row in term.past_enrollments if row.classification_id not in real]
    past += (
        r.PastEnrollment(pk, codes[student], curricula.codes[offering])
        for pk, students in real.items()
        for student in sorted(students)
        for offering in asked[student]
    )
    years = [
        row._replace(last_like=len(real[row.id])) if row.id in real else row
        for row in term.classifications
    ]
    return replace(term, past_enrollments=past, classifications=years)


def with_forecast(term: Snapshot) -> Snapshot:
    """Registered students are the next forecast, and all exam records are known by then."""
    codes = {row.id: row.code for row in term.students}
    forecast = [
        r.ExpectedStudent(row.id, codes[row.student_id], row.first_id, row.second_id, row.credits)
        for row in term.registrations
    ]
    return replace(
        term,
        expected_students=forecast or term.expected_students,
        exam_records=[row._replace(recent=False) for row in term.exam_records],
    )


def without(term: Snapshot, parts: Collection[str]) -> Snapshot:
    """A copy without these parts or any student. Rows that depended on them are still to prune."""
    emptied: dict[str, Any] = {name: [] for part in parts for name in TABLES_OF.get(part, ())}
    term = replace(term, students=[], **emptied)
    if "pins" in parts:  # a class that is timetabled elsewhere is nothing without its pin
        committed = {row.id for row in term.classes if row.committed}
        term.pins = [row for row in term.pins if row.klass_id in committed]
    if "rooms" in parts:
        term.classes = [row._replace(only_listed_rooms=False) for row in term.classes]
    term.classifications = [
        row._replace(fingerprint="", distance=None) for row in term.classifications
    ]
    term.combinations = [row._replace(fingerprint="", distance=None) for row in term.combinations]
    return term
