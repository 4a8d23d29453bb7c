"""Starting and stopping solves. A worker does the rest: see `running`."""

import logging
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from kombu.exceptions import KombuError

from solver import InputError
from timetabling.celery import app
from timetabling.models import SolveJob, Term

SOLVE_TASK = "termplan.solve"
LONGEST_SILENCE = timedelta(seconds=60)
State = SolveJob.State

logger = logging.getLogger(__name__)


def start_solve(term: Term, by: User | None = None, **options: Any) -> SolveJob:
    """Queue a solve. `options` are fields of `SolveJob`."""
    for field, noun in (("start", _("version")), ("department", _("department"))):
        if options.get(field) and options[field].term_id != term.pk:
            raise InputError(
                _("That %s belongs to another term") % noun, _("Choose one of this term's.")
            )
    job = SolveJob(term=term, created_by=by, **options)
    job.name = job.name or _unused_name(term)
    job.save()
    transaction.on_commit(lambda: _send(job))
    return job


def _unused_name(term: Term) -> str:
    taken = {
        *term.timetables.values_list("name", flat=True),
        *term.solves.exclude(state=State.FAILED).values_list("name", flat=True),
    }
    number = len(taken) + 1
    while (name := _("Version %d") % number) in taken:
        number += 1
    return name


def _send(job: SolveJob) -> None:
    try:
        app.send_task(SOLVE_TASK, [job.pk], ignore_result=True)
    except KombuError:
        logger.exception("The job queue cannot be reached")
        error = _("The job queue cannot be reached. Check that Redis is running, and solve again.")
        SolveJob.objects.filter(pk=job.pk, state=State.QUEUED).update(
            state=State.FAILED, error=error, finished_at=timezone.now()
        )
        job.refresh_from_db()


def resend_queued() -> None:
    """Recover messages that a broker or a worker lost. One that arrives twice does no harm."""
    for job in SolveJob.objects.filter(state=State.QUEUED).order_by("id"):
        _send(job)


def stop_solve(job: SolveJob) -> None:
    """End a running solve, which keeps its best timetable, or cancel a queued one."""
    jobs = SolveJob.objects.filter(pk=job.pk)
    jobs.filter(state=State.QUEUED).update(state=State.STOPPED, finished_at=timezone.now())
    jobs.filter(state=State.RUNNING).update(stop_requested=True)
    job.refresh_from_db()


def fail_abandoned() -> None:
    """Give up on solves whose worker has fallen silent. Call it before showing any solve."""
    now = timezone.now()
    silent = SolveJob.objects.filter(state=State.RUNNING, heartbeat_at__lt=now - LONGEST_SILENCE)
    if silent.exists():  # reading first spares most page views a write lock
        error = _("The worker stopped without finishing. Earlier versions are safe; solve again.")
        silent.update(state=State.FAILED, phase="", error=error, finished_at=now)
