"""A step as a job."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.editing.scope import lock
from timetabling.domain.jobs.lifecycle import end_job, queue_job, run_job
from timetabling.domain.phased.groups import plans_of
from timetabling.domain.phased.steps import (
    standings_of,
)
from timetabling.models import PhasedJob, Term, Timetable

Step, Phase, State = PhasedJob.Step, PhasedJob.Phase, PhasedJob.State


def start_step(
    term: Term, by: User | None, step: str, start: Timetable | None = None, **options: Any
) -> PhasedJob:
    """`start` is the plan to allocate, the latest unless given. `options` are the job's fields."""
    if missing := standings_of(term)[step].missing:
        raise InputError(_("This step cannot start yet"), missing)
    if step == Step.ALLOCATE:
        start = start or plans_of(term).first()
        if start not in plans_of(term):
            cause = _("%s is not a plan of this term's second step") % start
            raise InputError(cause, _("Choose such a plan, or a copy of one."))
    elif start:
        raise InputError(_("Only the allocation starts from a version"), _("Leave it out."))
    with transaction.atomic():
        lock(term)
        require_idle(term)
        return queue_job(PhasedJob(term=term, created_by=by, step=step, start=start, **options))


def require_idle(term: Term) -> None:
    if term.phased_jobs.filter(state__in=PhasedJob.ACTIVE).exists():
        raise InputError(_("A step is under way"), _("Wait for it, or stop it."))


def run_step(job_id: int) -> None:
    # Imported here, so that pages and a server's start do not load the solvers.
    from timetabling.domain.phased.working import carry_out

    run_job(PhasedJob, job_id, carry_out, Phase.LOADING)


def finish(
    job: PhasedJob,
    result: dict[str, Any],
    details: dict[str, Any],
    state: PhasedJob.State = State.DONE,
) -> None:
    kept = {name: getattr(job, name) for name in ("read_at", "fingerprint", "version")}
    end_job(job, state, result=result, details=details, **kept)
