"""Claims, silence and shutdowns, for every kind of job. tests/faults has the real processes."""

import sqlite3
import threading
from contextlib import closing, contextmanager
from datetime import timedelta

import pytest
from django.db import OperationalError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from tests.curricula import double_major
from timetabling import tasks
from timetabling.domain.curricula import enrolling
from timetabling.domain.jobs import lifecycle as jobs
from timetabling.domain.jobs import pulse, workers
from timetabling.domain.jobs.recovery import kinds_of_job, recover_abandoned, resend_queued
from timetabling.models import Diagnosis, EnrollJob, LiveWorker, PhasedJob, Queue, Term

LONG_AGO = timezone.now() - timedelta(days=1)
every_kind = pytest.mark.parametrize("kind", kinds_of_job())


@pytest.fixture
def term(db):
    return Term.objects.create(name="Autumn", starts_on="2027-09-06", ends_on="2027-12-17")


@pytest.fixture(autouse=True)
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(jobs.broker, "send", lambda *message: messages.append(message))
    return messages


def lose_worker(job):
    type(job).objects.update(state="running", heartbeat_at=LONG_AGO, missed_at=LONG_AGO)
    recover_abandoned()


def state_of(job):
    job.refresh_from_db()
    return job.state


@every_kind
def test_a_job_is_queued_again_twice_and_then_fails(
    kind, term, sent, django_capture_on_commit_callbacks
):
    job = kind.objects.create(term=term)
    with django_capture_on_commit_callbacks(execute=True):
        for expected in ("queued", "queued", "failed"):
            lose_worker(job)
            assert state_of(job) == expected
    assert sent == [(kind.TASK, [job.pk], job.queue)] * 2
    assert kind.TASK in tasks.app.tasks
    assert "cut off 3 times" in job.error


def test_a_lost_job_that_was_asked_to_stop_is_not_run_again(term):
    lose_worker(job := Diagnosis.objects.create(term=term, stop_requested=True))
    assert state_of(job) == "stopped"


def test_after_an_outage_a_worker_gets_time_to_answer(term):
    job = Diagnosis.objects.create(term=term, state="running", heartbeat_at=LONG_AGO)
    recover_abandoned()
    recover_abandoned()
    assert state_of(job) == "running" and job.missed_at
    pulse.Pulse(job).beat()
    assert state_of(job) == "running" and not job.missed_at


@every_kind
def test_an_attempt_that_was_superseded_writes_nothing(kind, term):
    def finish(job):
        with transaction.atomic():
            term.departments.create(code=f"attempt {job.attempt}")
            jobs.end_job(job, job.State.DONE)

    def freeze_and_finish(job):
        lose_worker(job)
        jobs.run_job(kind, job.pk, lambda _: None)  # another worker is now at it
        finish(job)

    job = kind.objects.create(term=term)
    jobs.run_job(kind, job.pk, freeze_and_finish)
    assert state_of(job) == "running"
    finish(job)
    assert [department.code for department in term.departments.all()] == ["attempt 2"]


@pytest.mark.parametrize("taken_away", [True, False])
def test_only_a_job_that_was_taken_away_is_logged_as_such(taken_away, term, caplog):
    def work(job):
        if taken_away:
            lose_worker(job)
        else:
            jobs.end_job(job, job.State.DONE)  # as a fellow worker of one solve does
        jobs.hold(job)

    jobs.run_job(Diagnosis, Diagnosis.objects.create(term=term).pk, work)
    assert ("no longer this worker's" in caplog.text) == taken_away


def test_a_superseded_generation_stores_no_students(draft, monkeypatch):
    double_major(draft.term)
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)
    monkeypatch.setattr(pulse.Pulse, "report", lambda *_, **__: lose_worker(job))
    job = EnrollJob.objects.create(term=draft.term, losses=jobs.MOST_LOSSES - 1)
    enrolling.run_enrolling(job.pk)
    assert not draft.term.students.filter(generated=True).exists()


@pytest.mark.django_db(transaction=True)
def test_losing_the_database_is_not_the_jobs_fault(term):
    def work(_job):
        raise OperationalError

    job = Diagnosis.objects.create(term=term)
    jobs.run_job(Diagnosis, job.pk, work)
    assert (state_of(job), job.losses) == ("queued", 1)


@pytest.mark.parametrize(("step", "state"), [("allocate", "queued"), ("plan", "stopped")])
def test_a_shutdown_hands_on_short_jobs_and_stops_long_ones(term, monkeypatch, step, state):
    def work(job):
        jobs.shutting_down.set()
        jobs.end_job(job, job.State.STOPPED)

    monkeypatch.setattr(jobs, "shutting_down", threading.Event())
    job = PhasedJob.objects.create(term=term, step=step)
    jobs.run_job(PhasedJob, job.pk, work)
    assert (state_of(job), job.losses) == (state, 0)


def test_a_job_that_cannot_stop_in_time_is_handed_on(term, monkeypatch):
    monkeypatch.setattr(jobs, "shutting_down", threading.Event())
    job = term.solves.create()
    jobs.run_job(type(job), job.pk, lambda _: jobs.finish_jobs(seconds=0))
    assert (state_of(job), job.attempt, job.losses) == ("queued", 1, 0)


def test_a_worker_resends_only_its_own_queue(term, sent, django_capture_on_commit_callbacks):
    job = term.solves.create()
    Diagnosis.objects.create(term=term)
    with django_capture_on_commit_callbacks(execute=True):
        resend_queued(Queue.LONG)
    assert sent == [(job.TASK, [job.pk], "long")]


def test_a_queued_job_says_when_no_worker_takes_its_queue(term, admin_client):
    job = Diagnosis.objects.create(term=term)

    def is_told():
        in_api = admin_client.get(f"/api/diagnoses/{job.pk}/").json()["waiting_for"]
        page = admin_client.get(reverse("diagnosis", args=[job.pk])).text
        assert ("--queue short" in page) == ("--queue short" in in_api)
        return bool(in_api)

    workers.sign_on(Queue.LONG, slots=1, busy=0)
    assert is_told()
    workers.sign_on(Queue.SHORT, slots=4, busy=0)
    assert not is_told()
    LiveWorker.objects.update(seen_at=LONG_AGO)
    assert is_told()


@contextmanager
def long_transaction():
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite has one write lock")
@pytest.mark.django_db(transaction=True)
def test_sqlites_write_lock_makes_nobody_look_dead_and_holds_up_no_page(term):
    job = Diagnosis.objects.create(term=term, state="running", heartbeat_at=LONG_AGO)
    LiveWorker.objects.create(host="here", pid=1, queue="short", slots=1, seen_at=LONG_AGO)
    with long_transaction():
        recover_abandoned()
        assert workers.count_workers() == {"short": 1, "long": 0}
    assert state_of(job) == "running" and not job.missed_at
    assert workers.count_workers() == {"short": 0, "long": 0}
