"""Mailing invitations and reset links.

A worker makes and sends them. So no link lies in the queue, no request lends it a host, and the
time that a request takes does not tell whether there is such an account.
"""

import logging
import threading
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.urls import reverse
from django.utils.translation import gettext as _

from timetabling.domain import audit
from timetabling.domain.jobs import broker
from timetabling.domain.jobs.lifecycle import shutting_down, under_way
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.signin import links
from timetabling.domain.signin.throttling import RESET_REQUESTS
from timetabling.models import Letter, Queue

TASK = "termplan.send_letters"
MINUTES_BEFORE_RETRIES = (1, 5, 15, 60)
logger = logging.getLogger(__name__)
_sending = threading.Lock()


def request_reset(name: str, address: str) -> bool:
    """`name` is a username or an email address. False if the mail must wait for the job queue."""
    RESET_REQUESTS.spend(name, address)
    users = User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name))
    ids: list[int | None] = list(users.values_list("pk", flat=True))
    ids = ids or [None]  # one insert, whether or not there is such an account
    Letter.objects.bulk_create(Letter(kind=Letter.Kind.RESET, user_id=pk) for pk in ids)
    return _queue()


def mail_invitations(users: Iterable[User]) -> int:
    """Return how many will go, once the transaction has ended."""
    reachable = [] if missing_mail_settings() else [u for u in users if u.email and u.is_active]
    if reachable:
        Letter.objects.bulk_create(Letter(kind=Letter.Kind.INVITATION, user=u) for u in reachable)
        transaction.on_commit(_queue)
    return len(reachable)


def _queue() -> bool:
    return broker.send(TASK, [], Queue.SHORT)


def _waiting() -> QuerySet[Letter]:
    return Letter.objects.filter(Q(retry_at=None) | Q(retry_at__lte=Now()))


def requeue_letters() -> None:
    if not _sending.locked() and _waiting().exists():
        _queue()


def send_letters() -> None:
    """They take one of a worker's slots at most."""
    if _sending.acquire(blocking=False):
        try:
            with under_way():
                _send_waiting()
        finally:
            _sending.release()


def _send_waiting() -> None:
    connection, refusal = get_connection(), None
    waiting = _waiting().select_related("user__identity")
    while not shutting_down.is_set() and (letter := waiting.first()):
        is_reset, user = letter.kind == Letter.Kind.RESET, letter.user
        is_due, write = (links.may_reset, _reset) if is_reset else (links.is_invited, _invitation)
        is_claimed = Letter.objects.filter(pk=letter.pk).delete()[0]
        if not (is_claimed and user and user.email and is_due(user)):
            continue
        refusal = refusal or _open(connection)  # a server that is down is so for the rest too
        if error := refusal or _send(write(user), connection):
            _retry_or_give_up(letter, error)
    with suppress(OSError):
        connection.close()


def _retry_or_give_up(letter: Letter, error: Exception) -> None:
    logger.warning("A link could not be mailed: %r", error)
    if _may_pass(error) and letter.failures < len(MINUTES_BEFORE_RETRIES):
        Letter.objects.create(
            kind=letter.kind,
            user=letter.user,
            failures=letter.failures + 1,
            retry_at=Now() + timedelta(minutes=MINUTES_BEFORE_RETRIES[letter.failures]),
        )
    else:
        audit.record(None, audit.Action.MAIL_FAILURE, letter.user, repr(error)[:500])


def _may_pass(error: Exception) -> bool:
    """A lost connection may, and so may any reply but those from 500, which SMTP makes final."""
    if isinstance(error, SMTPRecipientsRefused):
        return all(code < 500 for code, _words in error.recipients.values())
    if isinstance(error, SMTPResponseException):
        return error.smtp_code < 500
    return isinstance(error, OSError)


def _open(connection: BaseEmailBackend) -> Exception | None:
    try:
        connection.open()
    except Exception as error:
        return error
    return None


def _send(message: EmailMessage, connection: BaseEmailBackend) -> Exception | None:
    try:
        connection.send_messages([message])
    except Exception as error:  # one bad address must not stop the others
        with suppress(OSError):
            connection.close()
        return error
    return None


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
