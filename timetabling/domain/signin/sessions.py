"""Ending sessions, and the requests that they have under way."""

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _


def end_sessions(user: User) -> None:
    """Django only ignores a deactivated account's sessions, so they would come back with it."""
    decode = SessionStore().decode
    live = Session.objects.filter(expire_date__gt=timezone.now()).values_list("pk", "session_data")
    own = [key for key, data in live.iterator() if decode(data).get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


def clear_expired_sessions() -> None:
    """Django leaves them in the database for ever."""
    SessionStore.clear_expired()


def hold_account(user: User) -> None:
    """Lock it for this transaction. Refuse if it was reset or deactivated since it was read."""
    same = User.objects.filter(pk=user.pk, password=user.password, is_active=True)
    if not same.select_for_update(no_key=True).first():
        raise PermissionDenied(_("Your account was changed in the meantime. Sign in again."))
