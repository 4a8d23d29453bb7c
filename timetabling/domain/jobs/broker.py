"""Messages to the workers. Each only says "look at this row", so it may be lost or doubled."""

import logging
import math
from collections.abc import Callable, Sequence
from time import monotonic

from django.conf import settings
from kombu import Connection

from timetabling.celery import app
from timetabling.models import Queue

SECONDS_TO_ANSWER = 1
SECONDS_BEFORE_TRYING_AGAIN = 1

logger = logging.getLogger(__name__)
_failed_at = -math.inf


def send(task: str, arguments: Sequence[object], queue: Queue) -> bool:
    """What could not be sent stays queued in the database, where a worker finds it later."""
    options = {"queue": settings.QUEUE_NAMES[queue], "ignore_result": True, "retry": False}
    return _tried(lambda link: app.send_task(task, arguments, connection=link, **options))


def is_reachable() -> bool:
    return _tried(lambda link: link.default_channel)


def renew_file_queue() -> None:
    """Call it before starting workers.

    The SQLite transport never deletes a message, and processes that create its tables and queues
    at the same moment collide.
    """
    if settings.CELERY_BROKER_URL.startswith("sqla+"):
        for name in settings.QUEUE_NAMES.values():
            _tried(lambda link, name=name: link.default_channel.queue_purge(name))  # type: ignore[misc]


def _tried(action: Callable[[Connection], object]) -> bool:
    """On a new connection. Celery's pooled ones retry for many seconds, while a request waits."""
    global _failed_at
    if monotonic() < _failed_at + SECONDS_BEFORE_TRYING_AGAIN:
        return False
    options = {"max_retries": 0}
    if settings.CELERY_BROKER_URL.startswith("redis"):
        options |= dict.fromkeys(("socket_timeout", "socket_connect_timeout"), SECONDS_TO_ANSWER)
    try:
        with app.connection_for_write(transport_options=options) as link:
            action(link)
    except Exception as error:  # each transport has its own
        if _failed_at == -math.inf:
            logger.warning("The job queue cannot be reached. Jobs wait until it can. (%s)", error)
        _failed_at = monotonic()
        return False
    _failed_at = -math.inf
    return True
