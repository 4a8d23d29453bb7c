"""Queueing, running and stopping jobs of every kind."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain import audit
from timetabling.domain.jobs import broker
from timetabling.domain.solves.keeping import keep_saved_bests
from timetabling.logs.jobs import logged
from timetabling.models import Job, Queue, SolveJob

MOST_LOSSES = 3
OUTAGES = (InterfaceError, OperationalError)
State = Job.State
AnyJob = TypeVar("AnyJob", bound=Job)

logger = logging.getLogger(__name__)
shutting_down = threading.Event()
_under_way: list[None] = []
_claimed: dict[int, Job] = {}  # by thread


class Superseded(Exception):
    """The job is no longer this attempt's: it was queued again, given up on or deleted."""


class HandBack(Exception):
    """Raised by a job's work, to leave the job to another worker."""


def log_setback(error: Exception, message: str) -> None:
    """A database that is away gets one line, and a fault of ours its traceback."""
    if isinstance(error, OUTAGES):
        logger.warning("%s (%s)", message, str(error).partition("\n")[0])
    else:
        logger.error(message, exc_info=error)


def queue_job(job: AnyJob) -> AnyJob:
    with transaction.atomic():
        job.save()
        audit.record_job(job)
    send_job(job)
    return job


def send_job(job: Job) -> None:
    transaction.on_commit(lambda: broker.send(job.TASK, [job.pk], job.queue))


def stop_job(job: Job) -> None:
    """Cancel a queued job, or ask a running one to stop. A solve keeps its best timetable."""
    jobs = type(job).objects.filter(pk=job.pk)
    jobs.filter(state=State.QUEUED).update(state=State.STOPPED, finished_at=timezone.now())
    jobs.filter(state=State.RUNNING).update(stop_requested=True)
    if isinstance(job, SolveJob):
        keep_saved_bests()
    job.refresh_from_db()


@contextmanager
def under_way() -> Iterator[None]:
    """A worker that shuts down waits for this."""
    _under_way.append(None)
    try:
        yield
    finally:
        _under_way.pop()


def finish_jobs(seconds: float) -> None:
    """Take no more jobs, and wait for those in this process to save what they have.

    One that cannot stop in time, as while the solver compiles, goes back to the queue.
    """
    shutting_down.set()
    deadline = time.monotonic() + seconds
    while _under_way and time.monotonic() < deadline:
        time.sleep(0.05)
    for job in claimed_jobs():
        queue_again(job)


def claimed_jobs() -> list[Job]:
    """Those that this process is running."""
    return list(_claimed.values())


def run_job(kind: type[AnyJob], pk: int, work: Callable[[AnyJob], None], phase: str = "") -> None:
    """Claim a queued job for `work`, which calls `end_job`. Only the first call does anything."""
    with under_way(), suppress(Superseded):
        if not shutting_down.is_set() and (job := _claim(kind, pk, phase)):
            with logged(kind, pk):
                _attempt(job, work)


def _claim(kind: type[AnyJob], pk: int, phase: str) -> AnyJob | None:
    row = kind.objects.filter(pk=pk)
    queued = row.filter(state=State.QUEUED)
    if not queued.exists():  # without waiting for a lock
        return None
    alive = {"heartbeat_at": Now(), "missed_at": None}
    with transaction.atomic():
        claimed = queued.update(state=State.RUNNING, phase=phase, attempt=F("attempt") + 1, **alive)
        return row.get() if claimed else None


def _attempt(job: AnyJob, work: Callable[[AnyJob], None]) -> None:
    _claimed[threading.get_ident()] = job
    try:
        work(job)
    except Superseded:
        finished = {"attempt": job.attempt, "state__in": (State.DONE, State.STOPPED)}
        if not type(job).objects.filter(pk=job.pk, **finished).exists():  # by a fellow worker
            logger.warning("%s %d is no longer this worker's", type(job).__name__, job.pk)
    except HandBack:
        queue_again(job)
    except InputError as problem:
        end_job(job, State.FAILED, error=str(problem))
    except OUTAGES as outage:
        log_setback(outage, f"{type(job).__name__} {job.pk} lost the database.")
        connection.close()
        with suppress(*OUTAGES):  # then its silence tells the same later
            count_loss(job)
    except Exception:
        if held(job).exists():  # or else its term was deleted
            logger.exception("%s %d failed", type(job).__name__, job.pk)
            error = _("The job failed unexpectedly. The server's log has the details.")
            end_job(job, State.FAILED, error=error)
    finally:
        _claimed.pop(threading.get_ident(), None)


def held(job: AnyJob) -> QuerySet[AnyJob]:
    """The job's row, for as long as this attempt owns it."""
    return type(job).objects.filter(pk=job.pk, state=State.RUNNING, attempt=job.attempt)


def hold(job: Job) -> None:
    """Let the open transaction commit only while the job is this attempt's."""
    if not held(job).update(heartbeat_at=Now(), missed_at=None):
        raise Superseded


def end_job(job: Job, state: Job.State, **outcome: object) -> None:
    """Call it in the transaction that writes the result, which a superseded attempt rolls back."""
    interrupted = state == State.STOPPED and shutting_down.is_set() and job.queue == Queue.SHORT
    if interrupted and held(job).filter(stop_requested=False).exists():
        raise HandBack
    if not held(job).update(state=state, phase="", finished_at=timezone.now(), **outcome):
        raise Superseded


def count_loss(job: Job) -> None:
    """Queue the job again, unless it seems to be what kills its workers."""
    if job.losses + 1 < MOST_LOSSES:
        queue_again(job, losses=job.losses + 1)
        return
    error = _(
        "The job was cut off %d times, perhaps because its worker ran out of memory. "
        "Earlier versions are safe. Check the worker's log, and try again."
    )
    ended = {"phase": "", "finished_at": timezone.now(), "losses": MOST_LOSSES}
    held(job).update(state=State.FAILED, error=error % MOST_LOSSES, **ended)


def queue_again(job: Job, **fields: object) -> None:
    if held(job).filter(stop_requested=False).update(state=State.QUEUED, phase="", **fields):
        send_job(job)
    else:
        held(job).update(state=State.STOPPED, phase="", finished_at=timezone.now())
