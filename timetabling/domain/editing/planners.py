"""Accounts name departments by code, so a department's planners follow its code."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from timetabling.domain import audit
from timetabling.domain.access import Visitor
from timetabling.models import Department, Profile


def _planners_of(code: str | None) -> list[Profile]:
    planners = Profile.objects.filter(role=Profile.Role.PLANNER).select_related("user")
    return [profile for profile in planners if code in profile.departments]


def check_code(department: Any) -> None:
    """Following a code that another term uses would give them that department as well."""
    stored = Department.objects.filter(pk=department.pk)
    planners = _planners_of(stored.values_list("code", flat=True).first())
    names = [str(one.user) for one in planners if department.code not in one.departments]
    if names and (other := Department.objects.filter(code=department.code).first()):
        message = _(
            "In %(term)s this code stands for %(other)s, which these planners do not plan:"
            " %(names)s. Choose another code, or first give them that department under People."
        )
        values = {"term": other.term, "other": other, "names": ", ".join(names)}
        raise ValidationError({"code": message % values})


def follow_code(user: Visitor, department: Any, former: str) -> None:
    """They keep the former code while another term uses it."""
    unused = set() if Department.objects.filter(code=former).exists() else {former}
    for profile in _planners_of(former):
        profile.departments = sorted({*profile.departments, department.code} - unused)
        profile.save(update_fields=["departments"])
        detail = f"{_('Department')}: {former} → {department.code}"
        audit.record(user, audit.Action.CHANGE_ROLE, profile.user, detail)
