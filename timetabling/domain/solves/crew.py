"""Which workers are searching for a solve, and calling for more."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Max, QuerySet
from django.db.models.functions import Now

from timetabling.domain.jobs import broker
from timetabling.domain.jobs.lifecycle import held, hold
from timetabling.domain.jobs.workers import live_workers
from timetabling.models import Searcher, SolveJob

# A worker that is wrongly taken for dead only loses its place, so this can be short.
SILENCE = timedelta(seconds=4)


def searching(job: SolveJob) -> QuerySet[Searcher]:
    return job.searchers.filter(heartbeat_at__gt=Now() - SILENCE).order_by("number")


def count_searching(job: SolveJob) -> int:
    return searching(job).count() if job.state == job.State.RUNNING else 0


@transaction.atomic
def take_place(job: SolveJob) -> Searcher | None:
    """None if the solve has all the workers that it asked for."""
    hold(job)
    count = searching(job).count() + 1
    if count > job.workers:
        return None
    held(job).filter(workers_used__lt=count).update(workers_used=count)
    number = job.searchers.aggregate(last=Max("number", default=-1))["last"] + 1
    return job.searchers.create(number=number, heartbeat_at=Now())


def invite(job: SolveJob, count: int) -> None:
    for _ in range(count):
        if not broker.send(job.JOIN_TASK, [job.pk], job.queue):
            return


def fill_vacancies(job: SolveJob, vacancies: int) -> None:
    """Only for workers that are free, or invitations would pile up in the queue."""
    free = sum(max(0, worker.slots - worker.busy) for worker in live_workers(job.queue))
    invite(job, min(vacancies, free))
