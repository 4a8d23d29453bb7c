"""Sending a release's notices. A message is claimed before it is sent, so none goes twice."""

import logging
import threading
from contextlib import suppress
from functools import partial

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import Count, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.jobs import broker
from timetabling.domain.jobs.lifecycle import shutting_down, under_way
from timetabling.models import Notice, Queue, Release

TASK = "termplan.send_notices"
State = Notice.State
logger = logging.getLogger(__name__)
_sending = threading.Lock()


def missing_mail_settings() -> list[str]:
    given = {
        "EMAIL_URL": settings.EMAIL_URL,
        "TERMPLAN_MAIL_FROM": settings.DEFAULT_FROM_EMAIL,
        "TERMPLAN_SITE_URL": settings.SITE_URL,
    }
    return [name for name, value in given.items() if not value]


def count_notices(release: Release) -> dict[str, int]:
    counts = release.notices.order_by().values_list("state").annotate(Count("pk"))
    return dict.fromkeys(State.values, 0) | dict(counts)


def _waiting(release_id: int) -> QuerySet[Notice]:
    return Notice.objects.filter(release=release_id, state=State.WAITING)


def _fail(notices: QuerySet[Notice], error: Exception) -> None:
    logger.warning("Mail about a release failed: %r", error)
    notices.update(state=State.FAILED, error=str(error)[:500] or type(error).__name__)


def _queue(release_id: int) -> None:
    broker.send(TASK, [release_id], Queue.SHORT)


def queue_notices(release: Release) -> None:
    transaction.on_commit(partial(_queue, release.pk))


def requeue_waiting() -> None:
    """The broker may have lost their task, or a worker stopped partway."""
    if _sending.locked():
        return
    waiting = Notice.objects.filter(state=State.WAITING).order_by("release_id")
    for release_id in waiting.values_list("release_id", flat=True).distinct():
        _queue(release_id)


@transaction.atomic
def retry_notices(release: Release) -> int:
    if not release.current:
        raise InputError(
            _("This release is no longer the published one"), _("Its messages would mislead.")
        )
    failed = release.notices.filter(state=State.FAILED)
    if count := failed.update(state=State.WAITING, error=""):
        queue_notices(release)
    return count


def send_notices(release_id: int) -> None:
    """Mail takes one of a worker's slots at most. What that leaves waiting is queued again."""
    if _sending.acquire(blocking=False):
        try:
            with under_way():
                _send_waiting(release_id)
        finally:
            _sending.release()


def _send_waiting(release_id: int) -> None:
    connection = get_connection()
    try:
        for notice in _waiting(release_id).select_related("user", "release"):
            if shutting_down.is_set():
                return
            try:
                connection.open()
            except Exception as error:  # the server is down, or refuses us: so for the rest too
                _fail(_waiting(release_id), error)
                return
            if _waiting(release_id).filter(pk=notice.pk).update(state=State.SENDING):
                _send(notice, connection)
    finally:
        with suppress(OSError):
            connection.close()


def _send(notice: Notice, connection: BaseEmailBackend) -> None:
    row = Notice.objects.filter(pk=notice.pk)
    if not (notice.user.is_active and notice.user.email):
        row.delete()
        return
    try:
        connection.send_messages([_message(notice)])
    except Exception as error:  # one bad address must not stop the others
        _fail(row, error)
        with suppress(OSError):
            connection.close()
    else:
        row.update(state=State.SENT)


def _message(notice: Notice) -> EmailMessage:
    release = notice.release
    title = " ".join(release.title.split())
    paragraphs = [
        _("Hello %s,") % (notice.user.get_full_name() or notice.user.get_username()),
        _("Your timetable for %s has changed.") % title,
        release.note,
        *("\n  ".join([item["name"], *item["lines"]]) for item in notice.changes),
        _("Your timetable: %s") % (settings.SITE_URL + reverse("me")),
    ]
    return EmailMessage(
        _("%s: your timetable has changed") % title,
        "\n\n".join(filter(None, paragraphs)) + "\n",
        to=[notice.user.email],
        headers={"Auto-Submitted": "auto-generated"},
    )
