"""An import as a job. Small ones run at once, within the request."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from solver import InputError
from solver.enrollment import Cancelled
from solver.tables.limits import check_size, check_unzipped_size
from solver.tables.workbooks import is_workbook, unzipped_size
from timetabling.domain.jobs import noticeboard
from timetabling.domain.jobs.lifecycle import end_job, run_job, send_job, stop_job
from timetabling.exchange.attempts import attempt
from timetabling.exchange.imported import File
from timetabling.exchange.recognising import Kind, kind_of, name_in
from timetabling.exchange.uploads import LONG_FROM_BYTES, LONG_FROM_CLASSES
from timetabling.exchange.watching import watched
from timetabling.models import ImportJob, Term
from timetabling.models.base import NAME_LENGTH
from timetabling.storage.writing import name_taken

KEPT_FOR = timedelta(days=7)
State = ImportJob.State


def start_import(
    files: Sequence[File],
    term: Term | None = None,
    by: User | None = None,
    *,
    name: str = "",
    apply: bool = False,
    **options: Any,
) -> ImportJob:
    """Preview, or `apply` at once. `options` are `date_order`, `remove_missing`, `formulation`."""
    kind = kind_of(files)
    is_long = _checked_size(files, kind) >= LONG_FROM_BYTES
    if kind != Kind.SPREADSHEETS and not term:
        name = " ".join((name or name_in(files)).split())[:NAME_LENGTH]
        if Term.objects.filter(name=name).exists():
            raise name_taken(name)
    elif kind == Kind.UNITIME and term:
        is_long = is_long or term.classes.count() >= LONG_FROM_CLASSES
    ImportJob.objects.filter(finished_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        job = ImportJob.objects.create(
            term=term,
            name=name,
            kind=kind,
            created_by=by,
            file_names=[file_name for file_name, _data in files],
            is_long=is_long,
            confirmed=apply,
            **options,
        )
        for file_name, data in files:
            job.files.create(name=file_name, data=data)
    return _dispatch(job)


def _checked_size(files: Sequence[File], kind: Kind) -> int:
    """The size when unzipped. A gzip file's is only a claim, which reading it checks."""
    try:
        if kind == Kind.SPREADSHEETS:
            check_size(sum(len(data) for _name, data in files))
            check_unzipped_size(sum(unzipped_size(d) for _name, d in files if is_workbook(d)))
    except InputError as error:
        error.file = ", ".join(name for name, _data in files)
        raise
    return sum(unzipped_size(data) for _name, data in files)


def preview_again(job: ImportJob, **options: Any) -> ImportJob:
    """With the answer to its question, or with other options."""
    return _restart(job, confirmed=False, digest="", **options)


def apply_import(job: ImportJob, by: User | None = None) -> ImportJob:
    """Make the previewed changes, unless they would now be others."""
    if not (job.is_ready or job.applied or job.active):
        raise InputError(_("This import has no preview to apply"), _("Correct its errors first."))
    return _restart(job, confirmed=True, created_by=by)


def cancel_import(job: ImportJob) -> None:
    """Whatever it has written is rolled back."""
    if not (job.active and noticeboard.post_stop(job)):
        stop_job(job)
    noticeboard.read_progress(job)


def _restart(job: ImportJob, **fields: Any) -> ImportJob:
    idle = ImportJob.objects.filter(pk=job.pk, applied=False).exclude(state__in=job.ACTIVE)
    fresh = {"stop_requested": False, "finished_at": None, "error": "", "done": 0, "total": 0}
    if job.active or not idle.update(state=State.QUEUED, losses=0, **fresh, **fields):
        raise InputError(
            _("This import is under way or applied"), _("Upload the files again if need be.")
        )
    job.refresh_from_db()
    return _dispatch(job)


def _dispatch(job: ImportJob) -> ImportJob:
    if job.is_long:
        send_job(job)
        return job
    run_job(ImportJob, job.pk, attempt)
    job.refresh_from_db()
    return job


def run_import(job_id: int) -> None:
    def work(job: ImportJob) -> None:
        try:
            with watched(job) as on_progress:
                attempt(job, on_progress)
        except Cancelled:
            end_job(job, State.STOPPED)

    run_job(ImportJob, job_id, work)
