"""What a visitor is to the university."""

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from timetabling.models import Profile

Visitor = User | AnonymousUser


class Role(TextChoices):
    ADMIN = "admin", _("Admin")
    PLANNER = "planner", _("Planner")
    INSTRUCTOR = "instructor", _("Instructor")
    STUDENT = "student", _("Student")
    GUEST = "guest", _("Guest")  # signed in, without a profile


def profile_of(user: Visitor) -> Profile | None:
    return getattr(user, "profile", None)


def given_role(user: User) -> Role:
    """The account's role, even while it is deactivated."""
    if user.is_superuser:
        return Role.ADMIN
    profile = profile_of(user)
    return Role(profile.role) if profile else Role.GUEST


def role_of(user: Visitor) -> Role | None:
    """None for a visitor who is not signed in."""
    return given_role(user) if isinstance(user, User) and user.is_active else None


def own_code(user: Visitor, role: Role) -> str | None:
    """The code by which terms know the user as an instructor or a student.

    Admins and planners may teach too, so their code is an instructor's.
    """
    profile, actual = profile_of(user), role_of(user)
    if not (profile and profile.code and actual):
        return None
    return profile.code if (actual == Role.STUDENT) == (role == Role.STUDENT) else None
