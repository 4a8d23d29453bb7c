"""One run of an import job, which ends in a preview or, in one transaction, in the change."""

import hashlib
from contextlib import nullcontext
from dataclasses import asdict

from django.db import transaction

from timetabling.domain.jobs.lifecycle import end_job
from timetabling.exchange.imported import File, Imported, OnProgress, unwatched
from timetabling.exchange.importing import checked_name, import_problem
from timetabling.exchange.spreadsheets.importing import Import
from timetabling.exchange.spreadsheets.planning import Options
from timetabling.exchange.unitime.importing import import_unitime
from timetabling.exchange.uploads import finish_import
from timetabling.models import ImportJob

OVERTAKEN = "The term has changed since the preview, so nothing was applied. This is the new one."
Kind, State = ImportJob.Kind, ImportJob.State


def attempt(job: ImportJob, on_progress: OnProgress = unwatched) -> None:
    files = [(file.name, bytes(file.data)) for file in job.files.all()]
    (_spreadsheets if job.kind == Kind.SPREADSHEETS else _other_files)(job, files, on_progress)


def _spreadsheets(job: ImportJob, files: list[File], on_progress: OnProgress) -> None:
    options = Options(date_order=job.date_order, remove_missing=job.remove_missing)
    work = Import(files, job.term, job.name, options, on_progress)
    with transaction.atomic() if job.confirmed else nullcontext():
        if job.confirmed:
            work.lock()
        plan, findings = work.plan(), work.findings
        digest = plan.changes.digest if plan else ""
        if plan and _applies(job, digest):
            _keep(job, work.apply(plan, _author(job)), files)
        _end(
            job,
            digest,
            findings.notes,
            name=work.name,
            changes=[asdict(sheet) for sheet in plan.changes.sheets] if plan else [],
            mistakes=[asdict(mistake) for mistake in findings.in_order()],
            mistake_count=findings.count,
            question=findings.question,
        )


def _other_files(job: ImportJob, files: list[File], on_progress: OnProgress) -> None:
    """These are previewed by importing them, and rolling that back."""
    with transaction.atomic():
        into = job.term or checked_name(job.name)
        if job.kind == Kind.UNITIME:
            imported = import_unitime(files, into, by=_author(job), on_progress=on_progress)
        else:
            imported = import_problem(files, into, job.formulation, on_progress)
        digest = hashlib.sha256(repr(imported.rows()).encode()).hexdigest()
        if _applies(job, digest):
            _keep(job, imported, files)
            _end(job, digest, [], report=imported.summary())
            return
        transaction.set_rollback(True)
    _end(job, digest, [], report=imported.summary() | {"timetables": []})


def _author(job: ImportJob) -> str:
    return job.created_by.get_username() if job.created_by else ""


def _applies(job: ImportJob, digest: str) -> bool:
    """A job has no digest if it was to be applied without a preview."""
    return job.confirmed and job.digest in ("", digest)


def _keep(job: ImportJob, imported: Imported, files: list[File]) -> None:
    finish_import(imported, files, job.created_by)
    job.files.all().delete()
    job.term, job.applied = imported.term, True


def _end(job: ImportJob, digest: str, notes: list[str], **outcome: object) -> None:
    overtaken = bool(job.confirmed and job.digest) and not job.applied
    end_job(
        job,
        State.DONE,
        term=job.term,
        confirmed=False,
        applied=job.applied,
        digest=digest,
        notes=[OVERTAKEN] * overtaken + notes,
        **outcome,
    )
