"""Why something is refused, and whom to ask."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import Model
from django.utils.translation import gettext as _

from timetabling.domain.ownership import owners_of
from timetabling.domain.roles import Role

MOST_CONTACTS = 3


def wrong_role(role: Role | None, allowed: Collection[Role]) -> str:
    if Role.INSTRUCTOR in allowed:
        reason = _("This is for instructors, planners and admins.")
    elif Role.PLANNER in allowed:
        reason = _("This is for planners and admins.")
    else:
        reason = _("Only admins can do this.")
    yours = _("Your role is %(role)s.") % {"role": role.label.lower()} if role else ""
    return f"{reason} {yours}".strip()


def only_looks() -> str:
    return _("Your account plans for no department, so it can look but not change.")


def term_wide() -> str:
    return _("This is shared by the whole term, and belongs to no department of yours.")


def foreign(row: Model, own_codes: Collection[str]) -> str:
    others = sorted({str(d) for d in owners_of(row) if d.code not in own_codes})
    words = {"others": ", ".join(others), "own": ", ".join(own_codes)}
    if others:
        return _("This belongs to %(others)s, and you plan only for %(own)s.") % words
    return _("This, or a part of it, has no department, and you plan only for %(own)s.") % words


def admin_contacts() -> list[User]:
    """Admins who have given an address. Usernames are not handed out."""
    admins = User.objects.filter(is_superuser=True, is_active=True).exclude(email="")
    return list(admins.order_by("pk")[:MOST_CONTACTS])


def whom_to_ask() -> str:
    if addresses := ", ".join(admin.email for admin in admin_contacts()):
        return _("Ask an admin: %(addresses)s") % {"addresses": addresses}
    return _("Ask an admin.")
