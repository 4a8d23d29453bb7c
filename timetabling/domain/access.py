"""Who may see and change what. Pages and the API both ask here.

An `Audience` says who may call a view at all. `require_edit` then guards each row.
"""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from timetabling.domain import refusals
from timetabling.domain.ownership import DEPARTMENTAL, Estate
from timetabling.domain.roles import Role, own_code, profile_of, role_of
from timetabling.domain.roles import Visitor as Visitor
from timetabling.models import (
    Absence,
    Demand,
    Department,
    ExamRecord,
    ExpectedStudent,
    Instructor,
    Registration,
    Student,
    TimePreference,
)

READING = ("GET", "HEAD", "OPTIONS")
# Students belong to no department, so only a planner of all departments edits them.
PLANNABLE = DEPARTMENTAL | {Student, Demand, ExpectedStudent, Registration, ExamRecord}
AVAILABILITY = (Absence, TimePreference)


@dataclass(frozen=True)
class Audience:
    readers: tuple[Role, ...]
    writers: tuple[Role, ...]
    whole_term: bool = False  # a planner who writes needs all departments


_ADMINS = (Role.ADMIN,)
_STAFF = (*_ADMINS, Role.PLANNER)
ADMINS_ONLY = Audience(_ADMINS, _ADMINS)
ADMINS_WRITE = Audience(_STAFF, _ADMINS)  # for every view that declares nothing
PLANNERS_WRITE = Audience(_STAFF, _STAFF)
TERM_PLANNERS_WRITE = Audience(_STAFF, _STAFF, whole_term=True)
INSTRUCTORS_WRITE = Audience((*_STAFF, Role.INSTRUCTOR), (*_STAFF, Role.INSTRUCTOR))
SIGNED_IN = Audience(tuple(Role), tuple(Role))


def require_audience(user: Visitor, audience: Audience, method: str) -> None:
    role = role_of(user)
    allowed = audience.readers if method in READING else audience.writers
    if role not in allowed:
        raise PermissionDenied(refusals.wrong_role(role, allowed))
    if method not in READING and role == Role.PLANNER and audience == PLANNERS_WRITE:
        require_plans(user)
    if method not in READING and audience.whole_term:
        require_plans_everything(user)


def is_staff(user: Visitor) -> bool:
    """Admins and planners see every term's data, students' names included."""
    return role_of(user) in _STAFF


def plans(user: Visitor) -> bool:
    """Whether the user may edit any department at all."""
    return plans_everything(user) or bool(_departments(user))


def require_plans(user: Visitor) -> None:
    if not plans(user):
        raise PermissionDenied(refusals.only_looks())


def plans_everything(user: Visitor) -> bool:
    role, profile = role_of(user), profile_of(user)
    return role == Role.ADMIN or bool(role == Role.PLANNER and profile and profile.all_departments)


def require_plans_everything(user: Visitor) -> None:
    require_plans(user)
    if not plans_everything(user):
        raise PermissionDenied(refusals.term_wide())


def may_add(user: Visitor, model: type[Model]) -> bool:
    """Whether some rows of this table could be the user's."""
    if role_of(user) == Role.ADMIN:
        return True
    return plans(user) and model in (PLANNABLE if plans_everything(user) else DEPARTMENTAL)


def may_edit(user: Visitor, row: Model) -> bool:
    """Whether the user may create, change or delete this row, which need not be saved yet.

    What the user owns is remembered on the user, which lasts for one request. So a list costs
    a fixed number of queries.
    """
    if isinstance(row, AVAILABILITY) and _is_about(user, row):
        return True
    if not may_add(user, row._meta.model):
        return False
    if plans_everything(user):
        return True
    estate: Estate = vars(user).setdefault("estate", Estate(_departments(user)))
    return estate.holds(row)


def require_edit(user: Visitor, *rows: Model) -> None:
    """Rooms, cohorts and rules belong to what they list: check them once that is saved."""
    vars(user).pop("estate", None)  # the verb may have written since it last asked
    refused = next((row for row in rows if not may_edit(user, row)), None)
    vars(user).pop("estate", None)
    if refused is None:
        return
    if not is_staff(user):
        raise PermissionDenied(_("You can change only your own availability."))
    require_plans(user)
    if not may_add(user, refused._meta.model):
        raise PermissionDenied(refusals.term_wide())
    raise PermissionDenied(refusals.foreign(refused, _departments(user)))


def editable(user: Visitor, rows: QuerySet[Any]) -> QuerySet[Any]:
    """The rows that the user may edit. Of departments, those for which the user plans."""
    if not (plans(user) if rows.model is Department else may_add(user, rows.model)):
        return rows.none()
    if plans_everything(user):
        return rows
    return rows.filter(Estate(_departments(user)).owned(rows.model))


def require_see(user: Visitor, instructor: Instructor) -> None:
    """An instructor's availability is seen by that instructor, admins and planners."""
    if not is_staff(user) and instructor.code != own_code(user, Role.INSTRUCTOR):
        raise PermissionDenied(_("You can see only your own availability."))


def _departments(user: Visitor) -> list[str]:
    profile = profile_of(user)
    return profile.departments if profile and role_of(user) == Role.PLANNER else []


def _is_about(user: Visitor, row: Absence | TimePreference) -> bool:
    if not (code := own_code(user, Role.INSTRUCTOR)) or row.instructor_id is None:
        return False
    if "instructor_ids" not in vars(user):
        own = Instructor.objects.filter(code=code)
        vars(user)["instructor_ids"] = set(own.values_list("pk", flat=True))
    return row.instructor_id in vars(user)["instructor_ids"]
