"""Mailing invitations and reset links.

A worker makes and sends them. So no link lies in the queue, no request lends it a host, and the
time that a request takes does not tell whether there is such an account.
"""

import logging
from collections.abc import Iterable, Sequence
from contextlib import suppress

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from timetabling.domain import audit, broker
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.signin import links
from timetabling.domain.signin.throttling import RESET_REQUESTS
from timetabling.models import Queue

TASK = "termplan.send_links"
INVITATION, RESET = "invitation", "reset"
LETTERS_PER_TASK = 100
logger = logging.getLogger(__name__)


def request_reset(name: str, address: str) -> bool:
    """`name` is a username or an email address. False if the job queue cannot be reached."""
    RESET_REQUESTS.spend(name, address)
    users = User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name))
    return broker.send(TASK, [RESET, list(users.values_list("pk", flat=True))], Queue.SHORT)


def mail_invitations(users: Iterable[User]) -> int:
    """Return how many will go, once the transaction has ended."""
    reachable = [] if missing_mail_settings() else [u for u in users if u.email and u.is_active]
    if reachable:
        transaction.on_commit(lambda: _queue_invitations(reachable))
    return len(reachable)


def _queue_invitations(users: Sequence[User]) -> None:
    for first in range(0, len(users), LETTERS_PER_TASK):
        ids = [user.pk for user in users[first : first + LETTERS_PER_TASK]]
        if not broker.send(TASK, [INVITATION, ids], Queue.SHORT):
            _note_failure(users[first:], _("The job queue cannot be reached"))
            return


def send_links(kind: str, user_ids: Sequence[int]) -> None:
    is_due, write = (links.may_reset, _reset) if kind == RESET else (links.is_invited, _invitation)
    found = User.objects.filter(pk__in=user_ids).exclude(email="").select_related("identity")
    users, connection = list(filter(is_due, found)), get_connection()
    for done, user in enumerate(users):
        try:
            connection.open()
        except Exception as error:  # the server is down, or refuses us: so for the rest too
            _note_failure(users[done:], repr(error))
            break
        try:
            connection.send_messages([write(user)])
        except Exception as error:  # one bad address must not stop the others
            _note_failure([user], repr(error))
            with suppress(OSError):
                connection.close()
    with suppress(OSError):
        connection.close()


def _note_failure(users: Sequence[User], reason: str) -> None:
    logger.warning("%d links could not be mailed: %s", len(users), reason)
    audit.record_many(None, audit.Action.MAIL_FAILURE, ((user, reason[:500]) for user in users))


def _invitation(user: User) -> EmailMessage:
    days = settings.PASSWORD_RESET_TIMEOUT // (24 * 3600)
    paragraphs = [
        _("You have an account in Termplan, for timetables. Your username is %s.") % user.username,
        _("Choose a password with this link. It works once, for %d days.") % days,
        settings.SITE_URL + links.invitation_path(user),
    ]
    if settings.OIDC_ISSUER and not user.is_superuser:
        paragraphs.append(_("Or do without one, and continue with %s here:") % settings.OIDC_NAME)
        paragraphs.append(settings.SITE_URL + reverse("sign-in"))
    return _letter(user, _("Your invitation to Termplan"), paragraphs)


def _reset(user: User) -> EmailMessage:
    paragraphs = [
        _("Someone asked to reset the password of your Termplan account, %s.") % user.username,
        _("Choose a new one with this link. It works once, for an hour."),
        settings.SITE_URL + links.reset_path(user),
        _("If that was not you, do nothing. Your password stays as it is."),
    ]
    return _letter(user, _("Reset your Termplan password"), paragraphs)


def _letter(user: User, subject: str, paragraphs: list[str]) -> EmailMessage:
    greeting = _("Hello %s,") % (" ".join(user.first_name.split()) or user.username)
    body = "\n\n".join([greeting, *paragraphs]) + "\n"
    return EmailMessage(
        subject, body, to=[user.email], headers={"Auto-Submitted": "auto-generated"}
    )
