"""Who may view a published timetable. Every public page, endpoint and feed asks here."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from timetabling.domain.roles import Visitor, role_of
from timetabling.models import Release


class SignInNeededError(PermissionDenied):
    """Pages answer it by asking to sign in, and the API with 401."""


def _current() -> QuerySet[Release]:
    releases = Release.objects.filter(current=True).select_related("term")
    return releases.order_by("-first_monday", "title")


def visible_releases(user: Visitor) -> QuerySet[Release]:
    return _current() if role_of(user) else _current().filter(term__requires_sign_in=False)


def visible_release(user: Visitor, term_id: int) -> Release:
    """The term's current release. Raises Http404 or SignInNeededError."""
    release = _current().filter(term=term_id).first()
    if release is None:
        raise Http404(_("This timetable is not published."))
    if release.term.requires_sign_in and not role_of(user):
        raise SignInNeededError(_("Sign in to view this timetable."))
    return release
