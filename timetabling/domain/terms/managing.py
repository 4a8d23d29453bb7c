"""Counting, renaming and deleting terms and their versions."""

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain import audit
from timetabling.domain.curricula.enrollments import current_students
from timetabling.domain.editing.scope import lock
from timetabling.domain.history import Author
from timetabling.models import SolveJob, Term, Timetable


def count_contents(term: Term) -> dict[str, int]:
    names = ("offerings", "classes", "rooms", "instructors", "cohorts", "departments", "curricula")
    counts = {name: getattr(term, name).count() for name in names}
    return counts | {"students": current_students(term).count()}


@transaction.atomic
def delete_term(term: Term, by: Author = None) -> None:
    """Remove the term with its versions and releases. A running solve notices, and stops."""
    lock(term)  # or a release made meanwhile would be missed, and fail the deletion
    audit.record(by, audit.Action.DELETE_TERM, term)
    list(term.solves.select_for_update().values_list("pk"))  # or a checkpoint deadlocks with this
    term.delete()


def rename_version(version: Timetable, name: str) -> None:
    version.name = name
    version.save(update_fields=["name"])


@transaction.atomic
def delete_version(version: Timetable) -> None:
    """Remove the version. What was published from it stays published."""
    lock(version.term)
    if version.later_solves.filter(state__in=SolveJob.ACTIVE).exists():
        raise InputError(
            _("A solve starts from this version"), _("Stop that solve, or wait for it to end.")
        )
    SolveJob.objects.filter(version=version).delete()
    version.delete()
