from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from timetabling.domain.accounts import is_admin

if TYPE_CHECKING:  # the views import this module, through the settings
    from rest_framework.views import APIView


class AdminsWrite(BasePermission):
    message = _("Only admins can change things.")

    def has_permission(self, request: Request, view: "APIView") -> bool:
        if request.method in SAFE_METHODS:
            return request.user.is_authenticated
        return is_admin(request.user)
