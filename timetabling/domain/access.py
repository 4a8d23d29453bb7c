"""Who may see and change what. Pages and the API both ask here."""

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.utils.translation import gettext as _

from timetabling.domain.accounts import is_admin
from timetabling.models import Profile

Visitor = User | AnonymousUser


def may_edit(user: Visitor, row: Model) -> bool:
    """Whether the user may create, change or delete this row, which need not be saved yet."""
    if is_admin(user):
        return True
    profile: Profile | None = getattr(user, "profile", None)
    department = getattr(row, "department", None)
    return bool(profile and department and department.code in profile.departments)


def require_edit(user: Visitor, *rows: Model) -> None:
    if not all(may_edit(user, row) for row in rows):
        raise PermissionDenied(_("This belongs to a department that is not yours."))
