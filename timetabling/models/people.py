"""What an account is to the university."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import CODE_LENGTH


class Profile(models.Model):
    """Accounts outlive terms, so departments, instructors and students are named by code."""

    class Role(models.TextChoices):
        PLANNER = "planner", _("Planner")
        INSTRUCTOR = "instructor", _("Instructor")
        STUDENT = "student", _("Student")

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="profile")
    role = models.CharField(_("role"), max_length=20, choices=Role)
    departments = models.JSONField(_("codes of a planner's departments"), default=list, blank=True)
    all_departments = models.BooleanField(_("plans for all departments"), default=False)
    code = models.CharField(_("instructor's or student's code"), max_length=CODE_LENGTH, blank=True)

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"
