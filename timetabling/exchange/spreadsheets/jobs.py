"""An import as a job. Short ones run at once, so that they never wait for a solve."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from solver import InputError
from solver.enrollment import Cancelled
from solver.tables.limits import check_size, check_unzipped_size
from solver.tables.workbooks import unzipped_size
from timetabling.domain.jobs import end_job, queue_job, run_job
from timetabling.domain.pulse import Pulse
from timetabling.exchange.imported import File
from timetabling.exchange.spreadsheets.importing import Import
from timetabling.exchange.spreadsheets.planning import OnProgress, Options
from timetabling.models import ImportJob, Term

LONG_FROM_BYTES = 2 * 2**20  # unzipped
KEPT_FOR = timedelta(days=7)
OVERTAKEN = "The term has changed since the preview, so nothing was applied. This is the new one."
State = ImportJob.State


def start_import(
    files: Sequence[File], term: Term | None = None, by: User | None = None, **options: Any
) -> ImportJob:
    """Make a preview. `options` are `name`, `date_order` and `remove_missing`."""
    unzipped = sum(unzipped_size(data) for _, data in files)
    try:
        check_size(sum(len(data) for _, data in files))
        check_unzipped_size(unzipped)
    except InputError as error:
        error.file = ", ".join(name for name, _ in files)
        raise
    ImportJob.objects.filter(finished_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        job = ImportJob.objects.create(
            term=term,
            created_by=by,
            file_names=[name for name, _ in files],
            is_long=unzipped >= LONG_FROM_BYTES,
            **options,
        )
        for name, data in files:
            job.files.create(name=name, data=data)
    return _dispatch(job)


def preview_again(job: ImportJob, **options: Any) -> ImportJob:
    """With the answer to its question, or with other options."""
    return _restart(job, confirmed=False, digest="", **options)


def apply_import(job: ImportJob, by: User | None = None) -> ImportJob:
    """Make the previewed changes, unless they would now be others."""
    if not (job.is_ready or job.applied):
        raise InputError("This import has no preview to apply", "Correct its errors first.")
    return _restart(job, confirmed=True, created_by=by)


def _restart(job: ImportJob, **fields: Any) -> ImportJob:
    idle = ImportJob.objects.filter(pk=job.pk, applied=False).exclude(state__in=job.ACTIVE)
    fresh = {"stop_requested": False, "finished_at": None, "error": "", "done": 0, "total": 0}
    if not idle.update(state=State.QUEUED, **fresh, **fields):
        raise InputError(
            "This import is under way or applied", "Upload the files again if need be."
        )
    job.refresh_from_db()
    return _dispatch(job)


def _dispatch(job: ImportJob) -> ImportJob:
    if job.is_long:
        return queue_job(job)
    run_job(ImportJob, job.pk, _work)
    job.refresh_from_db()
    return job


def run_import(job_id: int) -> None:
    run_job(ImportJob, job_id, _work_with_progress)


def _work_with_progress(job: ImportJob) -> None:
    with Pulse(job) as pulse:

        def on_progress(done: int, total: int) -> None:
            pulse.report(done=done, total=total)
            if pulse.must_stop():
                raise Cancelled

        try:
            _work(job, on_progress)
        except Cancelled:
            end_job(job, State.STOPPED)


def _work(job: ImportJob, on_progress: OnProgress | None = None) -> None:
    files = [(file.name, bytes(file.data)) for file in job.files.all()]
    options = Options(date_order=job.date_order, remove_missing=job.remove_missing)
    work = Import(files, job.term, job.name, options, on_progress)
    if not job.confirmed:
        _conclude(job, work)
        return
    with transaction.atomic():
        work.lock()
        _conclude(job, work)


def _conclude(job: ImportJob, work: Import) -> None:
    plan, findings = work.plan(), work.findings
    digest = plan.changes.digest if plan else ""
    applies = job.confirmed and digest == job.digest
    if plan and applies:
        job.term = work.apply(plan, job.created_by.get_username() if job.created_by else "")
        job.files.all().delete()
    end_job(
        job,
        State.DONE,
        term=job.term,
        name=work.name,
        confirmed=False,
        applied=applies,
        digest=digest,
        changes=[asdict(sheet) for sheet in plan.changes.sheets] if plan else [],
        mistakes=[asdict(mistake) for mistake in findings.in_order()],
        mistake_count=findings.count,
        notes=[OVERTAKEN] * (job.confirmed and not applies) + findings.notes,
        question=findings.question,
    )
