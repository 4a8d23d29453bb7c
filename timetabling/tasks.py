"""What a worker does. Tasks take ids and call verbs."""

import threading
from typing import Any

from celery.signals import celeryd_after_setup, worker_shutting_down
from celery.worker.state import active_requests
from django.conf import settings

from timetabling.celery import app
from timetabling.domain.checks import diagnosing
from timetabling.domain.curricula import enrolling
from timetabling.domain.jobs import lifecycle as jobs
from timetabling.domain.jobs.watch import keep_watch
from timetabling.domain.phased.running import run_step
from timetabling.domain.releases import mail
from timetabling.domain.repairs.running import run_repair
from timetabling.domain.signin import letters
from timetabling.domain.solves import running
from timetabling.domain.studies.running import run_study
from timetabling.exchange.jobs import run_import
from timetabling.models import (
    Diagnosis,
    EnrollJob,
    ImportJob,
    PhasedJob,
    Queue,
    RepairJob,
    SolveJob,
    StudyJob,
)


@app.task(name=SolveJob.TASK)
def solve(job_id: int) -> None:
    running.run_solve(job_id)


@app.task(name=SolveJob.JOIN_TASK)
def join_solve(job_id: int) -> None:
    running.join_solve(job_id)


@app.task(name=EnrollJob.TASK)
def enroll(job_id: int) -> None:
    enrolling.run_enrolling(job_id)


@app.task(name=Diagnosis.TASK)
def diagnose(job_id: int) -> None:
    diagnosing.run_diagnosis(job_id)


@app.task(name=RepairJob.TASK)
def repair(job_id: int) -> None:
    run_repair(job_id)


@app.task(name=StudyJob.TASK)
def study(job_id: int) -> None:
    run_study(job_id)


@app.task(name=PhasedJob.TASK)
def phased(job_id: int) -> None:
    run_step(job_id)


@app.task(name=ImportJob.TASK)
def import_files(job_id: int) -> None:
    run_import(job_id)


@app.task(name=mail.TASK)
def send_notices(release_id: int) -> None:
    mail.send_notices(release_id)


@app.task(name=letters.TASK)
def send_letters() -> None:
    letters.send_letters()


@celeryd_after_setup.connect
def _get_ready(instance: Any, **_: Any) -> None:
    """This comes before the first connection to the broker, which may be down."""
    taken = app.amqp.queues.consume_from
    queues = [queue for queue in Queue if settings.QUEUE_NAMES[queue] in taken]
    keep_watch(queues, instance.concurrency, busy=lambda: len(active_requests))
    if Queue.LONG in queues:
        threading.Thread(target=running.prepare_solver, daemon=True).start()


@worker_shutting_down.connect
def _stop_jobs(**_: Any) -> None:
    jobs.shutting_down.set()
