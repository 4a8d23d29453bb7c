"""Showing a version to the public."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.judging import judge
from timetabling.domain.problems import build_problem
from timetabling.domain.sheets import Layout
from timetabling.models import Release, Subject, Term, Timetable

PUBLIC_KINDS = [kind for kind in Subject.Kind if kind is not Subject.Kind.STUDENT]


def published() -> QuerySet[Release]:
    return Release.objects.filter(current=True).order_by("-first_monday", "title")


@transaction.atomic
def publish_timetable(
    version: Timetable, by: User | None = None, *, accept_faults: bool = False
) -> Release:
    """Freeze the version as its term's public timetable, in place of the one before."""
    term = Term.objects.select_for_update().get(pk=version.term_id)
    built = build_problem(term, as_of=version)
    timetable = built.load(version)
    if not accept_faults and (hard := judge(built.problem, timetable).hard):
        raise InputError(
            _("This version has unplaced classes or broken hard rules (%d in all)") % hard,
            _("Solve again, or accept the faults to publish it as it is."),
        )
    withdraw_timetable(term)
    layout = Layout(built, timetable)
    release = Release.objects.create(
        term=term,
        title=term.name,
        version=version,
        version_name=version.name,
        created_by=by,
        **layout.calendar(),
    )
    layout.save_entries(release)
    layout.save_subjects(release, PUBLIC_KINDS)
    return release


def withdraw_timetable(term: Term) -> None:
    Release.objects.filter(term=term, current=True).update(current=False)
