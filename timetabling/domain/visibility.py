"""Who may view a published timetable. Every public page, endpoint and feed asks here."""

from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import connection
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


class Stamp(NamedTuple):
    """Which release a term shows, and to whom. Ids can come back, as after a restored backup."""

    release: int
    created_at: datetime
    requires_sign_in: bool


def visible_stamp(user: Visitor, term_id: int) -> Stamp:
    """Raises Http404 or SignInNeededError. It is never cached, so every process agrees."""
    with connection.cursor() as cursor:
        cursor.execute(*_stamps_sql())
        stamp = next((Stamp(*rest) for term, *rest in cursor.fetchall() if term == term_id), None)
    if stamp is None:
        raise _unpublished()
    _require_access(user, stamp.requires_sign_in)
    return stamp


@cache
def _stamps_sql() -> tuple[str, tuple[Any, ...]]:
    """Building this query takes longer than the rest of a cached page, so it is built once."""
    columns = ("term", "pk", "created_at", "term__requires_sign_in")
    return _current().order_by().values_list(*columns).query.sql_with_params()


def visible_release(user: Visitor, term_id: int) -> Release:
    """The term's current release. Raises Http404 or SignInNeededError."""
    release = _current().filter(term=term_id).first()
    if release is None:
        raise _unpublished()
    _require_access(user, release.term.requires_sign_in)
    return release


def _unpublished() -> Http404:
    return Http404(_("This timetable is not published."))


def _require_access(user: Visitor, requires_sign_in: bool) -> None:
    if requires_sign_in and not role_of(user):
        raise SignInNeededError(_("Sign in to view this timetable."))
