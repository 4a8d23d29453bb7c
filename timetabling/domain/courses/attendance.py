"""Cohorts that take a whole course: each gets its share of the groups."""

from collections.abc import Sequence
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.validation import NOT_IN_TERM
from timetabling.domain.history import record
from timetabling.models import Class, Cohort, Configuration, Offering
from timetabling.snapshot.term import grouped

Attendee = TypeVar("Attendee")


def deal(cohorts: Sequence[Attendee], groups: int) -> list[Sequence[Attendee]]:
    """Each group's cohorts. Cohorts share a group, or a cohort is divided among several."""
    count = len(cohorts)
    if 0 < count < groups:
        return [[cohorts[group * count // groups]] for group in range(groups)]
    return [[c for n, c in enumerate(cohorts) if n * groups // count == g] for g in range(groups)]


def cohorts_of(configuration: Configuration) -> QuerySet[Cohort]:
    return Cohort.objects.filter(classes__subpart__configuration=configuration).distinct()


def seat_cohorts(configuration: Configuration, cohorts: Sequence[Cohort]) -> None:
    """Give the cohorts a class of each subpart. Groups that are shared out already stay so."""
    rows = Class.objects.filter(subpart__configuration=configuration).prefetch_related("cohorts")
    below = grouped(rows, lambda klass: klass.parent_id)

    def seat(parent: int | None, arriving: Sequence[Cohort]) -> None:
        for groups in grouped(below[parent], lambda klass: klass.subpart_id).values():
            seated = {cohort for klass in groups for cohort in klass.cohorts.all()}
            waiting = [cohort for cohort in arriving if cohort not in seated]
            free = [klass for klass in groups if not klass.cohorts.all()] or groups
            dealt = dict(zip(free, deal(waiting, len(free)), strict=True))
            for klass in groups:
                attending = [*klass.cohorts.all(), *dealt.get(klass, ())]
                klass.cohorts.add(*dealt.get(klass, ()))
                seat(klass.pk, [cohort for cohort in arriving if cohort in attending])

    if cohorts:
        seat(None, cohorts)


@transaction.atomic
def set_cohorts(user: Visitor, configuration: Configuration, cohorts: Sequence[Cohort]) -> None:
    """Share out the groups afresh among these cohorts."""
    course: Offering = configuration.offering
    require_edit(user, course)
    if any(cohort.term_id != course.term_id for cohort in cohorts):
        raise ValidationError({"cohorts": NOT_IN_TERM})
    before = list(cohorts_of(configuration))
    if set(before) == set(cohorts):
        return
    if not Class.objects.filter(subpart__configuration=configuration).exists():
        raise ValidationError({"cohorts": _("A cohort attends classes. Add the classes first.")})
    Cohort.classes.through.objects.filter(class__subpart__configuration=configuration).delete()
    seat_cohorts(configuration, cohorts)
    words = (", ".join(map(str, some)) for some in (before, cohorts))
    record(course.term, user, "changed", course, changes=[(_("Cohorts"), next(words), next(words))])
