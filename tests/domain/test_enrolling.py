"""Generating students as a job, and before a solve."""

import pytest

from tests.curricula import DRAWING, curriculum, double_major, row
from timetabling.celery import app
from timetabling.domain.curricula.enrolling import run_enrolling, start_enrolling
from timetabling.domain.curricula.enrollments import stale_enrollments
from timetabling.domain.jobs import lifecycle as jobs
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.jobs.recovery import resend_queued
from timetabling.domain.solves.running import run_solve
from timetabling.domain.solves.starting import start_solve
from timetabling.domain.versions import comparing
from timetabling.models import Queue

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def sent(monkeypatch):
    tasks = []
    monkeypatch.setattr(app, "send_task", lambda name, *_, **__: tasks.append(name))
    return tasks


def generate(term, **options):
    job = start_enrolling(term, **options)
    run_enrolling(job.pk)
    job.refresh_from_db()
    return job


def test_only_what_is_stale_is_generated(draft):
    double_major(draft.term)
    job = generate(draft.term)
    assert (job.state, job.done, job.students) == ("done", 3, 5)
    curriculum(draft.term, row(DRAWING), code="NEW")
    assert generate(draft.term).done == 1
    assert generate(draft.term, everything=True, algorithm="great-deluge").done == 4


def test_cancelling_stores_nothing(draft, monkeypatch):
    double_major(draft.term)
    monkeypatch.setattr(Pulse, "must_stop", lambda _: True)
    assert generate(draft.term).state == "stopped"
    assert not draft.term.students.filter(generated=True).exists()


def test_a_queued_generation_is_sent_again_until_cancelled(draft, sent):
    job = start_enrolling(draft.term)
    resend_queued(Queue.SHORT)
    jobs.stop_job(job)
    resend_queued(Queue.SHORT)
    assert (sent, job.state) == (["termplan.enroll"] * 2, "stopped")


def test_a_solve_refreshes_stale_students_first(draft):
    double_major(draft.term)
    job = start_solve(draft.term, seconds=1, threads=1, start=draft)
    run_solve(job.pk)
    job.refresh_from_db()
    assert stale_enrollments(draft.term) == []
    seated = job.version.enrollments.filter(student__generated=True).values("student").distinct()
    assert (seated.count(), job.version.report.hard) == (5, 0)
    assert comparing.started_from(job.version) == draft
