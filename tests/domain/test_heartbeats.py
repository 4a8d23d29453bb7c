"""A healthy job stays its worker's, and what it writes is written once."""

import threading
import time
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from tests.curricula import double_major
from timetabling.domain.curricula import enrolling, enrollments
from timetabling.domain.jobs import lifecycle as jobs
from timetabling.domain.jobs import pulse, recovery
from timetabling.domain.solves import crew
from timetabling.domain.solves.link import Link
from timetabling.models import Checkpoint, Diagnosis, EnrollJob, Term

LONG_AGO = timezone.now() - timedelta(days=1)


@pytest.fixture
def term(db):
    return Term.objects.create(name="Autumn", starts_on="2027-09-06", ends_on="2027-12-17")


@pytest.fixture(autouse=True)
def no_broker(monkeypatch):
    monkeypatch.setattr(jobs.broker, "send", lambda *_: True)


@pytest.mark.parametrize("mishap", [OSError, MemoryError, Checkpoint.DoesNotExist])
def test_the_heartbeat_outlasts_a_beat_that_fails(monkeypatch, mishap):
    mishaps, beaten = [mishap], threading.Event()

    def beat(_pulse):
        if mishaps:
            raise mishaps.pop()
        beaten.set()

    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 0.01)
    monkeypatch.setattr(pulse.Pulse, "beat", beat)
    with pulse.Pulse(Diagnosis(pk=1)):
        assert beaten.wait(60)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite has one write lock")
@pytest.mark.django_db(transaction=True)
def test_a_heartbeat_that_waited_out_two_imports_comes_before_the_verdict(term, monkeypatch):
    """It fell under suspicion between them, and has yet to notice that the lock is free."""
    job = Diagnosis.objects.create(
        term=term, state="running", heartbeat_at=LONG_AGO, missed_at=LONG_AGO
    )
    monkeypatch.setattr(time, "sleep", lambda _seconds: pulse.Pulse(job).beat())
    recovery.recover_abandoned()
    job.refresh_from_db()
    assert (job.state, job.losses) == ("running", 0)


def test_a_worker_that_stood_in_at_the_chart_leaves_it_alone_afterwards(term):
    job = term.solves.create(state="running", phase="searching", workers=2)
    first, second = Link(job), Link(job)
    first.searcher, second.searcher = crew.take_place(job), crew.take_place(job)
    job.searchers.filter(pk=first.searcher.pk).update(heartbeat_at=LONG_AGO)
    second.beat()
    second.add_point(10, 0, 500)
    first.beat()
    second.beat()
    first.add_point(900, 0, 100)
    first.beat()
    second.beat()
    job.refresh_from_db()
    assert job.seconds_searched == 900


def test_a_generation_and_its_jobs_end_are_stored_together(draft, monkeypatch):
    def lose_database(*_, **__):
        raise OperationalError

    double_major(draft.term)
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)
    job = EnrollJob.objects.create(term=draft.term, state="running")
    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(enrolling, "end_job", lose_database)
        enrolling._enroll(job)
    assert not enrollments.current_students(draft.term).filter(generated=True).exists()
    enrolling._enroll(job)
    job.refresh_from_db()
    assert job.state == "done" and job.done and job.students


def test_a_saved_best_that_cannot_be_kept_holds_up_no_other_job(term, caplog):
    broken = term.solves.create(state="failed")
    broken.checkpoints.create(kind="best", attempt=1, data=b"damaged")
    lost = Diagnosis.objects.create(
        term=term, state="running", heartbeat_at=LONG_AGO, missed_at=LONG_AGO
    )
    recovery.recover_abandoned()
    lost.refresh_from_db()
    assert lost.state == "queued"
    jobs.stop_job(lost)
    assert lost.state == "stopped"
    assert broken.checkpoints.exists() and caplog.text.count("cannot be made a version") == 1
