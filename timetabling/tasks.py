"""What a worker does. Tasks take ids and call verbs."""

import threading
from typing import Any

from celery.signals import worker_ready, worker_shutting_down
from django.db import connection

from timetabling.celery import app
from timetabling.domain import enrolling, jobs, running
from timetabling.domain.checks import diagnosing
from timetabling.domain.phased.running import run_step
from timetabling.domain.releases import mail
from timetabling.domain.repairs.running import run_repair
from timetabling.domain.studies.running import run_study
from timetabling.exchange.jobs import run_import
from timetabling.models import (
    Diagnosis,
    EnrollJob,
    ImportJob,
    PhasedJob,
    RepairJob,
    SolveJob,
    StudyJob,
)


@app.task(name=SolveJob.TASK)
def solve(job_id: int) -> None:
    running.run_solve(job_id)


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


@worker_ready.connect
def _get_ready(**_: Any) -> None:
    threading.Thread(target=running.prepare_solver, daemon=True).start()
    jobs.resend_queued()
    mail.requeue_waiting()
    connection.close()


@worker_shutting_down.connect
def _stop_jobs(**_: Any) -> None:
    jobs.shutting_down.set()
