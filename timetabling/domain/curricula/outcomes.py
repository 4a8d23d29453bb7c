"""Reading what a version means for the curricula."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet, Sum

from timetabling.domain.sheets.browsing import matching
from timetabling.models import CurriculumConflict, Report, Subject

CONFLICT_FILTERS = {"core": Q(core=True), "optional": Q(core=False)}


def find_conflicts(report: Report, only: str = "", query: str = "") -> QuerySet[CurriculumConflict]:
    """`only` is a key of CONFLICT_FILTERS."""
    return matching(report.curriculum_conflicts.filter(CONFLICT_FILTERS.get(only, Q())), query)


def by_curriculum(conflicts: QuerySet[CurriculumConflict]) -> QuerySet[Any, Any]:
    totals = conflicts.values("curriculum").annotate(
        among_core=Sum("students", filter=Q(core=True), default=0.0), among_all=Sum("students")
    )
    return totals.order_by("-among_core", "-among_all", "curriculum")


def with_entries(report: Report, conflicts: Iterable[CurriculumConflict]) -> list[dict[str, Any]]:
    """Each conflict with `pairs`: its classes, as entries."""
    conflicts = list(conflicts)
    refs = {ref for conflict in conflicts for pair in conflict.classes for ref in pair}
    entries = {entry.ref: entry for entry in report.entries.filter(ref__in=refs)}
    return [
        {"conflict": row, "pairs": [[entries[ref] for ref in pair] for pair in row.classes]}
        for row in conflicts
    ]


def predates_students(report: Report) -> bool:
    """Whether students have been generated or replaced since the version was made."""
    generated = report.version.term.students.filter(generated=True, group=None)
    known = report.subjects.filter(kind=Subject.Kind.STUDENT).values("ref")
    new, gone = Q(retired=False) & ~Q(pk__in=known), Q(retired=True, pk__in=known)
    return generated.filter(new | gone).exists()
