"""Generating a term's students as a job."""

from typing import Any

from django.contrib.auth.models import User

from solver.enrollment import Cancelled
from timetabling.domain.curricula.enrollments import Refreshed, refresh_enrollments
from timetabling.domain.jobs.lifecycle import end_job, queue_job, run_job
from timetabling.domain.jobs.pulse import Pulse
from timetabling.models import EnrollJob, Term


def start_enrolling(term: Term, by: User | None = None, **options: Any) -> EnrollJob:
    """`options` are fields of `EnrollJob`."""
    return queue_job(EnrollJob(term=term, created_by=by, **options))


def run_enrolling(job_id: int) -> None:
    run_job(EnrollJob, job_id, _enroll)


def _enroll(job: EnrollJob) -> None:
    def finish(made: Refreshed) -> None:
        count = made.regenerated
        outcome = {"students": made.students, "distance": made.distance}
        end_job(job, job.State.DONE, done=count, total=count, **outcome)

    with Pulse(job) as pulse:
        try:
            refresh_enrollments(
                job.term,
                force=job.everything,
                seed=job.seed,
                algorithm=job.algorithm,
                on_progress=lambda done, total: pulse.report(done=done, total=total),
                cancelled=pulse.must_stop,
                before_commit=finish,
            )
        except Cancelled:
            end_job(job, job.State.STOPPED)
