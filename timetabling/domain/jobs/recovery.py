"""Finding the jobs that a worker or the broker has lost. Times are the database's own."""

import logging
from contextlib import suppress
from datetime import timedelta

from django.apps import apps
from django.conf import settings
from django.db import OperationalError, transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from timetabling.domain.jobs import noticeboard
from timetabling.domain.jobs.lifecycle import count_loss, send_job
from timetabling.domain.jobs.write_lock import give_way, short_patience
from timetabling.domain.releases.mail import requeue_waiting
from timetabling.domain.signin.letters import requeue_letters
from timetabling.domain.solves.keeping import keep_saved_bests
from timetabling.models import ImportJob, Job, Queue

logger = logging.getLogger(__name__)


def kinds_of_job() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def recover_abandoned() -> None:
    """Take jobs from workers that have fallen silent. Workers call it, and so do pages of jobs."""
    timeout = timedelta(seconds=settings.WORKER_TIMEOUT)
    grace = timeout / 3
    for kind in kinds_of_job():
        silent = kind.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=Now() - timeout)
        if kind is ImportJob:
            silent = silent.exclude(pk__in=noticeboard.posting())
        if not silent.exists():  # reading first spares most page views a write lock
            continue
        if silent.filter(missed_at__lt=Now() - grace).exists():
            give_way()  # a second long lock may have used up the grace
        with suppress(OperationalError), short_patience():
            with transaction.atomic():
                _recover(silent.select_for_update(skip_locked=True), grace)
            keep_saved_bests()


def _recover(silent: QuerySet[Job], grace: timedelta) -> None:
    """After an outage or a long lock every job looks silent, so each gets `grace` to answer."""
    for job in silent.filter(missed_at__lt=Now() - grace):
        logger.warning("%s %d has lost its worker", type(job).__name__, job.pk)
        count_loss(job)
    for job in silent.filter(missed_at=None):
        type(job).objects.filter(pk=job.pk).update(missed_at=Now())


def resend_queued(queue: Queue) -> None:
    """For a worker with a free slot: if anything still waits, its message must have been lost."""
    queued = [job for kind in kinds_of_job() for job in kind.objects.filter(state=Job.State.QUEUED)]
    for job in sorted(queued, key=lambda job: job.created_at):
        if job.queue == queue:
            logger.info("Sending %s %d again", type(job).__name__, job.pk)
            send_job(job)
    if queue == Queue.SHORT:
        requeue_waiting()
        requeue_letters()
