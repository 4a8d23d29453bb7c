"""Accounts, releases and exam records name a person by code, so they follow a new code."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from timetabling.domain import audit, history
from timetabling.domain.access import Visitor, require_edit
from timetabling.models import ExamRecord, Profile, Schedule, Student, Subject


def follow_person(user: Visitor, row: Any, former: str) -> None:
    """An account holds one code for all terms, so with an account the other terms follow too.

    If both codes have an account, the row has gone to another person, and nothing follows.
    """
    is_student = isinstance(row, Student)
    if is_student and row.generated:
        return
    studies = Q(role=Profile.Role.STUDENT)
    accounts = Profile.objects.filter(studies if is_student else ~studies)
    account, terms = accounts.filter(code=former).first(), [row.term_id]
    if account and accounts.filter(code=row.code).exists():
        return
    if account:
        others = type(row).objects.exclude(term=row.term_id).select_related("term")
        _refuse_known(others, row.code, account)
        same = others.filter(code=former)
        for other in same.filter(generated=False) if is_student else same:
            require_edit(user, other)
            other.code = row.code
            other.save(update_fields=["code"])
            history.record(
                other.term, user, "changed", other, changes=[(_("Code"), former, row.code)]
            )
            terms.append(other.term_id)
        account.code = row.code
        account.save(update_fields=["code"])
        audit.record(user, "change-role", account.user, f"{_('Code')}: {former} → {row.code}")
    (_follow_student if is_student else _follow_instructor)(terms, former, row.code)


def _refuse_known(others: QuerySet[Any], code: str, account: Profile) -> None:
    """The account would see another person's timetable."""
    if other := others.filter(code=code).first():
        message = _(
            "In %(term)s this code stands for %(other)s. Choose another or, if that is the same"
            " person, first give the account %(account)s the code under People."
        )
        values = {"term": other.term, "other": other, "account": account.user}
        raise ValidationError({"code": message % values})


def _follow_instructor(terms: Sequence[int], former: str, code: str) -> None:
    published = Subject.objects.filter(kind=Subject.Kind.INSTRUCTOR, sheet__release__term__in=terms)
    _recode(published, "code", "sheet", former, code)


def _follow_student(terms: Sequence[int], former: str, code: str) -> None:
    _recode(Schedule.objects.filter(release__term__in=terms), "code", "release", former, code)
    records = ExamRecord.objects.filter(offering__term__in=terms)
    _recode(records, "student", "offering", former, code)


def _recode(rows: QuerySet[Any], column: str, owner: str, former: str, code: str) -> None:
    """An owner that has a row with the new code keeps that one."""
    taken = {f"{owner}__in": rows.filter(**{column: code}).values(owner)}
    rows.filter(**{column: former}).exclude(**taken).update(**{column: code})
