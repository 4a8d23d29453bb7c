"""The audiences of `timetabling.domain.access`, for a view's `permission_classes`."""

from typing import TYPE_CHECKING, Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from timetabling.domain import access
from timetabling.models import Instructor

if TYPE_CHECKING:  # the views import this module, through the settings
    from rest_framework.views import APIView


class AdminsWrite(BasePermission):
    """The default: planners read, and admins write."""

    audience = access.ADMINS_WRITE

    def has_permission(self, request: Request, view: "APIView") -> bool:
        if not request.user.is_authenticated:
            return False
        access.require_audience(request.user, self.audience, request.method or "")
        return True


class AdminsOnly(AdminsWrite):
    audience = access.ADMINS_ONLY


class PlannersWrite(AdminsWrite):
    audience = access.PLANNERS_WRITE

    def has_object_permission(self, request: Request, view: "APIView", row: Any) -> bool:
        if request.method not in SAFE_METHODS and type(row) in access.PLANNABLE:
            access.require_edit(request.user, row)
        return True


class TermPlannersWrite(AdminsWrite):
    audience = access.TERM_PLANNERS_WRITE


class InstructorsWrite(AdminsWrite):
    audience = access.INSTRUCTORS_WRITE

    def has_object_permission(self, request: Request, view: "APIView", row: Any) -> bool:
        if access.is_staff(request.user):
            return True
        if isinstance(row, Instructor):
            access.require_see(request.user, row)
        else:
            access.require_edit(request.user, row)
        return True


class SignedIn(AdminsWrite):
    audience = access.SIGNED_IN
