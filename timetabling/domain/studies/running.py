"""A study as a job."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from solver import capacity
from timetabling.domain.jobs.lifecycle import end_job, queue_job, run_job
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.problems import build_problem
from timetabling.domain.repairs.running import usual_version
from timetabling.domain.studies.questions import Conditions, checked, question_of
from timetabling.domain.studies.regular import without_one_offs
from timetabling.domain.studies.results import numbered, result_of
from timetabling.domain.studies.timetables import classes_of
from timetabling.models import Edit, StudyJob, Term


def start_study(
    term: Term, by: User | None, question: str, conditions: Conditions, **options: Any
) -> StudyJob:
    """`options` are fields of `StudyJob`."""
    if not term.classes.exists():
        raise ValidationError({"term": _("The term has no classes to study. Add courses first.")})
    stored, words = checked(term, question, conditions)
    job = StudyJob(term=term, created_by=by, question=question, conditions=stored, **options)
    job.words = words
    return queue_job(job)


def edits_since(job: StudyJob) -> int:
    """Those of the term that the study has not seen."""
    return Edit.objects.filter(term=job.term_id, at__gt=job.read_at).count() if job.read_at else 0


def run_study(job_id: int) -> None:
    run_job(StudyJob, job_id, _study)


def _study(job: StudyJob) -> None:
    read_at = timezone.now()
    with Pulse(job) as pulse:
        pulse.report(read_at=read_at)
        built, version = build_problem(job.term), usual_version(job.term)
        start = built.load(version) if version else None
        found = capacity.study(
            without_one_offs(built.problem, start),
            question_of(job, built),
            solver.Stop(seconds=job.seconds, requested=pulse.must_stop),
            start=start,
            on_progress=lambda so_far: pulse.report(result=result_of(built.problem, so_far)),
        )
        timetables = {n: classes_of(p, built.teaching_dates) for n, p in numbered(found).items()}
    state = job.State.STOPPED if pulse.must_stop() else job.State.DONE
    with transaction.atomic():
        end_job(job, state, read_at=read_at, result=result_of(built.problem, found))
        for number, classes in timetables.items():
            job.timetables.create(number=number, classes=classes)
