"""Which workers are alive, and what a queued job waits for."""

import os
import socket
from datetime import timedelta

from django.conf import settings
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from timetabling.domain.jobs import broker, write_lock
from timetabling.models import LiveWorker, Queue


def _stale() -> QuerySet[LiveWorker]:
    return LiveWorker.objects.filter(seen_at__lt=Now() - timedelta(seconds=settings.WORKER_TIMEOUT))


def _this_process() -> dict[str, object]:
    return {"host": socket.gethostname(), "pid": os.getpid()}


def sign_on(queue: Queue, slots: int, busy: int) -> None:
    own = _this_process() | {"queue": queue}
    now = {"slots": slots, "busy": busy, "seen_at": Now()}
    if not LiveWorker.objects.filter(**own).update(**now):
        LiveWorker.objects.create(**own, **now)


def sign_off() -> None:
    LiveWorker.objects.filter(**_this_process()).delete()


def forget_dead_workers() -> None:
    if _stale().exists():
        _stale().delete()


def live_workers(queue: Queue | None = None) -> QuerySet[LiveWorker]:
    workers = LiveWorker.objects.filter(queue=queue) if queue else LiveWorker.objects.all()
    if _stale().exists() and write_lock.is_taken():  # then none can renew its row
        return workers
    return workers.exclude(pk__in=_stale())


def count_workers() -> dict[str, int]:
    queues = list(live_workers().values_list("queue", flat=True))
    return {queue: queues.count(queue) for queue in Queue.values}


def why_waiting(queue: Queue) -> str:
    """The fault that holds up this queue, if any."""
    if not broker.is_reachable():
        return _(
            "The job queue cannot be reached. Nothing is lost: work starts by itself once the "
            "queue is back. Ask an administrator to check Redis."
        )
    if not live_workers(queue).exists():
        remedy = _(
            "No worker is running. Nothing is lost: work starts as soon as one is. "
            "An administrator can start one with “termplan worker --queue %s”."
        )
        return remedy % queue
    return ""
