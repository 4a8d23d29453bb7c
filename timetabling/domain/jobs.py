"""Queueing, running and stopping jobs of every kind."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from kombu.exceptions import KombuError

from solver import InputError
from timetabling.celery import app
from timetabling.domain import noticeboard
from timetabling.models import (
    Diagnosis,
    EnrollJob,
    ImportJob,
    Job,
    PhasedJob,
    RepairJob,
    SolveJob,
    StudyJob,
)

KINDS = (Diagnosis, EnrollJob, ImportJob, PhasedJob, RepairJob, SolveJob, StudyJob)
LONGEST_SILENCE = timedelta(seconds=60)
State = Job.State
AnyJob = TypeVar("AnyJob", bound=Job)

logger = logging.getLogger(__name__)
shutting_down = threading.Event()
_under_way: list[int] = []


def queue_job(job: AnyJob) -> AnyJob:
    job.save()
    transaction.on_commit(lambda: _send(job))
    return job


def _send(job: Job) -> None:
    try:
        app.send_task(job.TASK, [job.pk], ignore_result=True)
    except KombuError:
        logger.exception("The job queue cannot be reached")
        error = _("The job queue cannot be reached. Check that Redis is running, and try again.")
        type(job).objects.filter(pk=job.pk, state=State.QUEUED).update(
            state=State.FAILED, error=error, finished_at=timezone.now()
        )
        job.refresh_from_db()


def resend_queued() -> None:
    """Recover messages that a broker or a worker lost. One that arrives twice does no harm."""
    for kind in KINDS:
        for job in kind.objects.filter(state=State.QUEUED).order_by("id"):
            _send(job)


def stop_job(job: Job) -> None:
    """Cancel a queued job, or ask a running one to stop. A solve keeps its best timetable."""
    jobs = type(job).objects.filter(pk=job.pk)
    jobs.filter(state=State.QUEUED).update(state=State.STOPPED, finished_at=timezone.now())
    jobs.filter(state=State.RUNNING).update(stop_requested=True)
    job.refresh_from_db()


def fail_abandoned() -> None:
    """Give up on jobs whose worker has fallen silent. Call it before showing any job."""
    if noticeboard.is_in_use():  # an import holds the database, so no heartbeat can be written
        return
    now = timezone.now()
    for kind in KINDS:
        silent = kind.objects.filter(state=State.RUNNING, heartbeat_at__lt=now - LONGEST_SILENCE)
        if silent.exists():  # reading first spares most page views a write lock
            error = _("The worker stopped without finishing. Earlier versions are safe; try again.")
            silent.update(state=State.FAILED, phase="", error=error, finished_at=now)


def finish_jobs() -> None:
    """Take no more jobs, and wait for those in this process to save what they have."""
    shutting_down.set()
    while _under_way:
        time.sleep(0.05)


def run_job(kind: type[AnyJob], pk: int, work: Callable[[AnyJob], None], phase: str = "") -> None:
    """Claim a queued job for `work`, which calls `end_job`. Only the first call does anything."""
    _under_way.append(pk)
    try:
        queued = kind.objects.filter(pk=pk, state=State.QUEUED)
        if not shutting_down.is_set() and queued.update(
            state=State.RUNNING, phase=phase, heartbeat_at=timezone.now()
        ):
            _attempt(kind, pk, work)
    finally:
        _under_way.remove(pk)


def _attempt(kind: type[AnyJob], pk: int, work: Callable[[AnyJob], None]) -> None:
    row = kind.objects.filter(pk=pk)
    try:
        work(row.get())
        return
    except InputError as problem:
        error = str(problem)
    except Exception:
        if not row.exists():  # its term was deleted
            return
        logger.exception("%s %d failed", kind.__name__, pk)
        error = _("The job failed unexpectedly. The server's log has the details.")
    end_job(kind(pk=pk), State.FAILED, error=error)


def end_job(job: Job, state: Job.State, **outcome: object) -> None:
    row = type(job).objects.filter(pk=job.pk)
    row.update(state=state, phase="", finished_at=timezone.now(), **outcome)
